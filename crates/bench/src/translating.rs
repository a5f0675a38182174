//! A translated page, beside the same Fluent calls by hand.

use askama::Template;
use axum::{
    Router,
    http::{HeaderMap, header},
    response::Html,
    routing::get,
};
use axum_mount::{
    i18n::{ConfigureTranslations, Languages, Locales},
    prelude::*,
};
use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use fluent_langneg::{NegotiationStrategy, negotiate_languages, parse_accepted_languages};
use unic_langid::LanguageIdentifier;

use crate::{browser::requests, measure::Case, routing::built};

const FILES: [(&str, &str); 2] = [
    (
        "de",
        "title = Anfragen\nopen = Öffnen\nby = von { $name }\n\
         replies = { $count ->\n [one] Eine Antwort\n *[other] { $count } Antworten\n }",
    ),
    (
        "en",
        "title = Tickets\nopen = Open\nby = by { $name }\n\
         replies = { $count ->\n [one] One reply\n *[other] { $count } replies\n }",
    ),
];

/// The author and the number of replies of 20 tickets.
fn tickets() -> &'static [(String, u32)] {
    Vec::from_iter((0..20).map(|count| (format!("customer {count}"), count))).leak()
}

pub(crate) fn page() -> Case {
    #[derive(Page)]
    #[page(source = r#"<h1>{{ view.t("title") }}</h1>{% for (name, count) in tickets %}<p>
        {{- view.t("by").arg("name", name) }}, {{ view.t("replies").arg("count", count) }} <b>
        {{- view.t("open") }}</b></p>{% endfor %}"#)]
    struct Index {
        tickets: &'static [(String, u32)],
    }

    let tickets = tickets();
    let ours = built(|app| {
        app.languages(Languages::new(["de", "en"])).mount("/tickets", move |app: &mut App| {
            app.translations(Locales::new(FILES.map(|(tag, text)| (format!("{tag}/a.ftl"), text))));
            app.get("/", async move || Index { tickets });
        });
    });
    requests("/tickets", ours, by_hand(tickets))
}

type Bundle = FluentBundle<FluentResource>;

#[derive(Template)]
#[template(
    ext = "html",
    source = r#"<h1>{{ t("title") }}</h1>{% for (name, count) in tickets %}<p>
    {{- by(name) }}, {{ replies(count) }} <b>{{ t("open") }}</b></p>{% endfor %}"#
)]
struct ByHand {
    bundle: &'static Bundle,
    tickets: &'static [(String, u32)],
}

impl ByHand {
    fn format(
        &self,
        key: &str,
        arguments: Option<&FluentArgs<'_>>,
    ) -> std::borrow::Cow<'static, str> {
        let pattern = self.bundle.get_message(key).unwrap().value().unwrap();
        self.bundle.format_pattern(pattern, arguments, &mut Vec::new())
    }

    fn t(&self, key: &str) -> impl std::fmt::Display {
        self.format(key, None)
    }

    fn by(&self, name: &str) -> impl std::fmt::Display {
        self.format("by", Some(&FluentArgs::from_iter([("name", name)])))
    }

    fn replies(&self, count: &u32) -> impl std::fmt::Display {
        self.format("replies", Some(&FluentArgs::from_iter([("count", count)])))
    }
}

fn by_hand(tickets: &'static [(String, u32)]) -> Router {
    let ids: &[LanguageIdentifier] = Vec::from(FILES.map(|(tag, _)| tag.parse().unwrap())).leak();
    let bundles = ids.iter().zip(FILES).map(|(id, (_, text))| {
        let mut bundle = Bundle::new_concurrent(vec![id.clone()]);
        bundle.set_use_isolating(false);
        bundle.add_resource(FluentResource::try_new(text.into()).unwrap()).unwrap();
        bundle
    });
    let bundles: &[Bundle] = Vec::from_iter(bundles).leak();
    let index = async move |headers: HeaderMap| {
        let wanted = parse_accepted_languages(headers[header::ACCEPT_LANGUAGE].to_str().unwrap());
        let best = negotiate_languages(&wanted, ids, ids.first(), NegotiationStrategy::Lookup)[0];
        let bundle = &bundles[ids.iter().position(|id| id == best).unwrap()];
        ([(header::VARY, "accept-language")], Html(ByHand { bundle, tickets }.render().unwrap()))
    };
    Router::new().nest("/tickets", Router::new().route("/", get(index)))
}

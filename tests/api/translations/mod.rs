//! Translations: choosing a language, finding a message, and what `build` reports.

mod forms;

use axum::http::HeaderMap;
use axum_mount::{
    Contribute, Menu, MenuEntry, Renderer, embed_locales,
    i18n::{ConfigureTranslations, Languages, Locales, missing_messages},
    prelude::*,
    testing::Client,
    translation::{Language, Translator},
};

use crate::support::*;

fn tickets(app: &mut App) {
    app.translations(embed_locales!("api/translations/locales"));
    app.get("/", async || page!(r#"{{ view.t("hello").arg("name", "<Ann>") }}"#)).name("index");
    app.get("/english", async || page!(r#"{{ view.t("only-english") }}"#));
    app.get("/replies/{count}", async |Path(count): Path<u64>, translator: Translator| {
        translator.t("replies").arg("count", count).to_string()
    });
    app.menu_entry(MenuEntry::new("menu", "index"));
}

fn german(text: &'static str) -> Locales {
    Locales::new([("de/host.ftl", text)])
}

#[tokio::test]
async fn accept_language_chooses_by_weight_and_falls_back() {
    let client = serve(|app| {
        app.deny_warnings().languages(Languages::new(["en", "de", "de-AT"]));
        app.mount("/t", tickets);
        app.get("/", async || page!("{{ view.current::<Language>()? }}"));
    });
    let long = "x,".repeat(4000);
    for (accepted, language, greeting) in [
        ("de-AT", "de-AT", "Hallo"),
        ("de-CH, en;q=0.5", "de", "Hallo"),
        ("en;q=0.1, de;q=0.9", "de", "Hallo"),
        ("de;q=0, fr", "en", "Hello"),
        ("*;q=nan,;;,=", "en", "Hello"),
        (&long, "en", "Hello"),
    ] {
        let get = async |path| client.get(path).header("accept-language", accepted).await;
        assert_eq!(get("/").await.text(), language);
        assert_eq!(get("/t").await.text(), format!("{greeting}, &#60;Ann&#62;"));
        assert_eq!(get("/t/english").await.text(), "Tea &#38; &#60;jam&#62;");
        assert_eq!(get("/t").await.header("vary"), Some("accept-language"));
    }
}

#[tokio::test]
async fn a_prefix_chooses_with_no_vary_and_plurals_follow() {
    let client = serve(|app| {
        app.languages(Languages::new(["en", "de"]).in_prefix("lang"));
        app.optional_prefix("lang", ["de"], |app| {
            app.mount("/orgs/{org}", tickets);
            app.not_found(async || page!("{{ view.current::<Language>()? }}"));
        });
    });
    let expected = [
        ("/orgs/a/replies/1", "200 One reply"),
        ("/de/orgs/a/replies/1", "200 Eine Antwort"),
        ("/de/orgs/a/replies/2", "200 2 Antworten"),
        ("/de/orgs/a/replies/18446744073709551615", "200 18446744073709551615 Antworten"),
        ("/de/nope", "404 de"),
    ];
    assert_gets(&client, &expected).await;
    let reply = client.get("/orgs/a").header("accept-language", "de").await;
    assert_eq!((reply.text(), reply.header("vary")), ("Hello, &#60;Ann&#62;", None));
}

#[tokio::test]
async fn a_function_of_the_users_chooses_and_a_host_needs_no_languages() {
    let client = serve(|app| {
        app.mount("/plain", tickets);
        app.mount("/own", tickets).languages(Languages::new(["en", "de"])).request_helper(
            async |Setting(languages): Setting<Languages>, _: HeaderMap| {
                Ok::<_, Error>(languages.choose("de-AT"))
            },
        );
    });
    let expected = [("/plain/replies/2", "200 2 replies"), ("/own/replies/2", "200 2 Antworten")];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn the_host_replaces_a_term_adds_a_language_and_collides_with_nothing() {
    let labels = async |menu: Menu| Vec::from_iter(menu.iter().map(|it| &*it.label)).join(", ");
    let client = serve(|app| {
        app.languages(Languages::new(["en", "de", "fr"])).translations(german("menu = Wirt"));
        app.get("/", labels).menu_entry(MenuEntry::new("menu", "/"));
        app.mount("/a", tickets);
        app.mount("/b", tickets)
            .replace_translations(german("-product = Fragen"))
            .replace_translations(Locales::new([("fr/b.ftl", "menu = Billets")]));
    });
    for (language, labels) in [("de", "Wirt, Anfragen, Fragen"), ("fr", "Wirt, Tickets, Billets")] {
        assert_eq!(client.get("/").header("accept-language", language).await.text(), labels);
    }
}

#[tokio::test]
async fn a_mail_takes_any_language_and_a_missing_message_is_its_key() {
    let mut app = App::new();
    app.mount("/t", tickets).get(
        "/{key}",
        async |Path(key): Path<String>| page!("{{ view.t(key) }}", key: String = key),
    );
    let app = app.resolve().unwrap();
    let urls = app.urls().within("t").unwrap();
    let renderer = Renderer::new().urls(urls.clone()).current(Language::new("de-LU"));
    assert_eq!(renderer.page(&page!(r#"{{ view.t("menu") }}"#)).unwrap(), "Anfragen");
    assert_eq!(Translator::new(urls, Language::new("no tag")).t("menu").to_string(), "Tickets");

    let missing = missing_messages(&app.routes());
    let missing = Vec::from_iter(missing.iter().map(|it| [&it.prefix, &it.language, &it.key]));
    assert_eq!(missing, [["/t", "de", "only-english"]]);
    let expected = [("/t/a%3Cb", "200 a&#60;b"), ("/t/hello", "200 Hello, {$name}")];
    assert_gets(&Client::new(app.into_router()), &expected).await;
}

#[test]
fn build_reports_bad_files_clashes_and_unknown_keys() {
    let of = |locales: Locales| report(|app| _ = app.translations(locales));
    assert_has(&of(german("a = b\r\n\r\nc = { $\r\n")), "de/host.ftl:3");
    assert_has(&of(Locales::new([("de/a.ftl", b"a = b\nc = \xfc")])), "de/a.ftl:2");
    assert_has(&of(Locales::new([("a b/a.ftl", "")])), "not named after a language");
    assert_has(&of(Locales::new([("de/admin/a.ftl", "")])), "not named after a language");
    let lone = report(|app| _ = app.deny_warnings().replace_translations(german("a = b")));
    assert_has(&lone, "no translations to replace");
    let misspelt =
        report(|app| _ = app.deny_advice().languages(Languages::new(["en"]).in_prefix("x")));
    assert_has(&misspelt, "no prefix has that name");
    assert_has(&of(german("a = 1\n\na = 2")), "de/host.ftl:3");
    assert_has(&report(|app| _ = app.languages(Languages::new(["en!"]))), "not a language tag");

    #[derive(Page)]
    #[page(source = r#"{{ view.t("helo") }}"#)]
    struct Misspelt;
    let report = report(|app| {
        app.deny_warnings().mount("/t", tickets).get("/misspelt", async || Misspelt);
    });
    assert_has(&report, "no language has the message `helo`");
}

#[test]
fn a_replaced_message_keeps_its_attributes_and_a_region_gets_no_other_regions_text() {
    let files =
        [("en/a.ftl", "a = A\n .hint = Short"), ("zh-CN/a.ftl", "a = 甲"), ("zh-TW/a.ftl", "")];
    let mut app: App = App::new();
    app.translations(Locales::new(files))
        .replace_translations(Locales::new([("en/b.ftl", "a = B")]));
    let translator = Translator::new(app.resolve().unwrap().urls(), Language::new("zh-TW"));
    assert_eq!(["a", "a.hint"].map(|key| translator.t(key).to_string()), ["B", "Short"]);
}

//! Any value, rendered into its form and submitted as a browser would, comes back the same.

use std::{cell::RefCell, collections::BTreeSet};

use axum_mount::forms::{Fields, Form};
use fastrand::Rng;
use lol_html::{RewriteStrSettings, element, html_content::Element, rewrite_str, text};

use super::support::{Genre, echoing, sent};
use crate::support::{jumble, rendered};

const PIECES: &[&str] = &[
    "a",
    "é",
    "世",
    "😀",
    " ",
    "\t",
    "\n",
    "\"",
    "'",
    "<",
    ">",
    "&",
    "&amp;",
    "&#60;",
    "+",
    "%41",
    "=",
    "</textarea>",
    "</select>",
    "<script>",
    "<!--",
    "\" onfocus=\"",
    "\u{FFFD}",
    "------",
    "007",
];

#[derive(Debug, Fields)]
struct Everything {
    line: String,
    #[field(textarea)]
    prose: Option<String>,
    #[field(hidden)]
    hidden: Option<String>,
    lines: Vec<String>,
    offered: String,
    whole: i64,
    fraction: Option<f64>,
    ticked: bool,
    maybe: Option<bool>,
    one: Genre,
    #[field(radios)]
    perhaps: Option<Genre>,
    several: Vec<Genre>,
    #[field(checkboxes)]
    boxes: Vec<Genre>,
}

/// Blank text is no value, so there is always a letter in it.
fn words(rng: &mut Rng) -> String {
    format!("{}x{}", jumble(rng, PIECES, 4), jumble(rng, PIECES, 4))
}

fn any(rng: &mut Rng) -> Everything {
    const GENRES: [Genre; 3] = [Genre::Fiction, Genre::Science, Genre::ShortStories];
    let some = |rng: &mut Rng| Vec::from_iter(GENRES.into_iter().filter(|_| rng.bool()));
    Everything {
        line: words(rng),
        prose: rng.bool().then(|| words(rng)),
        hidden: rng.bool().then(|| words(rng)),
        lines: (0..rng.usize(..3)).map(|_| words(rng)).collect(),
        offered: words(rng),
        whole: rng.i64(..),
        fraction: Some(f64::from_bits(rng.u64(..))).filter(|it| it.is_finite() && rng.bool()),
        ticked: rng.bool(),
        maybe: rng.bool().then(|| rng.bool()),
        one: GENRES[rng.usize(..3)],
        perhaps: GENRES.get(rng.usize(..4)).copied(),
        several: some(rng),
        boxes: some(rng),
    }
}

/// What a browser makes of a form.
#[derive(Default)]
struct Parsed {
    /// Names and values, with entities not yet decoded.
    entries: Vec<(String, String)>,
    /// Every element's name, and every attribute's.
    vocabulary: BTreeSet<String>,
    select: String,
    /// Whether the last entry is a select's first option, which stands until another is selected.
    is_provisional: bool,
    awaits_an_option: bool,
}

impl Parsed {
    fn see(&mut self, element: &Element<'_, '_>) {
        self.vocabulary.insert(element.tag_name());
        self.vocabulary.extend(element.attributes().iter().map(|it| it.name()));
        let get = |name| element.get_attribute(name).unwrap_or_default();
        let (name, value) = (get("name"), get("value"));
        match (&*element.tag_name(), &*get("type")) {
            ("input", "checkbox" | "radio") if !element.has_attribute("checked") => {}
            ("input", "text" | "number") => self.entries.push((name, value.replace('\n', ""))),
            ("input" | "textarea", _) => self.entries.push((name, value)),
            ("select", _) => {
                (self.select, self.is_provisional) = (name, false);
                self.awaits_an_option = !element.has_attribute("multiple");
            }
            ("option", _) if element.has_attribute("selected") || self.awaits_an_option => {
                self.entries.pop_if(|_| self.is_provisional);
                self.entries.push((self.select.clone(), value));
                self.is_provisional = std::mem::take(&mut self.awaits_an_option);
            }
            _ => {}
        }
    }
}

fn parse(html: &str) -> Parsed {
    let (parsed, prose) = (RefCell::new(Parsed::default()), RefCell::new(String::new()));
    let settings = RewriteStrSettings::new()
        .append_element_content_handler(element!("*", |element| {
            parsed.borrow_mut().see(element);
            Ok(())
        }))
        .append_element_content_handler(text!("textarea", |chunk| {
            prose.borrow_mut().push_str(chunk.as_str());
            if chunk.last_in_text_node() {
                let text = prose.take();
                let text = text.strip_prefix('\n').unwrap_or(&text).into();
                parsed.borrow_mut().entries.last_mut().unwrap().1 = text;
            }
            Ok(())
        }));
    rewrite_str(html, settings).unwrap();
    parsed.into_inner()
}

#[tokio::test]
async fn any_value_comes_back_the_same_and_no_text_becomes_markup() {
    let ours = "a div fieldset input label legend li option p select textarea ul aria-describedby \
        aria-invalid aria-label checked class for href id multiple name required role selected step \
        type value";
    let (client, mut rng) = (echoing::<Everything>(), Rng::with_seed(14));
    for _ in 0..400 {
        let value = any(&mut rng);
        let mut form = Form::from(&value).with_id(words(&mut rng));
        form.offered.offer([
            (words(&mut rng) + "!", words(&mut rng)),
            (value.offered.clone(), words(&mut rng)),
        ]);
        form.add_error(words(&mut rng));
        let named = &mut *form;
        for field in [&mut named.line, &mut named.prose, &mut named.ticked, &mut named.boxes] {
            field.set_label(words(&mut rng));
            field.set_hint(words(&mut rng));
            field.add_error(words(&mut rng));
        }
        let html = rendered!("{{ view.error_summary(form) }}{{ view.fields(form) }}", form: Form<Everything> = form);

        let Parsed { entries, vocabulary, .. } = parse(&html);
        assert!(vocabulary.iter().all(|word| ours.split(' ').any(|it| it == word)), "{html}");
        assert!(!html.contains("<!--"), "{html}");
        let decoded = entries
            .iter()
            .map(|(_, text)| html_escape::decode_html_entities(text).replace('\n', "\r\n"));
        let decoded = Vec::from_iter(decoded);
        let fields = Vec::from_iter(
            entries.iter().zip(&decoded).map(|((name, _), text)| (&**name, &**text)),
        );
        assert_eq!(sent(&client, &fields).await, format!("200 {value:?}"), "{html}");
    }
}

use askama::filters::{Escaper, Html};
use axum_mount::{FastHtml, Renderer, prelude::*};

fn escaped(escaper: impl Escaper, text: &str) -> String {
    let mut out = String::new();
    escaper.write_escaped_str(&mut out, text).unwrap();
    out
}

#[test]
fn the_fast_escaper_agrees_with_askamas_on_any_text() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let longest = rng.choice([20, 40, 90, 1500, 9000]).unwrap();
        let density = rng.u8(1..40);
        let text =
            String::from_iter((0..rng.usize(..longest)).map(|_| match rng.u8(..density.max(3)) {
                0 => rng.choice("\"&'<>".chars().collect::<Vec<_>>()).unwrap(),
                1 => rng.char(..),
                _ => rng.char('\0'..='\x7f'),
            }));
        assert_eq!(escaped(FastHtml, &text), escaped(Html, &text), "{text:?}");
    }
}

#[test]
fn the_fast_escaper_finds_a_lone_special_at_any_place_and_after_any_length() {
    for (length, at) in (1..100).flat_map(|length| (0..length).map(move |at| (length, at))) {
        let text = format!("{}<{}", "a".repeat(at), "a".repeat(length - at - 1));
        assert_eq!(escaped(FastHtml, &text), text.replace('<', "&#60;"));
    }
    let text = format!("<{0}<{0}", "é".repeat(5000));
    assert_eq!(escaped(FastHtml, &text), text.replace('<', "&#60;"));
}

#[test]
fn a_users_askama_config_is_honoured_and_partials_stay_html_under_its_escaper() {
    #[derive(Partial)]
    #[partial(source = "<b>{{ bold }}</b>", config = "fixtures/askama.toml")]
    struct Bold(&'static str);
    #[derive(Page)]
    #[page(path = "configured.html", config = "fixtures/askama.toml")]
    struct Configured;

    assert_eq!(Renderer::new().page(&Configured).unwrap(), "<b>&#60;</b><b>&#38;</b><i>");
}

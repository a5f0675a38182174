mod attribution;
mod declared;
mod false_alarms;
mod links;
mod partials;
mod reporting;
mod shop;
mod syntax;
mod values;

use axum_mount::prelude::*;

/// The warnings about an application, each in full.
#[track_caller]
fn warnings(declare: impl FnOnce(&mut App)) -> Vec<String> {
    let mut app = App::new();
    declare(&mut app);
    app.resolve().unwrap().warnings().iter().map(ToString::to_string).collect()
}

/// What each warning is about: the first thing that it quotes.
#[track_caller]
fn subjects(declare: impl FnOnce(&mut App)) -> String {
    let warnings = warnings(declare);
    Vec::from_iter(warnings.iter().map(|text| text.split('`').nth(1).unwrap())).join(" ")
}

/// Each warning without its middle line, which says where.
#[track_caller]
fn advice(declare: impl FnOnce(&mut App)) -> Vec<String> {
    let shorten = |text: &String| {
        format!("{} / {}", text.lines().next().unwrap(), text.rsplit("help: ").next().unwrap())
    };
    warnings(declare).iter().map(shorten).collect()
}

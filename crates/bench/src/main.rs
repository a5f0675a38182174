//! Times each case beside its baseline. Arguments: `--json`, and the names of the cases to run.

mod browser;
mod forms;
mod limits;
mod loopback;
mod measure;
mod relocating;
mod rendering;
mod routing;
mod services;
mod site;
mod translating;

use serde_json::{Map, json};

use crate::{
    browser::{over_loopback, requests},
    measure::Case,
};

type Make = fn() -> Case;

const CASES: &[(&str, Make)] = &[
    ("served_api", || services::api(over_loopback, false)),
    ("served_site", || site::in_place(over_loopback)),
    ("api", || services::api(requests, false)),
    ("api_borrowed", services::api_borrowed),
    ("api_stacked", || services::api(requests, true)),
    ("site", || site::with_strings(requests)),
    ("site_in_place", || site::in_place(requests)),
    ("site_fast", || site::on_the_fast_escaper(requests)),
    ("translated", translating::page),
    ("nested", services::nested),
    ("nested_borrowed", services::nested_borrowed),
    ("plain_router", || services::plain_router(false)),
    ("plain_captured", || services::plain_router(true)),
    ("mount", routing::mount),
    ("depth", routing::depth),
    ("host", routing::host),
    ("table", routing::table),
    ("build", routing::build),
    ("build_floor", routing::build_floor),
    ("url", || routing::url(None)),
    ("url_checked", || routing::url(Some("/blog/users/me"))),
    ("url_floor", routing::url_floor),
    ("collection", rendering::collection),
    ("page", rendering::page),
    ("page_maud", rendering::page_maud),
    ("page_sailfish", rendering::page_sailfish),
    ("escape_prose", || rendering::escape(rendering::PROSE.repeat(10))),
    ("escape_short", || rendering::escape("Hello, world".into())),
    ("escape_dense", || rendering::escape("<a href=\"x\">&</a>".repeat(100))),
    ("collection_x10", || rendering::large_collection("A short walk & a long lunch.")),
    ("prose_x10", || rendering::large_collection(rendering::PROSE)),
    ("accept_x10", limits::accept),
    ("cookie_x10", limits::cookie),
    ("form_x10", limits::form),
    ("typed_form", forms::five_fields),
    ("typed_form_x10", forms::many_values),
    ("rows_x10", forms::rows),
    ("upload_x10", forms::upload),
    ("relocate", || relocating::page(1)),
    ("relocate_1mb", || relocating::page(10)),
    ("relocate_x10", relocating::tenfold),
];

fn main() {
    let (flags, names): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word == "--json");
    if let Some(unknown) = names.iter().find(|name| CASES.iter().all(|(known, _)| known != name)) {
        eprintln!("there is no case called {unknown}");
        std::process::exit(2);
    }
    if flags.is_empty() {
        println!(
            "case                 ours ns  baseline ns   ratio  allocations  baseline's  memory ratio"
        );
    }
    let mut all = Map::new();
    for (name, make) in
        CASES.iter().filter(|(name, _)| names.is_empty() || names.iter().any(|asked| asked == name))
    {
        let mut case = make();
        let ([count, their_count], memory) = case.allocations();
        let ([ours, theirs], ratio) = case.time();
        if flags.is_empty() {
            println!(
                "{name:16}{ours:12.0} {theirs:12.0} {ratio:7.2} {count:12} {their_count:11} {memory:13.2}"
            );
        }
        let figures = json!({
            "ratio": ratio,
            "allocations": count,
            "nanoseconds": ours,
            "memory_ratio": memory,
        });
        all.insert((*name).into(), figures);
    }
    if !flags.is_empty() {
        println!("{}", json!(all));
    }
}

/// Allocation counts do not vary, so unlike times they can be held by tests.
#[cfg(test)]
mod tests {
    use axum::{Router, routing::get};

    use super::*;

    #[test]
    fn both_sides_of_every_case_give_the_same_answer() {
        CASES.iter().for_each(|(_, make)| drop(make()));
    }

    #[test]
    fn a_request_takes_no_more_allocations_than_it_did() {
        for (name, most) in [
            ("api", 35),
            ("api_borrowed", 32),
            ("site", 131),
            ("site_in_place", 80),
            ("nested", 35),
            ("nested_borrowed", 28),
            ("plain_router", 28),
            ("plain_captured", 45),
            ("mount", 26),
        ] {
            let (_, make) = CASES.iter().find(|(known, _)| *known == name).unwrap();
            let ([ours, _], _) = make().allocations();
            assert!((1..=most).contains(&ours), "{name} takes {ours}");
        }
    }

    #[test]
    fn a_large_table_and_modules_beside_a_host_route_take_no_more() {
        for mut case in [routing::table(), routing::host()] {
            let ([ours, baseline], _) = case.allocations();
            assert!(ours <= baseline, "{ours} against {baseline}");
        }
    }

    #[test]
    fn many_routers_beside_one_at_the_root_take_little_memory() {
        let router =
            || (0..5).fold(Router::new(), |it, n| it.route(&format!("/r{n}/{{id}}"), get("")));
        let mut built = None;
        let memory = allocation_counter::measure(|| {
            built = Some(routing::built(|app| {
                app.mount("/", router());
                (0..160).for_each(|n| _ = app.mount(&format!("/m{n}"), router()));
            }));
        });
        assert!(memory.bytes_max < 9 << 20, "{}", memory.bytes_max);
    }

    #[test]
    fn a_collection_takes_none_for_each_item() {
        let ([ours, _], _) = rendering::collection().allocations();
        assert!(ours < 5, "{ours}");
    }
}

//! The tables of `docs/from-ruby.md`. Each line is run as it is written there, alone and together.

mod grape;
mod rails;
mod sinatra;

use axum::http::Method;
use axum_mount::{prelude::*, testing::Client};

use crate::support::{answer, assert_has, serve};

/// What a line declares, and some requests with a part of the answer to each. A request is a method
/// and a path, and then any headers as `name:value`.
type Line = (fn(&mut App), &'static [(&'static str, &'static str)]);

fn lines() -> impl Iterator<Item = &'static Line> + Clone {
    [sinatra::LINES, rails::LINES, grape::LINES].into_iter().flatten()
}

fn mounts() -> impl Iterator<Item = &'static Line> + Clone {
    [sinatra::MOUNTS, grape::MOUNTS].into_iter().flatten()
}

async fn assert_holds(client: &Client, (_, requests): &Line) {
    for (request, expected) in *requests {
        let mut words = request.split(' ');
        let method = Method::from_bytes(words.next().unwrap().as_bytes()).unwrap();
        let call = client.request(method, words.next().unwrap());
        let call = words.fold(call, |call, word| match word.split_once(':') {
            Some((name, value)) => call.header(name, value),
            None => call.form(&[word.split_once('=').unwrap()]),
        });
        assert_has(&format!("{request}: {}", answer(call).await), expected);
    }
}

#[tokio::test]
async fn each_line_works_alone_and_beside_each_other() {
    let all = Vec::from_iter(lines().chain(mounts()));
    for (nth, first) in all.iter().enumerate() {
        assert_holds(&serve(first.0), first).await;
        for second in &all[..nth] {
            let client = serve(|app| [first, second].iter().for_each(|line| line.0(app)));
            assert_holds(&client, first).await;
            assert_holds(&client, second).await;
        }
    }
}

#[tokio::test]
async fn all_work_together_in_one_app_and_on_a_controller_that_two_modules_use() {
    let in_one = serve(|app| lines().chain(mounts()).for_each(|line| line.0(app)));
    let base = BaseController::new().register(|app: &mut App| lines().for_each(|line| line.0(app)));
    let in_two = serve(|app| {
        mounts().for_each(|line| line.0(app));
        for own in [base.inherit(), base.inherit()] {
            app.mount("/", move |module: &mut App| _ = module.controller(&own));
        }
    });
    for line in lines().chain(mounts()) {
        assert_holds(&in_one, line).await;
        assert_holds(&in_two, line).await;
    }
}

#[test]
fn the_code_in_the_tables_is_the_code_that_is_run() {
    let squeeze = |text: &str| String::from_iter(text.split_whitespace());
    let sources = [include_str!("sinatra.rs"), include_str!("rails.rs"), include_str!("grape.rs")];
    let code = squeeze(&sources.concat()).replace("\"fixtures/", "\"");
    let page = include_str!("../../../../docs/from-ruby.md");
    let (tables, _) = page.split_once("## What behaves differently").unwrap();
    let cells = tables.lines().filter_map(|row| row.strip_prefix("| ")?.rsplit(" | ").next());
    let snippets = Vec::from_iter(cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)));
    assert!(snippets.len() > 60);
    for snippet in snippets {
        for piece in snippet.split("..").flat_map(|piece| piece.split("<T>")) {
            assert!(code.contains(&squeeze(piece)), "`{snippet}` is not run");
        }
    }
}

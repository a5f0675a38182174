use axum_mount::{Assets, prelude::*};
use serde_json::{Value, json};

use crate::{support::serve, webdriver::Browser};

#[derive(Page)]
#[page(source = r#"<!doctype html><link rel="icon" href="data:,">
    {% if is_mapped %}{{ view.import_map() }}{% endif %}
    <script type="module" src="{{ view.asset("js/café.js")? }}"></script>
    <script type="module" src="{{ view.asset("main.js")? }}"></script>"#)]
struct Modules {
    is_mapped: bool,
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_module_that_is_linked_and_imported_runs_once_with_an_import_map() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("js")).unwrap();
    for (name, script) in [
        ("js/café.js", "(window.runs ??= []).push(import.meta.url.includes('?v='))"),
        ("main.js", "import './js/café.js'; window.done = true"),
    ] {
        std::fs::write(folder.path().join(name), script).unwrap();
    }
    let (mut app, assets) = (App::new(), Assets::folder(folder.path()));
    app.mount("/teams/{team}", |team: &mut App| {
        team.assets("/", assets);
        team.get("/{is_mapped}", async |Path(is_mapped): Path<bool>| Modules { is_mapped });
    });
    let (_server, url) = serve(app.build().unwrap());
    let site = format!("{url}/teams/acme");

    let browser = Browser::start();
    for (is_mapped, runs) in [(false, json!([true, false])), (true, json!([true]))] {
        browser.visit(&format!("{site}/{is_mapped}"));
        browser.wait_until("window.done");
        assert_eq!(browser.eval("window.runs"), runs);
    }
    assert_eq!(browser.failures(), [] as [Value; 0]);
}

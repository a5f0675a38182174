use std::collections::BTreeMap;

use axum::Json;
use axum_mount::{Config, Environment, prelude::*};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{file, over, variables, warnings};
use crate::support::{assert_gets, assert_has, serve};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Listing {
    size: u8,
}

fn versions(app: &mut App, config: &Config) {
    fn show(app: &mut App) {
        app.get("/", async |listing: Setting<Listing>| listing.size.to_string());
    }
    app.set(Environment::Production).load_settings::<Listing>(config).register(show);
    app.mount("/api", show).mount("/v1", show);
}

#[tokio::test]
async fn a_section_is_read_however_its_scope_and_its_environment_are_spelt() {
    for (config, api, v1) in [
        (file("[mount.api.v1]\nsize = 1"), "200 0", "200 1"),
        (file("[production.mount.api.v1]\nsize = 1"), "200 0", "200 1"),
        (file("[mount.api.production]\nsize = 1\n[mount.api.test]\nsize = 2"), "200 1", "200 1"),
        (file("[mount.api]\nsize = 2\n[mount.api.v1.production]\nsize = 1"), "200 2", "200 1"),
        (variables(&[("APP_MOUNT__API__V1__SIZE", "1")]), "200 0", "200 1"),
        (
            over("mount.api.v1.size = 2", &[("APP_MOUNT__API__PRODUCTION__SIZE", "1")]),
            "200 1",
            "200 1",
        ),
    ] {
        let client = serve(|app| versions(app.deny_warnings(), &config));
        assert_gets(&client, &[("/", "200 0"), ("/api", api), ("/api/v1", v1)]).await;
    }
}

#[test]
fn a_misspelt_inner_scope_is_warned_of() {
    let mut app = App::new();
    versions(&mut app, &file("[mount.api.v2]\nsize = 1"));
    assert_has(&warnings(app).unwrap(), "is `mount.api.v1.size`");
}

#[test]
fn a_type_that_denies_unknown_fields_refuses_an_inner_scope_with_the_right_spelling() {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {}
    let mut app = App::new();
    let config = file("[mount.api.v1]\nsize = 1");
    versions(app.load_settings::<Strict>(&config), &config);
    assert_has(&warnings(app).unwrap_err(), r#"write `[mount."api.v1"]`"#);
}

#[tokio::test]
async fn a_file_of_the_first_release_loads_as_it_did() {
    #[derive(Clone, Deserialize, Serialize)]
    struct Db {
        host: String,
        pool: u8,
    }
    #[derive(Clone, Deserialize, Serialize)]
    struct Site {
        title: String,
        size: u8,
        debug: bool,
        ratio: f32,
        since: String,
        ports: Vec<u16>,
        test: String,
        db: Db,
        labels: BTreeMap<u8, String>,
    }
    fn show(app: &mut App) {
        app.get("/", async |site: Setting<Site>| Json(Site::clone(&site)));
    }
    let client = serve(|app| {
        let config = file(include_str!("released.toml"));
        app.set(Environment::Development).load_settings::<Site>(&config).register(show);
        app.mount("/api", show).mount("/db", show);
    });
    for (path, title, size, pool) in
        [("/", "7", 2, 1), ("/api", "7", 3, 4), ("/api/db", "quoted", 5, 4)]
    {
        let expected = json!({
            "title": title, "size": size, "debug": true, "ratio": 2.0, "since": "2024-01-02",
            "ports": [80, 443], "test": "a key, as it is no table",
            "db": { "host": "h", "pool": pool }, "labels": { "1": "one" },
        });
        assert_eq!(client.get(path).await.text().parse::<Value>().unwrap(), expected, "{path}");
    }
}

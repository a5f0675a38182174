use axum::Json;
use axum_mount::{
    Config,
    Environment::{self, Development, Production, Test},
    prelude::*,
};
use serde::{Deserialize, Serialize};

use crate::support::{assert_has, report, serve};

#[derive(Clone, Deserialize, Serialize)]
struct Settings {
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    debug: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    size: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    db: Option<Db>,
}

#[derive(Clone, Deserialize, Serialize)]
struct Db {
    host: String,
    pool: u32,
}

/// A configuration of one TOML file for each of `texts`.
fn files(texts: &[&str]) -> Config {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("app.toml");
    texts.iter().fold(Config::new(), |config, text| {
        std::fs::write(&path, text).unwrap();
        config.file(&path)
    })
}

/// The settings that a handler sees, as JSON.
async fn loaded(config: &Config, environment: Environment) -> String {
    let client = serve(|app| {
        app.set(environment).load_settings::<Settings>(config);
        app.get("/", async |settings: Setting<Settings>| Json(Settings::clone(&settings)));
    });
    client.get("/").await.text().to_owned()
}

fn refused(config: &Config) -> String {
    report(|app| _ = app.set(Production).load_settings::<Settings>(config))
}

#[tokio::test]
async fn config_01_each_environment_reads_its_own_section() {
    let config =
        files(&["[development]\ntitle = 'dev'\ndebug = true\n[production]\ntitle = 'prod'"]);
    assert_eq!(loaded(&config, Development).await, r#"{"title":"dev","debug":true}"#);
    assert_eq!(loaded(&config, Production).await, r#"{"title":"prod"}"#);
    assert_eq!(loaded(&config, Test).await, "{}");
}

#[tokio::test]
async fn config_02_one_key_varies_by_environment_with_the_environment_named_first() {
    let config = files(&["title = 'shared'\ndevelopment.size = 1\nproduction.size = 9"]);
    assert_eq!(loaded(&config, Development).await, r#"{"title":"shared","size":1}"#);
    assert_eq!(loaded(&config, Production).await, r#"{"title":"shared","size":9}"#);
    assert_eq!(loaded(&config, Test).await, r#"{"title":"shared"}"#);
    // Ruby also looks for environments inside a key.
    let inside = files(&["size = { development = 1, production = 9 }"]);
    assert_has(&refused(&inside), "the key `size` does not fit `Settings`");
}

#[tokio::test]
async fn config_03_sections_and_files_merge_and_a_missing_file_is_an_error() {
    // Ruby drops the shared key.
    let mixed = files(&["title = 'shared'\n[production]\nsize = 9"]);
    assert_eq!(loaded(&mixed, Production).await, r#"{"title":"shared","size":9}"#);

    // Ruby takes any name for an environment.
    assert_has(&"staging".parse::<Environment>().unwrap_err().to_string(), "unknown environment");
    let staging = files(&["staging.title = 'stage'\nproduction.title = 'prod'"]);
    assert_eq!(loaded(&staging, Production).await, r#"{"title":"prod"}"#);

    let two = files(&[
        "title = 'one'\nsize = 1\ndb = { host = 'h', pool = 1 }",
        "title = 'two'\ndb.pool = 5",
    ]);
    assert_eq!(
        loaded(&two, Production).await,
        r#"{"title":"two","size":1,"db":{"host":"h","pool":5}}"#
    );

    // Ruby treats every file as optional.
    let folder = tempfile::tempdir().unwrap();
    let absent = folder.path().join("absent.toml");
    assert_has(
        &refused(&Config::new().file(&absent)),
        &format!("cannot read {}", absent.display()),
    );
    assert_eq!(loaded(&Config::new().optional_file(&absent), Production).await, "{}");
}

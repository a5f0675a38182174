use axum_mount::{BuildError, Config, Environment, prelude::*, testing::Client};
use serde::Deserialize;

use crate::support::{assert_gets, assert_has};

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Site {
    title: String,
    size: u8,
    db: Db,
    mode: Option<Mode>,
    address: Option<std::net::IpAddr>,
    ports: Vec<u16>,
}

#[derive(Debug, Default, Deserialize)]
struct Db {
    host: String,
    pool: u8,
}

#[derive(Debug, Deserialize)]
enum Mode {
    Fast,
}

const FILE: &str = r#"
title = "café"
size = 1
db = { host = "h", pool = 1 }

[development]
size = 2

[mount.news]
title = """the
news"""
db.pool = 5

[development.mount.news]
size = 3

[mount."news.inner"]
size = 4
"#;

fn file(bytes: impl AsRef<[u8]>) -> Config {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("app.toml");
    std::fs::write(&path, bytes).unwrap();
    Config::new().file(path)
}

fn load(config: &Config, environment: Environment) -> Result<Client, BuildError> {
    fn show(app: &mut App) {
        app.get("/", async |site: Setting<Site>| {
            format!("{} {} {}/{}", site.title, site.size, site.db.host, site.db.pool)
        });
    }
    let mut app = App::new();
    app.load_settings::<Site>(config).set(environment).register(show);
    app.mount("/news", show).mount("/inner", show);
    app.build().map(Client::new)
}

fn failure(config: &Config) -> String {
    let error = load(config, Environment::Production).unwrap_err();
    assert_eq!(error.problems().len(), 1, "{error}");
    error.to_string()
}

#[tokio::test]
async fn shared_keys_then_the_environment_then_the_mount() {
    let client = load(&file(FILE), Environment::Production).unwrap();
    assert_gets(&client, &[("/", "200 café 1 h/1"), ("/news", "200 the\nnews 1 h/5")]).await;
    let client = load(&file(FILE), Environment::Development).unwrap();
    assert_gets(
        &client,
        &[
            ("/", "200 café 2 h/1"),
            ("/news", "200 the\nnews 3 h/5"),
            ("/news/inner", "200 the\nnews 4 h/5"),
        ],
    )
    .await;
}

#[tokio::test]
async fn variables_beat_the_file_and_text_stays_text() {
    let variables = [
        ("APP_TITLE", "007"),
        ("APP_DB__POOL", "7"),
        ("APP_MOUNT__NEWS_INNER__SIZE", "9"),
        ("APP_ENV", "test"),
        ("SIZE", "0"),
    ];
    let client = load(&file(FILE).variables("APP", variables), Environment::Production).unwrap();
    assert_gets(&client, &[("/", "200 007 1 h/7"), ("/news/inner", "200 007 9 h/7")]).await;
}

#[tokio::test]
async fn a_file_reads_the_same_however_it_was_saved() {
    let windows = format!("\u{feff}{}", FILE.replace('\n', "\r\n"));
    let utf16 = |unit: fn(u16) -> [u8; 2]| Vec::from_iter(windows.encode_utf16().flat_map(unit));
    for bytes in [windows.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        let client = load(&file(bytes), Environment::Production).unwrap();
        assert_gets(&client, &[("/", "200 café 1 h/1"), ("/news", "200 the\nnews 1 h/5")]).await;
    }
    assert_has(
        &failure(&file(&utf16(u16::to_le_bytes)[2..])),
        "app.toml looks like UTF-16 with no byte-order mark",
    );
    assert_has(&failure(&file(b"title = \"caf\xe9\"")), "app.toml is not valid UTF-8");
}

#[test]
fn errors_name_the_source_the_key_and_what_was_expected_but_never_the_value() {
    for (text, expected) in [
        (
            r#"size = "hunter2""#,
            "app.toml: the key `size` does not fit `Site`: expected an integer",
        ),
        ("size = 2.5", "app.toml: the key `size` does not fit `Site`: expected an integer"),
        ("size = true", "app.toml: the key `size` does not fit `Site`: expected an integer"),
        ("size = 300", "the key `size` does not fit `Site`: expected an unsigned 8 bit integer"),
        (
            r#"mount.news.db = "hunter2""#,
            "app.toml: the key `db` does not fit `Site`: expected struct Db",
        ),
        (r#"ports = [1, "hunter2"]"#, "app.toml: the key `ports[1]` does not fit"),
        (
            r#"mode = "hunter2""#,
            "app.toml: the key `mode` does not fit `Site`: expected a variant of the enum Mode",
        ),
        (
            r#"address = "hunter2""#,
            "app.toml: the key `address` does not fit `Site`: invalid IP address syntax",
        ),
        (r#"db.host = "hunter2""#, "no key `db.pool`"),
        (r#"titel = "hunter2""#, "unknown field `titel`"),
        ("\ntitle = \"hunter2", "app.toml: TOML parse error at line 2"),
        (
            r#"mount.nwes.title = "hunter2""#,
            "app.toml: `mount.nwes` is not the section of any scope",
        ),
    ] {
        let failure = failure(&file(text));
        assert_has(&failure, expected);
        assert!(!failure.contains("hunter2"), "{failure}");
    }
    let variable = Config::new().variables("APP", [("APP_SIZE", "hunter2")]);
    assert_has(&failure(&variable), "the variable APP_SIZE: the key `size` does not fit");
    assert!(!format!("{variable:?}").contains("hunter2"));
}

#[test]
fn a_missing_file_is_an_error_unless_it_is_optional() {
    assert_has(&failure(&Config::new().file("absent.toml")), "cannot read absent.toml");
    assert!(load(&Config::new().optional_file("absent.toml"), Environment::Test).is_ok());
}

#[test]
fn a_section_that_is_nearly_an_environments_is_an_error_and_other_tables_are_not() {
    let build = |text: &str| {
        let mut app: App = App::new();
        app.load_settings::<Db>(&file(format!("host = 'h'\npool = 1\n{text}")));
        app.set(Environment::Test);
        app.build().map_err(|error| error.to_string())
    };
    for (slip, meant) in [
        ("prod", "production"),
        ("developmnet", "development"),
        ("Test", "test"),
        ("mounts", "mount"),
    ] {
        let report = build(&format!("[{slip}]\npool = 2")).unwrap_err();
        assert_has(
            &report,
            &format!("app.toml: `{slip}` looks like a slip for the section `{meant}`"),
        );
    }
    assert!(build("prod = 1\n[products]\nx = 1\n[text]\nx = 1").is_ok());
}

use std::collections::BTreeMap;

use axum_mount::{Config, Environment, prelude::*};
use serde::Deserialize;

use super::{clean, file, load, over, variables, warnings};
use crate::support::assert_has;

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(default, rename_all = "kebab-case")]
struct Site {
    #[serde(alias = "page-size")]
    per_page: u32,
    title: String,
    hosts: Vec<String>,
    limit: Option<u32>,
    #[serde(alias = "database")]
    db: Option<Db>,
    replicas: Vec<Db>,
    headers: BTreeMap<String, String>,
    store: Option<Store>,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
struct Db {
    host_name: String,
    pool_size: u8,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
enum Store {
    OnDisk { path: String },
    InMemory(u32),
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
struct Flat {
    name: String,
    #[serde(flatten)]
    site: Site,
    #[serde(flatten)]
    db: Db,
}

const FLAT: &str = "name = 'n'\nhostName = 'h'\npoolSize = 1\nper-page = 1";

fn db(host: &str, pool_size: u8) -> Db {
    Db { host_name: host.into(), pool_size }
}

#[test]
fn a_variable_overrides_its_key_however_the_file_spells_that() {
    for key in ["per-page", "page-size"] {
        for name in ["APP_PER_PAGE", "APP_PERPAGE", "APP_PAGE_SIZE"] {
            let site: Site = clean(&over(&format!("{key} = 1"), &[(name, "5")]));
            assert_eq!(site.per_page, 5, "{key} {name}");
        }
    }
    for name in ["APP_PER_PAGE", "APP_PAGE_SIZE"] {
        assert_eq!(clean::<Flat>(&over(FLAT, &[(name, "5")])).site.per_page, 5, "{name}");
    }
    let text = "database = { hostName = 'h', poolSize = 1 }\nheaders.X-Frame = 'a'";
    let site: Site =
        clean(&over(text, &[("APP_DB__POOL_SIZE", "2"), ("APP_HEADERS__X_FRAME", "b")]));
    assert_eq!(site.db, Some(db("h", 2)));
    assert_eq!(site.headers, [("X-Frame".into(), "b".into())].into());
}

#[test]
fn a_list_has_commas_or_brackets_and_replaces_the_files() {
    for (text, expected) in [
        ("a,b", &["a", "b"][..]),
        (" a, b, ", &["a", "b"]),
        (r#"["a","b"]"#, &["a", "b"]),
        ("['a,b']", &["a,b"]),
        ("007", &["007"]),
        ("[::1]:80,[::2]:80", &["[::1]:80", "[::2]:80"]),
        ("", &[]),
        ("[]", &[]),
    ] {
        let config = over(&format!("{FLAT}\nhosts = ['x', 'y', 'z']"), &[("APP_HOSTS", text)]);
        assert_eq!(load::<Site>(&config).unwrap().0.hosts, expected, "{text}");
        assert_eq!(clean::<Flat>(&config).site.hosts, expected, "{text}");
    }
    for broken in [r#"["a","b""#, "[a,b]"] {
        let report = load::<Site>(&variables(&[("APP_HOSTS", broken)])).unwrap_err();
        assert_has(&report, "APP_HOSTS: the key `hosts` does not fit `Site`: expected a list like");
    }
    let text = "replicas = [{ hostName = 'a', poolSize = 1 }, { hostName = 'b', poolSize = 1 }]";
    let site: Site = clean(&over(text, &[("APP_REPLICAS__1__POOL_SIZE", "2")]));
    assert_eq!(site.replicas, [db("a", 1), db("b", 2)]);
}

#[test]
fn an_empty_variable_is_none_or_empty_text_and_never_a_number() {
    let empty = [("APP_LIMIT", ""), ("APP_TITLE", ""), ("APP_DB", "")];
    let text = "limit = 1\ntitle = 't'\ndb = { hostName = 'h', poolSize = 1 }";
    assert_eq!(clean::<Site>(&over(text, &empty)), Site::default());
    assert_eq!(clean::<Flat>(&over(&format!("{FLAT}\n{text}"), &empty)).site.limit, None);
    assert_has(&load::<Site>(&variables(&[("APP_PER_PAGE", "")])).unwrap_err(), "APP_PER_PAGE");
}

#[test]
fn text_that_looks_like_something_else_stays_text() {
    for text in ["007", "5", "true", "1.10", "a,b", r#"["a"]"#, r#"{"a":1}"#, " x "] {
        assert_eq!(clean::<Site>(&variables(&[("APP_TITLE", text)])).title, text);
        assert_eq!(clean::<Flat>(&over(FLAT, &[("APP_TITLE", text)])).site.title, text);
    }
}

#[test]
fn a_variable_chooses_another_variant_than_the_files() {
    let site: Site = clean(&over("store.OnDisk.path = 'p'", &[("APP_STORE__IN_MEMORY", "5")]));
    assert_eq!(site.store, Some(Store::InMemory(5)));
}

#[test]
fn a_flattened_map_does_not_take_the_variable_of_a_field_beside_it() {
    #[derive(Clone, Deserialize)]
    struct Open {
        #[serde(flatten)]
        site: Site,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    let open: Open = clean(&variables(&[("APP_PER_PAGE", "5"), ("APP_ANY_OTHER", "6")]));
    assert_eq!((open.site.per_page, open.rest), (5, [("any_other".into(), "6".into())].into()));
}

#[test]
fn two_names_for_one_value_in_one_source_are_refused() {
    for config in [
        variables(&[("APP_PER_PAGE", "1"), ("APP_PAGE_SIZE", "2")]),
        file("per-page = 1\npage-size = 2"),
    ] {
        assert_has(&load::<Site>(&config).unwrap_err(), "it is given under two names");
    }
}

#[test]
fn an_error_in_a_flattened_field_names_its_own_key_and_source() {
    let config = over(FLAT, &[("APP_TITLE", "5"), ("APP_POOL_SIZE", "hunter2")]);
    let report = load::<Flat>(&config).unwrap_err();
    assert_has(&report, "1. the variable APP_POOL_SIZE: the key `pool_size` does not fit `Flat`");
    assert!(!report.contains("hunter2"), "{report}");
    let config = over(&format!("{FLAT}\nlimit = 'hunter2'"), &[("APP_TITLE", "5")]);
    assert_has(&load::<Flat>(&config).unwrap_err(), "app.toml: the key `limit` does not fit");
}

#[test]
fn what_no_type_reads_is_a_warning_with_the_nearest_name() {
    for (name, nearest) in [
        ("APP_PER_PAEG", "APP_PER_PAGE"),
        ("APP_DB_POOL_SIZE", "APP_DB__POOL_SIZE"),
        ("APP_PRODUCTION_TITLE", "APP_PRODUCTION__TITLE"),
    ] {
        let (_, warnings) = load::<Site>(&variables(&[(name, "hunter2")])).unwrap();
        assert_has(&warnings, &format!("the variable {name} is read by no loaded type"));
        assert_has(&warnings, &format!("is `{nearest}`"));
        assert!(!warnings.contains("hunter2"), "{warnings}");
    }
    let (_, warnings) = load::<Site>(&file("per_page = 1\n[test]\nother = 1")).unwrap();
    assert_has(&warnings, "app.toml: the key `per_page` is read by no loaded type");
    assert_has(&warnings, "is `per-page`");
    assert!(!warnings.contains("other"), "{warnings}");
    let (_, warnings) = load::<Flat>(&over(FLAT, &[("APP_POOL_SISE", "1")])).unwrap();
    assert_has(&warnings, "is `APP_POOL_SIZE`");
}

#[test]
fn a_variable_that_any_module_reads_is_no_warning_and_others_can_be_denied() {
    let app = |more: &[(&str, &str)]| {
        let all = [("APP_TITLE", "t"), ("APP_HOST_NAME", "h"), ("APP_POOL_SIZE", "1")];
        let config = || Config::new().variables("APP", all.iter().chain(more).copied());
        let mut app = App::new();
        app.set(Environment::Test).deny_warnings().load_settings::<Site>(&config());
        app.group("/db", |group| _ = group.load_settings::<Db>(&config()));
        warnings(app)
    };
    assert_eq!(app(&[]), Ok(String::new()));
    let report = app(&[("APP_TITEL", "t")]).unwrap_err();
    assert_has(&report, "1 problem in the application:\n\n1. the variable APP_TITEL is read by no");
}

#[test]
fn an_underscore_in_a_variable_must_be_one_in_its_field() {
    #[derive(Clone, Default, Deserialize)]
    #[serde(default)]
    struct Login {
        username: String,
    }
    #[derive(Clone, Deserialize)]
    struct Flattened {
        #[serde(flatten)]
        login: Login,
    }
    let config = variables(&[("APP_USER_NAME", "Ann")]);
    assert_eq!(load::<Login>(&config).unwrap().0.username, "");
    assert_eq!(load::<Flattened>(&config).unwrap().0.login.username, "");
}

#[test]
fn a_word_is_no_float_and_kubernetes_is_named() {
    #[derive(Clone, Debug, Default, Deserialize)]
    #[serde(default)]
    struct Server {
        timeout: f64,
        port: u16,
    }
    for config in [variables(&[("APP_TIMEOUT", "off")]), file("timeout = true")] {
        assert_has(&load::<Server>(&config).unwrap_err(), "expected a number");
    }
    let server: Server = clean(&over("timeout = 2\nport = 1", &[]));
    assert_eq!((server.timeout, server.port), (2.0, 1));
    let report = load::<Server>(&variables(&[("APP_PORT", "tcp://10.0.0.1:80")])).unwrap_err();
    assert_has(&report, "enableServiceLinks: false");
    assert_has(&load::<Server>(&variables(&[("APP_SERVICE_HOST", "h")])).unwrap().1, "Kubernetes");
}

#[test]
fn a_variable_with_more_words_does_not_set_a_renamed_field() {
    #[derive(Clone, serde::Deserialize)]
    #[serde(rename_all = "PascalCase")]
    struct Account {
        username: Option<String>,
        address_1: Option<String>,
    }
    let config = variables(&[("APP_USER_NAME", "a"), ("APP_ADDRESS_1", "b")]);
    let (account, _) = load::<Account>(&config).unwrap();
    assert_eq!((account.username, account.address_1.as_deref()), (None, Some("b")));
}

#[test]
fn kubernetes_is_not_blamed_for_an_ordinary_variable() {
    #[derive(Clone, Debug, serde::Deserialize)]
    struct Pool {
        #[serde(rename = "max_tcp_connections")]
        _size: u16,
    }
    let report = load::<Pool>(&variables(&[("APP_MAX_TCP_CONNECTIONS", "many")])).unwrap_err();
    assert!(!report.contains("Kubernetes"), "{report}");
}

//! Whatever a file can say, variables can, and nothing that they say is lost.

use std::{collections::BTreeMap, fmt::Debug};

use fastrand::Rng;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::{file, load};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
struct Plain {
    #[serde(alias = "page-size")]
    per_page: u32,
    site_name: String,
    upper_limit: Option<i64>,
    host_names: Vec<String>,
    main_db: Db,
    spare_dbs: Vec<Db>,
    labels: BTreeMap<String, String>,
    log_level: Level,
    file_store: Store,
    cache: Cache,
    quota: Quota,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
struct Db {
    user_name: String,
    open_ports: Vec<u16>,
    use_tls: bool,
    load_factor: f64,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
enum Level {
    Quiet,
    VeryLoud,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
enum Store {
    OnDisk { root_path: String },
    InMemory(u32),
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all_fields = "kebab-case")]
enum Cache {
    Off,
    Remote { pass_word: String, time_out: u8 },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
enum Quota {
    Count(u32),
    Named(String),
    Each { per_user: u32, plan_code: String },
}

/// The same again, where serde tells nothing of the fields.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "PascalCase")]
struct Flat {
    own_code: String,
    #[serde(flatten)]
    plain: Plain,
    #[serde(flatten)]
    db: Db,
}

fn text(rng: &mut Rng) -> String {
    let texts = ["007", "5", "true", "1.10", "2.5", "a,b", "[1]", "{}", "é", "no", "-0", ""];
    texts[rng.usize(..texts.len())].into()
}

fn several<T>(rng: &mut Rng, one: fn(&mut Rng) -> T) -> Vec<T> {
    (0..rng.u8(..3)).map(|_| one(rng)).collect()
}

fn db(rng: &mut Rng) -> Db {
    let (user_name, open_ports) = (text(rng), several(rng, |rng| rng.u16(4..7)));
    Db { user_name, open_ports, use_tls: rng.bool(), load_factor: f64::from(rng.u8(..9)) / 2.0 }
}

fn plain(rng: &mut Rng) -> Plain {
    Plain {
        per_page: rng.u32(4..7),
        site_name: text(rng),
        upper_limit: rng.bool().then(|| rng.i64(..)),
        host_names: several(rng, text),
        main_db: db(rng),
        spare_dbs: several(rng, db),
        labels: several(rng, |rng| (format!("key_{}", rng.u8(..3)), text(rng)))
            .into_iter()
            .collect(),
        log_level: if rng.bool() { Level::Quiet } else { Level::VeryLoud },
        file_store: match rng.bool() {
            true => Store::OnDisk { root_path: text(rng) },
            false => Store::InMemory(rng.u32(4..7)),
        },
        cache: match rng.bool() {
            true => Cache::Off,
            false => Cache::Remote { pass_word: text(rng), time_out: rng.u8(4..7) },
        },
        quota: match rng.u8(..3) {
            0 => Quota::Count(rng.u32(4..7)),
            1 => Quota::Named("007".into()),
            _ => Quota::Each { per_user: rng.u32(4..7), plan_code: text(rng) },
        },
    }
}

/// Each value that is not a table with members, under its keys.
fn leaves(keys: &[String], value: &Value) -> Vec<(Vec<String>, Value)> {
    match value.as_object().filter(|table| !table.is_empty()) {
        Some(table) => {
            Vec::from_iter(table.iter().flat_map(|(key, value)| {
                leaves(&[keys, std::slice::from_ref(key)].concat(), value)
            }))
        }
        None => vec![(keys.into(), value.clone())],
    }
}

fn toml(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", Vec::from_iter(items.iter().map(toml)).join(", ")),
        Value::Object(table) => {
            let pairs = table.iter().map(|(key, value)| format!("{key} = {}", toml(value)));
            format!("{{{}}}", Vec::from_iter(pairs).join(", "))
        }
        _ => value.to_string(),
    }
}

fn variable(rng: &mut Rng, keys: &[String], value: &Value) -> (String, String) {
    let mut name = String::from("APP_");
    for c in keys.join("__").replace('-', "_").chars() {
        name.extend((c.is_uppercase() && !name.ends_with('_')).then_some('_'));
        name.push(c.to_ascii_uppercase());
    }
    let bare = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let needs_no_quotes = |item: &String| !item.is_empty() && !item.contains([',', '[', '{']);
    let text = match value {
        Value::Null => String::new(),
        Value::Array(items) => match (rng.u8(..3), Vec::from_iter(items.iter().map(bare))) {
            (0, items) if items.iter().all(needs_no_quotes) => items.join(","),
            (1, _) => toml(value),
            _ => value.to_string(),
        },
        _ => bare(value),
    };
    (if rng.bool() { name.replace("PER_PAGE", "PAGE_SIZE") } else { name }, text)
}

fn holds_for<T>(seed: u64, rounds: usize, make: fn(&mut Rng) -> T)
where
    T: Clone + Debug + DeserializeOwned + PartialEq + Serialize + Send + Sync + 'static,
{
    let mut rng = Rng::with_seed(seed);
    for round in 0..rounds {
        let expected = make(&mut rng);
        let (mut lines, mut variables) = (String::new(), Vec::new());
        // All in the file, all in variables, and then each in either, or stale in the file.
        for (keys, value) in leaves(&[], &serde_json::to_value(&expected).unwrap()) {
            let place = if round % 4 < 2 { round % 4 } else { rng.usize(..3) };
            if place != 1 && !value.is_null() {
                let written = match place {
                    0 => toml(&value),
                    _ if value.is_number() => "99".into(),
                    _ => "'stale'".into(),
                };
                let is_replaced = place == 0 || !value.is_object();
                lines.extend(is_replaced.then(|| format!("{} = {written}\n", keys.join("."))));
            }
            variables.extend((place != 0).then(|| variable(&mut rng, &keys, &value)));
        }
        rng.shuffle(&mut variables);
        let outcome = |variables: &[(String, String)]| {
            load::<T>(&file(&lines).variables("APP", variables.to_vec()))
        };
        let case = format!("round {round}\n{lines}{variables:?}");
        assert_eq!(outcome(&variables), Ok((expected.clone(), String::new())), "{case}");

        // One more variable, or one with a bad value, is used, refused or warned of by name.
        let Some((mut name, text)) = variables.pop() else { continue };
        if rng.bool() {
            variables.push((name.clone(), text));
            name += "_X";
        }
        variables.push((name.clone(), "hunter2".into()));
        let said = match outcome(&variables) {
            Ok((value, _)) if format!("{value:?}").contains("hunter2") => continue,
            Ok((_, said)) | Err(said) => said,
        };
        assert!(said.contains(&name) && !said.contains("hunter2"), "{name}: {said}\n{case}");
    }
}

#[test]
fn a_type_reads_the_same_from_a_file_from_variables_and_from_both() {
    holds_for(15, 60, plain);
}

#[test]
fn a_flattened_type_reads_the_same_from_a_file_from_variables_and_from_both() {
    holds_for(16, 36, |rng| Flat { own_code: text(rng), plain: plain(rng), db: db(rng) });
}

//! How often a type is read. Counts stand in for times, which no test can hold.

use std::{cell::Cell, collections::BTreeMap};

use axum_mount::{Config, Environment, prelude::*};
use serde::{Deserialize, Deserializer};

use super::{file, variables, warnings};

thread_local!(static VALUES_READ: Cell<usize> = const { Cell::new(0) });

struct Counted;

impl<'de> Deserialize<'de> for Counted {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        VALUES_READ.set(VALUES_READ.get() + 1);
        u32::deserialize(deserializer).map(|_| Self)
    }
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "it is only read")]
struct Open {
    name: String,
    #[serde(flatten)]
    rest: BTreeMap<String, Counted>,
}

fn values_read(config: Config, mounts: usize) -> usize {
    VALUES_READ.set(0);
    let mut app = App::new();
    app.set(Environment::Production).load_settings::<Open>(&config);
    (0..mounts).for_each(|mount| _ = app.mount(&format!("/m{mount}"), |_: &mut App| {}));
    assert_eq!(warnings(app), Ok(String::new()));
    VALUES_READ.get()
}

#[test]
fn a_files_keys_are_read_once_for_all_mounts() {
    let text = String::from_iter((0..300).map(|key| format!("key_{key} = 1\n")));
    assert_eq!(values_read(file(&format!("name = 'n'\n{text}")), 10), 300);
}

#[test]
fn the_work_for_flattened_variables_grows_in_line_with_their_number() {
    let config = |count| {
        let names = Vec::from_iter((0..count).map(|key| format!("APP_KEY_{key}")));
        variables(&Vec::from_iter(names.iter().map(|it| (&**it, "1")).chain([("APP_NAME", "n")])))
    };
    let (many, few) = (values_read(config(100), 10), values_read(config(10), 1));
    assert!(many <= 10 * few, "{many} against {few}");
}

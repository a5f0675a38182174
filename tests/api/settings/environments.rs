use axum_mount::{Environment, Error, prelude::*, testing::Client};

use super::file;
use crate::support::{answer, assert_has, report};

const STAGING: Environment = Environment::named("staging");

/// Changing this process's environment is unsafe, so the test below runs this one in another.
#[tokio::test]
#[ignore = "run by `a_declared_environment_has_its_section_and_its_blocks_and_reveals_nothing`"]
async fn print_what_is_served() {
    #[derive(serde::Deserialize)]
    struct Site {
        title: String,
    }
    let mut app = App::new();
    app.load_settings::<Site>(&file("title = 'shared'\nstaging.title = 'stage'")).deny_warnings();
    app.get("/", async |site: Setting<Site>| site.title.clone());
    app.get("/fail", async || Error::other("the disk is full"));
    app.in_environment(STAGING, |app| _ = app.get("/only", "here")).environments([STAGING]);
    match app.build().map(Client::new) {
        Ok(client) => {
            for path in ["/", "/only", "/fail"] {
                print!("{}; ", answer(client.get(path)).await);
            }
        }
        Err(report) => print!("{report}"),
    }
}

#[test]
fn a_declared_environment_has_its_section_and_its_blocks_and_reveals_nothing() {
    for (name, expected) in [
        ("staging", "200 stage; 200 here; 500 Internal Server Error;"),
        ("production", "200 shared; 404; 500 Internal Server Error;"),
        ("qa", r#"unknown environment "qa", expected development, test, production or staging"#),
    ] {
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        child.args(["print_what_is_served", "--ignored", "--nocapture"]).env("APP_ENV", name);
        assert_has(&String::from_utf8_lossy(&child.output().unwrap().stdout), expected);
    }
}

#[test]
fn an_undeclared_or_unusable_name_fails_the_build() {
    let undeclared = report(|app| _ = app.set(Environment::Test).in_environment(STAGING, |_| ()));
    assert_has(&undeclared, "the environment `staging` is not declared");
    for name in ["mount", "", "Pre Prod"] {
        let unusable = report(|app| _ = app.environments([Environment::named(name)]));
        assert_has(&unusable, "cannot be the name of an environment");
    }
    assert_eq!(Environment::named("production"), Environment::Production);
}

use axum_mount::{Versioning, prelude::*, problem_details};

use super::Line;

struct Kind(&'static str);
struct Extra(bool);
struct Votes;

impl Extension for Votes {
    fn register(self, app: &mut App) {
        app.get("/votes", async |Setting(kind): Setting<Kind>| kind.0);
    }
}

fn versioned(app: &mut App, prefix: &str, versioning: Versioning) {
    let v1 = |v1: &mut App| _ = v1.get("/ping", async || "pong");
    app.group(prefix, |api| _ = api.version(["v1"], v1)).versioning(versioning);
}

pub(super) const MOUNTS: &[Line] = &[(
    |app| _ = app.mount("/posts", Votes).set(Kind("post")),
    &[("GET /posts/votes", "200 post")],
)];

pub(super) const LINES: &[Line] = &[
    (
        |app| {
            let api = |api: &mut App| _ = api.get("/fail", async || Error::other("private"));
            app.group("/api", api).rescue_all(problem_details);
        },
        &[("GET /api/fail", r#""status":500"#)],
    ),
    (
        |app| {
            versioned(app, "/path", Versioning::path());
            versioned(app, "/vendor", Versioning::vendor("acme"));
            versioned(app, "/header", Versioning::header("accept-version"));
            versioned(app, "/query", Versioning::query("v").default_to("v1"));
        },
        &[
            ("GET /path/v1/ping", "200 pong"),
            ("GET /vendor/ping accept:application/vnd.acme-v1+json", "200 pong"),
            ("GET /header/ping accept-version:v1", "200 pong"),
            ("GET /header/ping", "406"),
            ("GET /query/ping", "200 pong"),
        ],
    ),
    (
        |app| {
            let declare = |app: &mut App, &Extra(is_on): &Extra| {
                app.get("/extra", async move || is_on.to_string());
            };
            app.set(Extra(true)).with_setting(declare);
        },
        &[("GET /extra", "200 true")],
    ),
];

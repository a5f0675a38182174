use std::sync::Arc;

use axum::{
    http::{HeaderMap, StatusCode},
    response::Response,
};
use axum_mount::{Accept, Assets, Config, Environment, Format, prelude::*};
use tower_http::compression::CompressionLayer;

use super::Line;
use crate::support::guard;

macro_rules! modules {
    ($($name:ident at $path:literal),*) => {$(
        struct $name;

        impl Extension for $name {
            fn register(self, app: &mut App) {
                app.get($path, async || stringify!($name));
            }
        }
    )*};
}
modules!(Greeter at "/greet", Blog at "/", Admin at "/dashboard");

struct Title(&'static str);
struct Banner(String);
struct Mailer(&'static str);
struct User(bool);

#[derive(serde::Deserialize)]
struct Listing {
    size: u8,
}

#[derive(Debug)]
struct Gone;

impl std::fmt::Display for Gone {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("gone")
    }
}

impl std::error::Error for Gone {}

async fn handler() -> &'static str {
    "handled"
}

async fn current_user(headers: HeaderMap) -> Result<User, Error> {
    Ok(User(headers.contains_key("x-key")))
}

pub(super) const MOUNTS: &[Line] = &[
    (|app| _ = app.mount("/blog", Blog), &[("GET /blog", "200 Blog")]),
    (|app| _ = app.mount("/", Admin), &[("GET /dashboard", "200 Admin")]),
    (
        |app| {
            app.origin("https://acme.test").get("/p", handler);
            app.get("/url", async |urls: Urls| urls.absolute().url("/p").unwrap());
            app.get("/go", async |urls: Urls| urls.redirect("/p"));
        },
        &[("GET /url", "200 https://acme.test/p"), ("GET /go", "303")],
    ),
];

pub(super) const LINES: &[Line] = &[
    (|app| _ = app.register(Greeter), &[("GET /greet", "200 Greeter")]),
    (
        |app| _ = app.layer(CompressionLayer::new()).get("/long", async || "a".repeat(99)),
        &[("GET /long", "200 aaa")],
    ),
    (
        |app| {
            let admin = |admin: &mut App| _ = admin.get("/", handler);
            let filter = guard;
            app.group("/admin", admin).before(filter);
        },
        &[("GET /admin", "401"), ("GET /admin/any", "401"), ("GET /admin x-key:1", "200 handled")],
    ),
    (
        |app| {
            let base = BaseController::new().before(guard);
            let admin = base.inherit();
            app.group("/staff", |staff| _ = staff.get("/", handler)).controller(admin);
        },
        &[("GET /staff", "401"), ("GET /staff x-key:1", "200 handled")],
    ),
    (
        |app| {
            let banner = |title: &Title| Banner(format!("{}!", title.0));
            app.set(Title("Acme")).set_computed(banner);
            app.get("/title", async |Setting(title): Setting<Title>| title.0);
            app.get("/banner", async |Setting(banner): Setting<Banner>| banner.0.clone());
        },
        &[("GET /title", "200 Acme"), ("GET /banner", "200 Acme!")],
    ),
    (
        |app| {
            let declare = |app: &mut App| _ = app.get("/debug", handler);
            app.group("", |local| {
                local.set(Environment::Development);
                local.in_environment(Environment::Development, declare);
            });
        },
        &[("GET /debug", "200 handled")],
    ),
    (
        |app| {
            app.load_settings::<Listing>(&Config::new().file("fixtures/app.toml"));
            app.get("/size", async |Setting(listing): Setting<Listing>| listing.size.to_string());
        },
        &[("GET /size", "200 5")],
    ),
    (
        |app| {
            let mailer = Mailer("smtp");
            app.helper(Arc::new(mailer)).request_helper(current_user);
            app.get("/mail", async |Helper(mailer): Helper<Mailer>| mailer.0);
            app.get("/me", async |Current(user): Current<User>| user.0.to_string());
        },
        &[("GET /mail", "200 smtp"), ("GET /me x-key:1", "200 true")],
    ),
    (
        |app| {
            let filter = async |response: Response| (StatusCode::ACCEPTED, response);
            app.get("/late", handler).after(filter);
            app.get("/x", handler).before(guard);
            app.get("/halt", handler).before(async || Err::<(), _>(StatusCode::UNAUTHORIZED));
            app.get("/stop", async || -> Result<(), _> { Err(StatusCode::UNAUTHORIZED) });
        },
        &[
            ("GET /late", "202 handled"),
            ("GET /x", "401"),
            ("GET /halt", "401"),
            ("GET /stop", "401"),
        ],
    ),
    (
        |app| {
            app.rescue(async |_: Caught<Gone>| (StatusCode::GONE, "long gone"));
            app.rescue_status(StatusCode::FORBIDDEN, async || "keep out");
            app.not_found(async || "no such page");
            app.get("/gone", async || Error::from(Gone));
            app.get("/closed", async || StatusCode::FORBIDDEN);
        },
        &[("GET /gone", "long gone"), ("GET /closed", "403 keep out"), ("GET /no", "404 no such")],
    ),
    (
        |app| {
            app.get("/format", async |format: Format| format!("{format:?}"));
            app.get("/csv", async |accept: Accept| accept.choose(&["text/csv"]));
        },
        &[("GET /format accept:application/json", "200 Json"), ("GET /csv accept:a/b", "406")],
    ),
    (
        |app| _ = app.method_override().delete("/thing", handler),
        &[("POST /thing _method=DELETE", "200 handled")],
    ),
    (
        |app| _ = app.assets("/", Assets::folder("fixtures/public")),
        &[("GET /app.css", "200 0123456789"), ("GET /blog/post.css", "200 post{}")],
    ),
];

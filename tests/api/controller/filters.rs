use std::time::Duration;

use axum::{
    http::{HeaderMap, Method, StatusCode},
    middleware::from_fn,
    response::Response,
};
use axum_mount::{Filter, prelude::*};
use tower::{Layer, layer::layer_fn, timeout::TimeoutLayer};

use crate::support::{Log, answer, assert_gets, assert_has, guard, report, serve};

#[tokio::test]
async fn layers_wrap_filters_and_an_outer_scope_wraps_all_of_an_inner_one() {
    let log = Log::default();
    let client = serve(|app| {
        app.group("/a", |a| {
            a.get("/", log.step("handler"));
            a.after(log.after("a after"))
                .before(log.step("a before"))
                .layer(from_fn(log.around("a")));
        });
        app.before(log.step("before 1"))
            .after(log.after("after 1"))
            .layer(from_fn(log.around("1")));
        app.before(log.step("before 2"))
            .after(log.after("after 2"))
            .layer(from_fn(log.around("2")));
    });
    client.get("/a").await;
    let expected = "1 in, 2 in, before 1, before 2, a in, a before, handler, a after, a out, after 1, after 2, 2 out, 1 out";
    assert_eq!(log.take(), expected);
}

#[tokio::test]
async fn a_halt_unwinds_the_scopes_that_were_entered_and_no_others() {
    let log = Log::default();
    let client = serve(|app| {
        app.after(log.after("root after")).group("/a", |a| {
            a.before(guard).before(log.step("later")).after(log.after("a after"));
            a.group("/b", |b| {
                _ = b.after(log.after("b after")).layer(from_fn(log.around("b"))).get("/", "")
            });
        });
    });
    assert_gets(&client, &[("/a/b", "401")]).await;
    assert_eq!(log.take(), "a after, root after");
}

#[tokio::test]
async fn a_route_added_after_a_layer_or_a_filter_or_before_it_is_covered() {
    let deny =
        from_fn(async |_: axum::extract::Request, _: axum::middleware::Next| StatusCode::FORBIDDEN);
    let client = serve(|app| {
        app.group("/layer", |app| {
            app.get("/early", "");
            app.layer(deny).get("/late", "");
        });
        app.get("/early", "");
        app.before(guard).get("/late", "");
    });
    assert_gets(&client, &[("/early", "401"), ("/late", "401")]).await;
    for path in ["/layer/early", "/layer/late"] {
        assert_eq!(client.get(path).header("x-key", "1").await.status(), 403);
    }
}

#[tokio::test]
async fn controllers_run_first_and_once_and_the_hosts_filters_run_before_the_modules() {
    let log = Log::default();
    let base = BaseController::new().before(log.step("base")).after(log.after("base after"));
    let admin = base.inherit().before(log.step("admin")).after(log.after("admin after"));
    let module = {
        let log = log.clone();
        move |app: &mut App| {
            _ = app.before(log.step("module")).after(log.after("module after")).get("/", "")
        }
    };
    let client = serve(|app| {
        app.mount("/a", module).before(log.step("host")).controller(&admin).controller(&base);
        app.controller(&base);
    });
    client.get("/a").await;
    assert_eq!(log.take(), "base, admin, host, module, module after, admin after, base after");
}

#[tokio::test]
async fn a_filter_is_limited_to_routes_or_methods() {
    let log = Log::default();
    let client = serve(|app| {
        app.group("/g", |g| {
            g.name("g");
            g.before(Filter::new(log.step("only")).only(["a"]));
            g.before(Filter::new(log.step("except")).except(["a"]));
            g.after(Filter::new(log.after("get")).methods([Method::GET]));
            g.get("/a", "").name("a");
            g.post("/b", "");
        });
    });
    for (method, path, expected) in [
        (Method::GET, "/g/a", "only, get"),
        (Method::HEAD, "/g/a", "only, get"),
        (Method::PUT, "/g/a", "only"),
        (Method::POST, "/g/b", "except"),
        (Method::GET, "/g/nope", "except, get"),
    ] {
        client.request(method, path).await;
        assert_eq!(log.take(), expected, "{path}");
    }
}

#[tokio::test]
async fn a_child_or_a_route_skips_a_filter_by_name_and_its_neighbours_do_not() {
    let base = BaseController::new().before(Filter::new(guard).name("login"));
    let client = serve(|app| {
        app.group("/a", |a| {
            a.controller(&base).get("/kept", "");
            a.get("/route", "").skip("login");
            a.group("/child", |child| _ = child.skip("login").get("/", ""));
        });
        app.group("/b", |b| _ = b.controller(base.inherit().skip("login")).get("/", ""));
    });
    assert_gets(
        &client,
        &[("/a/kept", "401"), ("/a/route", "200"), ("/a/child", "200"), ("/b", "200")],
    )
    .await;
}

#[tokio::test]
async fn a_single_route_takes_a_guard_with_arguments() {
    let role = |role: &'static str| {
        move |headers: HeaderMap| async move {
            headers
                .get("x-role")
                .filter(|given| *given == role)
                .map(drop)
                .ok_or(StatusCode::FORBIDDEN)
        }
    };
    let client = serve(|app| {
        app.get("/x", "read");
        app.post("/x", "written").before(role("editor"));
    });
    assert_gets(&client, &[("/x", "200 read")]).await;
    assert_eq!(answer(client.post("/x").header("x-role", "reader")).await, "403");
    assert_eq!(answer(client.post("/x").header("x-role", "editor")).await, "200 written");
}

#[tokio::test]
async fn a_filter_loads_a_value_for_the_handler_and_for_after_filters() {
    async fn load(Path(id): Path<usize>) -> Result<Loaded<&'static str>, Error> {
        ["first"].get(id).copied().map(Loaded).ok_or_else(Error::not_found)
    }
    let client = serve(|app| {
        app.mount("/{team}", |app: &mut App| {
            app.before(Filter::new(load).only(["show"])).get("/", "index");
            app.get("/{id}", async |Loaded(post): Loaded<&'static str>| post).name("show").after(
                async |Loaded(post): Loaded<&'static str>, response: Response| {
                    ([("x-post", post)], response)
                },
            );
        });
    });
    assert_gets(&client, &[("/t", "200 index"), ("/t/0", "200 first"), ("/t/1", "404 Not Found")])
        .await;
    assert_eq!(client.get("/t/0").await.header("x-post"), Some("first"));
}

#[tokio::test]
async fn no_spelling_of_a_path_gets_round_a_parents_guard() {
    let client = serve(|app| {
        app.not_found("nothing").group("/admin", |admin| {
            admin.before(guard).mount("/users", |app: &mut App| _ = app.get("/", "secret"));
            admin.mount("/old", axum::Router::new().fallback("secret"));
        });
    });
    for path in [
        "/users",
        "/users/",
        "//users",
        "/users//",
        "/%75sers",
        "/./users",
        "/x/../users",
        "/old//x",
        "/%FF",
        "",
        "/",
    ] {
        for method in [Method::GET, Method::HEAD, Method::OPTIONS, Method::POST] {
            assert_eq!(
                client.request(method, &format!("/admin{path}")).await.status(),
                401,
                "{path}"
            );
        }
    }
    for path in ["//admin/users", "/%61dmin/users", "/admin%2Fusers", "/x/../admin/users"] {
        assert_gets(&client, &[(path, "404 nothing")]).await;
    }
}

#[tokio::test]
async fn a_layer_is_built_once_for_its_scope_and_its_error_is_rescued() {
    let log = Log::default();
    let building = log.clone();
    let client = serve(|app| {
        app.layer(layer_fn(move |inner| {
            building.push("built");
            TimeoutLayer::new(Duration::ZERO).layer(inner)
        }));
        app.rescue(async |_: axum_mount::Caught<tower::timeout::error::Elapsed>| {
            (StatusCode::GATEWAY_TIMEOUT, "late")
        });
        app.get("/a", std::future::pending::<()>);
        app.group("/b", |b| _ = b.get("/", std::future::pending::<()>));
    });
    assert_gets(&client, &[("/a", "504 late"), ("/b", "504 late")]).await;
    assert_eq!(log.take(), "built");
}

#[test]
fn a_handler_that_takes_what_none_of_its_filters_loads_fails_the_build() {
    let load = async || Ok::<_, StatusCode>(Loaded(7u8));
    let show = async |Loaded(n): Loaded<u8>| n.to_string();
    let report = report(|app| {
        app.before(Filter::new(load).only(["show", "update"]).methods([Method::GET]));
        app.get("/show", show).name("show");
        app.get("/edit", show).name("edit");
        app.put("/update", show).name("update");
        app.get("/own", show).before(load);
        app.get("/optional", async |_: Option<Loaded<u8>>| "");
    });
    assert_has(&report, "2 problems");
    assert_has(&report, "/edit takes `Loaded<u8>`, which none of its filters loads");
    assert_has(&report, "/update takes `Loaded<u8>`");
}

#[tokio::test]
async fn a_guard_can_halt_with_a_redirect_that_may_fail() {
    async fn require_login(urls: Urls) -> Result<(), impl axum::response::IntoResponse> {
        Err(urls.redirect("login"))
    }
    let client = serve(|app| {
        app.get("/login", "").name("login");
        app.get("/", "").before(require_login);
    });
    assert_eq!(client.get("/").await.headers()["location"], "/login");
}

#[tokio::test]
async fn a_skip_takes_namesakes_together_only_if_they_were_named_or_are_the_same() {
    let log = Log::default();
    let unnamed = report(|app| {
        app.layer(from_fn(log.around("auth"))).layer(from_fn(log.around("log")));
        app.get("/", "").skip("FromFnLayer");
    });
    assert_has(&unnamed, "`skip(\"FromFnLayer\")` matches 2 filters or layers that may differ");

    let client = serve(|app| {
        app.named_layer("auth", from_fn(log.around("auth"))).before(guard);
        app.group("/a", |a| {
            a.named_layer("auth", from_fn(log.around("more auth"))).before(guard);
            a.layer(from_fn(log.around("log")));
            a.get("/", "open").skip("auth").skip("guard");
        });
    });
    assert_gets(&client, &[("/a", "200 open")]).await;
    assert_eq!(log.take(), "log in, log out");
}

#[tokio::test]
async fn a_guards_refusal_is_not_handled_by_what_it_guards() {
    let client = serve(|app| {
        app.group("/admin", |admin| {
            admin.before(guard).rescue_all(async || "outer");
            admin.group("/api", |api| _ = api.rescue_all(async || "inner").get("/", "secret"));
        });
    });
    assert_gets(&client, &[("/admin/api", "401 outer"), ("/admin/nope", "401 outer")]).await;
    assert_eq!(answer(client.get("/admin/api/nope").header("x-key", "1")).await, "404 inner");
}

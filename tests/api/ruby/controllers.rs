use std::{future::ready, sync::Arc};

use axum::{
    Json,
    http::{HeaderMap, StatusCode},
    middleware::from_fn,
    response::{Redirect, Response},
};
use axum_mount::{Filter, prelude::*};
use serde_json::json;

use super::{AppError, MissingError, app_error, assert_runs, missing_error, serve_controller};
use crate::support::{Log, answer, assert_gets, assert_has, report, serve};

#[tokio::test]
async fn base_01_settings_flow_down_and_computed_ones_see_overrides() {
    struct Title(&'static str);
    struct Banner(String);
    struct Extra;
    async fn show(
        title: Setting<Title>,
        banner: Setting<Banner>,
        extra: Option<Setting<Extra>>,
    ) -> String {
        format!("{} {} {}", title.0.0, banner.0.0, extra.is_some())
    }
    let parent = BaseController::new()
        .set(Title("base"))
        .set_computed(|title: &Title| Banner(format!("[{}]", title.0)))
        .register(|app: &mut App| _ = app.get("/", show));
    let a = parent.inherit().set(Title("a")).set(Extra);
    for (controller, expected) in [
        (&parent, "200 base [base] false"),
        (&a, "200 a [a] true"),
        (&parent.inherit(), "200 base [base] false"),
        (&a.inherit(), "200 a [a] true"),
    ] {
        assert_gets(&serve_controller(controller), &[("/", expected)]).await;
    }
}

#[tokio::test]
async fn base_03_a_child_updates_its_own_copy_of_a_setting() {
    #[derive(Clone)]
    struct Db {
        host: &'static str,
        pool: u8,
    }
    #[derive(Clone)]
    struct Tags(Vec<&'static str>);
    async fn show(db: Setting<Db>, tags: Setting<Tags>) -> String {
        format!("{} {} {}", db.host, db.pool, tags.0.0.join("+"))
    }
    let parent = BaseController::new()
        .set(Db { host: "h", pool: 1 })
        .set(Tags(vec!["p"]))
        .register(|app: &mut App| _ = app.get("/", show));
    let a = parent
        .inherit()
        .update(|db: &mut Db| db.pool = 5)
        .update(|tags: &mut Tags| tags.0.push("a"));
    assert_gets(&serve_controller(&a), &[("/", "200 h 5 p+a")]).await;
    // Ruby shares the list, so that the sibling and the parent see the new tag.
    for controller in [parent.inherit(), parent] {
        assert_gets(&serve_controller(&controller), &[("/", "200 h 1 p")]).await;
    }
}

#[tokio::test]
async fn base_04_a_child_replaces_helpers_and_routes_for_itself_alone() {
    struct Who(&'static str);
    let parent = BaseController::new().helper(Arc::new(Who("parent"))).register(|app: &mut App| {
        app.get("/who", async |who: Helper<Who>| who.0.0);
        app.get("/same", async || "parent route");
    });
    let child = serve(|app| {
        app.controller(&parent).helper(Arc::new(Who("child")));
        app.get("/same", async || "child route");
        app.get("/only", async || "child only");
    });
    let expected =
        [("/who", "200 child"), ("/same", "200 child route"), ("/only", "200 child only")];
    assert_gets(&child, &expected).await;
    let expected = [("/who", "200 parent"), ("/same", "200 parent route"), ("/only", "404")];
    assert_gets(&serve_controller(&parent), &expected).await;
}

/// A parent and its child, each with two filters of each kind and a route.
fn filtered(log: &Log) -> (BaseController, BaseController) {
    let (p, c) = (log.step("route"), log.step("route"));
    let parent = BaseController::new()
        .before(log.step("p1"))
        .before(log.step("p2"))
        .after(log.after("/p1"))
        .after(log.after("/p2"))
        .register(|app: &mut App| _ = app.get("/p", p));
    let child = parent
        .inherit()
        .before(log.step("c1"))
        .before(log.step("c2"))
        .after(log.after("/c1"))
        .after(log.after("/c2"))
        .register(|app: &mut App| {
            app.get("/c", c);
            app.get("/boom", app_error);
        });
    (parent, child)
}

#[tokio::test]
async fn base_05_a_parents_filters_go_around_its_childs() {
    let log = Log::default();
    let (parent, child) = filtered(&log);
    // Ruby runs the parent's after filters ahead of the child's.
    let all = "p1, p2, c1, c2, route, /c1, /c2, /p1, /p2";
    let failed = ("/boom", "500 Internal Server Error", "p1, p2, c1, c2, /c1, /c2, /p1, /p2");
    assert_runs(&serve_controller(&child), &log, &[("/c", "200", all), ("/p", "200", all), failed])
        .await;
    assert_runs(&serve_controller(&parent), &log, &[("/p", "200", "p1, p2, route, /p1, /p2")])
        .await;
}

#[tokio::test]
async fn base_06_filters_run_when_no_route_matches() {
    let log = Log::default();
    let (_, child) = filtered(&log);
    let all = "p1, p2, c1, c2, /c1, /c2, /p1, /p2";
    // Ruby owns every path; our root leaves unknown ones to the host unless it has a not-found handler.
    assert_runs(&serve_controller(&child), &log, &[("/nope", "404", "")]).await;
    let client = serve_controller(&child.not_found(async || "lost"));
    assert_runs(&client, &log, &[("/nope", "404 lost", all)]).await;
    // Ruby answers 404.
    assert_eq!(answer(client.post("/c")).await, "405");
    assert_eq!(log.take(), all);
}

#[tokio::test]
async fn base_08_a_halt_skips_later_before_filters_and_the_route_but_no_after_filter() {
    let log = Log::default();
    let seen = log.clone();
    let parent = BaseController::new()
        .before(log.step("parent"))
        .before(async || Err::<(), _>((StatusCode::UNAUTHORIZED, "stop")))
        .after(move |response: Response| {
            seen.push(format!("parent after {}", response.status().as_u16()));
            ready(response)
        });
    let child = parent.inherit().before(log.step("child")).after(log.after("child after"));
    let client = serve(|app| {
        app.controller(child).not_found(async || "lost").get("/", log.step("route"));
    });
    // Ruby runs the parent's after filter ahead of the child's.
    let lines = "parent, child after, parent after 401";
    assert_runs(&client, &log, &[("/", "401 stop", lines), ("/nope", "401 stop", lines)]).await;
}

#[tokio::test]
async fn base_09_an_after_filter_replaces_the_response_and_the_next_still_runs() {
    let log = Log::default();
    let client = serve(|app| {
        app.get("/", async || "ok");
        app.after(async |_: Response| (StatusCode::IM_A_TEAPOT, [("x-after", "1")], "replaced"));
        app.after(log.after("second"));
    });
    let reply = client.get("/").await;
    assert_eq!((reply.status().as_u16(), reply.text()), (418, "replaced"));
    assert_eq!(reply.header("x-after"), Some("1"));
    // Ruby stops at an after filter that halts.
    assert_eq!(log.take(), "second");
}

#[tokio::test]
async fn base_10_filters_are_limited_by_group_and_by_route() {
    let log = Log::default();
    let (below, user) = (log.clone(), log.clone());
    let ok = async || "ok";
    // Ruby gives a filter a path pattern of its own.
    let client = serve(|app| {
        app.get("/{*rest}", ok);
        app.group("/admin", |admin| {
            admin.before(Filter::new(log.step("exact")).only(["index"]));
            admin.get("/", ok).name("index");
            admin.get("/{*rest}", ok).before(move |Path(rest): Path<String>| {
                below.push(format!("below {rest}"));
                ready(())
            });
        });
        app.get("/users/{id}", ok).after(move |Path(id): Path<u32>, response: Response| {
            user.push(format!("user {id}"));
            ready(response)
        });
    });
    let expected = [
        ("/admin", "200 ok", "exact"),
        // Ruby counts this as below `/admin`.
        ("/admin/", "200 ok", "exact"),
        ("/admin/a/b", "200 ok", "below a/b"),
        ("/administrator", "200 ok", ""),
        ("/users/7", "200 ok", "user 7"),
        ("/users/7/x", "200 ok", ""),
    ];
    assert_runs(&client, &log, &expected).await;
}

#[tokio::test]
async fn base_12_the_nearest_handler_beats_a_more_specific_one_further_out() {
    let specific = async |_: Caught<MissingError>| (StatusCode::GONE, "specific");
    let general = async |_: Caught<AppError>| "general";
    let parent = BaseController::new().rescue(specific).register(|app: &mut App| {
        app.get("/missing", missing_error);
        app.get("/app", app_error);
    });
    // Ruby picks the parent's handler, as its class is the closer match.
    let child = serve_controller(&parent.inherit().rescue(general));
    assert_gets(&child, &[("/missing", "500 general"), ("/app", "500 general")]).await;
    let both = serve_controller(&parent.rescue(general));
    assert_gets(&both, &[("/missing", "410 specific"), ("/app", "500 general")]).await;
}

#[tokio::test]
async fn base_13_status_handlers_leave_a_deliberate_body_alone() {
    let log = Log::default();
    let page = |text: &'static str| {
        let log = log.clone();
        move || {
            log.push("handler");
            ready(text)
        }
    };
    let client = serve(|app| {
        app.not_found(page("generic page")).after(log.after("after"));
        app.rescue_status(StatusCode::FORBIDDEN, page("forbidden page"));
        app.get("/halt", async || (StatusCode::NOT_FOUND, "no such user"));
        app.get("/json", async || (StatusCode::NOT_FOUND, Json(json!({ "error": "gone" }))));
        app.get("/deny", async || (StatusCode::FORBIDDEN, "mine"));
        app.get("/bare", async || StatusCode::FORBIDDEN);
    });
    let expected = [
        // Ruby replaces these three bodies with the status's page.
        ("/halt", "404 no such user", "after"),
        ("/json", r#"404 {"error":"gone"}"#, "after"),
        ("/deny", "403 mine", "after"),
        ("/bare", "403 forbidden page", "handler, after"),
        ("/nope", "404 generic page", "handler, after"),
    ];
    assert_runs(&client, &log, &expected).await;
}

#[tokio::test]
async fn base_14_inherited_layers_go_around_the_childs_and_around_filters() {
    let log = Log::default();
    let parent = BaseController::new()
        .layer(from_fn(log.around("p1")))
        .layer(from_fn(log.around("p2")))
        .before(log.step("before"))
        .not_found(async || "lost")
        .register(|app: &mut App| _ = app.get("/", async || "ok"));
    let child = serve_controller(&parent.inherit().layer(from_fn(log.around("c1"))));
    let lines = "p1 in, p2 in, c1 in, before, c1 out, p2 out, p1 out";
    assert_runs(&child, &log, &[("/", "200 ok", lines), ("/nope", "404 lost", lines)]).await;
    let lines = "p1 in, p2 in, before, p2 out, p1 out";
    assert_runs(&serve_controller(&parent), &log, &[("/", "200 ok", lines)]).await;
}

fn has_role(headers: &HeaderMap, roles: &[&str]) -> bool {
    headers.get("x-role").is_some_and(|role| roles.iter().any(|allowed| role == allowed))
}

#[tokio::test]
async fn base_15_a_guard_with_arguments_halts_and_never_picks_another_route() {
    let auth = |roles: &'static [&str]| {
        move |headers: HeaderMap| {
            ready(has_role(&headers, roles).then_some(()).ok_or(StatusCode::NOT_FOUND))
        }
    };
    // Ruby falls through to the second route when the first one's condition is false.
    let twice = report(|app| {
        app.get("/page", async || "staff page").before(auth(&["admin", "editor"]));
        app.get("/page", async || "public page");
    });
    assert_has(&twice, "GET /page is declared twice");

    let log = Log::default();
    let audit = log.clone();
    let client = serve(|app| {
        app.get("/page", async |headers: HeaderMap| {
            if has_role(&headers, &["admin", "editor"]) { "staff page" } else { "public page" }
        });
        app.get("/secret", async || "secret").before(auth(&["admin"]));
        app.before(move |headers: HeaderMap| {
            if has_role(&headers, &["admin"]) {
                audit.push("admin");
            }
            ready(())
        });
    });
    assert_eq!(answer(client.get("/page").header("x-role", "editor")).await, "200 staff page");
    assert_runs(&client, &log, &[("/page", "200 public page", ""), ("/secret", "404", "")]).await;
    assert_eq!(answer(client.get("/secret").header("x-role", "admin")).await, "200 secret");
    assert_eq!(log.take(), "admin");
}

#[tokio::test]
async fn base_16_a_routes_guard_redirects_for_that_route_alone() {
    async fn admin(headers: HeaderMap, urls: Urls) -> Result<(), Redirect> {
        has_role(&headers, &["admin"]).then_some(()).ok_or_else(|| urls.redirect("/login").unwrap())
    }
    fn page(app: &mut App) {
        app.get("/page", async || "admin page").before(admin);
    }
    let client = serve(page);
    let reply = client.get("/page").await;
    assert_eq!((reply.status().as_u16(), reply.header("location")), (303, Some("/login")));
    assert_eq!(answer(client.get("/page").header("x-role", "admin")).await, "200 admin page");
    assert_eq!(answer(client.get("/other")).await, "404");
    // Ruby accepts a second route that nothing can reach.
    let twice = report(|app| _ = app.register(page).get("/page", async || "public page"));
    assert_has(&twice, "GET /page is declared twice");
}

#[tokio::test]
async fn base_17_a_replaced_route_is_never_tried() {
    let log = Log::default();
    let replaced = log.step("parent route");
    let parent =
        BaseController::new().register(|app: &mut App| _ = app.get("/item/{name}", replaced));
    let client = serve(|app| {
        app.controller(parent).before(log.step("before"));
        app.get("/item/{id}", async |Path(id): Path<String>| {
            id.parse::<u32>().map(|id| format!("child {id}")).map_err(|_| StatusCode::NOT_FOUND)
        });
    });
    let expected = [
        ("/item/7", "200 child 7", "before"),
        // Ruby can `pass` these on to the parent's route.
        ("/item/abc", "404", "before"),
        ("/item/none", "404", "before"),
    ];
    assert_runs(&client, &log, &expected).await;
}

#[tokio::test]
async fn base_18_a_literal_beats_a_capture_and_paths_match_exactly() {
    let client = serve(|app| {
        app.get("/users/{id}", async |Path(id): Path<String>| format!("id {id}"));
        app.get("/users/new", async || "new form");
        app.get("/about", async || "about");
    });
    let expected = [
        // Ruby takes the route that was declared first.
        ("/users/new", "200 new form"),
        ("/users/1?id=2", "200 id 1"),
        ("/about/", "404"),
        ("/About", "404"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn base_19_siblings_on_one_controller_keep_their_filters_to_themselves() {
    let log = Log::default();
    let base = BaseController::new().before(log.step("base"));
    let client = serve(|app| {
        app.not_found(async || "main not found");
        app.group("", |one| {
            one.controller(&base).before(log.step("one")).after(log.after("one after"));
            one.get("/one", async || "one");
        });
        app.group("", |two| {
            two.controller(&base).before(log.step("two"));
            two.get("/two", async || "two");
            two.get("/gone", async || (StatusCode::NOT_FOUND, "two gone"));
        });
    });
    let expected = [
        ("/one", "200 one", "base, one, one after"),
        // Ruby runs the filters of every app that the request passes on its way.
        ("/two", "200 two", "base, two"),
        ("/gone", "404 two gone", "base, two"),
        ("/nope", "404 main not found", ""),
    ];
    assert_runs(&client, &log, &expected).await;
}

#[tokio::test]
async fn base_21_a_guard_mounted_with_no_prefix_spares_its_neighbours() {
    fn admin(app: &mut App) {
        app.before(async || Err::<(), _>((StatusCode::UNAUTHORIZED, "login first")));
        app.get("/admin", async || "admin");
    }
    let client = serve(|app| {
        app.mount("/", admin);
        app.get("/public", async || "public");
    });
    // Ruby guards `/public` too.
    assert_gets(&client, &[("/public", "200 public"), ("/admin", "401 login first")]).await;
}

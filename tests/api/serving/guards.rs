use axum::{
    Router,
    extract::Request,
    http::{Method, StatusCode, request::Parts},
    middleware::{Next, from_fn, map_request},
    routing::get,
};
use axum_mount::{Filter, Versioning, prelude::*, testing::Client};

use crate::support::{Log, answer, assert_gets, built, guard, serve};

async fn deny() -> Result<(), StatusCode> {
    Err(StatusCode::FORBIDDEN)
}

async fn cached() -> Result<(), &'static str> {
    Err("cached")
}

async fn only_mine(Path(team): Path<String>) -> Result<(), StatusCode> {
    (team == "mine").then_some(()).ok_or(StatusCode::FORBIDDEN)
}

#[tokio::test]
async fn all_that_a_module_brings_runs_inside_the_hosts_guard() {
    fn with_controller(app: &mut App) {
        app.controller(BaseController::new().before(cached).inherit()).get("/", "page");
    }
    fn with_layer(app: &mut App) {
        app.layer(from_fn(async |_: Request, _: Next| "cached")).get("/", "page");
    }
    let client = serve(|app| {
        app.mount("/controller", with_controller).before(deny);
        app.mount("/layer", with_layer).before(deny);
        app.mount("/both", with_controller).controller(BaseController::new().before(deny));
        app.mount("/state", axum_mount::with_state(with_controller, ())).before(deny);
        app.group("/registered", |group| _ = group.before(deny).register(with_controller));
        app.mount("/open", with_controller);
    });
    for path in ["/controller", "/layer", "/both", "/state", "/registered"] {
        assert_gets(&client, &[(path, "403")]).await;
    }
    assert_gets(&client, &[("/open", "200 cached")]).await;
}

#[tokio::test]
async fn a_path_that_cannot_be_read_stays_behind_the_guard_of_its_prefix() {
    let client = serve(|app| {
        app.mount("/", Router::new().fallback("anybody's"));
        app.group("/teams/{team}/admin", |admin| _ = admin.before(deny).get("/files/{name}", ""));
        app.group("/orgs/{org}", |org| _ = org.before(only_mine).get("/files/{name}", "file"));
    });
    for path in
        ["acme/admin/files/%FF", "acme/admin/%FF", "%FF/admin/files/a", "/admin", "../admin/x"]
    {
        assert_gets(&client, &[(&format!("/teams/{path}"), "403")]).await;
    }
    let expected = [
        ("/orgs/other/files/%FF", "403"),
        ("/orgs/mine/files/%FF", "200 file"),
        ("/orgs/%FF/files/a", "400 the path is not valid UTF-8"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn a_built_applications_guard_reads_its_own_capture_wherever_that_is_mounted() {
    let inner = built(|app| {
        app.group("/teams/{team}", |team| {
            team.before(only_mine).get("/docs/{name}", async |Path(name): Path<String>| name);
        });
    });
    let mounted = built(|app| _ = app.mount("/{lang}", inner.clone()));
    let service = built(|app| _ = app.mount_service("/{lang}", inner.clone()));
    for router in [Router::new().nest("/{lang}", inner), mounted, service] {
        let expected = [("/en/teams/other/docs/mine", "403"), ("/en/teams/mine/docs/a", "200 a")];
        assert_gets(&Client::new(router), &expected).await;
    }
}

#[tokio::test]
async fn a_doubled_slash_does_not_lead_to_the_old_route_behind_a_moved_one() {
    let client = serve(|app| {
        let old = Router::new().route("/x", get("old"));
        app.mount("/moved", old.clone()).get("/x", "new").before(deny);
        app.mount("/{team}/moved", old).get("/x", "new").before(deny);
    });
    for prefix in ["/moved", "/a/moved"] {
        assert_gets(&client, &[(&format!("{prefix}/x"), "403"), (&format!("{prefix}//x"), "404")])
            .await;
    }
}

#[tokio::test]
async fn a_guarded_group_keeps_its_prefix_from_the_routes_of_a_router_above_it() {
    let client = serve(|app| {
        app.register(Router::new().route("/admin/users", get("old")).route("/{a}", get("open")));
        app.group("/admin", |admin| _ = admin.before(deny));
    });
    assert_gets(&client, &[("/admin/users", "403"), ("/admin", "403"), ("/a", "200 open")]).await;
}

#[tokio::test]
async fn a_hosts_route_layer_covers_a_router_that_is_mounted_at_the_root() {
    let router = || Router::new().route("/", get("index")).route("/x/{id}", get("secret"));
    let host = || Router::new().route("/home", get("home"));
    let hosts = [
        host().mount("/", router()).unwrap(),
        host().merge(built(|app| _ = app.register(router()))),
        // The host's own route wins, so the router's cannot stand beside it.
        host().route("/", get("the host's")).mount("/", router()).unwrap(),
    ];
    for host in hosts {
        assert_gets(&Client::new(host.clone()), &[("/x/1", "200 secret")]).await;
        let auth = from_fn(async |_: Request, _: Next| StatusCode::UNAUTHORIZED);
        let client = Client::new(host.route_layer(auth));
        assert_gets(&client, &[("/", "401"), ("/x/1", "401"), ("/home", "401")]).await;
        assert_eq!(answer(client.post("/x/1")).await, "401");
    }
}

#[tokio::test]
async fn a_guard_reads_what_axum_matched_even_if_a_hosts_layer_rewrites_the_path() {
    let ours = built(|app| {
        app.group("/teams/{team}", |team| _ = team.before(only_mine).get("/", "team"));
    });
    for to in ["/teams/mine", "/elsewhere"] {
        let rewrite = map_request(async move |mut request: Request| {
            *request.uri_mut() = to.parse().unwrap();
            request
        });
        let client = Client::new(ours.clone().layer(rewrite));
        assert_gets(&client, &[("/teams/other", "403"), ("/teams/mine", "200 team")]).await;
    }
}

#[tokio::test]
async fn a_stranger_does_not_learn_the_methods_of_a_mounted_routers_route() {
    let plain = Router::new().route("/x", get(""));
    for router in [plain.clone(), plain.method_not_allowed_fallback(StatusCode::METHOD_NOT_ALLOWED)]
    {
        let client = serve(|app| _ = app.mount("/old", router).before(guard));
        let reply = client.request(Method::PUT, "/old/x").await;
        assert_eq!((reply.status().as_u16(), reply.header("allow")), (401, None));
        let reply = client.request(Method::PUT, "/old/x").header("x-key", "1").await;
        assert_eq!((reply.status().as_u16(), reply.header("allow")), (405, Some("GET,HEAD")));
    }
}

#[tokio::test]
async fn a_plain_function_of_the_head_is_a_filter_like_any_other() {
    fn require_key(request: &Parts) -> Result<Loaded<String>, StatusCode> {
        let key = request.headers.get("x-key").ok_or(StatusCode::UNAUTHORIZED)?;
        Ok(Loaded(format!("{key:?} at {}", request.uri)))
    }
    let log = Log::default();
    let writes = log.clone();
    let client = serve(|app| {
        app.group("/{team}", |team| {
            team.before(require_key).get("/x", async |Loaded(seen): Loaded<String>| seen);
            team.before(Filter::new(move |_: &Parts| writes.push("open")).only(["open"]));
            team.get("/open", "open").name("open").skip("require_key");
            team.get("/panic", "").skip("require_key").before(|_: &Parts| -> () { panic!() });
        });
    });
    let expected =
        [("/a/x", "401"), ("/a/open", "200 open"), ("/a/panic", "500 Internal Server Error")];
    assert_gets(&client, &expected).await;
    assert_eq!(answer(client.get("/a/x").header("x-key", "1")).await, r#"200 "1" at /x"#);
    assert_eq!(log.take(), "open");
}

#[tokio::test]
async fn a_doubled_slash_after_a_hosts_nest_does_not_lead_past_a_guard() {
    let old = Router::new().route("/x", get("old")).route("/admin/users", get("users"));
    let plain = Client::new(Router::new().nest("/app", old.clone()));
    assert_gets(&plain, &[("/app//x", "404")]).await;

    let ours = built(|app| {
        app.register(old).get("/x", "new").before(deny);
        app.group("/admin", |admin| _ = admin.before(deny));
    });
    let client = Client::new(Router::new().nest("/app", ours));
    assert_gets(&client, &[("/app/x", "403"), ("/app/admin/users", "403")]).await;
    let got = [answer(client.get("/app//x")).await, answer(client.get("/app//admin/users")).await];
    assert!(got.iter().all(|got| got == "403" || got == "404"), "{got:?}");
}

#[tokio::test]
async fn a_hosts_route_layer_covers_each_of_two_routers_at_the_root() {
    let first = Router::new().route("/", get("first"));
    let second = Router::new().route("/", get("second")).route("/secret", get("secret"));
    let by_host = built(|app| {
        app.mount("/", first.clone()).host("a.example.org");
        app.mount("/", second.clone()).host("b.example.org");
    });
    let by_version = built(|app| {
        app.versioning(Versioning::header("accept-version"));
        app.version(["v1"], |v1| _ = v1.register(first));
        app.version(["v2"], |v2| _ = v2.register(second));
    });
    let mut got = Vec::new();
    for ours in [by_host, by_version] {
        let auth = from_fn(async |_: Request, _: Next| StatusCode::UNAUTHORIZED);
        let client = Client::new(Router::new().merge(ours).route_layer(auth));
        for path in ["/", "/secret"] {
            let call = client.get(path).header("host", "b.example.org");
            got.push(answer(call.header("accept-version", "v2")).await);
        }
    }
    assert_eq!(got, ["401"; 4]);
}

#[tokio::test]
async fn a_guard_that_takes_axums_path_reads_its_own_prefix_beside_a_routers_route() {
    #[derive(serde::Deserialize)]
    struct Team {
        team: String,
    }
    async fn only_mine(
        axum::extract::Path(it): axum::extract::Path<Team>,
    ) -> Result<(), StatusCode> {
        (it.team == "mine").then_some(()).ok_or(StatusCode::FORBIDDEN)
    }
    let client = serve(|app| {
        app.register(Router::new().route("/teams/{org}/docs/{team}", get("old")));
        let docs = Router::new().route("/docs/{name}", get("secret"));
        app.mount("/teams/{team}", docs).before(only_mine);
    });
    let expected = [("/teams/other/docs/a", "403"), ("/teams/other/docs/mine", "403")];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn a_guard_that_takes_axums_path_works_where_a_router_has_named_the_capture_otherwise() {
    #[derive(serde::Deserialize)]
    struct Team {
        team: String,
    }
    let guard = async |axum::extract::Path(it): axum::extract::Path<Team>| {
        (it.team == "mine").then_some(()).ok_or(StatusCode::FORBIDDEN)
    };
    let client = serve(|app| {
        app.register(Router::new().route("/teams/{id}/docs", get("old")));
        app.mount("/teams/{team}", Router::new().route("/docs", get("docs"))).before(guard);
    });
    assert_gets(&client, &[("/teams/mine/docs", "200 docs"), ("/teams/other/docs", "403")]).await;
}

#[tokio::test]
async fn a_user_name_in_the_host_header_names_no_host() {
    let client = serve(|app| _ = app.mount("/in", get("inside")).host("inside.test"));
    for (host, expected) in [
        ("inside.test:80", "200 inside"),
        ("www.test:80@inside.test", "404"),
        ("www.test@inside.test", "404"),
    ] {
        assert_eq!(answer(client.get("/in").header("host", host)).await, expected, "{host}");
        assert_eq!(answer(client.get(&format!("http://{host}/in"))).await, expected, "{host}");
    }
}

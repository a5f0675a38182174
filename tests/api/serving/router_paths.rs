//! Reading the paths of a mounted router and of a host, and fitting them together.

use axum::{
    Router,
    extract::{Path, Request},
    http::StatusCode,
    middleware::{Next, from_fn},
    routing::{any, get, get_service, post},
};
use axum_mount::{prelude::*, testing::Client};

use crate::support::{answer, assert_gets, assert_has, built};

fn listed(prefix: &str, router: Router) -> Vec<String> {
    let mut app = App::new();
    app.deny_advice().mount(prefix, router);
    let table = app.resolve().unwrap().routes();
    let [row] = table.iter().as_slice() else { panic!("{table}") };
    row.inner_routes().iter().map(|route| format!("{} {}", route.method, route.path)).collect()
}

/// This fails if a release of Axum changes the format of a router's `Debug` output.
#[test]
fn every_kind_of_route_is_read_from_a_router() {
    let router = || {
        Router::new()
            .route("/", get("").head("").post("").put("").patch("").delete(""))
            .route("/rare", axum::routing::options("").trace("").connect(""))
            .route("/any/{*rest}", any(""))
            .route("/own-405", post("").fallback(""))
            .route("/method-service", get_service(get("")))
            .route_service("/service", get(""))
            .nest("/nested", Router::new().route("/{id}", get("")).fallback(""))
            .nest_service("/files", get(""))
            .fallback("")
    };
    let expected = [
        "GET /shop",
        "HEAD /shop",
        "POST /shop",
        "PUT /shop",
        "PATCH /shop",
        "DELETE /shop",
        "* /shop/any/{*rest}",
        "* /shop/files",
        "* /shop/files/",
        "* /shop/files/*",
        "GET /shop/method-service",
        "GET /shop/nested/{id}",
        "POST /shop/own-405",
        "OPTIONS /shop/rare",
        "TRACE /shop/rare",
        "CONNECT /shop/rare",
        "* /shop/service",
    ];
    let layer = from_fn(async |request: Request, next: Next| next.run(request).await);
    for router in [router(), router().with_state(()), router().layer(layer)] {
        assert_eq!(listed("/shop", router), expected);
    }
    assert_eq!(listed("/shop", Router::new()), [""; 0]);
}

#[test]
fn a_path_is_read_whatever_text_it_holds() {
    for path in [
        "/caf\u{e9}/e\u{301}",
        "/a\"b'c\\d\n\t\r\0\u{7f}",
        "/{{braces}}//x",
        "/\", RouteId(9): \"/x\"} } }, paths: {{ default_fallback: false"
            .replace("} } }", "}}")
            .as_str(),
    ] {
        assert_eq!(listed("/", Router::new().route(path, get(""))), [format!("GET {path}")]);
    }
}

#[tokio::test]
async fn a_path_that_axum_cannot_merge_is_still_served_and_guarded_by_the_host() {
    let many = String::from_iter((0..25).map(|number| format!("/{{c{number}}}")));
    let router = Router::new().without_v07_checks().route("/:old", get("colon"));
    let router = router.route("/x/*old", get("star")).route(&many, get("many"));
    for (prefix, filled) in [("", ""), ("/shop", "/shop"), ("/{shop}", "/a")] {
        let host = Router::new().merge(built(|app| _ = app.mount(prefix, router.clone())));
        let auth = from_fn(async |_: Request, _: Next| StatusCode::UNAUTHORIZED);
        let [open, guarded] = [host.clone(), host.route_layer(auth)].map(Client::new);
        for (path, text) in [("/:old", "colon"), ("/x/*old", "star"), (&"/v".repeat(25), "many")] {
            let path = format!("{filled}{path}");
            assert_gets(&open, &[(&path, &format!("200 {text}"))]).await;
            assert_gets(&guarded, &[(&path, "401")]).await;
        }
    }
}

#[tokio::test]
async fn a_router_decides_between_its_own_paths_when_one_of_them_is_left_out() {
    let router = Router::new()
        .route("/p/{*rest}", get(async |Path(rest): Path<String>| format!("rest {rest}")))
        .route("/{a}/{b}/{c}", get("three"));
    let host = Router::new().route("/shop/p/{id}/edit", get("the host's"));
    let client = Client::new(host.mount("/shop", router).unwrap());
    let expected = [
        ("/shop/p/a/b", "200 rest a/b"),
        ("/shop/q/a/b", "200 three"),
        ("/shop/p/a/edit", "200 the host's"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn mounting_on_a_router_reports_what_merge_would_panic_at() {
    let shop = || Router::new().route("/x", get("shop"));
    let hosts = [
        Router::new().mount("/shop", shop()).unwrap(),
        Router::new().nest_service("/shop", get("")),
        Router::new().route("/shop", any("")),
        Router::new().without_v07_checks().route("/:old", get("")),
    ];
    for host in hosts {
        assert_has(
            &host.mount("/shop", shop()).unwrap_err().to_string(),
            "clashes with the router",
        );
    }
    let host = Router::new().route("/shop/x", any("the host's")).mount("/shop", shop()).unwrap();
    assert_eq!(answer(Client::new(host).get("/shop/x")).await, "200 the host's");
}

/// The hook belongs to the process, so the test runs itself again in a process of its own.
#[test]
fn building_neither_panics_nor_touches_the_panic_hook() {
    const CHILD: &str = "AXUM_MOUNT_PANIC_HOOK_TEST";
    if std::env::var_os(CHILD).is_none() {
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        let output = child.arg("touches_the_panic_hook").env(CHILD, "1").output().unwrap();
        return assert_eq!(output.status.code(), Some(42));
    }
    let build = || {
        let router = Router::new().route("/{id}", get(""));
        _ = built(|app| _ = app.mount("/shop", router.clone()));
        Router::new().route("/shop", any("")).mount("/shop", router).unwrap_err();
    };
    build();
    let hook: Box<dyn Fn(&std::panic::PanicHookInfo<'_>) + Send + Sync> = {
        let code = std::hint::black_box(1);
        Box::new(move |_| std::process::exit(code))
    };
    let address = std::ptr::from_ref(&*hook).cast::<()>();
    std::panic::set_hook(hook);
    build();
    let is_ours = std::ptr::from_ref(&*std::panic::take_hook()).cast() == address;
    std::process::exit(if is_ours { 42 } else { 2 });
}

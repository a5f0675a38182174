//! What functions that run after the handler see of the request, and what is not copied for them.

use std::sync::Arc;

use axum::{
    Extension,
    extract::{NestedPath, Request},
    handler::Handler,
    http::{HeaderMap, Method, StatusCode, Uri},
    middleware::{Next, from_fn, map_request},
};
use axum_mount::{Flash, prelude::*, problem_details};

use crate::support::{answer, assert_gets, page, serve};

#[derive(Layout)]
#[layout(source = "{{ text }}({{ view.content() }})")]
struct Site {
    text: String,
}

#[tokio::test]
async fn an_extension_has_no_second_owner_unless_a_later_function_can_read_it() {
    let mark = || {
        map_request(async |mut request: Request| {
            request.extensions_mut().insert(Arc::new(()));
            request
        })
    };
    let owners = async |request: Request| {
        Arc::strong_count(request.extensions().get::<Arc<()>>().unwrap()).to_string()
    };
    let client = serve(|app| {
        app.layer(mark()).layer(tower::layer::util::Identity::new()).flash([0; 32]).set(1u8);
        app.request_helper(async |_: HeaderMap| Ok::<_, Error>(1u16));
        app.not_found("lost").rescue_all(problem_details).get("/", owners);
        app.layout(async |_: Urls, _: Setting<u8>, _: Flash, _: Current<u16>, _: Uri| Site {
            text: "".into(),
        });
        app.get("/reads", owners).rescue_all(async |_: Extension<Arc<()>>| "");
    });
    assert_gets(&client, &[("/", "200 1"), ("/reads", "200 2")]).await;
}

#[tokio::test]
async fn an_error_handler_sees_the_head_as_it_was_where_the_error_arose() {
    let tag = |text: &'static str| {
        map_request(move |mut request: Request| {
            request.headers_mut().insert("x-tag", text.parse().unwrap());
            request.extensions_mut().insert(text);
            std::future::ready(request)
        })
    };
    let refuse = from_fn(async |request: Request, next: Next| match request.uri().query() {
        Some(_) => Err(StatusCode::FORBIDDEN),
        None => Ok(next.run(request).await),
    });
    let show =
        async |headers: HeaderMap, tag: Extension<&'static str>, uri: Uri, nested: NestedPath| {
            format!("{:?} {} {uri} {}", headers["x-tag"], tag.0, nested.as_str())
        };
    let client = serve(|app| {
        app.group("/a", |a| {
            a.rescue_all(show).layer(tag("first")).layer(refuse).layer(tag("second"));
            a.group("/b", |b| _ = b.get("/x", StatusCode::GONE));
        });
    });
    let expected = [
        ("/a/b/x?q", r#"403 "first" first /b/x?q /a"#),
        ("/a/b/x", r#"410 "second" second /b/x /a"#),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn a_late_function_gets_what_it_reads_through_a_helper_or_a_layer_of_its_own() {
    let peek =
        from_fn(async |request: Request, _: Next| format!("{:?}", request.headers().get("x-user")));
    let client = serve(|app| {
        app.layout(async |user: Current<String>| Site { text: user.to_string() });
        app.group("/a", |a| {
            a.request_helper(async |headers: HeaderMap, method: Method| {
                Ok::<_, Error>(format!(
                    "{method} {:?}",
                    headers.get("x-user").map(|user| user.len())
                ))
            });
            a.post("/", async || page!("page"));
        });
        app.request_helper(async || Ok::<_, Error>(String::new()));
        app.get("/b", StatusCode::GONE).rescue_all("".layer(peek));
    });
    assert_eq!(answer(client.post("/a").header("x-user", "u")).await, "200 POST Some(1)(page)");
    assert_eq!(answer(client.get("/b").header("x-user", "u")).await, r#"410 Some("u")"#);
}

#[tokio::test]
async fn an_error_handler_sees_that_a_layer_marked_a_header_as_sensitive() {
    let mark = map_request(async |mut request: Request| {
        request.headers_mut().get_mut("authorization").unwrap().set_sensitive(true);
        request
    });
    let client = serve(|app| {
        app.layer(mark)
            .not_found(async |headers: HeaderMap| format!("{:?}", headers["authorization"]));
        app.get("/x", StatusCode::NOT_FOUND);
    });
    assert_eq!(answer(client.get("/x").header("authorization", "secret")).await, "404 Sensitive");
}

use axum::{Router, extract::RawQuery, http::Method};
use axum_mount::{Navigation, prelude::*, testing::Client};

use crate::support::{answer, built};

const SHOP: &str = "/sub/host/acme";

fn shop() -> Client {
    let guard = async |navigation: Navigation| {
        Err::<(), _>(navigation.to("login".query([("next", navigation.page())])))
    };
    let app = built(|app| {
        app.base_path("/sub").origin("https://shop.test").group("/{team}", |shop| {
            shop.get("/login", "").name("login");
            shop.post("/login", async |urls: Urls, navigation: Navigation, next: RawQuery| {
                urls.return_to(next.0.as_deref(), "login").map(|back| navigation.follow(back))
            });
            shop.group("/orders", |orders| {
                orders.before(guard).get("/", "");
                orders.post("/", "");
                orders.post("/pay", "");
            });
        });
    });
    Client::new(Router::new().nest("/host", app))
}

fn login(next: &str) -> String {
    format!("{SHOP}/login?next={}", format!("{SHOP}{next}").replace('/', "%2F"))
}

#[tokio::test]
async fn a_browser_is_redirected_and_comes_back_to_the_page_that_it_asked_for() {
    let reply = shop().get("/host/acme/orders").header("referer", "https://shop.test/sub").await;
    assert_eq!(
        (reply.status().as_u16(), reply.header("location")),
        (303, Some(&*login("/orders")))
    );
}

#[tokio::test]
async fn htmx_is_told_to_leave_and_comes_back_to_the_page_that_it_was_on() {
    let client = shop();
    let htmx = |method| {
        let call = client.request(method, "/host/acme/orders").header("hx-request", "true");
        call.header("hx-current-url", format!("https://shop.test{SHOP}/cart#top"))
    };
    for (call, next) in [
        (htmx(Method::GET), "/cart"),
        (htmx(Method::GET).header("hx-boosted", "true"), "/orders"),
        (htmx(Method::POST).header("hx-boosted", "true"), "/cart"),
        (htmx(Method::PUT), "/cart"),
    ] {
        let reply = call.await;
        assert_eq!((reply.status().as_u16(), reply.header("location")), (200, None));
        assert_eq!(reply.header("hx-redirect"), Some(&*login(next)));
        assert_eq!(reply.header("cache-control"), Some("no-store"));
        assert_eq!(reply.header("allow").unwrap_or_default(), "");
    }
}

#[tokio::test]
async fn a_frame_is_sent_a_refresh_and_its_id_stays_text() {
    assert_eq!(
        answer(shop().get("/host/acme/orders").header("turbo-frame", "\"><b>")).await,
        format!(
            r#"200 <turbo-frame id="&#34;&#62;&#60;b&#62;"><meta http-equiv="refresh" content="0; url={SHOP}/login"></turbo-frame>"#
        )
    );
}

#[tokio::test]
async fn a_refused_form_comes_back_to_its_page_if_that_is_one_of_ours() {
    let client = shop();
    for (referer, expected) in [
        (format!("https://shop.test{SHOP}/orders"), login("/orders")),
        (format!("https://shop.test{SHOP}/orders/pay"), format!("{SHOP}/login")),
        (format!("https://other.test{SHOP}/orders"), format!("{SHOP}/login")),
        ("https://shop.test/outside".into(), format!("{SHOP}/login")),
        (String::new(), format!("{SHOP}/login")),
    ] {
        let reply = client.post("/host/acme/orders/pay").header("referer", &referer).await;
        assert_eq!(reply.header("location"), Some(&*expected), "{referer}");
    }
}

#[tokio::test]
async fn nobody_is_returned_to_a_path_that_takes_no_get() {
    for (next, expected) in [("/orders", "/orders"), ("/orders/pay?a=1", "/login")] {
        let call = shop().post(&format!("/host/acme/login?{SHOP}{next}"));
        let reply = call.header("hx-request", "true").await;
        assert_eq!(reply.header("hx-redirect"), Some(&*format!("{SHOP}{expected}")));
    }
}

use axum::{Router, extract::State, routing::get};
use axum_mount::{
    BuildError,
    prelude::*,
    testing::{Client, crawl_mounted},
};
use notes::{Heading, notes};
use tower_http::trace::TraceLayer;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), BuildError> {
    let mut app = App::new();
    app.deny_warnings();
    app.mount("/notes", notes);
    app.mount("/{team}/ideas", notes).set(Heading("Ideas"));
    let router = Router::new()
        .route("/", get(async |State(name): State<&'static str>| name))
        .fallback(async || "the host's fallback")
        .merge(app.build()?)
        .layer(TraceLayer::new_for_http())
        .with_state("the host");

    let client = Client::new(router);
    assert_eq!(client.get("/").await.text(), "the host");
    assert_eq!(client.get("/nope").await.text(), "the host's fallback");
    for (mount, heading) in [("/notes", "Notes"), ("/acme/ideas", "Ideas")] {
        let page = client.get(mount).await;
        assert!(page.text().ends_with(&format!(r#"<a href="{mount}">{heading}</a>"#)));
        let stylesheet = page.text().split('"').nth(3).unwrap();
        assert!(stylesheet.starts_with(mount));
        assert_eq!(client.get(stylesheet).await.text(), "a { color: teal; }\n");
    }
    crawl_mounted(|| notes).await.unwrap();
    println!("the module works in both mounts");
    Ok(())
}

//! An add-on: a sitemap that lists the routes which carry its note, and checks them at start-up.
//!
//! `cargo run -p guide --example sitemap`

use axum_mount::{
    BuildError, Contribute, Problem, RouteInfo, RouteTable, prelude::*, testing::Client,
};

/// The note. It is private, so only `in_sitemap` can leave it.
struct Listed;

/// Gives routes, scopes and controllers the add-on's method.
trait InSitemap: Contribute {
    #[track_caller]
    fn in_sitemap(self) -> Self {
        self.note(Listed).check(has_no_captures)
    }
}

impl<C: Contribute> InSitemap for C {}

fn listed(table: &RouteTable) -> impl Iterator<Item = &RouteInfo> {
    let has_note = |route: &&RouteInfo| route.scope().notes::<Listed>().next().is_some();
    table.iter().filter(|route| route.method == "GET").filter(has_note)
}

fn has_no_captures(table: &RouteTable) -> Vec<Problem> {
    let problems = listed(table).filter(|route| route.path.contains('{')).map(|route| {
        Problem::error(format!("{} is in the sitemap, and has a capture", route.path))
            .at(route.place())
            .with_help("call `in_sitemap` only on routes that have one URL")
    });
    problems.collect()
}

fn sitemap(app: &mut App) {
    app.get("/sitemap.txt", async |table: RouteTable, urls: Urls| {
        let urls = urls.within_scope(table.root_scope()).absolute();
        let lines = listed(&table).map(|route| Ok(urls.url(&*route.path)? + "\n"));
        lines.collect::<Result<String, Error>>()
    });
}

/// A module that uses the add-on, and does not know where it is mounted.
fn blog(app: &mut App) {
    app.get("/", async || "the latest posts").in_sitemap();
    app.get("/drafts", async || "not listed");
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), BuildError> {
    let mut app = App::new();
    app.deny_warnings().origin("https://example.org").register(sitemap);
    app.mount("/blog", blog);
    app.mount("/news", blog);

    let sitemap = Client::new(app.build()?).get("/sitemap.txt").await;
    print!("{}", sitemap.text());
    assert_eq!(sitemap.text(), "https://example.org/blog\nhttps://example.org/news\n");

    let mut app = App::new();
    app.mount("/teams/{team}/blog", blog);
    let report = app.build().expect_err("a listed route has a capture").to_string();
    println!("{report}");
    assert!(report.contains("/teams/{team}/blog is in the sitemap"));
    Ok(())
}

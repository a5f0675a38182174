use axum_mount::prelude::*;

use super::both_kinds;
use crate::support::{assert_has, page, serve};

/// With `#` for each fingerprint.
fn without_fingerprints(text: &str) -> String {
    let mut pieces = text.split("?v=");
    let start = pieces.next().unwrap().to_owned();
    pieces.fold(start, |all, piece| all + "?v=#" + &piece[16..])
}

#[tokio::test]
async fn a_link_takes_whatever_follows_the_folder_in_an_href() {
    for assets in both_kinds() {
        let site = serve(|app| {
            app.assets("/a", assets).post(
                "/",
                async |href: String| page!("{{ view.asset(href)?|safe }}", href: String = href),
            );
        });
        for (href, expected) in [
            ("/app.css", "/a/app.css?v=#"),
            ("./app.css", "/a/app.css?v=#"),
            ("css/../app.css", "/a/app.css?v=#"),
            ("app.css?v=2&a=b%20c", "/a/app.css?v=#&v=2&a=b%20c"),
            ("app.css?#iefix", "/a/app.css?v=##iefix"),
            ("icons.svg#svgView(viewBox(0,0,9,9))", "/a/icons.svg?v=##svgView(viewBox(0,0,9,9))"),
            ("icons.svg#t=1,2&x", "/a/icons.svg?v=##t=1,2&x"),
            ("[a b]#100%.txt", "/a/[a%20b]%23100%25.txt?v=#"),
            ("%5Ba%20b%5D%23100%25.txt", "/a/[a%20b]%23100%25.txt?v=#"),
            ("guide", "/a/guide/?v=#"),
            ("guide/#top", "/a/guide/?v=##top"),
            ("", "/a/?v=#"),
        ] {
            let link = site.post("/").body(href).await;
            assert_eq!(without_fingerprints(link.text()), expected, "{href}");
            let file = site.get(link.text().split('#').next().unwrap()).await;
            assert_eq!(file.header("cache-control"), Some("max-age=31536000, immutable"), "{href}");
        }
        for href in ["../app.css", "absent.css#a", "app.css/", "css/", ".hidden"] {
            assert_eq!(site.post("/").body(href).await.status(), 500, "{href}");
        }
    }
}

#[test]
fn build_accepts_the_same_and_knows_the_files_at_a_mounts_root() {
    for assets in both_kinds() {
        let mut app: App = App::new();
        app.mount("/shop", |shop: &mut App| {
            shop.assets("/", assets).get("/page", async || {
                page!(
                    r#"{{ view.asset("./app.css?a=1")? }} {{ view.asset("icons.svg#home")? }}
                    {{ view.asset("guide/")? }} {{ view.asset("%61pp.css")? }}
                    {{ view.url("/app.css")? }} {{ view.url("/guide/")? }} {{ view.url("/css")? }}
                    {{ view.asset("icon.svg#home")? }} {{ view.url("/ap.css")? }}"#
                )
            });
        });
        let app = app.resolve().unwrap();
        let [asset, path] = app.warnings() else { panic!("{:?}", app.warnings()) };
        assert_has(&asset.to_string(), "there is no asset `icon.svg#home`");
        assert_has(&path.to_string(), "`/app.css`");
    }
}

#[axum_mount::views("conventional")]
mod conventional {
    use axum_mount::prelude::*;

    #[derive(Page)]
    pub(super) struct Index;
    #[derive(Partial)]
    struct Card;
}

#[derive(Layout)]
#[layout(source = "{{ view.stylesheets() }}\n{{ view.scripts() }}")]
struct Head;

#[tokio::test]
async fn stylesheets_and_scripts_are_found_in_css_and_js() {
    for assets in both_kinds() {
        let site = serve(|app| {
            app.assets("/", assets).layout(async || Head).get("/", async || conventional::Index);
        });
        let expected = r#"<link rel="stylesheet" href="/css/conventional/index.css?v=#">
<script type="module" src="/js/conventional/_card.js?v=#"></script>
<script type="module" src="/js/conventional/index.js?v=#"></script>"#;
        assert_eq!(without_fingerprints(site.get("/").await.text()), expected);
    }
}

#[derive(Layout)]
#[layout(source = "{{ view.import_map() }}{{ view.content() }}")]
struct Mapped;

#[tokio::test]
async fn a_hosts_import_map_has_the_scripts_of_the_module_that_serves() {
    for assets in both_kinds() {
        let site = serve(|app| {
            app.base_path("/sub").layout(async || Mapped).mount("/{team}", |team: &mut App| {
                team.assets("/a", assets.immutable(|file| file.starts_with("assets/")));
                team.get("/", async || page!(r#"{{ view.asset("util.js")? }}"#));
            });
        });
        let reply = site.get("/acme").await;
        let (map, link) = reply.text().split_once("</script>").unwrap();
        let map = map.strip_prefix(r#"<script type="importmap">"#).unwrap();
        let imports = &serde_json::from_str::<serde_json::Value>(map).unwrap()["imports"];
        assert_eq!(imports["/sub/acme/a/util.js"], link);
        let names = imports.as_object().unwrap().keys().map(|url| url.rsplit('/').next().unwrap());
        assert_eq!(Vec::from_iter(names), ["edited.js", "_card.js", "index.js", "util.js"]);
    }
}

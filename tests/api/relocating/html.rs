use axum_mount::{Relocate, Relocation};

use super::{assert_relocates, at_root, relocated, sending};
use crate::support::{jumble, serve};

async fn assert_pages(pages: &[&str]) {
    assert_relocates("text/html; charset=utf-8", pages).await;
}

#[tokio::test]
async fn every_attribute_that_holds_a_url_gets_the_prefix() {
    assert_pages(&[
        r#"<base href="§/"><a href="§/a?b=/c#/d" ping="§/one  https://x.test/ §/two">"#,
        r#"<form action="§/new"><button formaction="§/draft"><input type=image src="§/go.png">"#,
        r#"<video src="§/v.mp4" poster="§/v.png"><track src="§/v.vtt"></video>"#,
        r#"<script src="§/a.js"></script><iframe src="§/"></iframe><object data="§/a.pdf">"#,
        r#"<q cite="§/source"><td background="§/b.png"><turbo-frame src="§/frame">"#,
        r#"<svg><use href="§/i.svg#a"/><use xlink:href="§/i.svg#b" fill="url(§/i.svg#c)"/></svg>"#,
        r#"<p hx-get="§/a" hx-post="§/b" hx-put="§/c" hx-patch="§/d" data-hx-delete="§/e">"#,
        r#"<p hx-push-url="§/a" hx-replace-url="true" sse-connect="§/s" ws-connect="§/w">"#,
        r#"<template><a href="§/a"></a></template>"#,
    ])
    .await;
}

#[tokio::test]
async fn a_path_of_the_application_that_looks_like_the_prefix_gets_it_too() {
    assert_pages(&[r#"<a href="§/p"><a href="§/p/1">"#]).await;
}

#[tokio::test]
async fn each_candidate_of_a_source_set_gets_it() {
    assert_pages(&[
        r#"<img srcset="§/a.png, §/b.png 2x,§/c,/d.png 3x , rel.png 4x">"#,
        r#"<img srcset="data:image/png;base64,/9j/4A 1x, §/b.png 2x, //cdn.test/c.png 3x">"#,
        r#"<link rel=preload as=image imagesrcset=" §/a.png 400w,
            §/b.png 800w"><img srcset=",, ,">"#,
    ])
    .await;
}

#[tokio::test]
async fn a_meta_refresh_gets_it_and_no_other_meta_does() {
    assert_pages(&[
        r#"<meta http-equiv="refresh" content="0; url=§/next">"#,
        r#"<META CONTENT="1.5,URL = '§/next'" HTTP-EQUIV=Refresh>"#,
        r#"<meta http-equiv=refresh content="3;§/next"><meta http-equiv=refresh content="3">"#,
        r#"<meta name="description" content="0; url=/next"><p http-equiv=refresh content="0;/a">"#,
    ])
    .await;
}

#[tokio::test]
async fn styles_and_html_within_a_page_get_it() {
    assert_pages(&[
        r#"<style>@import "§/a.css"; p { background: url(§/a.png) }</style>url(/text)"#,
        r#"<style>/* never closed</style><a href="§/a"><style>a{b:url(§/cut</style>"#,
        r#"<p style="background: url('§/a.png')"><p style="b: url(&quot;§/a.png&quot;)">"#,
        r#"<svg><style>a{b:url(§/a)}</style><style/>url(/text)<style>url(§/b)<a href="§/c"></svg>"#,
        r#"<noscript><link href="§/a.css"><style>a{b:url(§/a)}</style></noscript><a href="§/b">"#,
        r#"<iframe srcdoc="&lt;a href=&quot;§/a&quot;&gt;/b<img src='§/c'>"></iframe>"#,
    ])
    .await;
}

#[tokio::test]
async fn a_value_is_read_as_a_browser_would_and_keeps_its_spelling() {
    assert_pages(&[
        "<A\n  HREF = '§/a'   hidden title=x\n><a href=§/b><img src=§/c.png /><a href=\" §/d \">",
        r#"<a href="§&#x2f;a&#x2F;b"><a href="§&#47a"><a href="§&sol;a?b&amp;c&eacute;&#">"#,
        r#"<a href="&#x2f;&#x2f;host.test"><a href="&#99999999999;/"><a href="§\a">"#,
    ])
    .await;
}

#[tokio::test]
async fn whatever_is_not_a_root_relative_url_is_left_alone() {
    assert_pages(&[
        r#"<a href="https://x.test/a"><a href="//x.test/a"><a href="/\x.test"><a href="mailto:a">"#,
        "<a href='/\t/x.test'><a href=a/b><a href=../a><a href='#/a'><a href='?/a'><a href=''><a href>",
        r#"/a href="/a" <p title="/a" data="/a" data-src="/a"><input value="/a">"#,
        r#"<textarea><a href="/a"></textarea><title><a href="/a"></title><!-- <a href="/a"> -->"#,
        r#"<script>fetch("/a"); x = '<a href="/a">'</script><pre>&lt;a href="/a"&gt;</pre>"#,
    ])
    .await;
}

#[tokio::test]
async fn only_a_local_stylesheet_loses_its_integrity_hash() {
    let hash = r#"integrity="sha256-abc=""#;
    let page = format!(
        r#"<link {hash} rel="stylesheet" href="/a.css"><link rel="preload" as=style href=b.css {hash}>
        <link rel=stylesheet integrity=sha256-abc href=/c.css>
        <link rel="stylesheet" href="https://cdn.test/a.css" {hash}><script src="/a.js" {hash}></script>"#
    );
    let expected = format!(
        r#"<link  rel="stylesheet" href="/p/a.css"><link rel="preload" as=style href=b.css >
        <link rel=stylesheet  href=/p/c.css>
        <link rel="stylesheet" href="https://cdn.test/a.css" {hash}><script src="/p/a.js" {hash}></script>"#
    );
    assert_eq!(relocated(sending("text/html", page, 5)).get("/p/").await.text(), expected);
}

#[tokio::test]
async fn attributes_can_be_added() {
    let page = r#"<img DATA-SRC="§/a" data-srcset="§/a 1x, §/b 2x" data-other="/a" src="§/a">"#;
    let relocation = Relocation::new().attribute("data-Src").attribute("data-srcset");
    let client = serve(|app| {
        app.mount("/p", sending("text/html", at_root(page), 9)).relocate_with(relocation);
    });
    assert_eq!(client.get("/p/").await.text(), page.replace('§', "/p"));
}

#[tokio::test]
async fn malformed_html_passes_through() {
    assert_pages(&[
        r#"</p></><<a href="§/a"href='§/b' =x <b>&&<? ?><![x]><a href="/cut"#,
        r#"<select><xmp></xmp><script></script></select><a href="§/a">"#,
        r#"<a href="§/a"><!-- never closed <a href="/a">"#,
    ])
    .await;
}

#[tokio::test]
async fn any_jumble_gains_prefixes_and_nothing_else_wherever_it_is_cut() {
    let pieces = "<a |<style>|</style>|<noscript>|</noscript>|<svg>|</svg>|<script>|</script>|<!--|\
        -->|<title>|<![CDATA[|]]>|<meta http-equiv=refresh content=|href=|srcset=|style=|srcdoc=|\
        url(|@import|/*|*/|/x|/|\\|\"|'|>|/>|<| |\n|,|)|&#47;|&quot;|&|é|\0|<a href=/x>";
    let (pieces, mut rng) = (Vec::from_iter(pieces.split('|')), fastrand::Rng::with_seed(1));
    let mut changed = 0;
    for _ in 0..1500 {
        let page = jumble(&mut rng, &pieces, 30);
        let whole = relocated(sending("text/html", &page, usize::MAX)).get("/p/").await;
        let cut = relocated(sending("text/html", &page, rng.usize(1..9))).get("/p/").await;
        assert_eq!(whole.text().replace("/p", ""), page);
        assert_eq!(cut.text(), whole.text());
        changed += usize::from(whole.text() != page);
    }
    assert!(changed > 100, "{changed}");
}

#[tokio::test]
async fn a_base_on_another_site_leaves_the_rest_of_the_page_alone() {
    assert_pages(&[
        r#"<base href="https://cdn.test/"><img src="/a"><style>a{b:url(/a)}</style><a href="/a">"#,
        r#"<base target=_top><a href="§/a"><BASE HREF=" //cdn.test"><noscript><a href="/a"></noscript>"#,
        r#"<base href="docs/"><base href="https://cdn.test/"><a href="§/a">"#,
        r#"<base href="data:,"><a href="§/a">"#,
    ])
    .await;
}

#[tokio::test]
async fn a_base_on_this_site_gets_the_prefix_even_if_it_is_absolute() {
    for (base, moved) in [
        ("https://example.org/docs/", "https://example.org/p/docs/"),
        ("HTTP://example.org", "HTTP://example.org/p/"),
        ("//example.org/", "//example.org/p/"),
    ] {
        let client = relocated(sending("text/html", format!("<base href={base}><a href=/a>"), 3));
        let page = client.get("/p/").header("host", "example.org").await;
        assert_eq!(page.text(), format!("<base href={moved}><a href=/p/a>"));
    }
}

#[tokio::test]
async fn an_integrity_attribute_with_no_hash_does_no_harm() {
    for empty in ["integrity", "integrity=''", "integrity= ", "integrity/"] {
        let page = format!("<p><link rel=stylesheet href='/a'{empty}><a href=/b>");
        let reply = relocated(sending("text/html", page, 4)).get("/p/").await;
        assert!(reply.text().starts_with("<p><link rel=stylesheet href='/p/a'"), "{empty}");
        assert!(reply.text().ends_with("><a href=/p/b>"), "{empty}");
    }
}

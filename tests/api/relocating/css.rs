use super::assert_relocates;

#[tokio::test]
async fn urls_imports_and_image_sets_get_the_prefix() {
    let sheets = [
        r#"a { b: url(§/a.png), URL( "§/b.png" ), url('§/c).png'), url(  §/d.png  ) }"#,
        r#"@import "§/a.css"; @IMPORT/**/ '§/b.css' print; @import url(§/c.css); @import"§/d";"#,
        "\u{feff}@import '§/a.css'; a { font: 1em/2 'b'; content: '/text' }",
        r#"a { b: image-set("§/a.avif" type("/x") 1x, url(§/b.png) 2x, '§/c.png' 3x) "/text" }"#,
        r#"@font-face{src:url(§/a.woff2)format("woff2"),url(§/a.ttf?#iefix)}"#,
        r#".a\"b, .c\\ { content: "\"\\"; b: url(§/a.png) } /***/ a { b: url(§/a.png) }"#,
        "a { content: 'never closed\n b: url(§/a.png); c: url(§/cut",
    ];
    assert_relocates("text/css", &sheets).await;
}

#[tokio::test]
async fn comments_strings_and_other_urls_are_left_alone() {
    let sheets = [
        r#"/* url(/a.png) @import "/a.css" */ a::after { content: "url(/a.png)" '/a' }"#,
        r#"a[href="/a"] { b: url(//cdn.test/a), url(https://x.test/a), url(a.png), url(#a), url() }"#,
        r#"a { b: url(data:image/png;base64,/9j/), url("data:image/svg+xml,<a b='url(/a)'/>") }"#,
        r#"a { b: my-url(/a) } @imports "/a"; @import a "/a"; a { content: "a\
            url(/a)" }"#,
    ];
    assert_relocates("TEXT/CSS ; charset=utf-8", &sheets).await;
}

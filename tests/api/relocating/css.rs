use super::{assert_relocates, relocated, sending};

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

#[tokio::test]
async fn half_of_a_double_byte_character_is_not_taken_for_a_backslash() {
    for (charset, text) in [
        ("Shift_JIS", &b"\x82\xcc\x95\x5c"[..]),
        ("\"sjis\"", b"\xb1\\\"\x82\xa0\\\"\x83\x5c"),
        ("big5", b"\xb3\x5c"),
        ("GBK", b"\xd5\x5c"),
        ("iso-8859-1", b"\xe9\\\""),
        ("utf-8", b"\xc3\xa9\\\""),
    ] {
        let sheet =
            |url: &str| [b"a{content:\"", text, b"\";b:url(", url.as_bytes(), b")}"].concat();
        let quoted = charset.trim_matches('"');
        for (content_type, before) in [
            (format!("text/css; charset={charset}"), String::new()),
            ("text/css".into(), format!("@charset \"{quoted}\";")),
            (format!("text/html;CHARSET={charset}"), "<style>".into()),
            ("text/html".into(), format!("<meta charset={charset}><style>")),
        ] {
            let whole = |url| [before.as_bytes(), &sheet(url)].concat();
            let reply = relocated(sending(content_type.leak(), whole("/a"), 1)).get("/p/").await;
            assert_eq!(reply.bytes(), whole("/p/a"), "{charset} {before}");
        }
    }
}

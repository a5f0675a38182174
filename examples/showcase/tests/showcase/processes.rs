use serde_json::Value;

use crate::support::{SECRET, assert_has, command, http, links, start};

#[test]
fn a_link_and_a_flash_from_one_process_are_good_in_another_that_shares_only_the_key() {
    let [first, second] = [(); 2].map(|()| start(&[("SHOWCASE_SECRET", SECRET)]));
    let stranger = start(&[]);
    let sent = http()
        .post(format!("{}/blog/posts/1/comments", first.url))
        .send_form([("body", "hello")])
        .unwrap();
    let header = |name| sent.headers()[name].to_str().unwrap();
    let page = |server: &str| {
        let request = http().get(format!("{server}{}", header("location")));
        let request = request.header("cookie", header("set-cookie").split(';').next().unwrap());
        request.call().unwrap().body_mut().read_to_string().unwrap()
    };
    assert_has(&page(&second.url), "Thank you for your comment.");
    assert!(!page(&stranger.url).contains("Thank you for your comment."));

    for link in links(&page(&first.url)) {
        let reply = http().get(format!("{}{link}", second.url)).call().unwrap();
        assert_eq!(reply.status(), 200, "{link}");
        let immutable = reply
            .headers()
            .get("cache-control")
            .is_some_and(|value| value.as_bytes().ends_with(b"immutable"));
        assert_eq!(immutable, link.contains("?v="), "{link}");
    }
}

#[test]
fn with_no_set_up_it_prints_a_password_that_works() {
    let server = start(&[]);
    let password = server.greeting.strip_prefix("admin password: ").unwrap();
    let reply =
        http().post(format!("{}/login", server.url)).send_form([("password", password)]).unwrap();
    assert_eq!(reply.headers()["location"], "/admin");
}

#[cfg(unix)]
#[test]
fn a_request_under_way_is_answered_before_the_process_ends() {
    use std::io::{Read, Write};

    let mut server = start(&[]);
    let address = server.url.strip_prefix("http://").unwrap();
    let mut stream = std::net::TcpStream::connect(address).unwrap();
    let head = "POST /login HTTP/1.1\r\nhost: x\r\nexpect: 100-continue\r\ncontent-length: 10\r\n\
                content-type: application/x-www-form-urlencoded\r\n\r\n";
    stream.write_all(head.as_bytes()).unwrap();
    stream.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();

    let signal = format!("kill -TERM {}", server.process.0.id());
    assert!(std::process::Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    crate::support::eventually("it stops listening", || {
        std::net::TcpStream::connect(address).err()
    });
    stream.write_all(b"password=x").unwrap();
    assert!(std::io::read_to_string(stream).unwrap().starts_with("HTTP/1.1 422"));
    assert!(server.process.0.wait().unwrap().success());
}

#[test]
fn routes_are_listed_as_text_and_as_json() {
    let text = command().arg("routes").output().unwrap().stdout;
    assert_has(&String::from_utf8_lossy(&text), "/teams/{team}/blog/posts/{id}");
    let routes: Vec<Value> =
        serde_json::from_slice(&command().args(["routes", "--json"]).output().unwrap().stdout)
            .unwrap();
    for route in &routes {
        let guarded = route["filters"].as_array().unwrap().contains(&"require_admin".into());
        assert_eq!(guarded, route["path"].as_str().unwrap().starts_with("/admin"), "{route}");
    }
    assert!(routes.iter().any(|route| route["name"] == "news.index" && route["method"] == "GET"));
}

#[test]
fn a_bad_variable_is_a_clear_error() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("notes.txt"),
        "These are somebody's notes, and not a database.",
    )
    .unwrap();
    for (name, value, expected) in [
        ("PORT", "eighty", "PORT is \"eighty\""),
        ("SHOWCASE_DB", "notes.txt", "cannot open the database notes.txt"),
        ("SHOWCASE_SECRET", "short", "the flash secret has 5 bytes"),
        ("SHOWCASE_BASE_PATH", "/a?b", "`/a?b` is not a base path"),
    ] {
        let output = command().current_dir(&folder).env(name, value).output().unwrap();
        assert!(!output.status.success());
        assert_has(&String::from_utf8_lossy(&output.stderr), expected);
    }
}

//! Starting the showcase, in this process or as one of its own.

use std::{
    io::{BufRead, BufReader},
    net::{TcpListener, TcpStream},
    path::Path,
    process::{Child, Command, Stdio},
    time::Duration,
};

use axum_mount::testing::Client;
use showcase::Options;
use tempfile::TempDir;
use tokio::runtime::Runtime;

pub(crate) const PASSWORD: &str = "open sesame";
pub(crate) const SECRET: &str = "a secret that only these tests will ever use";

pub(crate) async fn in_process(database: impl AsRef<Path>, base_path: &str) -> Client {
    let options = Options {
        port: 0,
        database: database.as_ref().into(),
        base_path: base_path.into(),
        admin_password: PASSWORD.into(),
        password_is_generated: false,
        secret: SECRET.into(),
    };
    Client::new(showcase::service(&options).await.unwrap())
}

pub(crate) async fn fresh() -> Client {
    in_process(":memory:", "/").await
}

/// Serves an application of a test's own, for as long as the runtime lives.
pub(crate) fn serve(router: axum::Router) -> (Runtime, String) {
    let runtime = Runtime::new().unwrap();
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    runtime.spawn(axum::serve(listener, router).into_future());
    (runtime, url)
}

/// The values of every `href` and `src`.
pub(crate) fn links(html: &str) -> Vec<String> {
    let values = ["href=\"", "src=\""].into_iter().flat_map(|start| html.split(start).skip(1));
    values.map(|rest| rest[..rest.find('"').unwrap()].replace("&#38;", "&")).collect()
}

#[track_caller]
pub(crate) fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// A process that ends with the test, whatever happens.
pub(crate) struct Running(pub(crate) Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub(crate) struct Server {
    pub(crate) process: Running,
    pub(crate) url: String,
    /// What it printed ahead of its address.
    pub(crate) greeting: String,
    _folder: TempDir,
}

/// The binary, with none of the caller's variables.
pub(crate) fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_showcase"));
    for name in ["DB", "BASE_PATH", "ADMIN_PASSWORD", "SECRET"] {
        command.env_remove(format!("SHOWCASE_{name}"));
    }
    command.env_remove("APP_ENV").env("PORT", "0");
    command
}

/// Runs the binary in an empty folder, where it makes its database.
pub(crate) fn start(variables: &[(&str, &str)]) -> Server {
    let folder = tempfile::tempdir().unwrap();
    let mut command = command();
    command.current_dir(&folder).envs(variables.iter().copied()).stdout(Stdio::piped());
    let mut process = Running(command.spawn().unwrap());
    let mut greeting = String::new();
    for line in BufReader::new(process.0.stdout.take().unwrap()).lines().map(Result::unwrap) {
        match line.strip_prefix("listening on ") {
            Some(url) => return Server { process, url: url.into(), greeting, _folder: folder },
            None => greeting += &line,
        }
    }
    panic!("the showcase ended without listening");
}

/// Starts a program that cannot report a port of its own choosing.
pub(crate) fn start_on_free_port(command: impl FnOnce(u16) -> Command) -> (Running, String) {
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let mut command = command(address.port());
    let process = Running(
        command.spawn().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}")),
    );
    eventually("the port opens", || TcpStream::connect(address).ok());
    (process, format!("http://{address}"))
}

#[track_caller]
pub(crate) fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let found = (0..1200).find_map(|_| {
        attempt().or_else(|| {
            std::thread::sleep(Duration::from_millis(50));
            None
        })
    });
    found.unwrap_or_else(|| panic!("gave up waiting until {what}"))
}

/// A client with no proxy that takes every status as an answer.
pub(crate) fn http() -> ureq::Agent {
    ureq::Agent::config_builder()
        .proxy(None)
        .max_redirects(0)
        .http_status_as_error(false)
        .build()
        .into()
}

//! Registering routes: an extension adds its own, and its defaults, to the scope that takes it.
//!
//! `cargo run -p guide --example register`

use axum_mount::{BuildError, prelude::*, testing::Client};

struct Greeting(&'static str);

struct Greeter;

impl Extension for Greeter {
    fn register(self, app: &mut App) {
        app.set_default(Greeting("Hello"));
        app.get("/greet/{name}", greet).name("greet");
    }
}

async fn greet(Setting(greeting): Setting<Greeting>, Path(name): Path<String>) -> String {
    format!("{}, {name}", greeting.0)
}

/// A plain function is an extension too.
fn health(app: &mut App) {
    app.get("/health", async || "ok");
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), BuildError> {
    let mut app = App::new();
    app.deny_warnings();
    app.register(Greeter).register(health).set(Greeting("Howdy"));
    let app = app.resolve()?;
    print!("{}", app.routes());

    let client = Client::new(app.into_router());
    assert_eq!(client.get("/greet/world").await.text(), "Howdy, world");
    assert_eq!(client.get("/health").await.text(), "ok");
    Ok(())
}

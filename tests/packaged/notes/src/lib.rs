// What our macros expand to must pass these.
#![forbid(unsafe_code)]
#![deny(warnings)]

use axum_mount::prelude::*;

pub struct Heading(pub &'static str);

#[derive(Page)]
#[page(path = "notes/index.html")]
struct Index {
    heading: &'static str,
}

pub fn notes<S: Clone + Send + Sync + 'static>(app: &mut App<S>) {
    app.set_default(Heading("Notes")).assets("/assets", embed_assets!("assets"));
    app.get("/", async |Setting(heading): Setting<Heading>| Index { heading: heading.0 })
        .name("index");
}

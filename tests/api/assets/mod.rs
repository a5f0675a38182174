//! Static files. Whatever holds for both is tested embedded and on disk.

mod at_the_root;
mod basics;
mod guards;
mod linking;
mod options;
mod protocol;

use axum_mount::{
    Assets,
    prelude::*,
    testing::{Call, Client},
};

const PUBLIC: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/public");
const CSS: &str = "200 0123456789";
const INDEX: &str = r#"200 <a href="guide/">app</a>"#;

fn both_kinds() -> [Assets; 2] {
    [embed_assets!("fixtures/public"), Assets::folder(PUBLIC)]
}

fn navigate(client: &Client, path: &str) -> Call {
    client.get(path).header("accept", "text/html,application/xml;q=0.9,*/*;q=0.8")
}

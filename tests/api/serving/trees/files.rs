//! Root files that lie below the prefixes of a tree, asked for in every spelling.

use std::sync::Arc;

use axum_mount::{Assets, prelude::*, testing::Client};
use fastrand::Rng;

use super::{
    tree::{Guard, Node},
    trees, wiring,
};

/// A file below each scope, and whether a guard refuses that path to everybody.
fn names(node: &Node, above: &str, is_guarded: bool) -> Vec<(String, bool)> {
    let segments = node.prefix.split('/').map(|it| if it.starts_with('{') { "other" } else { it });
    let folder = format!("{above}{}", Vec::from_iter(segments).join("/"));
    let is_guarded = is_guarded || node.guard != Guard::None;
    let below = node.children.iter().flat_map(|child| names(child, &folder, is_guarded));
    below.chain([(format!("{folder}/f@.txt"), is_guarded)]).collect()
}

fn respell(path: &str, rng: &mut Rng) -> String {
    let spell = |(at, byte): (usize, u8)| match rng.u8(..8) {
        0 if at > 0 => format!("%{byte:02X}"),
        1 if at > 0 => format!("%{byte:02x}"),
        2 if byte == b'/' => "//".into(),
        _ => char::from(byte).into(),
    };
    path.bytes().enumerate().map(spell).collect()
}

#[tokio::test]
async fn no_spelling_of_a_root_file_leads_past_a_guard() {
    let (mut refused, mut served) = (0, 0);
    for (seed, tree, _) in trees() {
        let (folder, names) = (tempfile::tempdir().unwrap(), names(&tree, "", false));
        for (name, _) in &names {
            let path = folder.path().join(&name[1..]);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, "the file").unwrap();
        }
        let mut app = App::new();
        wiring::declare(&tree, app.assets("/", Assets::folder(folder.path())));
        let client = Client::new(app.build().unwrap().with_state(Arc::default()));
        let mut rng = Rng::with_seed(seed);
        for (name, is_guarded) in &names {
            for path in (0..8).map(|_| respell(name, &mut rng)).chain([name.clone()]) {
                let reply = client.get(&path).await;
                let is_found = reply.text() == "the file" || reply.status().is_redirection();
                assert!(!(is_found && *is_guarded), "tree {seed}: GET {path}\n{tree:#?}");
                refused += usize::from(*is_guarded);
                served += usize::from(is_found);
            }
        }
    }
    assert!(refused > 300 && served > 100, "{refused} were refused, and {served} served");
}

//! Mistakes that the compiler catches, each at the user's line.
//!
//! The compiler's layout changes between releases, so only the line and our words are held: each
//! example marks its line with `// error: <words>`.

use std::{fs, path::Path, process::Command};

const MISTAKES: &str = include_str!("../compile_fail/mistakes.rs");

/// Checks the mistakes as a crate of a user's, and returns each error as the compiler words it.
fn errors() -> Vec<String> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mistakes");
    let library = workspace.join("crates/axum-mount");
    let manifest = format!(
        "[package]\nname = 'mistakes'\nedition = '2024'\n[workspace]\n[dependencies]\n\
         askama = {{ version = '*', default-features = false }}\n\
         axum = {{ version = '*', default-features = false }}\n\
         axum-mount = {{ path = {library:?}, features = ['forms'] }}"
    );
    fs::create_dir_all(project.join("src")).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::write(project.join("src/main.rs"), MISTAKES).unwrap();
    fs::copy(workspace.join("Cargo.lock"), project.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    let output =
        cargo.args(["check", "--offline", "--color=never"]).current_dir(project).output().unwrap();
    String::from_utf8_lossy(&output.stderr).split("\nerror").map(str::to_owned).collect()
}

#[test]
fn each_mistake_is_reported_at_its_line() {
    let errors = errors();
    let marked = (1..)
        .zip(MISTAKES.lines())
        .filter_map(|(number, line)| Some((number, line.split_once("// error: ")?.1)));
    assert!(marked.clone().count() > 0);
    for (number, words) in marked {
        // The compiler quotes the line, marker and all, and that must not count as saying it.
        let says =
            |error: &String| error.replace(&format!("// error: {words}"), "").contains(words);
        let found = errors
            .iter()
            .any(|error| error.contains(&format!("--> src/main.rs:{number}:")) && says(error));
        assert!(found, "no error at line {number} says {words:?}:\n{}", errors.join("\nerror"));
    }
}

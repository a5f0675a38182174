//! The tutorial shows the files of the example that is compiled and tested.

use std::{fs, path::Path};

#[test]
fn each_file_in_the_tutorial_is_the_example_s() {
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/tutorial");
    let pieces = Vec::from_iter(include_str!("../../docs/tutorial.md").split("`:\n\n```"));
    assert_eq!(pieces.len() - 1, 7, "the number of files that it shows");
    for pair in pieces.windows(2) {
        let (_, name) = pair[0].rsplit_once('`').unwrap();
        let (_, shown) = pair[1].split("```").next().unwrap().split_once('\n').unwrap();
        assert_eq!(shown, fs::read_to_string(example.join(name)).unwrap(), "{name}");
    }
}

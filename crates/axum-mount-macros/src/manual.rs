//! The pages of the manual as rustdoc, for the module `axum_mount::manual`.

use std::{env, fs, path::Path};

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// A module for each Markdown file in the crate's `docs` folder.
pub(crate) fn modules() -> TokenStream {
    let folder = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("docs");
    // The folder is a symbolic link, which a checkout on Windows may lack. The module is then empty.
    let files = fs::read_dir(folder).into_iter().flatten().flatten();
    files
        .filter_map(|file| {
            let name = format_ident!("{}", module_name(file.file_name().to_str()?)?);
            let text = with_rustdoc_links(&fs::read_to_string(file.path()).ok()?);
            Some(quote!(#[doc = #text] pub mod #name {}))
        })
        .collect()
}

fn module_name(file: &str) -> Option<String> {
    let is_plain = |name: &&str| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-');
    Some(file.strip_suffix(".md").filter(is_plain)?.replace('-', "_"))
}

/// Points each link to another page at that page's module. A link to any other file of the repository
/// becomes plain text.
fn with_rustdoc_links(mut page: &str) -> String {
    let mut text = String::new();
    while let Some((before, rest)) = page.split_once("](")
        && let Some((before, label)) = before.rsplit_once('[')
        && let Some((target, rest)) = rest.split_once(')')
    {
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        text += &match module_name(file) {
            Some(module) => format!("{before}[{label}](../{module}/index.html{anchor})"),
            None if file.is_empty() || file.contains("://") => {
                format!("{before}[{label}]({target})")
            }
            None => format!("{}{label}", before.trim_end_matches('!')),
        };
        page = rest;
    }
    text + page
}

#[test]
fn links_lead_to_modules_and_links_to_other_files_become_text() {
    let page = "[a](from-ruby.md#x), [b](#y), [c](https://example.org/c.md), [d](../deny.toml), ![e](e.png).";
    assert_eq!(
        with_rustdoc_links(page),
        "[a](../from_ruby/index.html#x), [b](#y), [c](https://example.org/c.md), d, e."
    );
}

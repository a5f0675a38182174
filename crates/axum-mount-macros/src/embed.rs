//! Reading a folder for `embed_assets!`.
//!
//! Files that would never be served are not compiled in: dotfiles, and the targets of symbolic links that
//! lead out of the folder. Modification times are left out too, so that builds are reproducible.

use std::{
    io,
    path::{Path, PathBuf},
    time::UNIX_EPOCH,
};

use proc_macro2::TokenStream;
use quote::quote;
use sha2::{Digest, Sha256};
use syn::{
    Ident, LitStr,
    parse::{Parse, ParseStream},
};
use walkdir::WalkDir;

pub(crate) struct Input {
    folder: LitStr,
    follows_links: bool,
}

impl Parse for Input {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        match (input.parse()?, input.parse::<Option<Ident>>()?) {
            (_, Some(option)) if option != "insecure_follow_links" => {
                Err(syn::Error::new(option.span(), "the only option is `insecure_follow_links`"))
            }
            (folder, option) => Ok(Self { folder, follows_links: option.is_some() }),
        }
    }
}

/// Expands to a tuple: the files, and the names of the symbolic links that were skipped.
pub(crate) fn expand(input: &Input) -> syn::Result<TokenStream> {
    let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let folder = package.join(input.folder.value());
    read(&folder, input.follows_links).map_err(|error| {
        let what = format!("cannot read the assets in {}: {error}", folder.display());
        syn::Error::new(input.folder.span(), what)
    })
}

fn read(folder: &Path, follows_links: bool) -> io::Result<TokenStream> {
    let root = folder.canonicalize()?;
    root.read_dir()?;
    let (mut files, mut skipped) = (Vec::new(), Vec::new());
    let walk = WalkDir::new(&root).follow_links(true).min_depth(1).sort_by_file_name();
    let wanted = walk.into_iter().filter_entry(|entry| {
        let is_well_known =
            entry.depth() == 1 && entry.file_name() == ".well-known" && entry.file_type().is_dir();
        if entry.file_name().as_encoded_bytes().starts_with(b".") && !is_well_known {
            return false;
        }
        let leaves = entry.path().canonicalize().is_ok_and(|real| !real.starts_with(&root));
        skipped.extend(name_of(&root, entry.path()).filter(|_| leaves && !follows_links));
        follows_links || !leaves
    });
    // `flatten` skips broken and circular symbolic links.
    for entry in wanted.flatten().filter(|entry| entry.file_type().is_file()) {
        let path = entry.path();
        let (Some(name), Some(source)) = (name_of(&root, path), path.to_str()) else { continue };
        let hash = Sha256::digest(std::fs::read(path)?);
        let fingerprint = hash.iter().take(8).fold(0, |all, &byte| all << 8 | u64::from(byte));
        let is_stale = is_stale_copy(path).unwrap_or(false);
        files.push(quote!((#name, #fingerprint, #is_stale, ::core::include_bytes!(#source))));
    }
    Ok(quote!((&[#(#files),*], &[#(#skipped),*])))
}

fn name_of(root: &Path, path: &Path) -> Option<String> {
    Some(path.strip_prefix(root).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
}

/// Whether this is a compressed copy that is older than its source.
fn is_stale_copy(path: &Path) -> Option<bool> {
    path.extension().filter(|&extension| ["br", "gz", "zst"].iter().any(|it| extension == *it))?;
    let time = |path: &Path| path.metadata().ok()?.modified().ok()?.duration_since(UNIX_EPOCH).ok();
    let (copy, source) = (time(path)?, time(&path.with_extension(""))?);
    // Some compressors give the copy the modification time of its source, truncated to whole seconds.
    Some(copy < source && (copy.subsec_nanos() > 0 || copy.as_secs() < source.as_secs()))
}

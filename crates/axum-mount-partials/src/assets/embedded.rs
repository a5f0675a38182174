//! Files in the binary.

use std::{
    collections::HashMap,
    sync::Arc,
    time::{Duration, UNIX_EPOCH},
};

use super::{
    Assets, Backend, Options, Store,
    found::{COMPRESSED, Content, Found, Node, is_utf8},
};

/// A name, a fingerprint, whether it is a compressed copy that is out of date, and the content.
type File = (&'static str, u64, bool, &'static [u8]);

/// Each file, and whether it is UTF-8.
pub(super) struct Embedded(HashMap<&'static str, (File, bool)>);

/// What `embed_assets!` expands to.
pub fn embedded(package: &'static str, (files, skipped_links): (&[File], &[&str])) -> Assets {
    let store = Store {
        package: Some(package),
        fingerprints: files.iter().map(|&(name, hash, ..)| (name.into(), hash)).collect(),
        skipped_links: skipped_links.iter().map(|&name| name.into()).collect(),
        backend: Backend::Embedded(Embedded(
            files.iter().map(|&file| (file.0, (file, is_utf8(file.3)))).collect(),
        )),
    };
    Assets { store: Ok(Arc::new(store)), options: Options::default() }
}

impl Embedded {
    pub(super) fn find(&self, name: &str) -> Option<Found> {
        let &(source @ (_, fingerprint, ..), is_utf8) = self.0.get(name)?;
        let copies = COMPRESSED.into_iter().filter_map(|extension| {
            let &(copy @ (_, _, is_stale, _), _) = self.0.get(&*format!("{name}.{extension}"))?;
            (!is_stale).then(|| (extension, node(copy)))
        });
        let (source, copies) = (node(source), copies.collect());
        Some(Found {
            real_name: None,
            name: name.into(),
            fingerprint: Some(fingerprint),
            is_utf8,
            source,
            copies,
        })
    }
}

/// The modification time is derived from the fingerprint, so the `ETag` is the same on every replica and
/// after every rebuild. This time is never sent as a date.
fn node((_, fingerprint, _, data): File) -> Node {
    let [a, b, c, d, e, f, g, _] = fingerprint.to_be_bytes();
    let (seconds, nanos) = (u32::from_le_bytes([a, b, c, d]), u32::from_le_bytes([e, f, g, 0]));
    let time = UNIX_EPOCH + Duration::new(seconds.into(), nanos);
    Node { content: Content::Memory(data), len: data.len() as u64, time }
}

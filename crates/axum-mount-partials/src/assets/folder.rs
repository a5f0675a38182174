//! Files on disk, confined to their folder. Every function here blocks.

use std::{
    collections::HashMap,
    fs::Metadata,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    io::{self, Read},
    path::{MAIN_SEPARATOR, Path, PathBuf},
    time::{Duration, UNIX_EPOCH},
};

use sha2::{Digest, Sha256};
use walkdir::{DirEntry, WalkDir};

use super::{
    Backend, Store,
    found::{COMPRESSED, Content, Found, Node, SAMPLE_BYTES, is_utf8},
    names::is_hidden,
};

/// A file's length, and its modification time since the Unix epoch.
type Stamp = (u64, Duration);

pub(super) struct Folder {
    pub(super) root: PathBuf,
    follows_links: bool,
    /// For each file, as of the scan: its stamp, its fingerprint, and whether it was UTF-8.
    scanned: HashMap<String, (Stamp, u64, bool)>,
}

pub(super) fn scan(path: &Path, follows_links: bool) -> io::Result<Store> {
    let root = path.canonicalize()?;
    root.read_dir()?;
    let (mut scanned, mut skipped_links) = (HashMap::new(), Vec::new());
    let name_of = |entry: &DirEntry| name_below(&root, entry.path());
    let walk = WalkDir::new(&root).follow_links(true).min_depth(1).sort_by_file_name();
    let wanted = walk.into_iter().filter_entry(|entry| {
        let slash = if entry.file_type().is_dir() { "/" } else { "" };
        let Some(name) = name_of(entry).filter(|name| !is_hidden(&format!("{name}{slash}"))) else {
            return false;
        };
        let is_skipped = !follows_links
            && entry.path_is_symlink()
            && entry.path().canonicalize().is_ok_and(|real| !real.starts_with(&root));
        skipped_links.extend(is_skipped.then_some(name));
        !is_skipped
    });
    for entry in wanted {
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                let facts = (
                    stamp(&entry.metadata()?),
                    fingerprint(entry.path())?,
                    holds_utf8(entry.path()),
                );
                scanned.extend(name_of(&entry).map(|name| (name, facts)));
            }
            // Broken and circular symbolic links are skipped. Any other error fails the scan.
            Err(error) if !error.path().is_some_and(Path::is_symlink) => return Err(error.into()),
            _ => {}
        }
    }
    let fingerprints = scanned.iter().map(|(name, &(_, hash, _))| (name.clone(), hash)).collect();
    let backend = Backend::Folder(Folder { root, follows_links, scanned });
    Ok(Store { package: None, fingerprints, skipped_links, backend })
}

fn name_below(root: &Path, path: &Path) -> Option<String> {
    Some(path.strip_prefix(root).ok()?.to_str()?.replace(MAIN_SEPARATOR, "/"))
}

fn fingerprint(path: &Path) -> io::Result<u64> {
    let (mut file, mut hasher, mut buffer) = (std::fs::File::open(path)?, Sha256::new(), [0; 8192]);
    while let count @ 1.. = file.read(&mut buffer)? {
        hasher.update(&buffer[..count]);
    }
    Ok(hasher.finalize().iter().take(8).fold(0, |all, &byte| all << 8 | u64::from(byte)))
}

fn holds_utf8(path: &Path) -> bool {
    let mut sample = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(SAMPLE_BYTES as u64).read_to_end(&mut sample));
    read.is_ok() && is_utf8(&sample)
}

fn stamp(metadata: &Metadata) -> Stamp {
    let time = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    (metadata.len(), time.unwrap_or_default())
}

impl Folder {
    pub(super) fn find(&self, name: &str) -> Option<Found> {
        let (path, stamp @ (_, changed)) = self.locate(name)?;
        let copies = COMPRESSED.into_iter().filter_map(|extension| {
            let name = format!("{name}.{extension}");
            let (path, stamp @ (_, made)) = self.locate(&name)?;
            // Some compressors give the copy the modification time of its source, truncated to whole
            // seconds.
            let is_fresh = made >= changed || made == Duration::from_secs(changed.as_secs());
            is_fresh.then(|| (extension, self.node(&name, path, stamp)))
        });
        let real_name = name_below(&self.root, &path).filter(|real| real != name);
        let scanned = self.scanned.get(name).filter(|(then, ..)| *then == stamp);
        let is_utf8 = scanned.map_or_else(|| holds_utf8(&path), |&(.., is_utf8)| is_utf8);
        let (source, copies) = (self.node(name, path, stamp), copies.collect());
        Some(Found {
            name: name.into(),
            real_name,
            fingerprint: self.unchanged(name, stamp),
            is_utf8,
            source,
            copies,
        })
    }

    /// A number that changes whenever the file does, or `None` if it is still as it was scanned.
    pub(super) fn edition(&self, name: &str) -> Option<u64> {
        let (_, stamp) =
            self.locate(name).filter(|(_, stamp)| self.unchanged(name, *stamp).is_none())?;
        Some(BuildHasherDefault::<DefaultHasher>::new().hash_one(stamp))
    }

    /// The real path and the stamp of the file `name`. Any I/O error counts as "not found".
    fn locate(&self, name: &str) -> Option<(PathBuf, Stamp)> {
        let path = self.root.join(name);
        let metadata = path.metadata().ok().filter(Metadata::is_file)?;
        let real = path.canonicalize().ok()?;
        (self.follows_links || real.starts_with(&self.root)).then(|| (real, stamp(&metadata)))
    }

    fn unchanged(&self, name: &str, now: Stamp) -> Option<u64> {
        self.scanned.get(name).filter(|(then, ..)| *then == now).map(|&(_, hash, _)| hash)
    }

    /// tower-http makes the `ETag` from the time and the length. An HTTP date has only whole seconds, so
    /// a hash goes into the nanoseconds. The `ETag` then differs even if the time and the length are
    /// equal: between two compressed copies, or in a tree where all files have one fixed time.
    fn node(&self, name: &str, path: PathBuf, stamp @ (len, time): Stamp) -> Node {
        let by_name = || BuildHasherDefault::<DefaultHasher>::new().hash_one((name, time));
        let nanos = self.unchanged(name, stamp).unwrap_or_else(by_name) % 1_000_000_000;
        let time = UNIX_EPOCH + Duration::from_secs(time.as_secs()) + Duration::from_nanos(nanos);
        Node { content: Content::Disk(path), len, time }
    }
}

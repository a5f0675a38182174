//! Files on disk, confined to their folder.

use std::{
    collections::HashMap,
    fs::Metadata,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
    time::SystemTime,
};

use futures_util::future::BoxFuture;
use sha2::{Digest, Sha256};
use tower_http::services::fs::{self, TokioBackend};

use super::{Backend, Store, fingerprint, is_hidden};

type Stamp = (u64, Option<SystemTime>);

#[derive(Clone)]
pub(super) struct Folder {
    pub(super) root: Arc<Path>,
    /// Each file as it was when it was fingerprinted.
    stamps: Arc<HashMap<String, Stamp>>,
}

pub(super) fn scan(path: &Path) -> io::Result<Store> {
    let root = path.canonicalize()?;
    let (mut fingerprints, mut stamps) = (HashMap::new(), HashMap::new());
    // Each folder with its name and the real paths that led to it, as links may go round in circles.
    let mut pending = vec![(String::new(), vec![root.clone()])];
    while let Some((folder, trail)) = pending.pop() {
        for entry in root.join(&folder).read_dir()? {
            let entry = entry?;
            let Some(name) = entry.file_name().to_str().map(|name| format!("{folder}{name}"))
            else {
                continue;
            };
            let real = entry.path().canonicalize().ok();
            let Some(real) = real.filter(|real| real.starts_with(&root) && !is_hidden(&name))
            else {
                continue;
            };
            let metadata = real.metadata()?;
            if metadata.is_file() {
                fingerprints.insert(name.clone(), hash(&real)?);
                stamps.insert(name, stamp(&metadata));
            } else if metadata.is_dir() && !trail.contains(&real) {
                pending.push((name + "/", [&trail[..], &[real]].concat()));
            }
        }
    }
    let backend = Backend::Folder(Folder { root: root.into(), stamps: stamps.into() });
    Ok(Store { package: None, fingerprints, backend })
}

fn hash(path: &Path) -> io::Result<String> {
    let (mut file, mut hasher, mut buffer) = (std::fs::File::open(path)?, Sha256::new(), [0; 8192]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(fingerprint(&hasher.finalize())),
            count => hasher.update(&buffer[..count]),
        }
    }
}

fn stamp(metadata: &Metadata) -> Stamp {
    (metadata.len(), metadata.modified().ok())
}

impl Folder {
    pub(super) async fn is_unchanged(&self, file: &str) -> bool {
        let now = tokio::fs::metadata(self.root.join(file)).await;
        now.is_ok_and(|now| self.stamps.get(file) == Some(&stamp(&now)))
    }

    /// A path that cannot be resolved, for whatever reason, names no asset.
    async fn confine(self, path: PathBuf) -> io::Result<PathBuf> {
        let real = tokio::fs::canonicalize(path).await.ok();
        real.filter(|real| real.starts_with(&self.root)).ok_or(io::ErrorKind::NotFound.into())
    }
}

impl fs::Backend for Folder {
    type File = <TokioBackend as fs::Backend>::File;
    type Metadata = Metadata;
    type OpenFuture = BoxFuture<'static, io::Result<Self::File>>;
    type MetadataFuture = BoxFuture<'static, io::Result<Metadata>>;

    fn open(&self, path: PathBuf) -> Self::OpenFuture {
        let path = self.clone().confine(path);
        Box::pin(async { TokioBackend.open(path.await?).await })
    }

    fn metadata(&self, path: PathBuf) -> Self::MetadataFuture {
        let path = self.clone().confine(path);
        Box::pin(async { TokioBackend.metadata(path.await?).await })
    }
}

//! Files in the binary, as a file system for tower-http.

use std::{
    borrow::Cow,
    collections::HashMap,
    future::{Ready, ready},
    io::{self, Cursor, SeekFrom},
    path::PathBuf,
    pin::Pin,
    sync::Arc,
    task::{Context, Poll},
    time::{Duration, SystemTime},
};

use bytes::Bytes;
use tokio::io::{AsyncRead, AsyncSeek, ReadBuf};
use tower_http::services::fs;

use super::{Assets, Backend, Store, fingerprint, is_hidden};

/// What `embed_assets!` expands to.
pub fn embedded<E: rust_embed::RustEmbed>(package: &'static str) -> Assets {
    let (mut fingerprints, mut nodes) = (HashMap::new(), HashMap::new());
    for (name, file) in E::iter()
        .filter(|name| !is_hidden(name))
        .filter_map(|name| Some((name.to_string(), E::get(&name)?)))
    {
        let hash @ [a, b, c, d, e, f, g, ..] = file.metadata.sha256_hash();
        // tower-http makes the ETag from this time, so one made from the content is the same on
        // every replica and after every rebuild. It is never sent as a date.
        let (seconds, nanos) = (u32::from_le_bytes([a, b, c, d]), u32::from_le_bytes([e, f, g, 0]));
        let stamp = SystemTime::UNIX_EPOCH + Duration::new(seconds.into(), nanos);
        let data = match file.data {
            Cow::Borrowed(data) => Bytes::from_static(data),
            Cow::Owned(data) => data.into(),
        };
        let path = PathBuf::from(".").join(&name);
        nodes.extend(
            path.ancestors().skip(1).map(|folder| (folder.to_owned(), Node { data: None, stamp })),
        );
        nodes.insert(path, Node { data: Some(data), stamp });
        fingerprints.insert(name, fingerprint(&hash));
    }
    let backend = Backend::Embedded(Files(Arc::new(nodes)));
    Assets(Ok(Arc::new(Store { package: Some(package), fingerprints, backend })))
}

#[derive(Clone)]
pub(super) struct Files(Arc<HashMap<PathBuf, Node>>);

/// A file, or with no data a directory.
#[derive(Clone)]
pub(super) struct Node {
    data: Option<Bytes>,
    stamp: SystemTime,
}

pub(super) struct Open(Cursor<Bytes>, Node);

impl fs::Backend for Files {
    type File = Open;
    type Metadata = Node;
    type OpenFuture = Ready<io::Result<Open>>;
    type MetadataFuture = Ready<io::Result<Node>>;

    fn open(&self, path: PathBuf) -> Self::OpenFuture {
        let open = self
            .0
            .get(&path)
            .and_then(|node| Some(Open(Cursor::new(node.data.clone()?), node.clone())));
        ready(open.ok_or(io::ErrorKind::NotFound.into()))
    }

    fn metadata(&self, path: PathBuf) -> Self::MetadataFuture {
        ready(self.0.get(&path).cloned().ok_or(io::ErrorKind::NotFound.into()))
    }
}

impl fs::Metadata for Node {
    fn is_dir(&self) -> bool {
        self.data.is_none()
    }

    fn modified(&self) -> io::Result<SystemTime> {
        Ok(self.stamp)
    }

    fn len(&self) -> u64 {
        self.data.as_ref().map_or(0, |data| data.len() as u64)
    }
}

impl fs::File for Open {
    type Metadata = Node;
    type MetadataFuture<'a> = Ready<io::Result<Node>>;

    fn metadata(&self) -> Self::MetadataFuture<'_> {
        ready(Ok(self.1.clone()))
    }
}

impl AsyncRead for Open {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_read(cx, buffer)
    }
}

impl AsyncSeek for Open {
    fn start_seek(mut self: Pin<&mut Self>, position: SeekFrom) -> io::Result<()> {
        Pin::new(&mut self.0).start_seek(position)
    }

    fn poll_complete(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<u64>> {
        Pin::new(&mut self.0).poll_complete(cx)
    }
}

//! A file that is ready to send, with its compressed copies, as a file system for tower-http.

use std::{
    future::{Ready, ready},
    io::{self, Cursor, SeekFrom},
    path::{Path, PathBuf},
    pin::Pin,
    sync::Arc,
    task::{Context, Poll},
    time::SystemTime,
};

use futures_util::future::BoxFuture;
use tokio::io::{AsyncRead, AsyncSeek, ReadBuf};
use tower_http::services::fs;

/// The extensions of compressed copies.
pub(super) const COMPRESSED: [&str; 3] = ["br", "gz", "zst"];

/// The file of which `name` would be a compressed copy.
pub(super) fn source_of(name: &str) -> Option<&str> {
    let (source, extension) = name.rsplit_once('.')?;
    COMPRESSED.contains(&extension).then_some(source)
}

/// How much of a file is read to tell whether it is UTF-8.
pub(super) const SAMPLE_BYTES: usize = 1 << 20;

/// Whether a file that starts with `content` is UTF-8.
pub(super) fn is_utf8(content: &[u8]) -> bool {
    let sample = content.get(..SAMPLE_BYTES);
    // The sample may end inside a character.
    str::from_utf8(sample.unwrap_or(content))
        .err()
        .is_none_or(|it| sample.is_some() && it.error_len().is_none())
}

pub(super) struct Found {
    pub(super) name: String,
    /// The name on disk, if it differs from `name` because of a symbolic link or letter case.
    pub(super) real_name: Option<String>,
    /// `None` if the file has changed since its fingerprint was computed.
    pub(super) fingerprint: Option<u64>,
    pub(super) is_utf8: bool,
    pub(super) source: Node,
    /// The compressed copies that are not older than the source, each with its extension.
    pub(super) copies: Vec<(&'static str, Node)>,
}

impl Found {
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        [&*self.name].into_iter().chain(self.real_name.as_deref())
    }
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) content: Content,
    pub(super) len: u64,
    /// tower-http makes the `ETag` from this and the length.
    pub(super) time: SystemTime,
}

#[derive(Clone)]
pub(super) enum Content {
    Memory(&'static [u8]),
    Disk(PathBuf),
}

/// A file system that holds the source as `name`, and each compressed copy as `name.extension`.
#[derive(Clone)]
pub(super) struct OneFile {
    pub(super) found: Arc<Found>,
    pub(super) name: Arc<str>,
}

impl OneFile {
    fn node(&self, path: &Path) -> io::Result<Node> {
        let asked = path.file_name().and_then(|name| name.to_str()?.strip_prefix(&*self.name));
        let node = asked.and_then(|ending| match ending.strip_prefix('.') {
            None => Some(&self.found.source),
            Some(asked) => self.found.copies.iter().find(|it| it.0 == asked).map(|it| &it.1),
        });
        node.cloned().ok_or(io::ErrorKind::NotFound.into())
    }
}

impl fs::Backend for OneFile {
    type File = Open;
    type Metadata = Node;
    type OpenFuture = BoxFuture<'static, io::Result<Open>>;
    type MetadataFuture = Ready<io::Result<Node>>;

    fn open(&self, path: PathBuf) -> Self::OpenFuture {
        let node = self.node(&path);
        Box::pin(async {
            let mut node = node?;
            let reader: Box<dyn Reader> = match &node.content {
                Content::Memory(data) => Box::new(Cursor::new(*data)),
                Content::Disk(path) => {
                    let file = tokio::fs::File::open(path).await?;
                    // The file may have been replaced since the lookup, so read its length again.
                    node.len = file.metadata().await?.len();
                    Box::new(file)
                }
            };
            Ok(Open(reader, node))
        })
    }

    fn metadata(&self, path: PathBuf) -> Self::MetadataFuture {
        ready(self.node(&path))
    }
}

impl fs::Metadata for Node {
    fn is_dir(&self) -> bool {
        false
    }

    fn modified(&self) -> io::Result<SystemTime> {
        Ok(self.time)
    }

    fn len(&self) -> u64 {
        self.len
    }
}

trait Reader: AsyncRead + AsyncSeek + Unpin + Send + Sync {}

impl<T: AsyncRead + AsyncSeek + Unpin + Send + Sync> Reader for T {}

pub(super) struct Open(Box<dyn Reader>, Node);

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

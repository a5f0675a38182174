//! A file that a client sent.

use std::fmt;

use axum::body::Bytes;

/// A file from a file field, held in memory. Its name and its type are only what the client says.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Upload {
    name: String,
    content_type: Option<mime::Mime>,
    bytes: Bytes,
}

impl Upload {
    /// A file as a client might send it, for testing your own checks.
    pub fn new(sent_name: &str, content_type: &str, bytes: impl Into<Bytes>) -> Self {
        let last = sent_name.rsplit(['/', '\\']).next().filter(|last| !matches!(*last, "." | ".."));
        // Browsers escape a quote in this way, and leave a percent sign as it is.
        let name = last.unwrap_or_default().replace("%22", "\"").replace(char::is_control, " ");
        Self { name, content_type: content_type.parse().ok(), bytes: bytes.into() }
    }

    /// Its name, without any folders. It is text to show, and may be empty: store a file under a
    /// name of your own.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its media type, without parameters, or `application/octet-stream` if none was given.
    pub fn content_type(&self) -> &str {
        self.content_type.as_ref().map_or("application/octet-stream", mime::Mime::essence_str)
    }

    /// Its content, which is cheap to clone.
    pub fn bytes(&self) -> &Bytes {
        &self.bytes
    }
}

impl fmt::Debug for Upload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Upload")
            .field("name", &self.name)
            .field("content_type", &self.content_type())
            .field("size", &self.bytes.len())
            .finish()
    }
}

//! A file that a client sent.

use std::fmt;

use axum::body::Bytes;

/// A file from a file field, held in memory. The name and the media type come from the client, and are
/// not verified.
///
/// ```
/// use axum_mount::forms::Upload;
///
/// let upload = Upload::new("../notes.txt", "text/plain; charset=utf-8", "Hello");
/// assert_eq!(upload.name(), "notes.txt");
/// assert_eq!(upload.content_type(), "text/plain");
/// assert_eq!(upload.bytes(), "Hello");
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Upload {
    name: String,
    content_type: Option<mime::Mime>,
    bytes: Bytes,
}

impl Upload {
    /// Creates a file as a client might send it, for testing your own checks. See [`Upload`] for an
    /// example.
    pub fn new(sent_name: &str, content_type: &str, bytes: impl Into<Bytes>) -> Self {
        let last = sent_name.rsplit(['/', '\\']).next().filter(|last| !matches!(*last, "." | ".."));
        // Browsers escape a quote in this way, and leave a percent sign as it is.
        let name = last.unwrap_or_default().replace("%22", "\"").replace(char::is_control, " ");
        Self { name, content_type: content_type.parse().ok(), bytes: bytes.into() }
    }

    /// The file's name, without any folders. It may be empty. Use it only for display, and store the file
    /// under a name that you choose. See [`Upload`] for an example.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The media type without parameters, or `application/octet-stream` if the client sent none. See
    /// [`Upload`] for an example.
    pub fn content_type(&self) -> &str {
        self.content_type.as_ref().map_or("application/octet-stream", mime::Mime::essence_str)
    }

    /// The file's content, which is cheap to clone. See [`Upload`] for an example.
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

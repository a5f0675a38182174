//! A set of Fluent files, parsed once.

use std::{fmt, sync::Arc};

use fluent_bundle::FluentResource;
use fluent_syntax::ast::Entry;
use unic_langid::LanguageIdentifier;

/// Fluent files for [`translations`](crate::ConfigureTranslations::translations). They usually come from
/// `embed_locales!("locales")`.
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum_mount::{i18n::{ConfigureTranslations, Locales}, translation::Translator};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let mut app: App = App::new();
/// app.translations(Locales::new([("locales/en/main.ftl", "title = Tickets")]));
/// app.get("/", async |translator: Translator| translator.t("title").to_string());
///
/// assert_eq!(Client::new(app.build()?).get("/").await.text(), "Tickets");
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct Locales {
    pub(crate) files: Vec<File>,
    pub(crate) errors: Vec<FileError>,
}

#[derive(Clone)]
pub(crate) struct File {
    pub(crate) path: String,
    pub(crate) language: LanguageIdentifier,
    pub(crate) resource: Arc<FluentResource>,
}

#[derive(Clone)]
pub(crate) struct FileError {
    pub(crate) path: String,
    pub(crate) line: u32,
    pub(crate) message: String,
}

impl Locales {
    /// Takes each file's path and content. The folder that holds a file names its language, as in
    /// `locales/de-AT/main.ftl`. A file whose name does not end in `.ftl` is ignored.
    ///
    /// `build` reports a file that cannot be read.
    pub fn new(files: impl IntoIterator<Item = (impl Into<String>, impl AsRef<[u8]>)>) -> Self {
        let mut locales = Self { files: Vec::new(), errors: Vec::new() };
        for (path, content) in files {
            let path: String = path.into();
            if path.ends_with(".ftl") {
                locales.add(path, content.as_ref());
            }
        }
        locales
    }

    fn add(&mut self, path: String, content: &[u8]) {
        let content = content.strip_prefix("\u{feff}".as_bytes()).unwrap_or(content);
        let mut report = |text: &[u8], at: usize, message: String| {
            self.errors.push(FileError { path: path.clone(), line: line_at(text, at), message });
        };
        // BCP 47 reserves longer language codes, so a word such as `admin` would parse without the
        // length check.
        let language = path.rsplit('/').nth(1).and_then(|it| it.parse::<LanguageIdentifier>().ok());
        let Some(language) = language.filter(|id| id.language.as_str().len() <= 3) else {
            return report(
                content,
                0,
                "its folder is not named after a language, such as `de-AT`".into(),
            );
        };
        let text = match str::from_utf8(content) {
            Ok(text) => text.replace("\r\n", "\n"),
            Err(error) => return report(content, error.valid_up_to(), "it is not UTF-8".into()),
        };
        let resource = FluentResource::try_new(text).unwrap_or_else(|(resource, errors)| {
            for error in errors {
                // The error's position may already be in the next entry, so report the start of the bad
                // entry.
                let start = error.slice.as_ref().map_or(error.pos.start, |slice| slice.start);
                report(resource.source().as_bytes(), start, error.kind.to_string());
            }
            resource
        });
        self.files.push(File { path, language, resource: resource.into() });
    }
}

impl File {
    /// The id of each message and term, with its line. The id of a term starts with `-`.
    pub(crate) fn ids(&self) -> impl Iterator<Item = (String, u32)> {
        let source = self.resource.source();
        let (mut counted, mut line) = (0, 1);
        self.resource.entries().filter_map(move |entry| {
            let (dash, name) = match entry {
                Entry::Message(message) => ("", message.id.name),
                Entry::Term(term) => ("-", term.id.name),
                _ => return None,
            };
            // The name is a slice of the source.
            let at = name.as_ptr().addr() - source.as_ptr().addr();
            line += line_at(&source.as_bytes()[counted..], at - counted) - 1;
            counted = at;
            Some((format!("{dash}{name}"), line))
        })
    }

    /// The key of each message that has a value, and `message.attribute` for each attribute.
    pub(crate) fn keys(&self) -> Vec<String> {
        let mut keys = Vec::new();
        for entry in self.resource.entries() {
            if let Entry::Message(message) = entry {
                let name = message.id.name;
                keys.extend(message.value.as_ref().map(|_| name.into()));
                keys.extend(message.attributes.iter().map(|it| format!("{name}.{}", it.id.name)));
            }
        }
        keys
    }
}

fn line_at(text: &[u8], at: usize) -> u32 {
    text.iter().take(at).map(|&byte| u32::from(byte == b'\n')).sum::<u32>() + 1
}

impl fmt::Debug for Locales {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.files.iter().map(|file| &file.path)).finish()
    }
}

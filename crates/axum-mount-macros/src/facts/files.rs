//! Finding and parsing templates, as Askama does.
//!
//! Askama reports any template that cannot be read, so every failure here is only a `None`.

use std::{
    env, fs,
    path::{Path, PathBuf},
    rc::Rc,
};

use askama_parser::{Node, Parsed, Span, Syntax, SyntaxBuilder};
use rustc_lexer::unescape::unescape_str;
use serde_derive::Deserialize;
use syn::LitStr;

/// A template, from a file or from an attribute.
pub(super) struct File {
    /// `None` for an inline source.
    pub(super) path: Option<PathBuf>,
    parsed: Parsed,
    /// The file name to show in messages.
    shown: Rc<str>,
    first_line: usize,
    /// The offset in the template at which each line of the shown file starts, except for the first line.
    line_starts: Vec<usize>,
}

/// A line of a file, as messages show it.
#[derive(Clone, PartialEq)]
pub(super) struct Position {
    pub(super) file: Rc<str>,
    pub(super) line: u32,
}

impl File {
    pub(super) fn nodes(&self) -> &[Box<Node<'_>>] {
        self.parsed.nodes()
    }

    pub(super) fn text(&self) -> &str {
        self.parsed.source()
    }

    pub(super) fn position(&self, span: Span) -> Position {
        let offset = span.byte_range().map_or(0, |range| range.start);
        let line = self.first_line + self.line_starts.partition_point(|&start| start <= offset);
        Position { file: self.shown.clone(), line: line.try_into().unwrap_or(u32::MAX) }
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Config<'a> {
    #[serde(borrow)]
    general: General<'a>,
    syntax: Vec<SyntaxBuilder<'a>>,
}

#[derive(Default, Deserialize)]
struct General<'a> {
    #[serde(borrow)]
    dirs: Option<Vec<&'a str>>,
    default_syntax: Option<&'a str>,
}

/// The template folders and the syntax that a configuration file gives.
pub(super) struct Files<'a> {
    folders: Vec<PathBuf>,
    syntax: Syntax<'a>,
}

fn package_folder() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| ".".into()).into()
}

/// The text of `askama.toml`, or of the file that a template names in its place.
pub(super) fn read_config(path: Option<&str>) -> String {
    fs::read_to_string(package_folder().join(path.unwrap_or("askama.toml"))).unwrap_or_default()
}

impl<'a> Files<'a> {
    pub(super) fn new(config: &'a str, syntax: Option<&str>) -> Option<Self> {
        let Config { general, syntax: syntaxes } = basic_toml::from_str(config).ok()?;
        let wanted = syntax.or(general.default_syntax);
        let syntax = match syntaxes.iter().find(|syntax| Some(syntax.name) == wanted) {
            Some(syntax) => syntax.to_syntax().ok()?,
            None => Syntax::default(),
        };
        let mut folders = Vec::new();
        for name in general.dirs.unwrap_or(vec!["templates"]) {
            let path = package_folder().join(name);
            match path.to_str().filter(|_| name.contains('*')).map(glob::glob) {
                Some(Ok(found)) => folders.extend(found.flatten()),
                _ => folders.push(path),
            }
        }
        Some(Self { folders, syntax })
    }

    /// Looks for `name` next to the template `from`, and then in each template folder.
    pub(super) fn open(&self, name: &str, from: Option<&File>) -> Option<Rc<File>> {
        let beside = from.map(|from| match &from.path {
            Some(path) => path.with_file_name(name),
            None => name.into(),
        });
        let in_folders = self.folders.iter().map(|folder| folder.join(name));
        let path = beside.into_iter().chain(in_folders).find(|path| path.exists())?;
        let text = fs::read_to_string(&path).ok()?;
        let line_starts = text.match_indices('\n').map(|(at, _)| at + 1).collect();
        let parsed = Parsed::new(text.into(), None, &self.syntax).ok()?;
        let (shown, path) = (as_the_compiler_shows(&path).into(), path.canonicalize().ok());
        Some(Rc::new(File { path, parsed, shown, first_line: 1, line_starts }))
    }

    pub(super) fn inline(&self, source: &LitStr) -> Option<Rc<File>> {
        let parsed = Parsed::new(source.value().into(), None, &self.syntax).ok()?;
        let span = source.span().unwrap();
        let (shown, first_line) = (span.file().into(), span.line());
        Some(Rc::new(File { path: None, parsed, shown, first_line, line_starts: lines_of(source) }))
    }
}

fn as_the_compiler_shows(path: &Path) -> String {
    let relative = env::current_dir().ok().and_then(|folder| path.strip_prefix(folder).ok());
    relative.unwrap_or(path).display().to_string()
}

/// The offset in a literal's value at which each line of Rust source starts, except for the first line.
/// The escape `\n` starts no source line. A backslash at the end of a line starts a source line, but adds
/// no newline to the value.
fn lines_of(literal: &LitStr) -> Vec<usize> {
    let written = literal.token().to_string();
    let Some(quoted) = written.strip_prefix('"').and_then(|text| text.strip_suffix('"')) else {
        return literal.value().match_indices('\n').map(|(at, _)| at + 1).collect();
    };
    let (mut starts, mut read, mut length) = (Vec::new(), 0, 0);
    unescape_str(quoted, &mut |range, character| {
        starts.extend(quoted[read..range.start].matches('\n').map(|_| length));
        read = range.start;
        length += character.map_or(0, char::len_utf8);
    });
    starts
}

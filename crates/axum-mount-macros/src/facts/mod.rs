//! The facts of a template: the links, assets, slots and values that it names literally. They are read
//! with Askama's parser, for `build` to check.
//!
//! Nothing here fails a compilation. Code that cannot be analyzed is left out.

mod calls;
mod context;
mod files;
mod register;
mod reuse;
mod syntax;
mod walk;

use syn::LitStr;

use self::files::{Files, Position};
pub(crate) use self::register::register;

/// Which template a type has, and how Askama is told to read it.
pub(crate) struct Origin {
    pub(crate) path: Option<LitStr>,
    pub(crate) source: Option<LitStr>,
    pub(crate) block: Option<LitStr>,
    pub(crate) config: Option<LitStr>,
    pub(crate) syntax: Option<LitStr>,
}

#[derive(Default)]
pub(crate) struct Facts {
    needs: Vec<Need>,
    /// The slots that the template prints or tests with `has_slot`.
    prints: Vec<String>,
    may_print_any_slot: bool,
    renders: Vec<Rendered>,
}

#[derive(PartialEq)]
struct Need {
    wanted: Wanted,
    at: Position,
    in_branch: bool,
}

/// What a template needs. A type is stored as the text that the template has for it.
#[derive(PartialEq)]
enum Wanted {
    Link(Link),
    Asset(String),
    Slot(String),
    Setting(String),
    Helper(String),
    Current(String),
    Message(String),
}

#[derive(PartialEq)]
struct Link {
    to: Destination,
    within: Vec<String>,
    /// The captures that the link sets with `param`. `None` if the name of a capture is computed.
    params: Option<Vec<String>>,
    /// The HTTP method of a form or a button, in upper case.
    method: Option<String>,
}

#[derive(PartialEq)]
enum Destination {
    Text(String),
    Typed(String),
}

/// What a template renders as a partial.
enum Rendered {
    Type(String),
    /// A value in this field of the template's struct. With `None`, the field is not known.
    Field(Option<String>),
}

impl Facts {
    pub(crate) fn read(origin: &Origin) -> Self {
        let value = |option: &Option<LitStr>| option.as_ref().map(LitStr::value);
        let config = files::read_config(value(&origin.config).as_deref());
        let facts = Files::new(&config, value(&origin.syntax).as_deref()).and_then(|files| {
            let file = match &origin.source {
                Some(source) => files.inline(source),
                None => files.open(&value(&origin.path)?, None),
            };
            Some(walk::read(&files, file?, value(&origin.block).as_deref()))
        });
        facts.unwrap_or_else(Self::unknown)
    }

    /// The facts of an enum that renders the value in its current variant.
    pub(crate) fn of_variants() -> Self {
        Self { renders: vec![Rendered::Field(None)], ..Self::default() }
    }

    fn unknown() -> Self {
        Self { may_print_any_slot: true, ..Self::default() }
    }
}

impl Wanted {
    fn named_type(&self) -> Option<&str> {
        match self {
            Self::Link(Link { to: Destination::Typed(ty), .. })
            | Self::Setting(ty)
            | Self::Helper(ty)
            | Self::Current(ty) => Some(ty),
            _ => None,
        }
    }
}

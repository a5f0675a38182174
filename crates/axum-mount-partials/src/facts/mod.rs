//! What the derives record about each template, as statics that are gathered at link time.

#![allow(missing_docs, missing_debug_implementations, reason = "only the derives see these")]

pub(crate) mod locate;
pub(crate) mod registry;

use std::{any::type_name, marker::PhantomData};

use axum_extra::routing::TypedPath;
use axum_mount_controller::internal::IsOffered;
use axum_mount_core::internal::Key;
pub use axum_mount_core::internal::linked::link as submit;

use crate::base::{ViewHelper, ViewSetting};

pub struct Template {
    /// The name of the template's type.
    pub name: &'static str,
    /// The full name of a marker type that is declared next to the template's type. It gives the module
    /// path even if the template's type is generic.
    pub sibling: fn() -> &'static str,
    pub role: Role,
    pub is_private: bool,
    pub needs: &'static [Need],
    /// The slots that the template prints or tests with `has_slot`.
    pub prints: &'static [&'static str],
    pub may_print_any_slot: bool,
    /// For each call that renders partials: the names of the types that may be, or contain, those
    /// partials.
    pub renders: &'static [&'static [&'static str]],
    /// `None` if the crate's source could not be read.
    pub users: Option<Users>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Page,
    Partial,
    Layout,
}

/// Something that a template needs. Without it, a render fails or loses content.
pub struct Need {
    pub wanted: Wanted,
    pub file: &'static str,
    pub line: u32,
    pub in_branch: bool,
}

pub enum Wanted {
    Link(Link),
    Asset(&'static str),
    Slot(&'static str),
    Setting(Offered),
    Helper(Offered),
    Current(Offered),
    Message(&'static str),
}

pub struct Link {
    pub to: Destination,
    /// The scopes that `within` picks, in turn.
    pub within: &'static [&'static str],
    /// The captures that the link sets with `param`. `None` if the name of a capture is computed.
    pub params: Option<&'static [&'static str]>,
    /// If the link is the target of a form or a button: the HTTP method, in upper case.
    pub method: Option<&'static str>,
}

pub enum Destination {
    /// A name or a path.
    Text(&'static str),
    /// Gives `None` if the type turns out not to be a typed path.
    Typed(fn() -> Option<TypedKey>),
}

/// A typed path, and its name.
type TypedKey = (Key, &'static str);

pub struct Offered {
    pub(crate) name: fn() -> &'static str,
    pub(crate) key: fn() -> Key,
}

impl Wanted {
    pub const fn setting<T: 'static>() -> Self {
        Self::Setting(Offered { name: type_name::<T>, key: Key::of::<ViewSetting<T>> })
    }

    pub const fn current<T: 'static>() -> Self {
        Self::Current(Offered { name: type_name::<T>, key: Key::of::<IsOffered<T>> })
    }

    pub const fn helper<T: ?Sized + 'static>() -> Self {
        Self::Helper(Offered { name: type_name::<T>, key: Key::of::<ViewHelper<T>> })
    }
}

/// The code in a template's crate that names its type. Paths leave out the crate's name.
pub struct Users {
    pub own_path: &'static str,
    pub functions: &'static [Function],
    pub calls: &'static [Call],
    /// The types that contain the template's type, or have a method that returns it.
    pub holders: &'static [&'static str],
    /// Whether some code passes the template's type to a `Renderer`.
    pub has_renderer: bool,
}

pub struct Function {
    pub path: &'static str,
    /// The type whose `impl` it is in.
    pub owner: Option<&'static str>,
    /// Whether the function returns the page and has no branch that could return something else.
    pub always: bool,
}

/// A call that names the type in its arguments, and so may declare a route that serves it.
pub struct Call {
    pub file: &'static str,
    pub line: u32,
    pub column: u32,
    pub always: bool,
}

/// Finds out whether a link's target type is a typed path, by autoref specialization. Method resolution
/// prefers [`IsTypedPath`] if the type implements it, because that needs no extra `&`.
pub struct TypeOf<T>(PhantomData<T>);

impl<T> TypeOf<T> {
    pub fn pattern(_: fn(T) -> bool) -> Self {
        Self(PhantomData)
    }
}

pub trait IsTypedPath {
    fn __key(&self) -> Option<TypedKey>;
}

impl<P: TypedPath + 'static> IsTypedPath for TypeOf<P> {
    fn __key(&self) -> Option<TypedKey> {
        Some((Key::of::<P>(), type_name::<P>()))
    }
}

pub trait IsNotTypedPath {
    fn __key(&self) -> Option<TypedKey> {
        None
    }
}

impl<T> IsNotTypedPath for &TypeOf<T> {}

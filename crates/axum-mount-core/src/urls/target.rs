//! What a URL can be built to.

use std::{
    any::{TypeId, type_name},
    fmt::Display,
    marker::PhantomData,
};

use axum_extra::routing::TypedPath;
use compact_str::{CompactString, ToCompactString};
use serde::Serialize;
use smallvec::SmallVec;

use super::Urls;
use crate::base::UrlErrorKind;
use crate::{
    base::UrlError,
    site::{Param, Wanted},
};

/// Something to link or redirect to:
///
/// - the value of a [`TypedPath`] that a route was declared with, also with its
///   `with_query_params`;
/// - a route's name, as the current scope knows it (`"index"`) or from further out
///   (`"news.index"`);
/// - a path within the current mount, which starts with a slash (`"/about?tab=2"`);
/// - any of these, refined by the methods here.
///
/// `M` only keeps the implementations apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not something to link to",
    note = "use a `TypedPath` value, a route's name, or a path that starts with a slash"
)]
pub trait Target<M>: Sealed<M> {
    /// Fills in a capture, or overrides one that would carry over from the request.
    #[inline]
    fn param(&self, name: &str, value: impl Display) -> Link {
        let mut link = self.link();
        link.extras
            .params
            .push(Param { name: name.into(), value: Some(value.to_compact_string()) });
        link
    }

    /// Leaves out an [optional prefix](crate::App::optional_prefix) that would carry over.
    fn without(&self, name: &str) -> Link {
        let mut link = self.link();
        link.extras.params.push(Param { name: name.into(), value: None });
        link
    }

    /// Adds to the query string: a struct, a map or a list of pairs.
    fn query(&self, query: impl Serialize) -> Link {
        let mut link = self.link();
        let tail = link.extras.tail.get_or_insert_default();
        match serde_html_form::to_string(query) {
            Ok(more) => tail.query = join_queries(&tail.query, &more),
            Err(error) => {
                let error = UrlError::new(
                    UrlErrorKind::Serialization,
                    format!("cannot write the query string: {error}"),
                );
                tail.error = Some(error);
            }
        }
        link
    }

    /// Sets what follows the `#`.
    fn fragment(&self, fragment: impl Display) -> Link {
        let mut link = self.link();
        link.extras.tail.get_or_insert_default().fragment = Some(fragment.to_string());
        link
    }
}

pub trait Sealed<M> {
    fn link(&self) -> Link;
    fn write(&self, urls: &Urls, out: &mut String) -> Result<(), UrlError>;
}

/// A [`Target`] with parameters, a query or a fragment.
#[derive(Clone, Debug)]
#[must_use]
pub struct Link {
    text: CompactString,
    typed: Option<(TypeId, &'static str)>,
    extras: Extras,
}

impl Link {
    /// Any target as a `Link`, which can be stored.
    pub fn new<M>(target: impl Target<M>) -> Self {
        target.link()
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Extras {
    pub(super) params: SmallVec<[Param; 1]>,
    pub(super) tail: Option<Box<Tail>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tail {
    pub(super) query: String,
    pub(super) fragment: Option<String>,
    pub(super) error: Option<UrlError>,
}

pub(super) static NO_EXTRAS: Extras = Extras { params: SmallVec::new_const(), tail: None };

pub(super) fn join_queries(first: &str, second: &str) -> String {
    [first, if first.is_empty() || second.is_empty() { "" } else { "&" }, second].concat()
}

#[derive(Debug)]
pub enum Plain {}
#[derive(Debug)]
pub enum Typed {}
#[derive(Debug)]
pub struct Borrowed<M>(PhantomData<M>);

impl Target<Plain> for Link {}
impl Sealed<Plain> for Link {
    fn link(&self) -> Link {
        self.clone()
    }

    #[inline]
    fn write(&self, urls: &Urls, out: &mut String) -> Result<(), UrlError> {
        match self.typed {
            Some((id, name)) => {
                urls.write_route(out, Wanted::Type(id, name), Some(&self.text), &self.extras)
            }
            None => urls.write_text(out, &self.text, &self.extras),
        }
    }
}

macro_rules! text_targets {
    ($($text:ty),*) => {$(
        impl Target<Plain> for $text {}
        impl Sealed<Plain> for $text {
            #[inline]
            fn link(&self) -> Link {
                Link { text: CompactString::new(self), typed: None, extras: Extras::default() }
            }

            fn write(&self, urls: &Urls, out: &mut String) -> Result<(), UrlError> {
                urls.write_text(out, self, &NO_EXTRAS)
            }
        }
    )*};
}
text_targets!(str, String);

impl<P: TypedPath> Target<Typed> for P {}
impl<P: TypedPath> Sealed<Typed> for P {
    fn link(&self) -> Link {
        let typed = Some((typeid::of::<P>(), type_name::<P>()));
        Link { text: self.to_compact_string(), typed, extras: Extras::default() }
    }

    #[inline]
    fn write(&self, urls: &Urls, out: &mut String) -> Result<(), UrlError> {
        urls.write_route(
            out,
            Wanted::Type(typeid::of::<P>(), type_name::<P>()),
            Some(self),
            &NO_EXTRAS,
        )
    }
}

impl<M, T: Target<M> + ?Sized> Target<Borrowed<M>> for &T {}
impl<M, T: Target<M> + ?Sized> Sealed<Borrowed<M>> for &T {
    #[inline]
    fn link(&self) -> Link {
        T::link(self)
    }

    #[inline]
    fn write(&self, urls: &Urls, out: &mut String) -> Result<(), UrlError> {
        T::write(self, urls, out)
    }
}

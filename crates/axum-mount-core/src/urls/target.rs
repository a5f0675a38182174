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
/// - the page that is being served, as [`Link::this_page`];
/// - any of these, refined by the methods here.
///
/// `M` is a marker type that keeps the implementations from overlapping. It is always inferred.
///
/// ```
/// use axum_mount::prelude::*;
///
/// let mut app: App = App::new();
/// app.get("/posts/{id}", async || "a post").name("post");
/// let urls = app.resolve()?.urls();
///
/// let post = "post".param("id", 7);
/// assert_eq!(urls.url(&post)?, "/posts/7");
/// assert_eq!(urls.url(post.query([("page", 2)]).fragment("top"))?, "/posts/7?page=2#top");
/// assert_eq!(urls.url("/about")?, "/about");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
            Ok(more) if !tail.edits.is_empty() => tail.edits.push(QueryEdit::Add(more)),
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
///
/// ```
/// use axum_mount::{Link, prelude::*};
///
/// let urls = App::<()>::new().resolve()?.urls();
/// let link = Link::new("/posts?tag=a&page=2");
///
/// assert_eq!(urls.url(link.set_query("page", 3))?, "/posts?tag=a&page=3");
/// assert_eq!(urls.url(link.remove_query("tag"))?, "/posts?page=2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Link {
    text: CompactString,
    kind: Kind,
    extras: Extras,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    NameOrPath,
    Typed(TypeId, &'static str),
    ThisPage,
}

impl Link {
    /// Converts any target into a `Link`, which can be stored.
    pub fn new<M>(target: impl Target<M>) -> Self {
        target.link()
    }

    /// The page that is being served, with its query. Templates get it from `view.this_page()`.
    ///
    /// Change it with [`set_query`](Self::set_query), [`remove_query`](Self::remove_query),
    /// [`param`](Target::param) or [`without`](Target::without).
    ///
    /// ```
    /// use axum_mount::{Link, prelude::*, testing::Client};
    ///
    /// #[tokio::main]
    /// async fn main() -> Result<(), axum_mount::BuildError> {
    ///     let mut app: App = App::new();
    ///     app.get("/posts", async |urls: Urls| urls.url(Link::this_page().set_query("page", 3)));
    ///
    ///     let next = Client::new(app.build()?).get("/posts?page=2&tag=a&tag=b").await;
    ///     assert_eq!(next.text(), "/posts?page=3&tag=a&tag=b");
    ///     Ok(())
    /// }
    /// ```
    pub fn this_page() -> Self {
        Self { text: CompactString::default(), kind: Kind::ThisPage, extras: Extras::default() }
    }

    /// Makes `value` the only value of `name` in the query. The rest of the query stays as it is.
    pub fn set_query(&self, name: &str, value: impl Display) -> Self {
        self.with_edit(name, Some(value.to_string()))
    }

    /// Removes every value of `name` from the query.
    pub fn remove_query(&self, name: &str) -> Self {
        self.with_edit(name, None)
    }

    fn with_edit(&self, name: &str, value: Option<String>) -> Self {
        let mut link = self.clone();
        link.extras.tail.get_or_insert_default().edits.push(QueryEdit::Set(name.into(), value));
        link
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
    /// Applied to the whole query, in order.
    pub(super) edits: Vec<QueryEdit>,
    pub(super) fragment: Option<String>,
    pub(super) error: Option<UrlError>,
}

#[derive(Clone, Debug)]
pub(super) enum QueryEdit {
    /// Sets a parameter to a single value, or removes it if the value is `None`.
    Set(String, Option<String>),
    /// Pairs that are encoded already.
    Add(String),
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
        match self.kind {
            Kind::ThisPage => urls.write_this_page(out, &self.extras),
            Kind::Typed(id, name) => {
                urls.write_route(out, Wanted::Type(id, name), Some(&self.text), &self.extras)
            }
            Kind::NameOrPath => urls.write_text(out, &self.text, &self.extras),
        }
    }
}

macro_rules! text_targets {
    ($($text:ty),*) => {$(
        impl Target<Plain> for $text {}
        impl Sealed<Plain> for $text {
            #[inline]
            fn link(&self) -> Link {
                Link { text: CompactString::new(self), kind: Kind::NameOrPath, extras: Extras::default() }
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
        let kind = Kind::Typed(typeid::of::<P>(), type_name::<P>());
        Link { text: self.to_compact_string(), kind, extras: Extras::default() }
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

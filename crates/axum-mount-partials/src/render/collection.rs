//! Rendering a partial for each item.

use std::{
    fmt::{self, Write},
    marker::PhantomData,
};

use askama::{FastWritable, Values, filters::Safe};

use crate::{render::Content, render::Partial, render::View};

/// A partial's position in its collection. The template reads it as `iteration`. A partial that is
/// rendered alone counts as a collection of one item.
///
/// ```
/// # use axum_mount::{Renderer, prelude::*};
/// #[derive(Partial)]
/// #[partial(source = "{{ iteration.counter }}/{{ iteration.size }}{% if iteration.last %}.{% endif %}")]
/// struct Step;
///
/// #[derive(Page)]
/// #[page(source = "{{ view.partials(steps) }}")]
/// struct Guide { steps: Vec<Step> }
///
/// assert_eq!(Renderer::new().page(&Guide { steps: vec![Step, Step] })?, "1/2\n2/2.");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Iteration {
    /// Counts from 0.
    pub index: usize,
    /// Counts from 1.
    pub counter: usize,
    /// The number of items.
    pub size: usize,
    /// Whether this is the first item.
    pub first: bool,
    /// Whether this is the last item.
    pub last: bool,
}

impl Iteration {
    #[doc(hidden)]
    pub const ALONE: Self = Self::new(0, 1);

    const fn new(index: usize, size: usize) -> Self {
        Self { index, counter: index + 1, size, first: index == 0, last: index + 1 == size }
    }
}

impl View {
    /// Renders each item's partial, with a newline between the items. See [`CollectionOptions`] for the
    /// options and an example.
    ///
    /// `items` is a slice, a `Vec`, an `Option`, or anything else that can be iterated and cloned.
    /// An iterator that does not know its length is first counted on a clone.
    pub fn partials<M, C: Items<M, Item: Partial>>(
        &self,
        items: C,
    ) -> Safe<Collection<'_, C::Iter, ()>> {
        self.partials_with(items, &())
    }

    /// Like [`partials`](Self::partials), with `locals` shared by all the items.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Partial)]
    /// #[partial(locals = str, source = "{{ amount }} {{ locals }}")]
    /// struct Price { amount: u32 }
    ///
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.partials_with(prices, "EUR") }}"#)]
    /// struct List { prices: Vec<Price> }
    ///
    /// let list = List { prices: vec![Price { amount: 5 }, Price { amount: 8 }] };
    /// assert_eq!(Renderer::new().page(&list)?, "5 EUR\n8 EUR");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn partials_with<'a, M, C: Items<M, Item: Partial<L>>, L: ?Sized>(
        &'a self,
        items: C,
        locals: &'a L,
    ) -> Safe<Collection<'a, C::Iter, L>> {
        Safe(Collection {
            view: self,
            items: items.items(),
            locals,
            separator: None,
            if_empty: None,
            wrapper: None,
        })
    }
}

/// Options that a template chains after [`View::partials`].
///
/// ```
/// # use axum_mount::{Renderer, prelude::*};
/// # #[derive(Partial)]
/// # #[partial(source = "{{ name }}")]
/// # struct Tag { name: &'static str }
/// #[derive(Partial)]
/// #[partial(source = "<b>{{ view.content() }}</b>")]
/// struct Bold;
///
/// #[derive(Page)]
/// #[page(source = r#"{{ view.partials(tags).separator(", ").wrap(Bold).if_empty("No tags.") }}"#)]
/// struct Post { tags: Vec<Tag> }
///
/// let tags = vec![Tag { name: "sea" }, Tag { name: "war" }];
/// assert_eq!(Renderer::new().page(&Post { tags })?, "<b>sea</b>, <b>war</b>");
/// assert_eq!(Renderer::new().page(&Post { tags: vec![] })?, "No tags.");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait CollectionOptions<'a>: Sealed {
    /// Sets what is printed between items, in place of a newline: text, or `view.partial(..)`. See
    /// [`CollectionOptions`] for an example.
    #[must_use]
    fn separator(self, separator: impl Content + 'a) -> Self;

    /// Sets what is printed if there are no items. See [`CollectionOptions`] for an example.
    #[must_use]
    fn if_empty(self, fallback: impl Content + 'a) -> Self;

    /// Wraps each item in a partial. The wrapper prints the item with [`View::content`], and sees the
    /// item's `iteration`. See [`CollectionOptions`] for an example.
    #[must_use]
    fn wrap(self, wrapper: impl Partial + 'a) -> Self;
}

pub trait Sealed {}
impl<I, L: ?Sized> Sealed for Safe<Collection<'_, I, L>> {}

impl<'a, I, L: ?Sized> CollectionOptions<'a> for Safe<Collection<'a, I, L>> {
    fn separator(self, separator: impl Content + 'a) -> Self {
        Safe(Collection { separator: Some(Box::new(separator)), ..self.0 })
    }

    fn if_empty(self, fallback: impl Content + 'a) -> Self {
        Safe(Collection { if_empty: Some(Box::new(fallback)), ..self.0 })
    }

    fn wrap(self, wrapper: impl Partial + 'a) -> Self {
        Safe(Collection { wrapper: Some(Box::new(wrapper)), ..self.0 })
    }
}

#[expect(missing_debug_implementations, reason = "users cannot name it")]
pub struct Collection<'a, I, L: ?Sized> {
    view: &'a View,
    items: I,
    locals: &'a L,
    separator: Option<Box<dyn Content + 'a>>,
    if_empty: Option<Box<dyn Content + 'a>>,
    wrapper: Option<Box<dyn Partial + 'a>>,
}

impl<I: Iterator<Item: Partial<L>> + Clone, L: ?Sized> FastWritable for Collection<'_, I, L> {
    fn write_into(&self, out: &mut dyn Write, _: &dyn Values) -> askama::Result<()> {
        let Self { view, locals, .. } = *self;
        let size = match self.items.size_hint() {
            (least, Some(most)) if least == most => least,
            _ => self.items.clone().count(),
        };
        if let (0, Some(fallback)) = (size, &self.if_empty) {
            return fallback.write_html(out);
        }
        for (index, item) in self.items.clone().enumerate() {
            match &self.separator {
                _ if index == 0 => {}
                Some(separator) => separator.write_html(out)?,
                None => out.write_char('\n')?,
            }
            match &self.wrapper {
                // Build the `Iteration` directly in the argument. Copying it from a variable would stall
                // the CPU on the stores that have just written it.
                None => item.__render(view, Iteration::new(index, size), locals, out)?,
                Some(wrapper) => {
                    let (iteration, mut inner) = (Iteration::new(index, size), String::new());
                    item.__render(view, iteration, locals, &mut inner)?;
                    view.around(inner.into(), Vec::new(), || {
                        wrapper.__render(view, iteration, &(), out)
                    })?;
                }
            }
        }
        Ok(())
    }
}

impl<I: Iterator<Item: Partial<L>> + Clone, L: ?Sized> fmt::Display for Collection<'_, I, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_into(f, self.view).map_err(|error| self.view.keep_cause(error))
    }
}

/// A collection behind any number of references. Askama borrows an argument even if the argument is
/// already a reference. The marker `M` keeps the two implementations from overlapping.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a collection",
    note = "pass a slice, a `Vec`, an `Option`, or an iterator that is `Clone`; for one value use `view.partial`"
)]
pub trait Items<M> {
    type Item;
    type Iter: Iterator<Item = Self::Item> + Clone;

    fn items(self) -> Self::Iter;
}

#[derive(Debug)]
pub struct Borrowed<M>(PhantomData<M>);

impl<C: IntoIterator<IntoIter: Clone>> Items<()> for C {
    type Item = C::Item;
    type Iter = C::IntoIter;

    fn items(self) -> C::IntoIter {
        self.into_iter()
    }
}

impl<'a, M, C: ?Sized> Items<Borrowed<M>> for &&'a C
where
    &'a C: Items<M>,
{
    type Item = <&'a C as Items<M>>::Item;
    type Iter = <&'a C as Items<M>>::Iter;

    fn items(self) -> Self::Iter {
        <&'a C as Items<M>>::items(*self)
    }
}

//! Rendering a partial for each item.

use std::{
    fmt::{self, Write},
    marker::PhantomData,
};

use askama::{FastWritable, Values, filters::Safe};

use crate::{render::Content, render::Partial, render::View};

/// A partial's place in its collection, which its template knows as `iteration`. A partial that is
/// rendered alone is the only item of one.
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
    /// Renders each item's partial, with a newline between them; [`CollectionOptions`] has more.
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

/// Options that a template chains after [`View::partials`]:
///
/// ```jinja
/// {{ view.partials(posts).separator(view.partial(Divider)).wrap(Card).if_empty("No posts yet.") }}
/// ```
pub trait CollectionOptions<'a>: Sealed {
    /// What goes between items, in place of a newline: text, or a spacer partial.
    #[must_use]
    fn separator(self, separator: impl Content + 'a) -> Self;

    /// What is shown if there are no items.
    #[must_use]
    fn if_empty(self, fallback: impl Content + 'a) -> Self;

    /// A partial to put around each item. It shows the item with [`View::content`], and sees the
    /// item's `iteration`.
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
                // Built at the call, where the partial reads it, since a copy would stall on the stores.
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

/// Something to iterate, behind any number of references: Askama borrows an argument even if it is
/// a reference already. `M` keeps the two cases apart.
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

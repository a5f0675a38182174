//! Partials, and rendering one.

use std::{fmt::Write, rc::Rc, sync::Arc};

use askama::filters::Safe;

use crate::{
    render::Iteration,
    render::View,
    render::content::{Html, html},
};

/// A value with a template of its own, which other templates render in place.
///
/// ```
/// use axum_mount::{Renderer, prelude::*};
///
/// #[derive(Partial)]
/// #[partial(source = "<li>{{ iteration.counter }}. {{ line_item.name }}</li>")]
/// struct LineItem {
///     name: &'static str,
/// }
///
/// #[derive(Page)]
/// #[page(source = "<ul>{{ view.partials(items) }}</ul>")]
/// struct Cart {
///     items: Vec<LineItem>,
/// }
///
/// let cart = Cart { items: vec![LineItem { name: "Tea" }, LineItem { name: "<Jam>" }] };
/// assert_eq!(Renderer::new().page(&cart)?, "<ul><li>1. Tea</li>\n<li>2. &#60;Jam&#62;</li></ul>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The template sees the value's fields and methods, the value itself as a local named after the
/// partial, [`view`](View) and [`iteration`](Iteration).
///
/// | `#[partial(..)]` | Meaning |
/// |---|---|
/// | nothing | The type names the template: `LineItem` is `_line_item.html`. |
/// | `name = "shop/card"` | The template is `shop/_card.html`, and the local is `card`. |
/// | `path = ".."`, `source = ".."` | The template's exact path, or its text. |
/// | `local = "item"` | Another name for the local. |
/// | `locals = Type` | The template also sees `locals`, which its caller must pass. |
/// | `replaces = Type` | See [`replace`](crate::ConfigureViews::replace). |
///
/// In a tuple struct of one field, the local is that field: `struct Row<'a>(&'a Post)` gives `Post`
/// a second partial, or a first if it is another crate's. An enum whose variants each wrap a partial
/// renders as that partial, and a type that derives Askama's `Template` as that template. `None`
/// renders as nothing. Partials may nest 128 deep; deeper is a render error.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a partial that takes the locals `{Locals}`",
    note = "derive `Partial` for it; if it declares `locals`, pass them with `partial_with` or `partials_with`"
)]
pub trait Partial<Locals: ?Sized = ()> {
    #[doc(hidden)]
    fn __render(
        &self,
        view: &View,
        iteration: Iteration,
        locals: &Locals,
        out: &mut dyn Write,
    ) -> askama::Result<()>;
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<L: ?Sized, P: Partial<L> + ?Sized> Partial<L> for $pointer {
            #[inline]
            fn __render(&self, view: &View, iteration: Iteration, locals: &L, out: &mut dyn Write) -> askama::Result<()> {
                P::__render(self, view, iteration, locals, out)
            }
        }
    )*};
}
pointers!(&P, Box<P>, Rc<P>, Arc<P>);

#[diagnostic::do_not_recommend]
impl<L: ?Sized, P: Partial<L>> Partial<L> for Option<P> {
    fn __render(
        &self,
        view: &View,
        iteration: Iteration,
        locals: &L,
        out: &mut dyn Write,
    ) -> askama::Result<()> {
        self.iter().try_for_each(|partial| partial.__render(view, iteration, locals, out))
    }
}

/// A partial together with its `locals`. Use it where a partial without locals is expected: in `Updates`,
/// a `Fragment` or `view::wrap`.
///
/// ```
/// use axum_mount::{Renderer, WithLocals, prelude::*};
///
/// #[derive(Partial)]
/// #[partial(locals = bool, source = "{% if locals %}new{% endif %} row")]
/// struct Row;
///
/// assert_eq!(Renderer::new().partial(WithLocals(Row, true))?, "new row");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct WithLocals<P, L>(pub P, pub L);

#[diagnostic::do_not_recommend]
impl<P: Partial<L>, L> Partial for WithLocals<P, L> {
    fn __render(
        &self,
        view: &View,
        iteration: Iteration,
        (): &(),
        out: &mut dyn Write,
    ) -> askama::Result<()> {
        self.0.__render(view, iteration, &self.1, out)
    }
}

/// One of a page's Askama blocks.
#[derive(Debug)]
pub struct Block<F>(pub F);

#[diagnostic::do_not_recommend]
impl<F: Fn(&View, &mut dyn Write) -> askama::Result<()>> Partial for Block<F> {
    fn __render(
        &self,
        view: &View,
        _: Iteration,
        (): &(),
        out: &mut dyn Write,
    ) -> askama::Result<()> {
        self.0(view, out)
    }
}

impl View {
    /// Renders a partial in place.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Partial)]
    /// #[partial(source = "<b>{{ name }}</b>")]
    /// struct Badge { name: &'static str }
    ///
    /// #[derive(Page)]
    /// #[page(source = "<p>{{ view.partial(badge) }}</p>")]
    /// struct Profile { badge: Badge }
    ///
    /// assert_eq!(Renderer::new().page(&Profile { badge: Badge { name: "New" } })?, "<p><b>New</b></p>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn partial(&self, partial: impl Partial) -> Safe<impl Html> {
        self.partial_with(partial, &())
    }

    /// Renders a partial that declares `locals`.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Partial)]
    /// #[partial(locals = str, source = "{{ amount }} {{ locals }}")]
    /// struct Price { amount: u32 }
    ///
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.partial_with(price, "EUR") }}"#)]
    /// struct Product { price: Price }
    ///
    /// assert_eq!(Renderer::new().page(&Product { price: Price { amount: 5 } })?, "5 EUR");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn partial_with<L: ?Sized>(&self, partial: impl Partial<L>, locals: &L) -> Safe<impl Html> {
        html(self, move |out| partial.__render(self, Iteration::ALONE, locals, out))
    }
}

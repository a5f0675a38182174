//! Replacing a module's template with a template of the host.

use std::{fmt::Write, marker::PhantomData};

use axum_mount_core::internal::{Precedence, Rule, ScopeAccess};

use crate::{render::Iteration, render::View};

type Render<T, L> = fn(&T, &View, Iteration, &L, &mut dyn Write) -> askama::Result<()>;

/// The trait that a derive implements for `replaces = ..`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` replaces nothing",
    note = "derive `Page` or `Partial` for it, with `replaces = TheOriginal`"
)]
pub trait Replacement {
    /// The original.
    type Replaces: Replaceable<Self::Role>;
    /// [`AsPage`], or the type of a partial's locals. It is needed because one type may be both a page
    /// and several partials.
    type Role: ?Sized + 'static;
    /// The locals.
    type Locals: ?Sized + 'static;

    /// Renders the original's data.
    fn __render(
        this: &Self::Replaces,
        view: &View,
        iteration: Iteration,
        locals: &Self::Locals,
        out: &mut dyn Write,
    ) -> askama::Result<()>;
}

/// A page or a partial that can be replaced. It looks up its replacement when it is rendered.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be replaced in this way",
    note = "a page replaces a page, and a partial one with the same `locals`; neither may have lifetime or type parameters"
)]
pub trait Replaceable<Role: ?Sized>: 'static {}

/// The role of a page.
#[derive(Debug)]
pub enum AsPage {}

/// Marks a scope that has replacements. In other scopes, partials skip the lookup.
pub(crate) struct AnyReplacements;

struct Replaced<T, Role: ?Sized, L: ?Sized>(Render<T, L>, PhantomData<fn(&Role)>);

pub(crate) fn rule<R: Replacement>() -> Rule {
    Rule::constant(
        Precedence::Set,
        Replaced::<R::Replaces, R::Role, R::Locals>(R::__render, PhantomData),
    )
}

/// The replacement for a `T` in the scope that serves the request.
#[inline]
pub fn replacement<T: 'static, Role: ?Sized + 'static, L: ?Sized + 'static>(
    view: &View,
) -> Option<Render<T, L>> {
    let urls = view.urls.as_ref().filter(|_| view.has_replacements)?;
    urls.value::<Replaced<T, Role, L>>().map(|replaced| replaced.0)
}

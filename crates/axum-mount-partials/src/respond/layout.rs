//! Layouts, and wrapping a page in the layouts of its scope.

use std::{fmt::Write, sync::Arc};

use axum::{
    extract::FromRequestParts,
    http::request::Parts,
    response::{IntoResponse, Response},
};
use axum_mount_controller::internal::{Function, erase};
use axum_mount_core::{
    Error,
    internal::{Asked, Context, Erased, Precedence, Reads, Rule, ScopeAccess, ViewpointId},
};

use crate::{
    base::Dialect,
    render::View,
    respond::frame::document_for_frame,
    respond::page::{Draft, Kind, SizeHint},
};

/// A template that wraps pages. It prints the page with [`view.content()`](View::content).
///
/// A layout has its own data, which an async function of extractors loads. The function runs only when a
/// page is put in the layout:
///
/// ```
/// use axum_mount::{prelude::*, testing::Client};
/// # #[derive(Page)]
/// # #[page(source = "Hello")]
/// # struct Hello;
/// # futures_util::FutureExt::now_or_never(async {
///
/// struct SiteName(&'static str);
///
/// #[derive(Layout)]
/// #[layout(source = "<title>{{ view.title(name) }}</title><main>{{ view.content() }}</main>")]
/// struct Site {
///     name: &'static str,
/// }
///
/// async fn site(Setting(name): Setting<SiteName>) -> Site {
///     Site { name: name.0 }
/// }
///
/// let mut app = App::new();
/// app.set(SiteName("Acme")).layout(site).get("/", async || Hello);
/// assert_eq!(Client::new(app.build()?).get("/").await.text(), "<title>Acme</title><main>Hello</main>");
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
/// ```
///
/// `#[layout(..)]` takes `path` or `source`. By default, the template of `Site` is `layouts/site.html`.
///
/// A request from htmx or a Turbo frame gets the page without its layouts. An htmx request does get the
/// layouts if it is boosted, restores history, or has `HX-Request-Type: full`. Responses list the headers
/// that decide this in `Vary`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a layout",
    note = "derive `Layout` for it"
)]
pub trait Layout {
    #[doc(hidden)]
    fn __render(&self, view: &View, out: &mut dyn Write) -> askama::Result<()>;

    #[doc(hidden)]
    fn __size(&self) -> &'static SizeHint;
}

type Loaded = Result<Box<dyn Layout + Send>, Response>;
type Load = dyn Erased<Loaded>;

/// A layout, or a `Result` of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a layout",
    note = "return a type that derives `Layout`, or a `Result` of one"
)]
pub trait IntoLayout {
    /// The layout itself.
    type Layout;

    fn into_layout(self) -> Loaded;
}

impl<L: Layout + Send + 'static> IntoLayout for L {
    type Layout = L;

    fn into_layout(self) -> Loaded {
        Ok(Box::new(self))
    }
}

impl<L: IntoLayout, E> IntoLayout for Result<L, E>
where
    Result<(), E>: IntoResponse,
{
    type Layout = L::Layout;

    fn into_layout(self) -> Loaded {
        self.map_err(|refusal| Err::<(), E>(refusal).into_response())?.into_layout()
    }
}

/// Where a layout was declared, how it is loaded, and the name of its type.
type Declared = (ViewpointId, Arc<Load>, &'static str);

/// A scope's layouts, outermost first.
#[derive(Clone, Default)]
pub(crate) struct Layouts(Vec<Declared>);

impl Layouts {
    /// The layouts for this request. If a guard rejected the request, these are the layouts of the
    /// guard's scope, so that the response reveals nothing from the scopes behind the guard.
    pub(crate) fn of(context: &Context) -> &[Declared] {
        context.reached_value::<Self>().map_or(&[], |layouts| &layouts.0)
    }

    pub(crate) fn types(&self) -> impl Iterator<Item = (ViewpointId, &'static str)> {
        self.0.iter().map(|&(viewpoint, _, name)| (viewpoint, name))
    }

    /// An `Update` goes inside the inherited layouts, and a `Set` replaces them.
    pub(crate) fn rule<S, T, L: IntoLayout>(
        precedence: Precedence,
        load: impl Function<T, Output = L>,
    ) -> Rule
    where
        S: Sync + 'static,
        T: FromRequestParts<S> + Send + 'static,
    {
        let (name, load) = erased::<S, T, L>(load);
        Rule::new(precedence, move |resolver, outer: Option<&Self>| {
            let mut layouts = outer.cloned().unwrap_or_default();
            layouts.0.push((resolver.viewpoint(), load.clone(), name));
            Ok(layouts)
        })
        .runs_late(reads::<T>())
    }
}

/// The value of a scope whose pages keep their layouts when a Turbo frame asks for them.
pub(crate) struct WholePagesForFrames;

/// The one layout that a scope has for fragments.
#[derive(Clone)]
pub(crate) struct FragmentLayout(pub(crate) Layouts);

impl FragmentLayout {
    pub(crate) fn of(context: &Context) -> &[Declared] {
        context.reached_value::<Self>().map_or(&[], |Self(layouts)| &layouts.0)
    }

    pub(crate) fn rule<S, T, L: IntoLayout>(load: impl Function<T, Output = L>) -> Rule
    where
        S: Sync + 'static,
        T: FromRequestParts<S> + Send + 'static,
    {
        let (name, load) = erased::<S, T, L>(load);
        Rule::new(Precedence::Set, move |resolver, _| {
            Ok(Self(Layouts(vec![(resolver.viewpoint(), load.clone(), name)])))
        })
        .runs_late(reads::<T>())
    }
}

fn erased<S, T, L: IntoLayout>(load: impl Function<T, Output = L>) -> (&'static str, Arc<Load>)
where
    S: Sync + 'static,
    T: FromRequestParts<S> + Send + 'static,
{
    (
        std::any::type_name::<L::Layout>(),
        erase::<S, T, _, _>(load, |layout, _| layout?.into_layout()),
    )
}

fn reads<T>() -> Reads {
    Reads::of::<T>() | Reads::FRAGMENT_HEADERS
}

/// A failure to load or render one of a page's layouts.
pub(crate) struct Failure {
    pub(crate) response: Response,
    /// If a layout failed to load: the page, wrapped in the layouts inside that layout. Otherwise empty.
    pub(crate) so_far: String,
}

pub(crate) async fn in_layouts(
    context: &Context,
    parts: &mut Parts,
    mut draft: Draft,
) -> Result<String, Box<Failure>> {
    let failed =
        |error| Failure { response: Error::from(error).into_response(), so_far: String::new() };
    let layouts = match (draft.kind, Asked::by(&parts.headers)) {
        (Kind::Page, Asked::Whole) => Layouts::of(context),
        (Kind::Page, Asked::Frame) if context.reached_value::<WholePagesForFrames>().is_some() => {
            Layouts::of(context)
        }
        (Kind::Page, Asked::Frame) => {
            draft = document_for_frame(draft);
            &[]
        }
        (Kind::Partial, Asked::Whole | Asked::Frame) => &[],
        (Kind::Page | Kind::Partial, Asked::Fragment) => {
            draft.gathered.dialect = Some(Dialect::of_htmx(&parts.headers));
            FragmentLayout::of(context)
        }
        (Kind::Updates(dialect), _) => {
            draft.gathered.dialect = Some(dialect);
            FragmentLayout::of(context)
        }
    };
    let is_to_empty = draft.gathered.dialect == Some(Dialect::Htmx4)
        && !matches!(draft.kind, Kind::Updates(_))
        && draft.html.trim_start().is_empty();
    for (depth, (viewpoint, load, _)) in layouts.iter().enumerate().rev() {
        let layout = match context.call_from(*viewpoint, &**load, parts).await {
            Ok(layout) => layout,
            Err(response) => {
                return Err(Failure { response, so_far: draft.finish().map_err(failed)? }.into());
            }
        };
        context.load_view_values(parts).await;
        let urls = context.urls().seen_from(*viewpoint);
        draft = draft.inside(&*layout, depth, Some(urls)).map_err(failed)?;
    }
    let mut html = draft.finish().map_err(failed)?;
    // htmx 4 does not swap the target if a response has only updates for other elements. An empty
    // `<template>` makes htmx clear the target.
    if is_to_empty && html.contains("<hx-partial") {
        html.push_str("<template></template>");
    }
    Ok(html)
}

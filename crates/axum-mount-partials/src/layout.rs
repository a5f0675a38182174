//! Layouts, and putting a response's page into its scope's.

use std::{fmt::Write, sync::Arc};

use axum::{
    extract::FromRequestParts,
    http::{HeaderMap, HeaderName, header, request::Parts},
    response::{IntoResponse, Response},
};
use axum_mount_controller::internal::{Function, erase};
use axum_mount_core::{
    Error,
    internal::{Context, Dresser, Erased, OriginId, Precedence, Rule, ScopeAccess, add_vary},
};

use crate::{
    View,
    page::{Draft, SizeHint},
};

/// A template that goes around pages, and shows one with [`view.content()`](View::content).
///
/// It has data of its own, which an async function of extractors loads when, and only when, a page
/// is put in it:
///
/// ```
/// use axum_mount::prelude::*;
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
/// let base: BaseController = BaseController::new().set(SiteName("Acme")).layout(site);
/// ```
///
/// `#[layout(..)]` takes `path` or `source`; by default `Site` is `layouts/site.html`.
///
/// A request from htmx or a Turbo frame gets the page alone, unless it is boosted or restores
/// history. Responses name the headers that decide this in `Vary`.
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
    fn into_layout(self) -> Loaded;
}

impl<L: Layout + Send + 'static> IntoLayout for L {
    fn into_layout(self) -> Loaded {
        Ok(Box::new(self))
    }
}

impl<L: IntoLayout, E: IntoResponse> IntoLayout for Result<L, E> {
    fn into_layout(self) -> Loaded {
        self.map_err(E::into_response)?.into_layout()
    }
}

/// A scope's layouts, outermost first.
#[derive(Clone, Default)]
pub(crate) struct Layouts(Vec<(OriginId, Arc<Load>)>);

impl Layouts {
    /// After a halt these are the halting scope's, so that a guard shows nothing of what it guards.
    pub(crate) fn of(context: &Context) -> &[(OriginId, Arc<Load>)] {
        context.reached_value::<Self>().map_or(&[], |layouts| &layouts.0)
    }

    /// An `Update` goes inside the inherited layouts, and a `Set` replaces them.
    pub(crate) fn rule<S, T>(
        precedence: Precedence,
        load: impl Function<T, Output: IntoLayout>,
    ) -> Rule
    where
        S: Sync + 'static,
        T: FromRequestParts<S> + Send + 'static,
    {
        let load = erase::<S, T, _, _>(load, |layout, _| layout.into_layout());
        Rule::new(precedence, move |resolver, outer: Option<&Self>| {
            let mut layouts = outer.cloned().unwrap_or_default();
            layouts.0.push((resolver.origin(), load.clone()));
            Ok(layouts)
        })
    }
}

pub(crate) const DRESSER: Dresser =
    Dresser(|context, parts, response| Box::pin(dress(context, parts, response)));

const FRAGMENT_HEADERS: [&str; 4] =
    ["hx-request", "hx-boosted", "hx-history-restore-request", "turbo-frame"];

fn wants_fragment(headers: &HeaderMap) -> bool {
    let [htmx, boosted, restoring, frame] = FRAGMENT_HEADERS.map(|name| headers.get(name));
    let [htmx, boosted, restoring] =
        [htmx, boosted, restoring].map(|value| value.is_some_and(|value| value == "true"));
    (htmx && !boosted && !restoring) || frame.is_some()
}

async fn dress(context: &Context, parts: &mut Parts, mut response: Response) -> Response {
    let Some(draft) = response.extensions_mut().remove::<Draft>() else { return response };
    *response.body_mut() = Default::default();
    match in_layouts(context, parts, draft).await {
        Ok(html) => *response.body_mut() = html.into(),
        Err(mut failure) => {
            failure.extensions_mut().remove::<Draft>();
            return failure;
        }
    }
    let headers = response.headers_mut();
    // A mounted plain router may have described the bare page by now.
    for stale in [header::CONTENT_LENGTH, header::CONTENT_ENCODING] {
        headers.remove(stale);
    }
    for name in FRAGMENT_HEADERS {
        add_vary(headers, HeaderName::from_static(name));
    }
    response
}

async fn in_layouts(
    context: &Context,
    parts: &mut Parts,
    mut draft: Draft,
) -> Result<String, Response> {
    let failed = |error| Error::from(error).into_response();
    let layouts = if wants_fragment(&parts.headers) { &[] } else { Layouts::of(context) };
    for (depth, (origin, load)) in layouts.iter().enumerate().rev() {
        let layout = context.call_from(*origin, &**load, parts).await?;
        let urls = context.urls().seen_from(*origin);
        draft = draft.inside(&*layout, depth, Some(urls)).map_err(failed)?;
    }
    draft.finish().map_err(failed)
}

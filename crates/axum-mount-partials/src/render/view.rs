//! The state of one render.

use std::{
    any::Any,
    cell::{Cell, OnceCell, RefCell},
    fmt::{self, Write},
    sync::Arc,
};

use askama::{Template, Values, filters::Safe};
use axum_mount_controller::internal::ViewValue;
use axum_mount_core::{Urls, internal::ScopeAccess};

use crate::{
    base::failure,
    base::{TemplateFile, Tier},
    render::Rendered,
    render::content::{Html, html},
    render::failure::Running,
    render::replace::AnyReplacements,
    render::slots::Slots,
};

/// The maximum nesting of partials. It allows long comment threads, and fits a 2 MiB stack in a debug
/// build.
const MAX_DEPTH: usize = 128;
const VALUE_KEY: &str = "axum_mount::view";

/// The `view` variable of every page, partial and layout.
///
/// Methods that return HTML need neither `|safe` nor `?`. Other methods that can fail return a `Result`,
/// so write `?` after them. If a method fails, the response is a 500 whose error holds the cause.
///
/// To fill a slot or a wrapping partial with a block of markup, use Askama's `{% filter %}` block:
///
/// ```
/// use axum_mount::{Renderer, prelude::*};
///
/// #[derive(Page)]
/// #[page(source = r#"{% filter view::content_for("head") %}<meta name="robots">{% endfilter %}Hello"#)]
/// struct Home;
///
/// #[derive(Layout)]
/// #[layout(source = r#"<head>{{ view.slot("head") }}</head>{{ view.content() }}"#)]
/// struct Site;
///
/// assert_eq!(Renderer::new().layout(&Site).page(&Home)?, r#"<head><meta name="robots"></head>Hello"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// `view::content_for_once` and `view::replace_content` work in the same way. For `view::wrap`, see
/// [`part`](Self::part).
pub struct View {
    pub(crate) urls: Option<Urls>,
    pub(crate) gathered: RefCell<Gathered>,
    pub(crate) has_replacements: bool,
    /// A buffer that is reused to build each link.
    pub(crate) spare: Cell<String>,
    tier: Tier,
    depth: Cell<usize>,
    /// The template that was entered last, so that a collection records its template once and not for
    /// each item.
    last: Cell<Option<&'static TemplateFile>>,
    /// The content and the parts that the current layout or wrapping partial wraps.
    wrapped: RefCell<Option<(Arc<String>, Parts)>>,
    /// The parts so far of the `view::wrap` block that is being rendered.
    pub(crate) given_parts: RefCell<Option<Parts>>,
    /// The request values, once a template has asked for one.
    pub(crate) values: OnceCell<Vec<ViewValue>>,
    /// The cause of a failure that had to pass through `Display`, which cannot carry one.
    lost_cause: Cell<Option<askama::Error>>,
}

/// The name and the markup of each part that a wrapping partial is given.
pub(crate) type Parts = Vec<(String, String)>;

/// The state that a page's render passes on to its layouts.
#[derive(Clone, Default)]
pub(crate) struct Gathered {
    /// The request values that a `Renderer` was given.
    pub(crate) given: Vec<ViewValue>,
    pub(crate) slots: Slots,
    pub(crate) rendered: Rendered,
    /// How many times each form has been opened.
    #[cfg(feature = "forms")]
    pub(crate) forms: std::collections::BTreeMap<String, usize>,
    /// Set for a fragment layout.
    pub(crate) dialect: Option<crate::base::Dialect>,
}

impl View {
    pub(crate) fn new(urls: Option<Urls>, tier: Tier, gathered: Gathered) -> Self {
        let has_replacements =
            urls.as_ref().is_some_and(|urls| urls.value::<AnyReplacements>().is_some());
        let (spare, depth, last, wrapped, given_parts, values, lost_cause) = Default::default();
        Self {
            urls,
            gathered: RefCell::new(gathered),
            has_replacements,
            spare,
            tier,
            depth,
            last,
            wrapped,
            given_parts,
            values,
            lost_cause,
        }
    }

    /// In a layout, prints the page. In a wrapping partial, prints the wrapped content. See [`View`] and
    /// [`part`](Self::part) for examples.
    pub fn content(&self) -> Safe<impl Html> {
        html(self, |out| {
            let content = self.wrapped.borrow().as_ref().map(|(content, _)| content.clone());
            let content = content
                .ok_or_else(|| failure("`view.content()` is for layouts and wrapping partials"))?;
            Ok(out.write_str(&content)?)
        })
    }

    /// In a wrapping partial, prints the named part that the caller provided, or nothing. Unlike a slot,
    /// a part belongs to one use of the partial.
    ///
    /// ```
    /// use axum_mount::{Renderer, prelude::*};
    ///
    /// #[derive(Partial)]
    /// #[partial(source = r#"<div>{{ view.content() }}<footer>{{ view.part("footer") }}</footer></div>"#)]
    /// struct Card;
    ///
    /// #[derive(Page)]
    /// #[page(source = r#"{% filter view::wrap(Card) -%}
    ///   Body{% filter view::part("footer") %}<b>End</b>{% endfilter %}
    /// {%- endfilter %}"#)]
    /// struct Home;
    ///
    /// assert_eq!(Renderer::new().page(&Home)?, "<div>Body<footer><b>End</b></footer></div>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn part(&self, name: &str) -> Safe<impl Html> {
        html(self, move |out| {
            let wrapped = self.wrapped.borrow();
            let mut parts = wrapped.iter().flat_map(|(_, parts)| parts).filter(|it| it.0 == name);
            Ok(parts.try_for_each(|(_, html)| out.write_str(html))?)
        })
    }

    /// Whether the caller provided this [`part`](Self::part), with anything other than white space.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Partial)]
    /// #[partial(source = r#"{{ view.content() }}{% if !view.has_part("footer") %} (no footer){% endif %}"#)]
    /// struct Card;
    ///
    /// #[derive(Page)]
    /// #[page(source = "{% filter view::wrap(Card) %}Body{% endfilter %}")]
    /// struct Home;
    ///
    /// assert_eq!(Renderer::new().page(&Home)?, "Body (no footer)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn has_part(&self, name: &str) -> bool {
        let wrapped = self.wrapped.borrow();
        let mut parts = wrapped.iter().flat_map(|(_, parts)| parts);
        parts.any(|(given, html)| given == name && !html.trim_start().is_empty())
    }

    /// Runs `render`, during which [`content`](Self::content) and [`part`](Self::part) print these
    /// arguments.
    pub(crate) fn around<T>(
        &self,
        content: Arc<String>,
        parts: Parts,
        render: impl FnOnce() -> T,
    ) -> T {
        let outer = self.wrapped.replace(Some((content, parts)));
        let result = render();
        self.wrapped.replace(outer);
        result
    }

    /// Whether the current template is a partial, and not the page or the layout itself.
    pub(crate) fn is_in_a_partial(&self) -> bool {
        self.depth.get() > 1
    }

    pub(crate) fn of(values: &dyn Values) -> askama::Result<&Self> {
        askama::get_value(values, VALUE_KEY)
            .map_err(|_| failure("this template is not rendered as a page, partial or layout"))
    }

    pub(crate) fn keep_cause(&self, error: askama::Error) -> fmt::Error {
        if !matches!(error, askama::Error::Fmt) {
            self.lost_cause.set(Some(error));
        }
        fmt::Error
    }

    /// What [`finish`](Self::finish) would report for `error`.
    pub(crate) fn describe_cause(&self, error: &askama::Error) -> String {
        let lost = self.lost_cause.take();
        let text = lost.as_ref().unwrap_or(error).to_string();
        self.lost_cause.set(lost);
        text
    }

    /// Ends the render, with the true cause if it failed.
    pub(crate) fn finish(self, result: askama::Result<()>) -> askama::Result<Gathered> {
        result.map_err(|error| self.lost_cause.take().unwrap_or(error))?;
        Ok(self.gathered.into_inner())
    }
}

/// Renders one template in place.
#[inline]
pub fn render(
    view: &View,
    source: &'static TemplateFile,
    template: &impl Template,
    out: &mut dyn Write,
) -> askama::Result<()> {
    let depth = view.depth.get();
    if depth > MAX_DEPTH {
        return Err(failure(format!("partials nest more than {MAX_DEPTH} deep")));
    }
    if !view.last.replace(Some(source)).is_some_and(|last| std::ptr::eq(last, source)) {
        let tier = if depth == 0 { view.tier } else { Tier::Partial };
        view.gathered.borrow_mut().rendered.note(source, tier, view.urls.as_ref());
    }
    view.depth.set(depth + 1);
    let running = Running::new(template, source, depth);
    let result = template.render_into_with_values(out, view);
    running.end(view, &result);
    view.depth.set(depth);
    result
}

/// Lets the `view::..` Askama filters find the view.
#[doc(hidden)]
impl Values for View {
    fn get_value<'a>(&'a self, key: &str) -> Option<&'a dyn Any> {
        (key == VALUE_KEY).then_some(self)
    }
}

impl fmt::Debug for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View").finish_non_exhaustive()
    }
}

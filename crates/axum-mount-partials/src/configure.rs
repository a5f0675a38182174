//! What a scope declares about its views.

use std::{any::type_name, sync::Arc};

use axum::extract::FromRequestParts;
use axum_mount_controller::{Setting, internal::Function};
use axum_mount_core::internal::{Declare, Item, Precedence, Rule};

use crate::{
    base::{ViewHelper, ViewSetting},
    render::replace::{self, AnyReplacements, Replacement},
    respond::layout::{FragmentLayout, IntoLayout, Layouts, WholePagesForFrames},
    respond::pending::FINISHER,
};

/// Declares layouts, view helpers and assets on a scope, a controller or a single route.
pub trait ConfigureViews: Declare {
    /// Shows pages in the [`Layout`](crate::Layout) that `load` returns, in place of any inherited.
    /// `load` is an async function of extractors, and may return a `Result`.
    #[track_caller]
    fn layout<T>(self, load: impl Function<T, Output: IntoLayout>) -> Self
    where
        T: FromRequestParts<Self::State> + Send + 'static,
    {
        add_layout::<_, T>(self, Layouts::rule(Precedence::Set, load))
    }

    /// Like [`layout`](Self::layout), but inside the inherited ones.
    #[track_caller]
    fn nested_layout<T>(self, load: impl Function<T, Output: IntoLayout>) -> Self
    where
        T: FromRequestParts<Self::State> + Send + 'static,
    {
        add_layout::<_, T>(self, Layouts::rule(Precedence::Update, load))
    }

    /// Puts what htmx asks for, and all [`Updates`](crate::Updates), in the layout that `load`
    /// returns. It carries what lies outside a fragment, such as the title and flash messages, with
    /// [`View::update_title`](crate::View::update_title) and [`View::update`](crate::View::update).
    #[track_caller]
    fn fragment_layout<T>(self, load: impl Function<T, Output: IntoLayout>) -> Self
    where
        T: FromRequestParts<Self::State> + Send + 'static,
    {
        add_layout::<_, T>(self, FragmentLayout::rule(load))
    }

    /// Sends a Turbo frame the whole page, with its layouts.
    ///
    /// Call it where a frame has `data-turbo-action="advance"`. Turbo then replaces the page's `<head>`
    /// with that of the response.
    #[track_caller]
    fn whole_pages_for_frames(self) -> Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, WholePagesForFrames)))
    }

    /// Shows pages with no layout.
    #[track_caller]
    fn no_layout(self) -> Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, Layouts::default())))
    }

    /// Lets templates read the setting `T`, through [`View::setting`](crate::View::setting).
    #[track_caller]
    fn view_setting<T: Send + Sync + 'static>(self) -> Self {
        let rule = Rule::new(Precedence::Set, |resolver, _| {
            Ok(ViewSetting(resolver.get::<Setting<T>>()?.0.clone()))
        });
        self.declare(Item::Rule(rule.volatile()))
    }

    /// Offers a value to templates, through [`View::helper`](crate::View::helper). Handlers do not
    /// see it unless a clone is given to `helper` too.
    #[track_caller]
    fn view_helper<T: ?Sized + Send + Sync + 'static>(self, helper: Arc<T>) -> Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, ViewHelper(helper))))
    }

    /// Says that this route or scope renders the page, partial or layout `T`, so that `build` checks its
    /// template here. `build` then no longer searches the source for the places of `T`.
    ///
    /// Use it for a mail, a feed, or anything else that
    /// [`unchecked_templates`](crate::unchecked_templates) lists.
    #[track_caller]
    fn renders<T: ?Sized>(self) -> Self {
        self.declare(Item::note(crate::checks::Renders(type_name::<T>())))
    }

    /// Renders a module's page or partial with a template of the host's, in this scope.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    /// # mod blog {
    /// #     #[derive(axum_mount::Partial)]
    /// #     #[partial(source = "{{ title }}")]
    /// #     pub struct Post { pub title: String }
    /// #     pub fn routes(_: &mut axum_mount::App) {}
    /// # }
    ///
    /// #[derive(Partial)]
    /// #[partial(replaces = blog::Post, source = "<h2>Breaking: {{ title }}</h2>")]
    /// struct Headline;
    ///
    /// let mut app = App::new();
    /// app.mount("/news", blog::routes).replace(Headline);
    /// ```
    ///
    /// The template sees the original's public fields. The original must have no lifetime or type
    /// parameters.
    #[track_caller]
    fn replace<R: Replacement>(self, _replacement: R) -> Self {
        let any = Rule::constant(Precedence::Set, AnyReplacements);
        let scope = self.declare(Item::Rule(crate::checks::note_replacement::<R>()));
        scope.declare(Item::Rule(replace::rule::<R>())).declare(Item::Rule(any))
    }

    /// Serves [`Assets`](crate::Assets) under `prefix`, behind this scope's filters, and lets
    /// templates link to them.
    ///
    /// With `"/"` the files stand among the scope's routes, and change nothing for a request that
    /// is not for one of them.
    #[cfg(feature = "assets")]
    #[track_caller]
    fn assets(mut self, prefix: &str, assets: crate::Assets) -> Self {
        assets.mount(prefix, self.app());
        self
    }
}

impl<D: Declare> ConfigureViews for D {}

#[track_caller]
fn add_layout<D: Declare, Arguments>(scope: D, rule: Rule) -> D {
    scope
        .declare(Item::Rule(rule))
        .declare(Item::Rule(Rule::constant(Precedence::Set, FINISHER)))
        .declare(Item::needs_arguments(type_name::<Arguments>()))
}

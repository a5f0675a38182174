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
    /// Wraps pages in the [`Layout`](crate::Layout) that `load` returns, in place of any inherited
    /// layouts. `load` is an async function of extractors, and may return a `Result`.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[derive(Layout)]
    /// # #[layout(source = "<body>{{ view.content() }}</body>")]
    /// # struct Site;
    /// # #[derive(Layout)]
    /// # #[layout(source = "<main>{{ view.content() }}</main>")]
    /// # struct Admin;
    /// # #[derive(Page)]
    /// # #[page(source = "Hello")]
    /// # struct Hello;
    /// # futures_util::FutureExt::now_or_never(async {
    /// // `Site` puts a page in `<body>`, and `Admin` puts it in `<main>`.
    /// let mut app = App::new();
    /// app.layout(async || Site).get("/", async || Hello);
    /// app.get("/admin", async || Hello).nested_layout(async || Admin);
    /// app.get("/plain", async || Hello).no_layout();
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/").await.text(), "<body>Hello</body>");
    /// assert_eq!(client.get("/admin").await.text(), "<body><main>Hello</main></body>");
    /// assert_eq!(client.get("/plain").await.text(), "Hello");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    #[track_caller]
    fn layout<T>(self, load: impl Function<T, Output: IntoLayout>) -> Self
    where
        T: FromRequestParts<Self::State> + Send + 'static,
    {
        add_layout::<_, T>(self, Layouts::rule(Precedence::Set, load))
    }

    /// Adds a layout inside the inherited layouts. See [`layout`](Self::layout) for an example.
    #[track_caller]
    fn nested_layout<T>(self, load: impl Function<T, Output: IntoLayout>) -> Self
    where
        T: FromRequestParts<Self::State> + Send + 'static,
    {
        add_layout::<_, T>(self, Layouts::rule(Precedence::Update, load))
    }

    /// Wraps responses to htmx's fragment requests, and all [`Updates`](crate::Updates), in the layout
    /// that `load` returns.
    ///
    /// This layout updates the parts of the page outside the fragment, such as the title and flash
    /// messages. It does so with [`View::update_title`](crate::View::update_title) and
    /// [`View::update`](crate::View::update).
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # futures_util::FutureExt::now_or_never(async {
    /// #[derive(Layout)]
    /// #[layout(source = r#"{{ view.content() }}{{ view.update_title("Shop") }}
    ///   {{ view.update("cart-count", "3") }}"#)]
    /// struct Extras;
    ///
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.set_title("Cart") }}Tea"#)]
    /// struct Cart;
    ///
    /// let mut app = App::new();
    /// app.fragment_layout(async || Extras).get("/", async || Cart);
    /// let reply = Client::new(app.build()?).get("/").header("hx-request", "true").await;
    /// assert!(reply.text().starts_with("Tea<title>Cart · Shop</title>"));
    /// assert!(reply.text().contains(r#"<div hx-swap-oob="innerHTML:#cart-count">3</div>"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    #[track_caller]
    fn fragment_layout<T>(self, load: impl Function<T, Output: IntoLayout>) -> Self
    where
        T: FromRequestParts<Self::State> + Send + 'static,
    {
        add_layout::<_, T>(self, FragmentLayout::rule(load))
    }

    /// Answers a Turbo frame's request with the whole page, including its layouts.
    ///
    /// Use this method if a frame has `data-turbo-action="advance"`. Turbo then replaces the page's
    /// `<head>` with the `<head>` of the response.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[derive(Layout)]
    /// # #[layout(source = "<body>{{ view.content() }}</body>")]
    /// # struct Site;
    /// # #[derive(Page)]
    /// # #[page(source = "Hello")]
    /// # struct Hello;
    /// # futures_util::FutureExt::now_or_never(async {
    /// let mut app = App::new();
    /// app.layout(async || Site).get("/", async || Hello);
    /// app.get("/whole", async || Hello).whole_pages_for_frames();
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/").header("turbo-frame", "list").await.text(), "Hello");
    /// assert_eq!(client.get("/whole").header("turbo-frame", "list").await.text(), "<body>Hello</body>");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    #[track_caller]
    fn whole_pages_for_frames(self) -> Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, WholePagesForFrames)))
    }

    /// Shows pages with no layout. See [`layout`](Self::layout) for an example.
    #[track_caller]
    fn no_layout(self) -> Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, Layouts::default())))
    }

    /// Lets templates read the setting `T`, through [`View::setting`](crate::View::setting).
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// struct SiteName(&'static str);
    ///
    /// #[derive(Page)]
    /// #[page(source = "Welcome to {{ view.setting::<SiteName>()?.0 }}")]
    /// struct Home;
    ///
    /// let mut app: App = App::new();
    /// app.set(SiteName("Acme")).view_setting::<SiteName>();
    /// assert_eq!(Renderer::new().urls(app.resolve()?.urls()).page(&Home)?, "Welcome to Acme");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    fn view_setting<T: Send + Sync + 'static>(self) -> Self {
        let rule = Rule::new(Precedence::Set, |resolver, _| {
            Ok(ViewSetting(resolver.get::<Setting<T>>()?.0.clone()))
        });
        self.declare(Item::Rule(rule.volatile()))
    }

    /// Lets templates read a helper, through [`View::helper`](crate::View::helper). Handlers do not see
    /// it, unless you also pass a clone to `helper`.
    ///
    /// ```
    /// # use std::sync::Arc;
    /// # use axum_mount::{Renderer, prelude::*};
    /// struct Shop { currency: &'static str }
    ///
    /// #[derive(Page)]
    /// #[page(source = "5 {{ view.helper::<Shop>()?.currency }}")]
    /// struct Price;
    ///
    /// let mut app: App = App::new();
    /// app.view_helper(Arc::new(Shop { currency: "EUR" }));
    /// assert_eq!(Renderer::new().urls(app.resolve()?.urls()).page(&Price)?, "5 EUR");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    fn view_helper<T: ?Sized + Send + Sync + 'static>(self, helper: Arc<T>) -> Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, ViewHelper(helper))))
    }

    /// Declares that this route or scope renders the page, partial or layout `T`, so that `build` checks
    /// its template here. `build` then no longer searches the source for the uses of `T`.
    ///
    /// Use this method for a mail, a feed, or anything else that
    /// [`unchecked_templates`](crate::unchecked_templates) lists.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// #[derive(Page)]
    /// #[page(source = r#"<a href="{{ view.link("login") }}">Log in</a>"#)]
    /// struct Invitation;
    ///
    /// let mut app: App = App::new();
    /// app.deny_warnings().renders::<Invitation>();
    /// assert!(app.build().unwrap_err().to_string().contains("no route is named `login`"));
    /// ```
    #[track_caller]
    fn renders<T: ?Sized>(self) -> Self {
        self.declare(Item::note(crate::checks::Renders(type_name::<T>())))
    }

    /// In this scope, renders a module's page or partial with a template that the host provides.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # mod blog {
    /// #     use axum_mount::prelude::*;
    /// #     #[derive(Partial)]
    /// #     #[partial(source = "{{ title }}")]
    /// #     pub struct Post { pub title: String }
    /// #     pub fn routes(app: &mut App) {
    /// #         app.get("/latest", async || Fragment(Post { title: "Snow".into() }));
    /// #     }
    /// # }
    /// # futures_util::FutureExt::now_or_never(async {
    /// #[derive(Partial)]
    /// #[partial(replaces = blog::Post, source = "<h2>Breaking: {{ title }}</h2>")]
    /// struct Headline;
    ///
    /// let mut app = App::new();
    /// app.mount("/news", blog::routes).replace(Headline);
    /// assert_eq!(Client::new(app.build()?).get("/news/latest").await.text(), "<h2>Breaking: Snow</h2>");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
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

    /// Serves [`Assets`](crate::Assets) under `prefix`, behind this scope's filters, and lets templates
    /// link to them. See [`Assets`](crate::Assets) for an example.
    ///
    /// With the prefix `"/"`, the files are served next to the scope's routes. A request that is not for
    /// one of the files is not affected.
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

//! What a scope or a request offers to its views: settings, helpers, values, messages and the nonce.

use std::any::type_name;

use axum_mount_controller::{
    internal::loaded_view_values,
    translation::{Language, Text},
};
use axum_mount_core::{Nonce, Urls, internal::ScopeAccess};

use crate::{
    base::{ViewHelper, ViewSetting, failure},
    render::View,
};

impl View {
    /// The setting `T`. The scope must offer it with
    /// [`view_setting`](crate::ConfigureViews::view_setting), which has an example.
    pub fn setting<T: 'static>(&self) -> askama::Result<&T> {
        let setting = self.app()?.value::<ViewSetting<T>>();
        setting.map(|setting| &*setting.0).ok_or_else(not_offered::<T>("view_setting"))
    }

    /// The helper `T`. The scope must offer it with [`view_helper`](crate::ConfigureViews::view_helper),
    /// which has an example.
    pub fn helper<T: ?Sized + 'static>(&self) -> askama::Result<&T> {
        let helper = self.app()?.value::<ViewHelper<T>>();
        helper.map(|helper| &*helper.0).ok_or_else(not_offered::<T>("view_helper"))
    }

    /// A value of this request. The scope must offer it with
    /// [`view_current`](axum_mount_controller::Configure::view_current), or the
    /// [`Renderer`](crate::Renderer::current) must be given it.
    ///
    /// This method fails if the request helper returned an error. It also fails in a page that a filter
    /// or a layer returns, unless that function takes `Current<T>` too.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # futures_util::FutureExt::now_or_never(async {
    /// struct User { name: &'static str }
    ///
    /// #[derive(Page)]
    /// #[page(source = "Hello, {{ view.current::<User>()?.name }}")]
    /// struct Home;
    ///
    /// let mut app = App::new();
    /// app.request_helper(async || Ok::<_, Error>(User { name: "guest" })).view_current::<User>();
    /// app.get("/", async || Home);
    /// assert_eq!(Client::new(app.build()?).get("/").await.text(), "Hello, guest");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    pub fn current<T: 'static>(&self) -> askama::Result<&T> {
        self.find_current().ok_or_else(|| {
            failure(format!(
                "`{}` is not loaded for views; call `view_current` on the scope, or `current` on the `Renderer`",
                type_name::<T>()
            ))
        })
    }

    #[inline]
    fn find_current<T: 'static>(&self) -> Option<&T> {
        let values = self.values.get_or_init(|| {
            let context = self.urls.as_ref().and_then(Urls::context);
            let given = self.gathered.borrow().given.clone();
            context.into_iter().flat_map(loaded_view_values).chain(given).collect()
        });
        values.iter().rev().find_map(|value| value.downcast_ref())
    }

    /// The message `key`, translated into the request's language.
    ///
    /// Like a link, a message is looked up from the scope that declared the page's handler or the layout.
    ///
    /// ```
    /// use axum_mount::{Renderer, i18n::{ConfigureTranslations, Languages, Locales}, prelude::*};
    ///
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.t("posts").arg("count", 3) }}"#)]
    /// struct Index;
    ///
    /// let mut app: App = App::new();
    /// app.languages(Languages::new(["en"]));
    /// app.translations(Locales::new([("en/blog.ftl", "posts = Posts: { $count }")]));
    /// assert_eq!(Renderer::new().urls(app.resolve()?.urls()).page(&Index)?, "Posts: 3");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn t<'a>(&'a self, key: &'a str) -> Text<'a> {
        Text::new(self.urls.as_ref().map(Urls::scope), self.find_current::<Language>(), key)
    }

    /// The request's [`Nonce`], for `<script nonce="{{ view.nonce() }}">`. It is empty if the request has
    /// none.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # futures_util::FutureExt::now_or_never(async {
    /// #[derive(Page)]
    /// #[page(source = "{{ view.nonce() }}")]
    /// struct Home;
    ///
    /// let mut app = App::new();
    /// app.content_security_policy("script-src 'nonce-{nonce}'").get("/", async || Home);
    /// let reply = Client::new(app.build()?).get("/").await;
    /// let policy = format!("script-src 'nonce-{}'", reply.text());
    /// assert_eq!(reply.header("content-security-policy"), Some(&*policy));
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    pub fn nonce(&self) -> &str {
        self.urls.as_ref().and_then(Urls::nonce).map_or("", Nonce::as_str)
    }
}

fn not_offered<T: ?Sized>(method: &str) -> impl FnOnce() -> askama::Error {
    move || {
        failure(format!(
            "`{}` is not offered to views; call `{method}` on the scope",
            type_name::<T>()
        ))
    }
}

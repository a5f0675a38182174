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
    /// A setting that was offered by [`view_setting`](crate::ConfigureViews::view_setting).
    pub fn setting<T: 'static>(&self) -> askama::Result<&T> {
        let setting = self.app()?.value::<ViewSetting<T>>();
        setting.map(|setting| &*setting.0).ok_or_else(not_offered::<T>("view_setting"))
    }

    /// A helper that was offered by [`view_helper`](crate::ConfigureViews::view_helper).
    pub fn helper<T: ?Sized + 'static>(&self) -> askama::Result<&T> {
        let helper = self.app()?.value::<ViewHelper<T>>();
        helper.map(|helper| &*helper.0).ok_or_else(not_offered::<T>("view_helper"))
    }

    /// A value of this request that was offered by
    /// [`view_current`](axum_mount_controller::Configure::view_current), or that was given to the
    /// [`Renderer`](crate::Renderer::current).
    ///
    /// It fails if the request helper has refused. It also fails in a page that a filter or a layer
    /// returns, unless that function takes `Current<T>` too.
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

    /// The message `key` in the request's language: `{{ view.t("posts").arg("count", count) }}`.
    ///
    /// Messages are sought as links are, from where the page's handler or the layout was declared.
    #[inline]
    pub fn t<'a>(&'a self, key: &'a str) -> Text<'a> {
        Text::new(self.urls.as_ref().map(Urls::scope), self.find_current::<Language>(), key)
    }

    /// The request's [`Nonce`], for `<script nonce="{{ view.nonce() }}">`. It is empty if there is none.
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

//! Declaring child scopes: mounts, groups, optional prefixes and versions.

use std::sync::Arc;

use axum::{BoxError, extract::Request, response::IntoResponse};
use tower::Service;

use super::{
    App, Declare, Extension, Opaque,
    item::{Block, Item, ScopeItem, ScopeKind},
};
use crate::base::Versioning;

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Gives an extension a child scope under `prefix`, and returns *that scope*: a `mount`
    /// chained after this one goes inside it.
    ///
    /// What the host declares on the returned scope beats what the extension declared, and the
    /// host's layers and filters stand around all that the extension brings.
    ///
    /// `/blog`, `/blog/` and `blog` are one prefix, and it may hold captures. The mount owns it:
    /// an unknown path below gets the mount's filters and not-found handler. Routes are named
    /// within the mount's [name](Self::name), which is by default the literal segments of its
    /// prefix, and of any unnamed groups around it, joined by `_`: `teams_blog`.
    #[track_caller]
    pub fn mount(&mut self, prefix: &str, extension: impl Extension<S>) -> &mut Self {
        let scope = self.empty_mount(prefix);
        scope.apply(extension, true);
        scope
    }

    /// Mounts a Tower service, which gets every request below `prefix` with the prefix stripped.
    ///
    /// A redirect that only adds a trailing slash, as `ServeDir` sends, gets the prefix back.
    #[track_caller]
    pub fn mount_service<T>(&mut self, prefix: &str, service: T) -> &mut Self
    where
        T: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
        T: Clone + Send + Sync + 'static,
    {
        self.empty_mount(prefix).declare(Item::Opaque(Opaque::service(service)))
    }

    /// Declares a child scope in place, and returns it. With `""` for a prefix, it only limits the
    /// reach of its filters and settings.
    ///
    /// Unlike a mount, a group adds nothing to its routes' names unless it is [named](Self::name),
    /// and several may share a prefix; the first then answers unknown paths below it.
    #[track_caller]
    pub fn group(&mut self, prefix: &str, declare: impl FnOnce(&mut Self)) -> &mut Self {
        self.filled(ScopeKind::Group(prefix.into()), declare)
    }

    /// Serves a child scope both here and below each of `values`: at `/x` and at `/acme/x`.
    ///
    /// The segment reads as the capture `capture`, and links stay within whichever form was
    /// requested. [`param`](crate::Target::param) and [`without`](crate::Target::without) cross
    /// over.
    #[track_caller]
    pub fn optional_prefix(
        &mut self,
        capture: &str,
        values: impl IntoIterator<Item: AsRef<str>>,
        declare: impl FnOnce(&mut Self),
    ) -> &mut Self {
        self.filled(
            ScopeKind::Optional { capture: capture.into(), values: shared(values) },
            declare,
        )
    }

    /// Declares a child scope that serves each of `versions`, and is named after it.
    ///
    /// ```
    /// use axum_mount::{Version, Versioning, prelude::*};
    ///
    /// let mut api: App = App::new();
    /// api.versioning(Versioning::header("accept-version").default_to("v2"));
    /// api.version(["v1", "v2"], |both| {
    ///     both.get("/ping", async |version: Version| version.to_string());
    /// });
    /// api.version(["v1"], |v1| {
    ///     v1.get("/legacy", async || "still here");
    /// });
    /// ```
    #[track_caller]
    pub fn version(
        &mut self,
        versions: impl IntoIterator<Item: AsRef<str>>,
        declare: impl FnOnce(&mut Self),
    ) -> &mut Self {
        self.filled(ScopeKind::Versions(shared(versions)), declare)
    }

    /// Says how requests choose among the [versions](Self::version) declared in this scope.
    #[track_caller]
    pub fn versioning(&mut self, versioning: Versioning) -> &mut Self {
        self.declare(Item::Versioning(versioning))
    }

    /// Names this scope. From outside, its route `index` is then `<name>.index`.
    #[track_caller]
    pub fn name(&mut self, name: &str) -> &mut Self {
        self.declare(Item::Name(name.into()))
    }

    /// Limits this scope to requests for one host name, in any letter case and on any port.
    ///
    /// The path is matched first and the host second. Where a path has routes both for this host
    /// and for any host, the former win.
    #[track_caller]
    pub fn host(&mut self, host: &str) -> &mut Self {
        self.declare(Item::Host(host.into()))
    }

    #[track_caller]
    pub(super) fn empty_mount(&mut self, prefix: &str) -> &mut Self {
        self.child(ScopeKind::Mount(prefix.into()))
    }

    #[track_caller]
    fn filled(&mut self, kind: ScopeKind, declare: impl FnOnce(&mut Self)) -> &mut Self {
        let scope = self.child(kind);
        declare(scope);
        scope
    }

    #[track_caller]
    fn child(&mut self, kind: ScopeKind) -> &mut Self {
        &mut self.open(Item::Scope(ScopeItem { kind, block: Block::default() })).1
    }
}

fn shared(values: impl IntoIterator<Item: AsRef<str>>) -> Vec<Arc<str>> {
    values.into_iter().map(|value| value.as_ref().into()).collect()
}

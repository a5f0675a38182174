//! Getting a document without running a server.

use std::{error::Error, fmt, sync::Arc};

use axum_mount_core::{Resolved, RouteInfo, Scope};
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::view::ScopeExt;
use crate::{
    catalog::Catalog,
    compose::{Selection, compose, scopes_named, to_json},
    serve::kept_apart,
};

/// The OpenAPI document of an application, or of one scope or version of it. It serializes as that
/// document.
///
/// ```
/// use axum_mount::{openapi::Document, prelude::*};
///
/// let mut app: App = App::new();
/// app.group("/api", |api| _ = api.get("/ping", "pong")).name("api");
/// let app = app.resolve()?;
///
/// let document = Document::of(&app).scope("api")?;
/// assert_eq!(document.undocumented()[0].path, "/api/ping");
/// print!("{}", document.to_json());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Document<'a> {
    catalog: Arc<Catalog<'a>>,
    selection: Selection<'a>,
}

impl<'a> Document<'a> {
    /// Returns the document of the whole application, without its hidden scopes. If several versions
    /// share their paths, the document has the default version, or else the last version.
    ///
    /// If two scopes have different schemas with the same name, and each serves its own
    /// [`Docs`](crate::Docs), both scopes are left out. Use [`scope`](Self::scope) to get their
    /// documents.
    pub fn of<S>(app: &'a Resolved<S>) -> Self {
        let catalog = Catalog::new(app.as_ref());
        Self { selection: Selection::of(catalog.root), catalog: Arc::new(catalog) }
    }

    /// Returns the document of the scope with this full name, even if the scope is hidden. A
    /// [`version`](Self::version) that was chosen stays chosen, if the scope has that version.
    ///
    /// # Errors
    ///
    /// If no scope has that name.
    pub fn scope(&self, name: &str) -> Result<Self, UnknownDocument> {
        let root = self.catalog.root;
        let selection = scopes_named(root, name).ok_or_else(|| {
            UnknownDocument::new("scope", name, root.all_scopes().filter_map(Scope::name))
        })?;
        let selection = selection.in_version(self.selection.version());
        Ok(Self { catalog: self.catalog.clone(), selection })
    }

    /// Lists the versions that have separate documents: the versions chosen by header, query or media
    /// type.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// use axum_mount::{Versioning, openapi::{ConfigureOpenApi, Document}};
    /// use utoipa::openapi::path::OperationBuilder;
    ///
    /// let mut app: App = App::new();
    /// app.versioning(Versioning::header("accept-version"));
    /// app.version(["v1", "v2"], |both| _ = both.get("/ping", "pong").documented(OperationBuilder::new()));
    /// let app = app.resolve()?;
    ///
    /// let document = Document::of(&app);
    /// assert_eq!(document.versions(), ["v1", "v2"]);
    /// assert!(document.version("v1")?.to_json().contains("accept-version: v1"));
    /// assert!(document.version("v3").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn versions(&self) -> Vec<&'a str> {
        self.selection.versions(&self.catalog)
    }

    /// Returns the document of one of the [`versions`](Self::versions). For a version in the path, use
    /// [`scope`](Self::scope).
    ///
    /// # Errors
    ///
    /// If `version` is not one of the [`versions`](Self::versions).
    pub fn version(&self, version: &str) -> Result<Self, UnknownDocument> {
        let known = self.versions();
        match known.iter().find(|known| **known == version) {
            Some(&known) => Ok(Self {
                catalog: self.catalog.clone(),
                selection: self.selection.in_version(Some(known)),
            }),
            None => {
                Err(UnknownDocument::new("version", version, known.into_iter().map(Into::into)))
            }
        }
    }

    /// The bytes that [`Docs`](crate::Docs) serves, which are the same on every run: indented JSON
    /// with sorted keys.
    pub fn to_json(&self) -> String {
        to_json(&self.to_value())
    }

    /// The scope's routes, of any version, that have no operation and are not hidden. A plain
    /// router counts as one route, and static files as none.
    pub fn undocumented(&self) -> Vec<&RouteInfo> {
        let Catalog { routes, entries, .. } = &*self.catalog;
        let lacking = routes.iter().enumerate().filter(|&(index, route)| {
            self.selection.shows(route.scope())
                && entries.iter().all(|entry| entry.route != Some(index))
        });
        lacking.map(|(_, &route)| route).collect()
    }

    fn to_value(&self) -> Value {
        let selection = self.selection.clone().without(&kept_apart(&self.catalog));
        compose(&self.catalog, &selection, self.catalog.table.base_path()).document
    }
}

impl Serialize for Document<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_value().serialize(serializer)
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Document").finish_non_exhaustive()
    }
}

/// A [`Document`] was asked for a scope or a version that it does not have.
#[derive(Clone, Debug)]
pub struct UnknownDocument {
    kind: &'static str,
    name: String,
    known: Vec<String>,
}

impl UnknownDocument {
    fn new(kind: &'static str, name: &str, known: impl Iterator<Item = String>) -> Self {
        let mut known = Vec::from_iter(known);
        known.sort_unstable();
        known.dedup();
        Self { kind, name: name.into(), known }
    }
}

impl fmt::Display for UnknownDocument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "there is no document for the {} `{}`", self.kind, self.name)?;
        match &self.known[..] {
            [] => Ok(()),
            known => write!(f, "; use one of {}", known.join(", ")),
        }
    }
}

impl Error for UnknownDocument {}

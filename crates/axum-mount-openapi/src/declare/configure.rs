//! The OpenAPI methods of scopes, controllers and routes.

use axum::handler::Handler;
use axum_mount_controller::{Configure, Contribute};
use axum_mount_core::{App, Route};
use utoipa::{
    IntoParams,
    openapi::{
        ComponentsBuilder, OpenApi, OpenApiBuilder, path::ParameterIn, security::SecurityScheme,
    },
};

use super::{Captures, Deprecated, Guard, Hidden, Operation, Tag, to_value};

/// Documents an [`App`], a controller or a single [`Route`]. The scopes below inherit these
/// declarations. They never change how a request is handled.
pub trait ConfigureOpenApi: Configure {
    /// Routes a handler at the path and the methods of its `#[utoipa::path]`, and documents it.
    ///
    /// ```
    /// use axum_mount::{openapi::{ConfigureOpenApi, operation}, prelude::*};
    ///
    /// #[utoipa::path(get, path = "/ping", responses((status = OK, body = String)))]
    /// async fn ping() -> &'static str {
    ///     "pong"
    /// }
    ///
    /// let mut app: App = App::new();
    /// app.operation(operation!(ping)).name("ping");
    /// assert_eq!(app.resolve()?.urls().url("ping")?, "/ping");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    fn operation<'a, T>(
        self,
        operation: Operation<impl Handler<T, Self::State>, Self::State>,
    ) -> Route<'a, Self::State>
    where
        Self: Into<&'a mut App<Self::State>>,
    {
        let Operation { handler, path, description, .. } = operation;
        self.into().on(description.methods.clone(), &path, handler).note(description)
    }

    /// Documents a route that was declared in another way, with [`operation!`](crate::operation) or with
    /// utoipa's `OperationBuilder`. The document uses the route's path and methods, not the operation's.
    ///
    /// A route with several methods can have one operation for each method. A route from [`App::route`]
    /// is documented for the methods that its operations name.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// use axum_mount::openapi::{ConfigureOpenApi, Document};
    /// use utoipa::openapi::path::OperationBuilder;
    ///
    /// let mut app: App = App::new();
    /// app.get("/ping", "pong").documented(OperationBuilder::new().summary(Some("Check the server")));
    ///
    /// let document = serde_json::to_value(Document::of(&app.resolve()?))?;
    /// assert_eq!(document["paths"]["/ping"]["get"]["summary"], "Check the server");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    fn documented<'a, H>(self, operation: impl Into<Operation<H, Self::State>>) -> Self
    where
        Self: Into<Route<'a, Self::State>>,
    {
        self.note(operation.into().description)
    }

    /// Merges a utoipa document, whose paths start at this scope's prefix.
    ///
    /// The document's `info` is used for the documents of this scope and of the scopes below. A path
    /// that the application serves is documented like any other route. Any other path is assumed to
    /// belong to the outer router, so it gets no guards or error responses from the application.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// use axum_mount::openapi::{ConfigureOpenApi, Document};
    /// use utoipa::openapi::{Info, OpenApiBuilder};
    ///
    /// let mut app: App = App::new();
    /// app.openapi(OpenApiBuilder::new().info(Info::new("Shop", "1.0")).build());
    ///
    /// let document = serde_json::to_value(Document::of(&app.resolve()?))?;
    /// assert_eq!(document["info"]["title"], "Shop");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    fn openapi(self, document: OpenApi) -> Self {
        self.note(document)
    }

    /// Defines a security scheme that guards and operations can name, in this scope and below.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// use axum_mount::openapi::{ConfigureOpenApi, Document, Guard};
    /// use utoipa::openapi::{path::OperationBuilder, security::{Http, HttpAuthScheme, SecurityScheme}};
    ///
    /// # async fn require_token() {}
    /// let mut app: App = App::new();
    /// app.security_scheme("bearer", SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer)));
    /// app.before(require_token).describe_guard(Guard::named("require_token").enforces("bearer"));
    /// app.get("/me", "me").documented(OperationBuilder::new());
    ///
    /// let document = serde_json::to_value(Document::of(&app.resolve()?))?;
    /// assert!(document["paths"]["/me"]["get"]["security"][0]["bearer"].is_array());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    fn security_scheme(self, name: &str, scheme: SecurityScheme) -> Self {
        let components = ComponentsBuilder::new().security_scheme(name, scheme).build();
        self.openapi(OpenApiBuilder::new().components(Some(components)).build())
    }

    /// Describes a filter or a layer that applies in this scope or below. Exactly the operations that it
    /// covers get its security requirement and its error responses. [`Guard`] has an example.
    #[track_caller]
    fn describe_guard(self, guard: Guard) -> Self {
        self.note(guard)
    }

    /// Describes captures, such as those in this scope's prefix, with the fields of `P`. A capture with
    /// no description is documented as a string.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// use axum_mount::openapi::{ConfigureOpenApi, Document};
    /// use utoipa::{IntoParams, openapi::path::OperationBuilder};
    ///
    /// #[derive(IntoParams)]
    /// struct Team {
    ///     team: u32,
    /// }
    ///
    /// let mut app: App = App::new();
    /// app.describe_captures::<Team>().get("/{team}", "a team").documented(OperationBuilder::new());
    ///
    /// let document = serde_json::to_value(Document::of(&app.resolve()?))?;
    /// assert_eq!(document["paths"]["/{team}"]["get"]["parameters"][0]["schema"]["type"], "integer");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    fn describe_captures<P: IntoParams>(self) -> Self {
        let parameters = P::into_params(|| Some(ParameterIn::Path));
        self.note(Captures(parameters.iter().map(to_value).collect()))
    }

    /// Sets the tag of operations that have no tag. The default is the name of their mount.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// use axum_mount::openapi::{ConfigureOpenApi, Document};
    /// use utoipa::openapi::path::OperationBuilder;
    ///
    /// let mut app: App = App::new();
    /// app.get("/old", "old").documented(OperationBuilder::new()).tag("legacy").deprecated();
    /// app.get("/debug", "debug").documented(OperationBuilder::new()).hidden();
    ///
    /// let document = serde_json::to_value(Document::of(&app.resolve()?))?;
    /// assert_eq!(document["paths"]["/old"]["get"]["tags"][0], "legacy");
    /// assert_eq!(document["paths"]["/old"]["get"]["deprecated"], true);
    /// assert!(document["paths"]["/debug"].is_null());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    fn tag(self, tag: &str) -> Self {
        self.note(Tag(tag.into()))
    }

    /// Leaves these operations out of the documents of every scope above, along with the components that
    /// only they use. The routes are still served. See the example on [`tag`](Self::tag).
    #[track_caller]
    fn hidden(self) -> Self {
        self.note(Hidden)
    }

    /// Marks these operations as deprecated. See the example on [`tag`](Self::tag).
    #[track_caller]
    fn deprecated(self) -> Self {
        self.note(Deprecated)
    }
}

impl<C: Configure> ConfigureOpenApi for C {}

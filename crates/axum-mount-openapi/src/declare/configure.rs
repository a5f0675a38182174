//! The methods that scopes, controllers and routes gain.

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

/// Documents an [`App`], a controller or a single [`Route`]. What a scope says flows down, and none
/// of it changes how a request is answered.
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

    /// Documents a route that was declared in another way, with [`operation!`](crate::operation) or
    /// with utoipa's `OperationBuilder`. The route's own path and methods count.
    ///
    /// A route with several methods may be given an operation for each. That of
    /// [`App::route`] is documented for the methods that its operations name.
    #[track_caller]
    fn documented<'a, H>(self, operation: impl Into<Operation<H, Self::State>>) -> Self
    where
        Self: Into<Route<'a, Self::State>>,
    {
        self.note(operation.into().description)
    }

    /// Merges a utoipa document, whose paths start at this scope's prefix.
    ///
    /// Its `info` heads the documents of this scope and of those inside it. A path of it that the
    /// application serves is documented like any route there. Any other is taken to be the host's,
    /// which none of our guards or error handlers cover.
    #[track_caller]
    fn openapi(self, document: OpenApi) -> Self {
        self.note(document)
    }

    /// Defines a security scheme that guards and operations here, or further in, may name.
    #[track_caller]
    fn security_scheme(self, name: &str, scheme: SecurityScheme) -> Self {
        let components = ComponentsBuilder::new().security_scheme(name, scheme).build();
        self.openapi(OpenApiBuilder::new().components(Some(components)).build())
    }

    /// Describes a filter or a layer that is in force here, or further in. Exactly the operations
    /// that it covers get its requirement and its refusals.
    #[track_caller]
    fn describe_guard(self, guard: Guard) -> Self {
        self.note(guard)
    }

    /// Describes captures, such as those of this scope's prefix, by the fields of `P`. One that
    /// nothing describes is a string.
    #[track_caller]
    fn describe_captures<P: IntoParams>(self) -> Self {
        let parameters = P::into_params(|| Some(ParameterIn::Path));
        self.note(Captures(parameters.iter().map(to_value).collect()))
    }

    /// The tag for operations that have none, in place of their mount's name.
    #[track_caller]
    fn tag(self, tag: &str) -> Self {
        self.note(Tag(tag.into()))
    }

    /// Leaves these operations, and whatever only they use, out of the documents of every scope
    /// above. They are still served.
    #[track_caller]
    fn hidden(self) -> Self {
        self.note(Hidden)
    }

    /// Marks these operations as deprecated.
    #[track_caller]
    fn deprecated(self) -> Self {
        self.note(Deprecated)
    }
}

impl<C: Configure> ConfigureOpenApi for C {}

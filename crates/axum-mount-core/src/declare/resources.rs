//! The seven conventional actions on a collection.

use axum::{handler::Handler, http::Method};

use super::{App, Route};

/// The actions of [`App::resources`]. Each is optional. Its route is named after its method, such
/// as `index`.
///
/// ```
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut app: App = App::new();
/// app.resources("posts", |posts| {
///     posts.index(async || "list");
///     posts.create(async || "created");
///     posts.edit(async |Path(id): Path<u32>| format!("edit {id}"));
///     posts.collection().get("/drafts", async || "drafts");
/// });
/// let client = Client::new(app.build()?);
/// assert_eq!(client.post("/posts").await.text(), "created");
/// assert_eq!(client.get("/posts/7/edit").await.text(), "edit 7");
/// assert_eq!(client.get("/posts/drafts").await.text(), "drafts");
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct Resources<'a, S = ()>(&'a mut App<S>);

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Declares a group at `/<name>`, named `name`, with conventional routes, and returns it.
    ///
    /// With `""` as the name, the routes are at this scope's prefix. Use that for a module that is
    /// one resource.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.resources("posts", |posts| {
    ///     posts.index(async || "all posts");
    ///     posts.show(async |Path(id): Path<u32>| format!("post {id}"));
    ///     posts.member("post_id", |post| {
    ///         post.resources("comments", |comments| {
    ///             comments.index(async || "its comments");
    ///         });
    ///     });
    /// });
    ///
    /// let urls = app.resolve()?.urls();
    /// assert_eq!(urls.url("posts.comments.index".param("post_id", 7))?, "/posts/7/comments");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn resources(
        &mut self,
        name: &str,
        declare: impl FnOnce(&mut Resources<'_, S>),
    ) -> &mut Self {
        let group = self.group(name, |group| declare(&mut Resources(group)));
        match name.trim_matches('/') {
            "" => group,
            name => group.name(name),
        }
    }
}

macro_rules! actions {
    ($($(#[$meta:meta])* $action:ident: $($method:ident)+, $path:literal;)*) => {$(
        #[doc = concat!($("`", stringify!($method), "` ",)+ "on `", $path, "` below the collection.")]
        $(#[$meta])*
        #[track_caller]
        pub fn $action<T>(&mut self, handler: impl Handler<T, S>) -> Route<'_, S> {
            self.0.on([$(Method::$method),+], $path, handler).name(stringify!($action))
        }
    )*};
}

impl<S: Clone + Send + Sync + 'static> Resources<'_, S> {
    actions! {
        index: GET, "/";
        #[expect(clippy::new_ret_no_self, reason = "the action's conventional name")]
        new: GET, "/new";
        create: POST, "/";
        show: GET, "/{id}";
        edit: GET, "/{id}/edit";
        update: PUT PATCH, "/{id}";
        destroy: DELETE, "/{id}";
    }

    /// Declares a group below each member of the collection, with the member's id in the capture
    /// `capture`. Use it for nested resources, mounts and extra actions.
    #[track_caller]
    pub fn member(&mut self, capture: &str, declare: impl FnOnce(&mut App<S>)) -> &mut App<S> {
        self.0.group(&format!("/{{{capture}}}"), declare)
    }

    /// The collection's own scope, for its filters and extra actions.
    pub fn collection(&mut self) -> &mut App<S> {
        self.0
    }
}

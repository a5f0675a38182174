//! utoipa-axum's router as a module. The orphan rule requires this `impl` to be in this crate.

use utoipa_axum::router::OpenApiRouter;

use super::{App, Extension, item::Item};

/// It is served like a plain router, and its OpenAPI document is added to the scope's document.
impl<S: Clone + Send + Sync + 'static> Extension<S> for OpenApiRouter<S> {
    #[track_caller]
    fn register(self, app: &mut App<S>) {
        let (router, document) = self.split_for_parts();
        router.register(app);
        app.push(Item::note(document));
    }
}

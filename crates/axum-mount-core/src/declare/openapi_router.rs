//! utoipa-axum's router as an extension. Only the crate that has the trait can say so.

use utoipa_axum::router::OpenApiRouter;

use super::{App, Extension, item::Item};

/// It serves as a plain router does, and its document joins the scope's.
impl<S: Clone + Send + Sync + 'static> Extension<S> for OpenApiRouter<S> {
    #[track_caller]
    fn register(self, app: &mut App<S>) {
        let (router, document) = self.split_for_parts();
        router.register(app);
        app.push(Item::note(document));
    }
}

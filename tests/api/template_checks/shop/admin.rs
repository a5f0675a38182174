use axum::response::{IntoResponse, Response};

use super::pages::admin::Index;

pub(super) async fn index() -> Response {
    render()
}

fn render() -> Response {
    Index.into_response()
}

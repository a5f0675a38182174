use axum::response::IntoResponse;
use axum_mount::prelude::*;

#[derive(Page)]
#[page(source = r#"{{ view.url("in_catalog")? }}"#)]
pub(super) struct Index;

#[derive(Page)]
#[page(source = r#"{{ view.url("in_cart")? }}"#)]
struct Cart;

pub(super) fn cart() -> impl IntoResponse {
    Cart
}

pub(super) mod admin {
    #[derive(axum_mount::Page)]
    #[page(source = r#"{{ view.url("in_admin")? }}"#)]
    pub(in super::super) struct Index;
}

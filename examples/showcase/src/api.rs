//! The posts as JSON, in two versions, with their OpenAPI document and a page that shows it.

mod token;
mod v1;
mod v2;

use std::num::NonZeroU32;

use axum_mount::{
    openapi::{ConfigureOpenApi, Docs, operation},
    prelude::*,
    problem_details,
};
use serde::Deserialize;
use utoipa::{
    IntoParams,
    openapi::{InfoBuilder, OpenApiBuilder},
};

use self::token::{Token, require_token};
use crate::AppState;

const PER_PAGE: u32 = 50;

pub(crate) struct Api {
    /// What a client must present in order to write.
    pub(crate) token: String,
}

impl Extension<AppState> for Api {
    fn register(self, app: &mut App<AppState>) {
        let info = InfoBuilder::new()
            .title("Mountain Notes")
            .version("2")
            .description(Some("The posts of every channel. Anyone may read them."));
        app.openapi(OpenApiBuilder::new().info(info).build()).register(Docs::new());
        app.rescue_all(problem_details).register(Token(self.token));

        app.version(["v1"], |api| {
            api.tag("v1").resources("posts", |posts| {
                posts.index(v1::index).documented(operation!(v1::index));
                posts.show(v1::show).documented(operation!(v1::show));
            });
        });
        app.version(["v2"], |api| {
            api.tag("v2").operation(operation!(v2::index)).name("posts.index");
            api.operation(operation!(v2::show)).name("posts.show");
            api.operation(operation!(v2::update)).name("posts.update").before(require_token);
        });
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Paging {
    /// Which page of 50 posts, counting from 1.
    #[param(value_type = Option<i64>, nullable = false, minimum = 1, maximum = 4294967295_u32)]
    page: Option<NonZeroU32>,
}

impl Paging {
    fn page(&self) -> NonZeroU32 {
        self.page.unwrap_or(NonZeroU32::MIN)
    }
}

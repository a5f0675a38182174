//! Creating, editing and deleting posts. The guard is the host's, on the mount's controller.

use axum::{
    Form,
    extract::{Query, State},
    http::StatusCode,
    response::{IntoResponse, Redirect, Response},
};
use axum_mount::{Filter, Flash, prelude::*};
use blog::{Draft, Paging, Post, Posts};

use self::views::{Edit, Frame, Index};
use crate::{AppState, channels, teams::Teams};

const PER_PAGE: u32 = 50;
const MAX_TITLE_CHARACTERS: usize = 200;

pub(crate) struct Admin;

impl Extension<AppState> for Admin {
    fn register(self, app: &mut App<AppState>) {
        app.get("/", index).name("index");
        app.resources("posts", |posts| {
            posts.collection().before(Filter::new(load_post).only(["edit", "update", "destroy"]));
            posts.index(async |urls: Urls| urls.redirect("admin.index"));
            posts.new(async |State(teams)| form(&teams, None, Draft::default()).await);
            posts.create(save);
            posts.edit(edit);
            posts.update(save);
            posts.destroy(destroy);
        });
    }
}

pub(crate) async fn layout() -> Frame {
    Frame
}

async fn load_post(Path(id): Path<i64>, State(posts): State<Posts>) -> Result<Loaded<Post>, Error> {
    posts.find(id).await.map(Loaded)
}

async fn index(State(posts): State<Posts>, Query(paging): Query<Paging>) -> Result<Index, Error> {
    Ok(Index { listing: posts.list(None, paging.page(), PER_PAGE).await? })
}

async fn edit(Loaded(post): Loaded<Post>, State(teams): State<Teams>) -> Result<Edit, Error> {
    form(&teams, Some(post.id), Draft { channel: post.channel, title: post.title, body: post.body })
        .await
}

async fn form(teams: &Teams, id: Option<i64>, draft: Draft) -> Result<Edit, Error> {
    Ok(Edit { id, draft, channels: channels::all(teams).await?, problems: Vec::new() })
}

async fn save(
    post: Option<Loaded<Post>>,
    State(posts): State<Posts>,
    State(teams): State<Teams>,
    flash: Flash,
    urls: Urls,
    Form(mut draft): Form<Draft>,
) -> Result<Response, Error> {
    if draft.channel.is_empty() {
        draft.channel = post.as_ref().map_or("blog", |post| &post.channel).into();
    }
    let mut page = form(&teams, post.map(|post| post.id), draft).await?;
    page.problems = problems(&page);
    if !page.problems.is_empty() {
        return Ok((StatusCode::UNPROCESSABLE_ENTITY, page).into_response());
    }
    let message = format!("Saved “{}”.", page.draft.title);
    posts.save(page.id, page.draft).await?;
    flash.push("notice", message);
    Ok(urls.redirect("admin.index")?.into_response())
}

fn problems(Edit { draft, channels, .. }: &Edit) -> Vec<String> {
    let checks = [
        (draft.title.trim().is_empty(), "Give the post a title.".into()),
        (
            draft.title.chars().count() > MAX_TITLE_CHARACTERS,
            format!("Keep the title to {MAX_TITLE_CHARACTERS} characters."),
        ),
        (draft.body.trim().is_empty(), "Write some text.".into()),
        (
            channels.iter().all(|channel| channel.key != draft.channel),
            "Choose where to publish it.".into(),
        ),
    ];
    checks.into_iter().filter_map(|(failed, problem)| failed.then_some(problem)).collect()
}

async fn destroy(
    Loaded(post): Loaded<Post>,
    State(posts): State<Posts>,
    flash: Flash,
    urls: Urls,
) -> Result<Redirect, Error> {
    posts.delete(post.id).await?;
    flash.push("notice", format!("Deleted “{}”.", post.title));
    Ok(urls.redirect("admin.index")?)
}

#[axum_mount::views("admin")]
mod views {
    use axum_mount::prelude::*;
    use blog::{Channel, Draft, Listing, Post};

    #[derive(Layout)]
    #[layout(path = "/layouts/admin.html")]
    pub(crate) struct Frame;

    #[derive(Page)]
    pub(super) struct Index {
        pub(super) listing: Listing,
    }

    #[derive(Partial)]
    #[partial(local = "post")]
    struct Row<'a>(&'a Post);

    #[derive(Page)]
    pub(super) struct Edit {
        pub(super) id: Option<i64>,
        pub(super) draft: Draft,
        pub(super) channels: Vec<Channel>,
        pub(super) problems: Vec<String>,
    }
}

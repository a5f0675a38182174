//! Creating, editing and deleting posts. The guard is the host's, on the mount's controller.

use axum::{
    extract::{Query, State},
    response::{self, Redirect},
};
use axum_mount::{Contribute, Filter, Flash, MenuEntry, forms::Form, prelude::*};
use blog::{Paging, Post, Posts};

use self::views::{Edit, Frame, Index};
use crate::{
    AppState, channels,
    post_form::{self, PostForm},
    teams::Teams,
};

const PER_PAGE: u32 = 50;

pub(crate) struct Admin;

impl Extension<AppState> for Admin {
    fn register(self, app: &mut App<AppState>) {
        app.set(post_form::wording()).get("/", index).name("index");
        app.menu_entry(MenuEntry::new("Admin", "index"));
        app.resources("posts", |posts| {
            posts.collection().before(Filter::new(load_post).only(["edit", "update", "destroy"]));
            posts.index(async |urls: Urls| urls.redirect("admin.index"));
            posts.new(edit);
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

async fn edit(post: Option<Loaded<Post>>, State(teams): State<Teams>) -> Result<Edit, Error> {
    let post = post.map(|Loaded(post)| post);
    let mut form = Form::from(&PostForm::starting_from(post.as_ref()));
    offer_channels(&mut form, &teams).await?;
    Ok(Edit { post, form })
}

async fn offer_channels(form: &mut Form<PostForm>, teams: &Teams) -> Result<(), Error> {
    form.channel.offer(channels::all(teams).await?.into_iter().map(|it| (it.key, it.title)));
    Ok(())
}

async fn save(
    post: Option<Loaded<Post>>,
    State(posts): State<Posts>,
    State(teams): State<Teams>,
    flash: Flash,
    urls: Urls,
    mut form: Form<PostForm>,
) -> response::Result<Redirect> {
    let post = post.map(|Loaded(post)| post);
    offer_channels(&mut form, &teams).await?;
    let sent = form.valid_or(|form| Edit { post: post.clone(), form })?;
    let (draft, cover) = sent.into_changes(post.as_ref());
    let message = format!("Saved “{}”.", draft.title);
    posts.save(post.map(|post| post.id), draft, cover).await?;
    flash.push("notice", message);
    Ok(urls.redirect("admin.index")?)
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
    use axum_mount::{forms::Form, prelude::*};
    use blog::{Listing, Post};

    use crate::post_form::PostForm;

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
        pub(super) post: Option<Post>,
        pub(super) form: Form<PostForm>,
    }
}

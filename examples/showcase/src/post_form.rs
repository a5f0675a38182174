//! The form in which an author writes a post.

use axum_mount::forms::{FieldError, Fields, Upload, Wording};
use blog::{Cover, Draft, Post};

pub(crate) const MAX_TITLE_CHARACTERS: usize = 200;

#[derive(Default, Fields)]
pub(crate) struct PostForm {
    #[field(check = is_short)]
    title: String,
    /// A client that names none leaves the post where it is.
    #[field(label = "Publish in")]
    channel: Option<String>,
    #[field(label = "Text", textarea)]
    body: String,
    #[field(label = "Cover image", hint = "A PNG, JPEG, GIF or WebP of up to 2 MiB.", check = is_an_image)]
    cover: Option<Upload>,
    #[field(label = "Remove the present cover")]
    remove_cover: bool,
}

impl PostForm {
    pub(crate) fn starting_from(post: Option<&Post>) -> Self {
        let (title, body) =
            post.map(|post| (post.title.clone(), post.body.clone())).unwrap_or_default();
        Self { title, body, channel: Some(channel_of(post)), ..Self::default() }
    }

    pub(crate) fn into_changes(self, post: Option<&Post>) -> (Draft, Cover) {
        let cover = match self.cover {
            Some(upload) => Cover::Replace(upload.bytes().clone()),
            None if self.remove_cover => Cover::Remove,
            None => Cover::Keep,
        };
        let channel = self.channel.unwrap_or_else(|| channel_of(post));
        (Draft { channel, title: self.title, body: self.body }, cover)
    }
}

fn channel_of(post: Option<&Post>) -> String {
    post.map_or("blog", |post| &post.channel).into()
}

fn is_short(title: &str) -> Result<(), String> {
    match title.chars().count() {
        ..=MAX_TITLE_CHARACTERS => Ok(()),
        _ => Err(format!("Keep the title to {MAX_TITLE_CHARACTERS} characters.")),
    }
}

fn is_an_image(upload: &Upload) -> Result<(), &'static str> {
    blog::image_type(upload.bytes()).map(drop).ok_or("That is not a PNG, JPEG, GIF or WebP image.")
}

pub(crate) fn wording() -> Wording {
    Wording::new(|field, error| match (field.name(), error) {
        ("title", FieldError::Required) => Some("Give the post a title.".into()),
        ("body", FieldError::Required) => Some("Write some text.".into()),
        ("channel", FieldError::NotAnOption) => Some("Choose where to publish it.".into()),
        _ => None,
    })
}

//! Reading and writing comments.

use axum::{
    Form,
    extract::State,
    http::StatusCode,
    response::{IntoResponse, Response},
};
use axum_mount::{Flash, prelude::*};

use crate::{
    Subject, Threads,
    store::{Comment, Draft},
};

const MAX_CHARACTERS: usize = 2000;

#[derive(Page)]
#[page(path = "comments/index.html")]
pub(crate) struct Index {
    subject: Current<Subject>,
    comments: Vec<Comment>,
    draft: Draft,
    problem: Option<String>,
}

#[derive(Partial)]
#[partial(name = "comments/form")]
pub(crate) struct CommentForm<'a> {
    pub(crate) parent: Option<i64>,
    pub(crate) body: &'a str,
}

pub(crate) async fn index(
    State(threads): State<Threads>,
    subject: Current<Subject>,
) -> Result<Index, Error> {
    let comments = threads.on(subject.key.clone()).await?;
    Ok(Index { subject, comments, draft: Draft::default(), problem: None })
}

pub(crate) async fn create(
    threads: State<Threads>,
    subject: Current<Subject>,
    flash: Flash,
    urls: Urls,
    Form(mut draft): Form<Draft>,
) -> Result<Response, Error> {
    let problem = if draft.body.trim().is_empty() || draft.body.chars().count() > MAX_CHARACTERS {
        format!("A comment needs between 1 and {MAX_CHARACTERS} characters.")
    } else if threads.add(subject.key.clone(), draft.clone()).await? {
        flash.push("notice", "Thank you for your comment.");
        return Ok(urls.redirect("index")?.into_response());
    } else {
        draft.parent = None;
        "That comment takes no replies. You can post yours on its own.".to_owned()
    };
    let page = Index { draft, problem: Some(problem), ..index(threads, subject).await? };
    Ok((StatusCode::UNPROCESSABLE_ENTITY, page).into_response())
}

//! Reading and writing comments.

use axum::{
    Form,
    extract::State,
    http::StatusCode,
    response::{IntoResponse, Response},
};
use axum_mount::{Flash, Updates, prelude::*};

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
    /// The comment below which the form stands, if any.
    below: Option<i64>,
    parent: Option<i64>,
    body: &'a str,
    problem: Option<&'a str>,
}

impl CommentForm<'_> {
    pub(crate) fn blank(parent: Option<i64>) -> Self {
        Self { below: parent, parent, body: "", problem: None }
    }

    fn id(&self) -> String {
        self.below.map_or("comment-form".into(), |id| format!("reply-form-{id}"))
    }
}

impl Index {
    fn form(&self) -> CommentForm<'_> {
        let Draft { parent, body } = &self.draft;
        CommentForm { below: None, parent: *parent, body, problem: self.problem.as_deref() }
    }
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
    updates: Updates,
    urls: Urls,
    Form(mut draft): Form<Draft>,
) -> Result<Response, Error> {
    let problem = if draft.body.trim().is_empty() || draft.body.chars().count() > MAX_CHARACTERS {
        format!("A comment needs between 1 and {MAX_CHARACTERS} characters.")
    } else if let Some(comment) = threads.add(subject.key.clone(), draft.clone()).await? {
        flash.push("notice", "Thank you for your comment.");
        let list = draft.parent.map_or("comments".into(), |id| format!("replies-{id}"));
        let form = CommentForm::blank(draft.parent);
        return Ok(updates
            .append(&list, comment)
            .replace(&form.id(), form)
            .or(urls.redirect("index")?));
    } else {
        draft.parent = None;
        "That comment takes no replies. You can post yours on its own.".to_owned()
    };
    let page = Index { draft, problem: Some(problem), ..index(threads, subject).await? };
    let form = CommentForm { below: page.draft.parent, ..page.form() };
    Ok((StatusCode::UNPROCESSABLE_ENTITY, updates.replace(&form.id(), form).or(page))
        .into_response())
}

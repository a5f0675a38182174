//! Reading and writing comments.

use axum::{
    extract::State,
    http::StatusCode,
    response::{IntoResponse, Response},
};
use axum_mount::{Flash, Updates, forms::Form, prelude::*};

use crate::{
    Subject, Threads,
    store::{Comment, Draft},
};

#[derive(Page)]
#[page(path = "comments/index.html")]
pub(crate) struct Index {
    subject: Current<Subject>,
    comments: Vec<Comment>,
    form: CommentForm,
}

#[derive(Partial)]
#[partial(name = "comments/form")]
pub(crate) struct CommentForm {
    id: String,
    form: Form<Draft>,
}

impl CommentForm {
    /// `below` is the comment below which the form stands, if any.
    fn new(below: Option<i64>, mut form: Form<Draft>) -> Self {
        let id = below.map_or("comment-form".into(), |id| format!("reply-form-{id}"));
        if !form.parent.value().is_empty() {
            form.body.set_label("Your reply");
        }
        Self { form: form.with_id(&id), id }
    }

    pub(crate) fn blank(parent: Option<i64>) -> Self {
        Self::new(parent, Form::from(&Draft { parent, body: String::new() }))
    }
}

pub(crate) async fn index(
    State(threads): State<Threads>,
    subject: Current<Subject>,
) -> Result<Index, Error> {
    let comments = threads.on(subject.key.clone()).await?;
    Ok(Index { subject, comments, form: CommentForm::blank(None) })
}

pub(crate) async fn create(
    threads: State<Threads>,
    subject: Current<Subject>,
    flash: Flash,
    updates: Updates,
    urls: Urls,
    mut form: Form<Draft>,
) -> Result<Response, Error> {
    if let Some(draft) = form.valid().cloned() {
        if let Some(comment) = threads.add(subject.key.clone(), draft.clone()).await? {
            flash.push("notice", "Thank you for your comment.");
            let list = draft.parent.map_or("comments".into(), |id| format!("replies-{id}"));
            let blank = CommentForm::blank(draft.parent);
            let updates = updates.append(&list, comment).replace(&blank.id, &blank);
            return Ok(updates.or(urls.redirect("index")?));
        }
        form = Form::from(&Draft { parent: None, ..draft });
        form.add_error("That comment takes no replies. You can post yours on its own.");
    }
    // A script mends the form where it stands, whereas a new page has it at the foot.
    let below = form.parent.value().parse().ok().filter(|_| updates.are_wanted());
    let page = Index { form: CommentForm::new(below, form), ..index(threads, subject).await? };
    let updates = updates.replace(&page.form.id, &page.form);
    Ok((StatusCode::UNPROCESSABLE_ENTITY, updates.or(page)).into_response())
}

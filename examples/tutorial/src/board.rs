use std::sync::{Arc, Mutex};

use axum::response::{Redirect, Result};
use axum_mount::{
    forms::{Fields, Form},
    prelude::*,
};

/// A setting: what the board is called.
pub(crate) struct Heading(pub(crate) &'static str);

#[derive(Clone, Fields, Partial)]
struct Note {
    text: String,
    #[field(hint = "Leave it blank if there is no hurry.")]
    days_left: Option<u8>,
}

type Notes = Mutex<Vec<Note>>;

#[derive(Page)]
struct Board {
    heading: &'static str,
    notes: Vec<Note>,
    form: Form<Note>,
}

pub(crate) fn board(app: &mut App) {
    app.set_default(Heading("Notes")).helper(Arc::new(Notes::default()));
    app.get("/", index).name("index");
    app.post("/notes", create).name("create");
}

fn page(heading: &Heading, notes: &Notes, form: Form<Note>) -> Board {
    Board { heading: heading.0, notes: notes.lock().unwrap().clone(), form }
}

async fn index(heading: Setting<Heading>, notes: Helper<Notes>) -> Board {
    page(&heading, &notes, Form::new())
}

async fn create(
    heading: Setting<Heading>,
    notes: Helper<Notes>,
    urls: Urls,
    form: Form<Note>,
) -> Result<Redirect> {
    let note = form.valid_or(|form| page(&heading, &notes, form))?;
    notes.lock().unwrap().push(note);
    Ok(urls.redirect("index")?)
}

//! The response to a Turbo frame's request.
//!
//! Turbo parses the response as a document, reads its settings in the `<head>`, and looks for the frame
//! in the `<body>`. No layout is loaded for such a request. So a minimal document prints the slots
//! `title` and `head`, and any slot that contains a frame.

use std::sync::Arc;

use crate::{render::slots::TITLE, respond::page::Draft};

const HEAD: &str = "head";

/// A page that fills no slot is left as it is.
pub(crate) fn document_for_frame(mut draft: Draft) -> Draft {
    let slots = &draft.gathered.slots;
    if slots.filled().next().is_none() {
        return draft;
    }
    let mut html = String::from("<!doctype html><html><head>");
    html.extend(slots.get(TITLE).into_iter().flat_map(|title| ["<title>", title, "</title>"]));
    html.extend([slots.get(HEAD).unwrap_or_default(), "</head><body>", &draft.html]);
    // Leave out the slots that contain no frame. Turbo does not use them, and the layout might hide them
    // from some users.
    let with_frames = slots.filled().filter(|&(name, html)| name != HEAD && has_frame(html));
    html.extend(with_frames.map(|(_, html)| html));
    html.push_str("</body></html>");
    draft.html = Arc::new(html);
    draft
}

fn has_frame(html: &str) -> bool {
    const TAG: &[u8] = b"<turbo-frame";
    html.as_bytes().windows(TAG.len()).any(|text| text.eq_ignore_ascii_case(TAG))
}

//! Named places in a layout, which a page or any partial can fill.

use std::collections::HashSet;

use askama::filters::Safe;

use crate::{
    Content, View,
    content::{Html, html},
};

const TITLE: &str = "title";

/// There are few, so a list beats a map.
#[derive(Clone, Default)]
pub(crate) struct Slots(Vec<Slot>);

#[derive(Clone, Default)]
struct Slot {
    name: String,
    html: String,
    added_once: HashSet<String>,
}

#[derive(Clone, Copy)]
pub(crate) enum Fill {
    Append,
    Once,
    Replace,
}

impl View {
    /// Adds to the end of a slot, and prints nothing.
    pub fn content_for(&self, slot: &str, content: impl Content) -> Safe<impl Html> {
        self.filling(slot, Fill::Append, content)
    }

    /// Like [`content_for`](Self::content_for), unless this has added the same content already.
    pub fn content_for_once(&self, slot: &str, content: impl Content) -> Safe<impl Html> {
        self.filling(slot, Fill::Once, content)
    }

    /// Replaces all that a slot holds so far, and prints nothing.
    pub fn replace_content(&self, slot: &str, content: impl Content) -> Safe<impl Html> {
        self.filling(slot, Fill::Replace, content)
    }

    /// What a slot holds so far.
    pub fn slot(&self, slot: &str) -> Safe<impl Html> {
        self.slot_or(slot, "")
    }

    /// What a slot holds so far, or `default` if that is nothing.
    pub fn slot_or(&self, slot: &str, default: impl Content) -> Safe<impl Html> {
        html(self, move |out| match self.has_slot(slot) {
            true => Ok(out.write_str(self.gathered.borrow().slots.get(slot))?),
            false => default.write_html(out),
        })
    }

    /// Whether a slot holds anything but white space.
    pub fn has_slot(&self, slot: &str) -> bool {
        !self.gathered.borrow().slots.get(slot).trim_start().is_empty()
    }

    /// Sets the page's title, which is the slot `title`, and prints nothing.
    pub fn set_title(&self, title: impl Content) -> Safe<impl Html> {
        self.replace_content(TITLE, title)
    }

    /// For a layout's `<title>`: `Page · Site`, or `Site` if no title was set.
    pub fn title(&self, site: impl Content) -> Safe<impl Html> {
        html(self, move |out| {
            if self.has_slot(TITLE) {
                write!(out, "{} · ", self.gathered.borrow().slots.get(TITLE))?;
            }
            site.write_html(out)
        })
    }

    fn filling(&self, slot: &str, fill: Fill, content: impl Content) -> Safe<impl Html> {
        html(self, move |_| {
            self.fill(slot, fill, content.to_html()?);
            Ok(())
        })
    }

    /// `html` is rendered by now, as rendering it may fill slots too.
    pub(crate) fn fill(&self, name: &str, fill: Fill, html: String) {
        let slots = &mut self.gathered.borrow_mut().slots.0;
        let at = slots.iter().position(|slot| slot.name == name).unwrap_or_else(|| {
            slots.push(Slot { name: name.into(), ..Slot::default() });
            slots.len() - 1
        });
        let slot = &mut slots[at];
        match fill {
            Fill::Replace => {
                slot.html = html;
                slot.added_once.clear();
            }
            Fill::Once if !slot.added_once.insert(html.clone()) => {}
            _ if slot.html.is_empty() => slot.html = html,
            _ => slot.html.push_str(&html),
        }
    }
}

impl Slots {
    fn get(&self, name: &str) -> &str {
        self.0.iter().find(|slot| slot.name == name).map_or("", |slot| &slot.html)
    }
}

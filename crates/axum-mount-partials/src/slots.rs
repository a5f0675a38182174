//! Named places in a layout, which a page or any partial can fill.
//!
//! A layout's own partial may fill a slot that the layout has printed for the last time, such as `head`. The
//! layout is then rendered once more, and prints what the slot came to hold.

use std::collections::HashSet;

use askama::filters::Safe;

use crate::{
    Content, View,
    content::{Html, html},
};

const TITLE: &str = "title";

/// There are few, so a list beats a map.
#[derive(Clone, Default)]
pub(crate) struct Slots {
    all: Vec<Slot>,
    /// Set while a layout is first rendered.
    watch: Option<Watch>,
    /// While it is rendered again, the slots that were filled late, as they ended.
    settled: Vec<Slot>,
}

#[derive(Clone, Default)]
struct Watch {
    /// A bit for each slot that was read. Two names may share one, which costs only a render.
    read: u64,
    /// The slots as the layout found them, once it has changed any.
    before: Option<Vec<Slot>>,
    late: Vec<String>,
    /// A slot that is replaced is a variable, whose value counts at each point.
    replaced: Vec<String>,
}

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

    /// What a slot holds so far. Where a layout prints it last, that includes what is added further down.
    pub fn slot(&self, slot: &str) -> Safe<impl Html> {
        self.slot_or(slot, "")
    }

    /// What a slot holds so far, or `default` if that is nothing.
    pub fn slot_or(&self, slot: &str, default: impl Content) -> Safe<impl Html> {
        html(self, move |out| match self.has_slot(slot) {
            true => Ok(out.write_str(self.gathered.borrow_mut().slots.print(slot))?),
            false => default.write_html(out),
        })
    }

    /// Whether a slot holds anything but white space.
    pub fn has_slot(&self, slot: &str) -> bool {
        !self.gathered.borrow_mut().slots.read(slot).trim_start().is_empty()
    }

    /// Sets the page's title, which is the slot `title`, and prints nothing.
    pub fn set_title(&self, title: impl Content) -> Safe<impl Html> {
        self.replace_content(TITLE, title)
    }

    /// For a layout's `<title>`: `Page · Site`, or `Site` if no title was set.
    pub fn title(&self, site: impl Content) -> Safe<impl Html> {
        html(self, move |out| {
            if self.has_slot(TITLE) {
                write!(out, "{} · ", self.gathered.borrow_mut().slots.print(TITLE))?;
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
        let Slots { all: slots, watch, .. } = &mut self.gathered.borrow_mut().slots;
        if let Some(watch) = watch {
            watch.before.get_or_insert_with(|| slots.clone());
            match fill {
                Fill::Replace if name != TITLE => watch.replaced.push(name.into()),
                _ if watch.read & bit(name) != 0 => watch.late.push(name.into()),
                _ => {}
            }
        }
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
    fn read(&mut self, name: &str) -> &str {
        if let Some(watch) = &mut self.watch {
            watch.read |= bit(name);
        }
        let mut slots = self.settled.iter().chain(&self.all);
        slots.find(|slot| slot.name == name).map_or("", |slot| &slot.html)
    }

    /// What is printed further down is not lost, and the layout keeps its order.
    fn print(&mut self, name: &str) -> &str {
        if let Some(watch) = &mut self.watch {
            watch.late.retain(|late| late != name);
        }
        self.read(name)
    }

    pub(crate) fn start_layout(&mut self) {
        (self.watch, self.settled) = (Some(Watch::default()), Vec::new());
    }

    /// Whether the layout must be rendered again. If so, the slots are made ready for that.
    pub(crate) fn rewind_if_filled_late(&mut self) -> bool {
        let Some(Watch { before: Some(before), late, replaced, .. }) = self.watch.take() else {
            return false;
        };
        let is_late = |slot: &&Slot| late.contains(&slot.name) && !replaced.contains(&slot.name);
        self.settled = self.all.iter().filter(is_late).cloned().collect();
        if !self.settled.is_empty() {
            self.all = before;
        }
        !self.settled.is_empty()
    }
}

fn bit(name: &str) -> u64 {
    1 << (name.bytes().fold(name.len(), |sum, byte| sum + usize::from(byte)) % 64)
}

//! Named places in a layout, which a page or any partial can fill.
//!
//! A layout's own partial may fill a slot that the layout has printed for the last time, such as `head`. The
//! layout is then rendered once more, and prints what the slot came to hold.

use std::{
    collections::HashSet,
    fmt::{self, Write},
};

use askama::filters::Safe;

use crate::{
    render::Content,
    render::View,
    render::content::{Html, html},
};

pub(crate) const TITLE: &str = "title";

/// There are few, so a list beats a map.
#[derive(Clone, Default)]
pub(crate) struct Slots {
    all: Vec<Slot>,
    /// Set while a layout is first rendered.
    first_pass: Option<FirstPass>,
    /// While it is rendered again, the slots that were filled late, as they ended.
    settled: Vec<Slot>,
}

#[derive(Clone, Default)]
struct FirstPass {
    /// A bit for each slot that was printed. Two names may share one, which costs only a render.
    printed: u64,
    /// The same for those that the layout itself has asked about.
    tested: u64,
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
        html(self, move |out| match self.print_slot(slot, out)? {
            true => Ok(()),
            false => default.write_html(out),
        })
    }

    /// Whether a slot holds anything but white space.
    pub fn has_slot(&self, slot: &str) -> bool {
        let slots = &mut self.gathered.borrow_mut().slots;
        if let Some(first_pass) = slots.first_pass.as_mut().filter(|_| !self.is_in_a_partial()) {
            first_pass.tested |= bit(slot);
        }
        slots.get(slot).is_some()
    }

    /// Returns whether there was anything to print.
    fn print_slot(&self, slot: &str, out: &mut dyn Write) -> Result<bool, fmt::Error> {
        let slots = &mut self.gathered.borrow_mut().slots;
        if let Some(first_pass) = &mut slots.first_pass {
            first_pass.printed |= bit(slot);
            // What is printed further down is not lost, and the layout keeps its order.
            first_pass.late.retain(|late| late != slot);
        }
        slots.get(slot).map_or(Ok(false), |html| out.write_str(html).map(|()| true))
    }

    /// Sets the page's title, which is the slot `title`, and prints nothing.
    pub fn set_title(&self, title: impl Content) -> Safe<impl Html> {
        self.replace_content(TITLE, title)
    }

    /// For a layout's `<title>`: `Page · Site`, or `Site` if no title was set.
    pub fn title(&self, site: impl Content) -> Safe<impl Html> {
        html(self, move |out| {
            if self.print_slot(TITLE, out)? {
                out.write_str(" · ")?;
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
        let slots = &mut self.gathered.borrow_mut().slots;
        if let Some(first_pass) = &mut slots.first_pass {
            first_pass.before.get_or_insert_with(|| slots.all.clone());
            let tested = if self.is_in_a_partial() { first_pass.tested } else { 0 };
            match fill {
                Fill::Replace if name != TITLE => first_pass.replaced.push(name.into()),
                // A template that asks about a slot and then fills it is giving it a default.
                _ if (first_pass.printed | tested) & bit(name) != 0 => {
                    first_pass.late.push(name.into())
                }
                _ => {}
            }
        }
        slots.fill(name, fill, html);
    }
}

impl Slots {
    pub(crate) fn fill(&mut self, name: &str, fill: Fill, html: String) {
        let slots = &mut self.all;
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

    /// The name and the content of each that holds more than white space.
    pub(crate) fn filled(&self) -> impl Iterator<Item = (&str, &str)> {
        self.all.iter().filter_map(|slot| Some((&*slot.name, self.get(&slot.name)?)))
    }

    /// `None` for one that holds only white space.
    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        let slot = self.settled.iter().chain(&self.all).find(|slot| slot.name == name)?;
        Some(&*slot.html).filter(|html| !html.trim_start().is_empty())
    }

    pub(crate) fn start_layout(&mut self) {
        for slot in self.settled.drain(..) {
            self.all.retain(|other| other.name != slot.name);
            self.all.push(slot);
        }
        self.first_pass = Some(FirstPass::default());
    }

    /// Whether the layout must be rendered again. If so, the slots are made ready for that.
    pub(crate) fn rewind_if_filled_late(&mut self) -> bool {
        let Some(FirstPass { before: Some(before), late, replaced, .. }) = self.first_pass.take()
        else {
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

//! Named places in a layout, which a page or any partial can fill.
//!
//! A partial in a layout may fill a slot, such as `head`, after the layout has printed that slot for the
//! last time. The slot is then "filled late". The layout is rendered a second time, and prints the slot's
//! final content.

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

/// The slots of one render. There are few, so a list is faster than a map.
#[derive(Clone, Default)]
pub(crate) struct Slots {
    all: Vec<Slot>,
    /// Set during the first render of a layout.
    first_pass: Option<FirstPass>,
    /// During the second render of a layout: the final content of the slots that were filled late.
    settled: Vec<Slot>,
}

#[derive(Clone, Default)]
struct FirstPass {
    /// A bit for each slot that was printed. Two names may share a bit, which at worst causes a second
    /// render.
    printed: u64,
    /// A bit for each slot that the layout itself has tested with `has_slot`.
    tested: u64,
    /// The slots as they were before the layout ran. They are saved when the layout first changes a slot.
    before: Option<Vec<Slot>>,
    late: Vec<String>,
    /// The slots changed by `replace_content`. Such a slot acts as a variable: each print shows the value
    /// at that point, so the slot never counts as filled late.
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
    /// Appends `content` to a slot, and prints nothing.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.content_for("tags", "a") }}{{ view.content_for("tags", "b") }}Body"#)]
    /// struct Home;
    ///
    /// #[derive(Layout)]
    /// #[layout(source = r#"[{{ view.slot("tags") }}] {{ view.content() }}"#)]
    /// struct Site;
    ///
    /// assert_eq!(Renderer::new().layout(&Site).page(&Home)?, "[ab] Body");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn content_for(&self, slot: &str, content: impl Content) -> Safe<impl Html> {
        self.filling(slot, Fill::Append, content)
    }

    /// Like [`content_for`](Self::content_for), but does nothing if `content_for_once` has already added
    /// the same content to the slot.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = r#"{% for _ in 0..3 %}{{ view.content_for_once("notes", "Prices vary.") }}{% endfor %}
    ///   {{- view.slot("notes") }}"#)]
    /// struct Home;
    ///
    /// assert_eq!(Renderer::new().page(&Home)?, "Prices vary.");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn content_for_once(&self, slot: &str, content: impl Content) -> Safe<impl Html> {
        self.filling(slot, Fill::Once, content)
    }

    /// Replaces the current content of a slot, and prints nothing.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.content_for("note", "old") }}{{ view.replace_content("note", "new") }}
    ///   {{- view.slot("note") }}"#)]
    /// struct Home;
    ///
    /// assert_eq!(Renderer::new().page(&Home)?, "new");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_content(&self, slot: &str, content: impl Content) -> Safe<impl Html> {
        self.filling(slot, Fill::Replace, content)
    }

    /// Prints the current content of a slot. The last place where a layout prints the slot also shows
    /// content that is added further down in the layout. See [`content_for`](Self::content_for) for an
    /// example.
    pub fn slot(&self, slot: &str) -> Safe<impl Html> {
        self.slot_or(slot, "")
    }

    /// Prints the current content of a slot, or `default` if the slot is empty.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.slot_or("help", "No help.") }} {{ view.has_slot("help") }}"#)]
    /// struct Home;
    ///
    /// assert_eq!(Renderer::new().page(&Home)?, "No help. false");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn slot_or(&self, slot: &str, default: impl Content) -> Safe<impl Html> {
        html(self, move |out| match self.print_slot(slot, out)? {
            true => Ok(()),
            false => default.write_html(out),
        })
    }

    /// Whether a slot holds anything other than white space. See [`slot_or`](Self::slot_or) for an
    /// example.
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
            // This print shows the late content, so the slot needs no second render.
            first_pass.late.retain(|late| late != slot);
        }
        slots.get(slot).map_or(Ok(false), |html| out.write_str(html).map(|()| true))
    }

    /// Sets the page's title, which is the slot `title`, and prints nothing. See [`title`](Self::title)
    /// for an example.
    pub fn set_title(&self, title: impl Content) -> Safe<impl Html> {
        self.replace_content(TITLE, title)
    }

    /// For a layout's `<title>`: `Page · Site`, or `Site` if no title was set.
    ///
    /// ```
    /// # use axum_mount::{Renderer, prelude::*};
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.set_title("Cart") }}"#)]
    /// struct Cart;
    ///
    /// #[derive(Layout)]
    /// #[layout(source = r#"<title>{{ view.title("Shop") }}</title>{{ view.content() }}"#)]
    /// struct Site;
    ///
    /// assert_eq!(Renderer::new().layout(&Site).page(&Cart)?, "<title>Cart · Shop</title>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

    /// Fills a slot. The caller renders `html` first, because that render may borrow and fill the slots
    /// too.
    pub(crate) fn fill(&self, name: &str, fill: Fill, html: String) {
        let slots = &mut self.gathered.borrow_mut().slots;
        if let Some(first_pass) = &mut slots.first_pass {
            first_pass.before.get_or_insert_with(|| slots.all.clone());
            let tested = if self.is_in_a_partial() { first_pass.tested } else { 0 };
            match fill {
                Fill::Replace if name != TITLE => first_pass.replaced.push(name.into()),
                // A tested slot counts as filled late only if a partial fills it. A layout that tests a
                // slot and then fills it is setting a default value.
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

    /// The name and the content of each slot that holds more than white space.
    pub(crate) fn filled(&self) -> impl Iterator<Item = (&str, &str)> {
        self.all.iter().filter_map(|slot| Some((&*slot.name, self.get(&slot.name)?)))
    }

    /// The content of a slot, or `None` if the slot holds only white space.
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

    /// Whether the layout must be rendered again. If so, the slots are reset for the second render.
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

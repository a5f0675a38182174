//! A field's input, textarea, select, or group of checkboxes or radio buttons.

use std::fmt::Write;

use axum_mount_forms::{Field, Input};

use super::tag::Tag;
use crate::render::content::WriteHtml;

pub(super) fn write(
    out: &mut dyn Write,
    field: &Field,
    id: &str,
    added: &[(String, String)],
) -> askama::Result<()> {
    let control = Control { field, id, added };
    match field.input() {
        // A list that keeps its blanks has a select for each position.
        Input::Select if field.__keeps_blanks() => {
            let values = field.values().chain(field.values().next().is_none().then_some(""));
            values.enumerate().try_for_each(|position| control.select(Some(position), out))
        }
        Input::Select => control.select(None, out),
        Input::Radios => control.group("radio", out),
        Input::Checkboxes => control.group("checkbox", out),
        Input::Checkbox => {
            let tag = control.input("checkbox", 0).with("value", "true");
            control.finish(tag.with_flag("checked", field.is_checked())).open(out)
        }
        Input::File => {
            let tag = control.input("file", 0).with_flag("multiple", field.is_multiple());
            control.finish(tag).open(out)
        }
        // A list has an input for each value, and a blank input for a new value.
        input if field.is_multiple() => {
            // If blanks are kept as values, an extra input would make the list longer on each submission.
            let is_full = |last: &str| !last.is_empty() && !field.__keeps_blanks();
            let needs_one = input != Input::Hidden && field.values().last().is_none_or(is_full);
            let values = field.values().chain(needs_one.then_some(""));
            values.enumerate().try_for_each(|(index, value)| control.text(value, index, out))
        }
        _ => control.text(field.value(), 0, out),
    }
}

struct Control<'a> {
    field: &'a Field,
    id: &'a str,
    added: &'a [(String, String)],
}

impl<'a> Control<'a> {
    fn text(&self, value: &'a str, index: usize, out: &mut dyn Write) -> askama::Result<()> {
        let kind = match self.field.input() {
            Input::Textarea => None,
            // A browser would drop the invalid text from the usual input. Use a text input or a textarea,
            // so that the user sees the text that caused the error.
            _ if !self.field.__fits(value) => {
                Some("text").filter(|_| !value.contains(['\n', '\r']))
            }
            Input::Email => Some("email"),
            Input::Password => Some("password"),
            Input::Search => Some("search"),
            Input::Tel => Some("tel"),
            Input::Url => Some("url"),
            Input::Number => Some("number"),
            Input::Date => Some("date"),
            Input::Time => Some("time"),
            Input::DateTime => Some("datetime-local"),
            Input::Hidden => Some("hidden"),
            _ => Some("text"),
        };
        let Some(kind) = kind else {
            // An HTML parser drops a line break at the start of a textarea. Add one, so that the value
            // keeps its own.
            let tag = self.finish(self.named(Tag::new("textarea"), index));
            return tag.around(&format!("\n{value}"), out);
        };
        let value = Some(value).filter(|value| !value.is_empty());
        let tag = self.input(kind, index).with_some("value", value);
        // The `<label>` refers to the first input of a list, so the other inputs get an `aria-label`.
        self.finish(tag.with_some("aria-label", (index > 0).then(|| self.field.label()))).open(out)
    }

    /// `position` is the index and the value that this select shows, if the field has several selects.
    fn select(&self, position: Option<(usize, &str)>, out: &mut dyn Write) -> askama::Result<()> {
        let field = self.field;
        let index = position.map_or(0, |(index, _)| index);
        let is_multiple = field.is_multiple() && position.is_none();
        let tag = self.named(Tag::new("select"), index).with_flag("multiple", is_multiple);
        let tag = tag.with_some("aria-label", (index > 0).then(|| field.label()));
        self.finish(tag).open(out)?;
        // Add a blank option, because a browser selects the first option if none is selected.
        let is_settled =
            field.__blocks_sending() && field.options().any(|(.., is_chosen)| is_chosen);
        if !is_multiple && !is_settled {
            Tag::new("option").with("value", "").around("", out)?;
        }
        for (value, label, is_chosen) in field.options() {
            Tag::new("option")
                .with("value", value)
                .with_flag("selected", position.map_or(is_chosen, |(_, own)| own == value))
                .around(label, out)?;
        }
        Ok(out.write_str("</select>")?)
    }

    fn group(&self, kind: &'static str, out: &mut dyn Write) -> askama::Result<()> {
        for (index, (value, label, is_chosen)) in self.field.options().enumerate() {
            let tag = self.input(kind, index).with("value", value).with_flag("checked", is_chosen);
            out.write_str(if index == 0 { "<label>" } else { " <label>" })?;
            self.finish(tag).open(out)?;
            out.write_char(' ')?;
            label.write_html(out)?;
            out.write_str("</label>")?;
        }
        Ok(())
    }

    fn input(&self, kind: &'static str, index: usize) -> Tag<'a> {
        self.named(Tag::new("input").with("type", kind), index)
    }

    /// Adds the `name`. Only the first of a field's controls gets the id, which the label and the error
    /// summary refer to.
    fn named(&self, tag: Tag<'a>, index: usize) -> Tag<'a> {
        tag.with_some("id", (index == 0).then_some(self.id)).with("name", self.field.full_name())
    }

    fn finish(&self, tag: Tag<'a>) -> Tag<'a> {
        let Self { field, id, added } = *self;
        let is_shown = field.input() != Input::Hidden;
        let is_invalid = is_shown && !field.errors().is_empty();
        let hint = field.hint().filter(|_| is_shown).map(|_| format!("{id}-hint"));
        let errors = is_invalid.then(|| format!("{id}-errors"));
        let described_by = hint.into_iter().chain(errors).reduce(|all, next| all + " " + &next);
        tag.with_flag("required", is_shown && field.__blocks_sending())
            .with_some("aria-invalid", is_invalid.then_some("true"))
            .with_some("aria-describedby", described_by)
            .with_all(field.__attributes())
            .with_all(added.iter().map(|(name, value)| (&**name, &**value)))
    }
}

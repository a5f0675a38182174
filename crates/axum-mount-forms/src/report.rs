//! Giving a validator's errors to their fields.

use std::fmt::Display;

use crate::{Field, FieldError, Fields, Form};

/// The maximum number of validator errors for one field. A rule on a list can fail once for each item.
const MOST_ERRORS: usize = 10;

/// Adds each of a validator's errors to the field that its path names, such as `lines[1].text`.
pub fn report<T: Fields>(
    form: &mut Form<T>,
    errors: impl Iterator<Item = (impl Display, impl Display)>,
) {
    for (path, words) in errors {
        let (path, words) = (path.to_string(), words.to_string());
        let mut steps = path.split(['.', '[', ']']).filter(|step| !step.is_empty());
        let Some(first) = steps.next() else {
            form.add_error(words);
            continue;
        };
        // A user cannot correct a `skip` field, so its errors are dropped.
        if let Some(field) = T::__each_mut(form).as_mut().iter_mut().find(|it| is_member(it, first))
        {
            report_to(field, &mut steps, words);
        }
    }
}

fn is_member(field: &Field, step: &str) -> bool {
    field.spec.member == step.trim_start_matches("r#")
}

fn report_to(field: &mut Field, steps: &mut dyn Iterator<Item = &str>, words: String) {
    let is_list = field.is_multiple();
    let step = steps.next().filter(|_| field.spec.nested.is_some());
    let Some(step) = step else { return add(field, words) };
    let (index, member) =
        if is_list { (step.parse().ok(), steps.next()) } else { (Some(0), Some(step)) };
    let Some(form) = index.and_then(|index| field.rare().inner.values_mut().nth(index)) else {
        return add(field, words);
    };
    match member {
        None => form.add_own_error(words),
        Some(member) => {
            if let Some(field) = form.find(|it| is_member(it, member)) {
                report_to(field, steps, words);
            }
        }
    }
}

/// Adds a validator's error, unless the field has an error from another source. In that case the
/// validator may have seen a placeholder value, and not the user's input.
fn add(field: &mut Field, words: String) {
    let (count, rare) = (field.errors().len(), field.rare());
    if rare.is_unread || (count > 0 && !rare.has_validators_errors) || count >= MOST_ERRORS {
        return;
    }
    rare.has_validators_errors = true;
    let error: FieldError = field.spec.message.map_or_else(|| words.into(), Into::into);
    if !field.errors().contains(&error) {
        field.add_error(error);
    }
}

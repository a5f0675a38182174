//! One field of a form: what it is, what was typed into it, and what is wrong with that.

use std::{collections::HashSet, fmt, sync::Arc};

use compact_str::CompactString;
use smallvec::SmallVec;

use crate::{
    FieldError, Input, Upload, Wording,
    fields::{FieldSpec, Shape},
    nested::{InnerForms, Position},
    value,
};

/// One field of a [`Form`](crate::Form), which has one for each field of its struct, by the same name.
#[derive(Clone)]
pub struct Field {
    pub(crate) spec: &'static FieldSpec,
    pub(crate) values: SmallVec<[CompactString; 1]>,
    rare: Option<Box<Rare>>,
}

/// Gives the message with this key and these arguments, if there is one.
type Translate<'a> = dyn Fn(&str, &[(&str, &str)]) -> Option<String> + 'a;

/// What most fields of most requests lack.
#[derive(Clone, Default)]
pub(crate) struct Rare {
    /// As they are shown.
    errors: Vec<FieldError>,
    /// For each of those, what it was before any rewording, if it is to be reworded.
    originals: Vec<Option<FieldError>>,
    wording: Option<Wording>,
    pub(crate) had_a_password: bool,
    pub(crate) files: Vec<Upload>,
    pub(crate) form_id: Option<Arc<str>>,
    pub(crate) inner: InnerForms,
    pub(crate) position: Option<Position>,
    /// Whether an inner form could not be read, and has no stand-in.
    pub(crate) is_unread: bool,
    pub(crate) has_validators_errors: bool,
    label: Option<String>,
    hint: Option<String>,
    options: Option<Arc<[(String, String)]>>,
    /// Translations of the labels of its type's options.
    option_labels: Vec<String>,
    attributes: Vec<(String, String)>,
}

impl Field {
    pub(crate) fn new(spec: &'static FieldSpec) -> Self {
        let mut field = Self { spec, values: SmallVec::new(), rare: None };
        if spec.natural_input == Input::Nested {
            field.inner_form(0);
        }
        field
    }

    /// The name that it is sent under, such as `lines[0][text]` in a row. Use it for an input's `name`.
    pub fn full_name(&self) -> &str {
        self.position().map_or(self.name(), |position| &position.name)
    }

    /// Its name within its own form. Outside an inner form, that is the [`full_name`](Self::full_name).
    pub fn name(&self) -> &'static str {
        self.spec.name
    }

    /// Its label.
    pub fn label(&self) -> &str {
        self.rare.as_ref().and_then(|rare| rare.label.as_deref()).unwrap_or(self.spec.label)
    }

    /// The text that explains it.
    pub fn hint(&self) -> Option<&str> {
        self.rare.as_ref().and_then(|rare| rare.hint.as_deref()).or(self.spec.hint)
    }

    /// How it is shown.
    pub fn input(&self) -> Input {
        match self.spec.input {
            Some(chosen) => chosen,
            None if self.offered().is_some() => Input::Select,
            None => self.spec.natural_input,
        }
    }

    /// Whether leaving it blank is an error.
    pub fn is_required(&self) -> bool {
        self.spec.shape == Shape::Required
    }

    /// Whether it takes any number of values.
    pub fn is_multiple(&self) -> bool {
        self.spec.shape == Shape::Many
    }

    /// What was typed, or the record's value. Of a password it is always empty.
    pub fn value(&self) -> &str {
        self.values.last().map_or("", CompactString::as_str)
    }

    /// Each value of a field that takes several.
    pub fn values(&self) -> impl Iterator<Item = &str> + Clone {
        self.values.iter().map(CompactString::as_str)
    }

    /// Whether it is a ticked checkbox.
    pub fn is_checked(&self) -> bool {
        value::truth(self.value()) == Some(true)
    }

    /// The value and the label of each option, and whether it is chosen.
    pub fn options(&self) -> impl Iterator<Item = (&str, &str, bool)> {
        let chosen = HashSet::<&str>::from_iter(self.values());
        let own: &[(&str, &str)] = self.offered().map_or(self.spec.options, |_| &[]);
        let offered = self.offered().into_iter().flatten();
        let offered = offered.map(|(value, label)| (value.as_str(), label.as_str()));
        let labels = self.rare.as_ref().map_or(&[][..], |rare| &rare.option_labels);
        let own = own.iter().enumerate();
        let all = offered
            .chain(own.map(|(at, &(value, label))| (value, labels.get(at).map_or(label, |it| it))));
        all.map(move |(value, label)| (value, label, chosen.contains(value)))
    }

    /// What is wrong with it.
    pub fn errors(&self) -> &[FieldError] {
        self.rare.as_ref().map_or(&[], |rare| &rare.errors)
    }

    /// Adds an error, such as a name that is taken, and so makes the form invalid.
    pub fn add_error(&mut self, error: impl Into<FieldError>) {
        let error = error.into();
        let original = (!matches!(error, FieldError::Other(_))).then(|| error.clone());
        self.rare().errors.push(error);
        self.rare().originals.push(original);
        self.reword();
    }

    /// Gives it options that are known only at run time, as pairs of a value and a label. A value
    /// that it holds and that is not among them is an error.
    pub fn offer(
        &mut self,
        options: impl IntoIterator<Item = (impl fmt::Display, impl fmt::Display)>,
    ) {
        let options =
            options.into_iter().map(|(value, label)| (value.to_string(), label.to_string()));
        let options = Arc::<[_]>::from_iter(options);
        let known = HashSet::<&str>::from_iter(options.iter().map(|(value, _)| value.as_str()));
        let is_unknown = |value: &str| !self.is_blank(value) && !known.contains(value);
        if self.errors().is_empty() && self.values().any(is_unknown) {
            self.add_error(FieldError::NotAnOption);
        }
        self.rare().options = Some(options);
    }

    /// Replaces the text that it shows, to start a blank form with something. The value that a
    /// submitted form gives stays as it is.
    pub fn set_value(&mut self, value: impl fmt::Display) {
        self.values.clear();
        if !self.is_password() {
            self.values.push(value::spell(self.input(), value.to_string()).into());
        }
    }

    /// Replaces its label.
    pub fn set_label(&mut self, label: impl Into<String>) {
        self.rare().label = Some(label.into());
        self.reword();
    }

    /// Replaces its hint.
    pub fn set_hint(&mut self, hint: impl Into<String>) {
        self.rare().hint = Some(hint.into());
    }

    #[doc(hidden)]
    pub fn __form_id(&self) -> &str {
        self.rare.as_ref().and_then(|rare| rare.form_id.as_deref()).unwrap_or(self.spec.form_id)
    }

    /// Whether a browser should refuse to send the form with this field blank.
    #[doc(hidden)]
    pub fn __blocks_sending(&self) -> bool {
        self.is_required() && self.position().is_none_or(|position| !position.is_optional)
    }

    #[doc(hidden)]
    pub fn __keeps_blanks(&self) -> bool {
        self.spec.keeps_blanks
    }

    /// Whether a browser would keep `value` in an input of this field's kind.
    #[doc(hidden)]
    pub fn __fits(&self, value: &str) -> bool {
        value::fits(self.input(), value)
    }

    /// What its type, and then the template, add to its control.
    #[doc(hidden)]
    pub fn __attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        let is_a_number = self.input() == Input::Number && self.__fits(self.value());
        let own: &[(&str, &str)] = if is_a_number { self.spec.number_attributes } else { &[] };
        let is_odd = |value| self.__fits(value) && value::is_off_step(self.input(), value);
        let step = self.values().any(is_odd).then_some(("step", "any"));
        let added = self.rare.iter().flat_map(|rare| &rare.attributes);
        own.iter()
            .copied()
            .chain(step)
            .chain(added.map(|(name, value)| (name.as_str(), value.as_str())))
    }

    #[doc(hidden)]
    pub fn __add_attributes(&mut self, attributes: &[(String, String)]) {
        self.rare().attributes.extend_from_slice(attributes);
    }

    /// The field as a page must show it, whichever way its form came there.
    #[doc(hidden)]
    pub fn __shown(&self, translate: &Translate<'_>) -> Self {
        let mut shown = self.clone();
        shown.ask_again();
        shown.translate(translate);
        shown
    }

    /// The message `ticket-title` is a label. Its attributes are the hint and the options' labels.
    fn translate(&mut self, translate: &Translate<'_>) {
        let key = format!("{}-{}", self.spec.form_id, self.spec.member.replace('_', "-"));
        if let Some(label) = translate(&key, &[]) {
            self.rare().label.get_or_insert(label);
        }
        if let Some(hint) = translate(&format!("{key}.hint"), &[]) {
            self.rare().hint.get_or_insert(hint);
        }
        if self.offered().is_none() && !self.spec.options.is_empty() {
            let labels = self.spec.options.iter().map(|&(value, label)| {
                translate(&format!("{key}.option-{value}"), &[]).unwrap_or_else(|| label.into())
            });
            self.rare().option_labels = labels.collect();
        }
        self.reword();
        for index in 0..self.errors().len() {
            let (key, limit) = self.errors()[index].message();
            if let Some(words) = translate(key, &[("label", self.label()), ("limit", &limit)]) {
                self.rare().errors[index] = words.into();
            }
        }
    }

    /// What a person must be told, lest the form be sent again without what it held.
    fn reminder(&self) -> Option<FieldError> {
        let rare = self.rare.as_ref()?;
        let password = rare.had_a_password && !self.is_required();
        let password = password.then_some(FieldError::EnterPasswordAgain);
        password.or((!rare.files.is_empty()).then_some(FieldError::ChooseFileAgain))
    }

    pub(crate) fn ask_again(&mut self) {
        self.reminder().into_iter().for_each(|reminder| self.refuse(reminder));
    }

    /// Rewords its errors, and those of ours that are yet to come.
    pub(crate) fn set_wording(&mut self, wording: &Wording) {
        let rare = self.rare();
        if rare.wording.is_none() {
            rare.originals = rare.errors.iter().cloned().map(Some).collect();
        }
        rare.wording = Some(wording.clone());
        self.reword();
    }

    /// The words may hold the label, so they are made again when that changes.
    fn reword(&mut self) {
        let Some(Rare { wording: Some(wording), originals, errors, .. }) = self.rare.as_deref()
        else {
            return;
        };
        let reworded = originals.iter().zip(errors).map(|(original, error)| {
            original.clone().map_or_else(|| error.clone(), |original| wording.apply(self, original))
        });
        self.rare().errors = reworded.collect();
    }

    pub(crate) fn rare(&mut self) -> &mut Rare {
        self.rare.get_or_insert_default()
    }

    pub(crate) fn inner(&self) -> &InnerForms {
        static NONE: InnerForms = InnerForms::new();
        self.rare.as_ref().map_or(&NONE, |rare| &rare.inner)
    }

    pub(crate) fn position(&self) -> Option<&Position> {
        self.rare.as_ref()?.position.as_ref()
    }

    pub(crate) fn wording(&self) -> Option<&Wording> {
        self.rare.as_ref()?.wording.as_ref()
    }

    pub(crate) fn files(&self) -> &[Upload] {
        self.rare.as_ref().map_or(&[], |rare| &rare.files)
    }

    pub(crate) fn is_password(&self) -> bool {
        self.spec.input == Some(Input::Password)
    }

    pub(crate) fn is_blank(&self, value: &str) -> bool {
        if self.is_password() { value.is_empty() } else { value.trim_start().is_empty() }
    }

    /// Keeps the first error that reading the request finds, so that a field has one of those at most.
    pub(crate) fn refuse(&mut self, error: FieldError) {
        if self.errors().is_empty() {
            self.add_error(error);
        }
    }

    fn offered(&self) -> Option<&[(String, String)]> {
        self.rare.as_ref()?.options.as_deref()
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field")
            .field("name", &self.full_name())
            .field("values", &self.values)
            .field("errors", &self.errors())
            .finish_non_exhaustive()
    }
}

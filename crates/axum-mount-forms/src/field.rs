//! One field of a form: its description, its submitted text and its errors.

use std::{collections::HashSet, fmt, sync::Arc};

use compact_str::CompactString;
use smallvec::SmallVec;

use crate::{
    FieldError, Input, Upload, Wording,
    fields::{FieldSpec, Shape},
    nested::{InnerForms, Position},
    value,
};

/// One field of a [`Form`](crate::Form). The form has a `Field` for each field of its struct, with the
/// same name.
///
/// ```
/// use axum_mount::forms::{Fields, Form, Input};
///
/// #[derive(Fields)]
/// struct Signup {
///     #[field(email, name = "mail", hint = "We never share it.")]
///     email_address: String,
/// }
///
/// let field = &Form::<Signup>::new().email_address;
/// assert_eq!((field.name(), field.full_name()), ("mail", "mail"));
/// assert_eq!((field.label(), field.hint()), ("Email address", Some("We never share it.")));
/// assert_eq!(field.input(), Input::Email);
/// assert!(field.is_required() && !field.is_multiple());
/// ```
#[derive(Clone)]
pub struct Field {
    pub(crate) spec: &'static FieldSpec,
    pub(crate) values: SmallVec<[CompactString; 1]>,
    rare: Option<Box<Rare>>,
}

/// Looks up a translation by its key and arguments.
type Translate<'a> = dyn Fn(&str, &[(&str, &str)]) -> Option<String> + 'a;

/// The data that most fields do not need. It is boxed, to keep a `Field` small.
#[derive(Clone, Default)]
pub(crate) struct Rare {
    /// The errors as they are shown, after any rewording.
    errors: Vec<FieldError>,
    /// For each entry of `errors`, the error before rewording. `None` if the error must not be reworded.
    originals: Vec<Option<FieldError>>,
    wording: Option<Wording>,
    pub(crate) had_a_password: bool,
    pub(crate) files: Vec<Upload>,
    pub(crate) form_id: Option<Arc<str>>,
    pub(crate) inner: InnerForms,
    pub(crate) position: Option<Position>,
    /// Whether an inner form failed to parse, and no placeholder value could be made for it.
    pub(crate) is_unread: bool,
    pub(crate) has_validators_errors: bool,
    label: Option<String>,
    hint: Option<String>,
    options: Option<Arc<[(String, String)]>>,
    /// The translated labels of the options that the field's type defines.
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

    /// The name under which the browser sends the field, such as `lines[0][text]` in a row. Use it for an
    /// input's `name`. See [`Field`] for an example.
    pub fn full_name(&self) -> &str {
        self.position().map_or(self.name(), |position| &position.name)
    }

    /// The field's name within its own form. Outside an inner form, it equals
    /// [`full_name`](Self::full_name). See [`Field`] for an example.
    pub fn name(&self) -> &'static str {
        self.spec.name
    }

    /// The text of the field's label. See [`Field`] for an example.
    pub fn label(&self) -> &str {
        self.rare.as_ref().and_then(|rare| rare.label.as_deref()).unwrap_or(self.spec.label)
    }

    /// The field's line of help, if it has one. See [`Field`] for an example.
    pub fn hint(&self) -> Option<&str> {
        self.rare.as_ref().and_then(|rare| rare.hint.as_deref()).or(self.spec.hint)
    }

    /// The kind of input that shows the field. See [`Field`] for an example.
    pub fn input(&self) -> Input {
        match self.spec.input {
            Some(chosen) => chosen,
            None if self.offered().is_some() => Input::Select,
            None => self.spec.natural_input,
        }
    }

    /// Whether a blank value is an error. See [`Field`] for an example.
    pub fn is_required(&self) -> bool {
        self.spec.shape == Shape::Required
    }

    /// Whether the field takes any number of values, as a `Vec` does. See [`Field`] for an example.
    pub fn is_multiple(&self) -> bool {
        self.spec.shape == Shape::Many
    }

    /// The submitted text, or the value of the record that filled the form. For a password it is always
    /// empty.
    ///
    /// ```
    /// # use axum_mount::forms::{Fields, Form};
    /// #[derive(Fields)]
    /// struct Book {
    ///     pages: u32,
    ///     tags: Vec<String>,
    ///     in_print: bool,
    /// }
    ///
    /// let form = Form::from(&Book { pages: 320, tags: vec!["sea".into(), "war".into()], in_print: true });
    /// assert_eq!(form.pages.value(), "320");
    /// assert_eq!(Vec::from_iter(form.tags.values()), ["sea", "war"]);
    /// assert!(form.in_print.is_checked());
    /// ```
    pub fn value(&self) -> &str {
        self.values.last().map_or("", CompactString::as_str)
    }

    /// All the values of a field that takes several. See [`value`](Self::value) for an example.
    pub fn values(&self) -> impl Iterator<Item = &str> + Clone {
        self.values.iter().map(CompactString::as_str)
    }

    /// Whether the field is a checked checkbox. See [`value`](Self::value) for an example.
    pub fn is_checked(&self) -> bool {
        value::truth(self.value()) == Some(true)
    }

    /// The value and the label of each option, and whether the option is selected.
    ///
    /// ```
    /// use axum_mount::forms::{Choice, Fields, Form};
    ///
    /// #[derive(Choice)]
    /// enum Size { Small, #[choice(value = "xl")] ExtraLarge }
    ///
    /// #[derive(Fields)]
    /// struct Order { size: Size }
    ///
    /// let form = Form::from(&Order { size: Size::Small });
    /// let options = Vec::from_iter(form.size.options());
    /// assert_eq!(options, [("small", "Small", true), ("xl", "Extra large", false)]);
    /// ```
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

    /// The field's errors. See [`add_error`](Self::add_error) for an example.
    pub fn errors(&self) -> &[FieldError] {
        self.rare.as_ref().map_or(&[], |rare| &rare.errors)
    }

    /// Adds an error, which makes the form invalid.
    ///
    /// ```
    /// # use axum_mount::forms::{Fields, Form};
    /// # #[derive(Fields)]
    /// # struct Signup { name: String }
    /// let mut form = Form::<Signup>::new();
    /// form.name.add_error("That name is taken.");
    ///
    /// assert_eq!(form.name.errors()[0].to_string(), "That name is taken.");
    /// assert!(form.has_errors());
    /// ```
    pub fn add_error(&mut self, error: impl Into<FieldError>) {
        let error = error.into();
        let original = (!matches!(error, FieldError::Other(_))).then(|| error.clone());
        self.rare().errors.push(error);
        self.rare().originals.push(original);
        self.reword();
    }

    /// Sets options that are known only at run time, as pairs of a value and a label. If the field holds
    /// a value that is not among the options, the field gets an error.
    ///
    /// ```
    /// use axum_mount::forms::{FieldError, Fields, Form, Input};
    ///
    /// #[derive(Fields)]
    /// struct Ticket { owner: u32 }
    ///
    /// let mut form = Form::from(&Ticket { owner: 3 });
    /// form.owner.offer([(1, "Sales"), (2, "Support")]);
    /// assert_eq!(form.owner.input(), Input::Select);
    /// assert_eq!(form.owner.errors(), [FieldError::NotAnOption]);
    /// ```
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

    /// Replaces the text that the field shows, for example to prefill a blank form. It does not change
    /// the parsed value of a submitted form.
    ///
    /// ```
    /// # use axum_mount::forms::{Fields, Form};
    /// # #[derive(Fields)]
    /// # struct Order { amount: u32 }
    /// let mut form = Form::<Order>::new();
    /// form.amount.set_value(12);
    /// form.amount.set_label("Bottles");
    /// form.amount.set_hint("A box holds six.");
    ///
    /// assert_eq!(form.amount.value(), "12");
    /// assert_eq!((form.amount.label(), form.amount.hint()), ("Bottles", Some("A box holds six.")));
    /// ```
    pub fn set_value(&mut self, value: impl fmt::Display) {
        self.values.clear();
        if !self.is_password() {
            self.values.push(value::spell(self.input(), value.to_string()).into());
        }
    }

    /// Replaces the field's label. See [`set_value`](Self::set_value) for an example.
    pub fn set_label(&mut self, label: impl Into<String>) {
        self.rare().label = Some(label.into());
        self.reword();
    }

    /// Replaces the field's hint. See [`set_value`](Self::set_value) for an example.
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

    /// The HTML attributes of the control: first those that the field's type needs, then the template's.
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

    /// A copy of the field for display: translated, and with any `reminder` as an error. The reminder is
    /// added here too, because a form can reach a page without `into_result`.
    #[doc(hidden)]
    pub fn __shown(&self, translate: &Translate<'_>) -> Self {
        let mut shown = self.clone();
        shown.ask_again();
        shown.translate(translate);
        shown
    }

    /// For the field `title` of `Ticket`, the message `ticket-title` is the label. The attributes of that
    /// message are the hint and the labels of the options.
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

    /// The error that asks the user to enter a password or choose a file again. A form that is shown
    /// again has lost both, and could otherwise be sent without them.
    fn reminder(&self) -> Option<FieldError> {
        let rare = self.rare.as_ref()?;
        let password = rare.had_a_password && !self.__blocks_sending();
        let password = password.then_some(FieldError::EnterPasswordAgain);
        password.or((!rare.files.is_empty()).then_some(FieldError::ChooseFileAgain))
    }

    pub(crate) fn ask_again(&mut self) {
        self.reminder().into_iter().for_each(|reminder| self.refuse(reminder));
    }

    /// Rewords the field's current errors. Errors that are added later are reworded too, except for
    /// `FieldError::Other`.
    pub(crate) fn set_wording(&mut self, wording: &Wording) {
        let rare = self.rare();
        if rare.wording.is_none() {
            rare.originals = rare.errors.iter().cloned().map(Some).collect();
        }
        rare.wording = Some(wording.clone());
        self.reword();
    }

    /// Applies the wording to the errors. A message may contain the label, so this runs again when the
    /// label changes.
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

    /// Adds `error` unless the field has an error already. Reading a request thus gives a field at most
    /// one.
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

//! Forms inside a form: a required form, an optional form, or a list of rows.
//!
//! A nested member is an ordinary [`Field`] that holds its inner forms with their types erased. Code that
//! walks a form therefore needs no type parameter. [`Nested`] and [`Rows`] restore the types.

mod typed;

use std::{any::Any, collections::BTreeMap, sync::Arc};

pub use self::typed::{Nested, Rows};
use crate::{Field, Fields, Form, Input, fields::FormSpec};

/// The maximum number of rows in one request, over all its lists.
pub(crate) const MAX_ROWS: usize = 1000;

/// A [`Form`] of any type.
pub trait AnyForm: Any + Send + Sync {
    /// Its fields, in order.
    fn each(&self) -> Vec<&Field>;

    /// The field at `index`, or `None` if `index` is out of range.
    fn at(&mut self, index: usize) -> Option<&mut Field>;

    /// The errors of the form as a whole.
    fn own_errors(&self) -> &[String];

    /// Adds an error to the form as a whole, unless the form has the same error already.
    fn add_own_error(&mut self, words: String);

    /// A copy without the parsed value, which an inner form never holds.
    fn copy(&self) -> Box<dyn AnyForm>;
}

impl dyn AnyForm {
    pub(crate) fn for_each(&mut self, mut change: impl FnMut(&mut Field)) {
        let mut index = 0;
        while let Some(field) = self.at(index) {
            change(field);
            index += 1;
        }
    }

    pub(crate) fn find(&mut self, is_wanted: impl Fn(&Field) -> bool) -> Option<&mut Field> {
        let index = self.each().into_iter().position(is_wanted)?;
        self.at(index)
    }

    fn is_blank(&self) -> bool {
        self.each().into_iter().all(Field::holds_nothing)
    }
}

impl Clone for Box<dyn AnyForm> {
    fn clone(&self) -> Self {
        self.copy()
    }
}

/// A member's inner forms, by row number. A member that is not a list has one form, with the number 0.
pub(crate) type InnerForms = BTreeMap<u64, Box<dyn AnyForm>>;

/// The static description of a member's inner form.
#[derive(Clone, Copy, Debug)]
pub struct NestedSpec {
    blank: fn() -> Box<dyn AnyForm>,
    fields: fn() -> &'static FormSpec,
}

impl NestedSpec {
    /// The description of an inner form of the type `T`.
    pub fn of<T: Fields + Sync>() -> Self {
        Self { blank: || Box::new(Form::<T>::new()), fields: T::__spec }
    }
}

/// The sum of the limits of the file fields, at any depth. It is `None` if there are none.
pub(crate) fn file_limit(specs: &'static FormSpec, outer: &[&FormSpec]) -> Option<usize> {
    // A row may hold rows of its own type.
    if outer.iter().any(|outer| std::ptr::eq(*outer, specs)) {
        return None;
    }
    let limits = specs.iter().filter_map(|spec| match spec.nested {
        Some(nested) => file_limit((nested.fields)(), &[outer, &[specs]].concat()),
        None => (spec.natural_input == Input::File).then_some(spec.limit),
    });
    limits.reduce(usize::saturating_add)
}

/// The position of a field that is in an inner form.
#[derive(Clone)]
pub(crate) struct Position {
    /// The name of its form, such as `items[0]`.
    pub(crate) form: Arc<str>,
    /// Its name in full, such as `items[0][text]`.
    pub(crate) name: String,
    /// Whether its form may be left blank as a whole.
    pub(crate) is_optional: bool,
}

impl Field {
    /// The inner form with this number. A blank form is created if there is none.
    pub(crate) fn inner_form(&mut self, number: u64) -> Option<&mut dyn AnyForm> {
        if !self.inner().contains_key(&number) {
            let mut form = (self.spec.nested?.blank)();
            self.adopt(&mut *form, &number.to_string());
            self.rare().inner.insert(number, form);
        }
        Some(&mut **self.rare().inner.get_mut(&number)?)
    }

    /// Gives an inner form its names, its ids and its wording.
    fn adopt(&self, form: &mut dyn AnyForm, number: &str) {
        let name: Arc<str> = match self.is_multiple() {
            true => format!("{}[{number}]", self.full_name()).into(),
            false => self.full_name().into(),
        };
        let is_optional = !self.is_required() || self.position().is_some_and(|it| it.is_optional);
        let form_id = Arc::<str>::from(self.__form_id());
        form.for_each(|field| {
            let full_name = format!("{name}[{}]", field.name());
            let rare = field.rare();
            rare.position = Some(Position { form: name.clone(), name: full_name, is_optional });
            rare.form_id = Some(form_id.clone());
            self.wording().into_iter().for_each(|wording| field.set_wording(wording));
            field.adopt_all();
        });
    }

    /// Passes this field's name, id and wording on to its inner forms.
    pub(crate) fn adopt_all(&mut self) {
        if !self.inner().is_empty() {
            let mut inner = std::mem::take(&mut self.rare().inner);
            inner
                .iter_mut()
                .for_each(|(number, form)| self.adopt(&mut **form, &number.to_string()));
            self.rare().inner = inner;
        }
    }

    /// Adds a blank row at the end.
    pub(crate) fn add_row(&mut self) -> Option<&mut dyn AnyForm> {
        self.inner_form(self.inner().last_key_value().map_or(0, |(last, _)| last + 1))
    }

    /// Calls `change` on this field, and on every field inside it.
    #[inline]
    pub(crate) fn visit(&mut self, change: &mut dyn FnMut(&mut Self)) {
        change(self);
        if self.spec.nested.is_some() {
            self.rare().inner.values_mut().for_each(|form| form.for_each(|it| it.visit(change)));
        }
    }

    /// Whether it, or anything inside it, has an error.
    pub(crate) fn has_errors(&self) -> bool {
        let has_any = |form: &dyn AnyForm| {
            !form.own_errors().is_empty() || form.each().into_iter().any(Self::has_errors)
        };
        !self.errors().is_empty() || self.inner().values().any(|form| has_any(&**form))
    }

    /// Whether the request sent no value and no file for this field, or for any field inside it.
    pub(crate) fn is_unheard(&self) -> bool {
        self.values.is_empty()
            && self.files().is_empty()
            && self.inner().values().all(|form| form.each().into_iter().all(Self::is_unheard))
    }

    /// Whether the field and its inner forms are blank and have no errors. A checkbox with the value
    /// "false" counts as blank, because a hidden field of the same name may send that value.
    fn holds_nothing(&self) -> bool {
        let is_unticked =
            self.input() == Input::Checkbox && crate::value::truth(self.value()) == Some(false);
        (is_unticked || self.values().all(|value| self.is_blank(value)))
            && self.files().is_empty()
            && self.errors().is_empty()
            && self.inner().values().all(|form| form.is_blank())
    }

    #[doc(hidden)]
    pub fn __inner_forms(&self) -> impl Iterator<Item = &dyn AnyForm> {
        self.inner().values().map(|form| &**form)
    }

    /// The name of the inner form that contains this field.
    #[doc(hidden)]
    pub fn __form_name(&self) -> Option<&str> {
        Some(&self.position()?.form)
    }
}

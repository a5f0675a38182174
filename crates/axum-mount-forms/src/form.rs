//! A form, with what was typed into it and its errors.

use std::{
    fmt,
    ops::{Deref, DerefMut},
    sync::Arc,
};

use axum::http::StatusCode;

use crate::{
    Field, Fields,
    nested::{AnyForm, file_limit},
};

/// The form for a `T`: blank, filled from a record, or extracted from a request.
///
/// It has a [`Field`] for each field of `T`, by the same name. As an extractor it reads a
/// URL-encoded or multipart body, or the query of a `GET`. Whatever a person could have got wrong is
/// an error in the form; only a request that is malformed, over a limit, or of another type or
/// character set is refused.
///
/// ```
/// use axum::response::{Redirect, Result};
/// use axum_mount::{forms::{Fields, Form}, prelude::*};
///
/// #[derive(Fields)]
/// struct Signup {
///     name: String,
///     age: Option<u8>,
/// }
///
/// #[derive(Page)]
/// #[page(source = r#"{{ view.form_tag(form, "post", "/") }}
///   {{ view.error_summary(form) }} {{ view.fields(form) }} <button>Sign up</button>
/// </form>"#)]
/// struct Edit {
///     form: Form<Signup>,
/// }
///
/// async fn create(urls: Urls, mut form: Form<Signup>) -> Result<Redirect> {
///     if form.name.value() == "root" {
///         form.name.add_error("That name is taken.");
///     }
///     let signup = form.valid_or(|form| Edit { form })?;
///     Ok(urls.redirect("/".query([("welcome", signup.name)]))?)
/// }
/// ```
pub struct Form<T: Fields>(Box<Inner<T>>);

struct Inner<T: Fields> {
    named: T::__Named,
    errors: Vec<String>,
    /// What was submitted, if every field could be read.
    value: Option<T>,
    /// Whether the request only added or removed a row.
    is_edited: bool,
}

impl<T: Fields> Form<T> {
    /// A blank form. For one that starts from a record, use `Form::from(&record)`.
    pub fn new() -> Self {
        let spec = T::__spec();
        let named = T::__named(|index| Field::new(&spec[index]));
        Self(Box::new(Inner { named, errors: Vec::new(), value: None, is_edited: false }))
    }

    /// The value, if one was submitted and there are no errors. The form is kept, so that an error
    /// which is found only in saving can still be added.
    pub fn valid(&self) -> Option<&T> {
        self.0.value.as_ref().filter(|_| !self.has_errors())
    }

    /// The value, if one was submitted and there are no errors; or else the form, to show again.
    pub fn into_result(mut self) -> Result<T, Self> {
        let has_errors = self.has_errors();
        if let Some(value) = self.0.value.take_if(|_| !has_errors) {
            return Ok(value);
        }
        self.visit(&mut Field::ask_again);
        Err(self)
    }

    /// Like [`into_result`](Self::into_result), but the error is a response: `page` of the form, with
    /// a 422. For a search form that has not been sent yet, or a request that only added or removed a row, the status is 200.
    pub fn valid_or<P>(self, page: impl FnOnce(Self) -> P) -> Result<T, (StatusCode, P)> {
        self.into_result().map_err(|form| match form.has_errors() && !form.0.is_edited {
            true => (StatusCode::UNPROCESSABLE_ENTITY, page(form)),
            false => (StatusCode::OK, page(form)),
        })
    }

    /// Whether the form, or any of its fields, has an error.
    pub fn has_errors(&self) -> bool {
        !self.0.errors.is_empty() || self.fields().any(Field::has_errors)
    }

    /// The errors that belong to no one field.
    pub fn errors(&self) -> &[String] {
        &self.0.errors
    }

    /// Adds an error that belongs to no one field, and so makes the form invalid.
    pub fn add_error(&mut self, words: impl Into<String>) {
        self.0.errors.push(words.into());
    }

    /// Its fields, in the struct's order.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        T::__each(&self.0.named)
    }

    /// Starts its elements' ids with `id`, and not with the struct's name. Forms on one page get
    /// distinct ids without this; it is for a fragment that will join a page which has such a form.
    #[must_use]
    pub fn with_id(mut self, id: impl fmt::Display) -> Self {
        let id = Arc::<str>::from(id.to_string());
        for field in T::__each_mut(&mut self).as_mut() {
            field.rare().form_id = Some(id.clone());
            field.adopt_all();
        }
        self
    }

    /// Whether it has a file field, at any depth.
    #[doc(hidden)]
    pub fn __takes_files(&self) -> bool {
        file_limit(T::__spec(), &[]).is_some()
    }

    /// Turns the text that the fields were given into a value, or into errors. A form that `is_edited`
    /// gets neither.
    pub(crate) fn interpret(&mut self, is_edited: bool) {
        self.0.is_edited = is_edited;
        if !is_edited {
            self.0.value = T::__read(self).and_then(|(value, is_whole)| is_whole.then_some(value));
        }
        self.visit(&mut |field| {
            if field.is_password() {
                field.rare().had_a_password = !field.value().is_empty();
                field.values.clear();
            }
        });
    }

    #[inline]
    fn visit(&mut self, change: &mut dyn FnMut(&mut Field)) {
        T::__each_mut(self).as_mut().iter_mut().for_each(|field| field.visit(change));
    }
}

impl<T: Fields + Sync> AnyForm for Form<T> {
    fn each(&self) -> Vec<&Field> {
        self.fields().collect()
    }

    fn at(&mut self, index: usize) -> Option<&mut Field> {
        T::__each_mut(self).into_iter().nth(index)
    }

    fn own_errors(&self) -> &[String] {
        self.errors()
    }

    fn add_own_error(&mut self, words: String) {
        if !self.errors().contains(&words) {
            self.add_error(words);
        }
    }

    fn copy(&self) -> Box<dyn AnyForm> {
        let Inner { named, errors, .. } = &*self.0;
        let (named, errors) = (named.clone(), errors.clone());
        Box::new(Self(Box::new(Inner { named, errors, value: None, is_edited: false })))
    }
}

impl<T: Fields> Default for Form<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// A form that starts from a record.
impl<T: Fields> From<&T> for Form<T> {
    fn from(record: &T) -> Self {
        let mut form = Self::new();
        record.__write(&mut form);
        form
    }
}

impl<T: Fields> Deref for Form<T> {
    type Target = T::__Named;

    fn deref(&self) -> &Self::Target {
        &self.0.named
    }
}

impl<T: Fields> DerefMut for Form<T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0.named
    }
}

/// It leaves out the typed value, which may hold a password.
impl<T: Fields> fmt::Debug for Form<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Form")
            .field("fields", &Vec::from_iter(self.fields()))
            .field("errors", &self.0.errors)
            .finish_non_exhaustive()
    }
}

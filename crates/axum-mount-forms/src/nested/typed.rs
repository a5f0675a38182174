//! The nested members of a form, with their types.

use std::{
    any::Any,
    fmt,
    marker::PhantomData,
    ops::{Deref, DerefMut, Index, IndexMut},
};

use super::AnyForm;
use crate::{Field, Fields, Form};

/// The rows of a `#[field(nested)]` member that is a `Vec<T>`. Each row is a [`Form<T>`].
///
/// It dereferences to the [`Field`] that has the list's label and errors.
///
/// ```
/// use axum_mount::forms::{Fields, Form};
///
/// #[derive(Fields)]
/// struct Line {
///     text: String,
/// }
///
/// #[derive(Fields)]
/// struct Invoice {
///     #[field(nested)]
///     lines: Vec<Line>,
/// }
///
/// let mut form = Form::<Invoice>::new();
/// form.lines.push_row().text.set_value("Tea");
/// assert_eq!(form.lines[0].text.full_name(), "lines[0][text]");
/// ```
pub struct Rows<T>(Field, PhantomData<fn() -> T>);

/// A `#[field(nested)]` member that is a `T` or an `Option<T>`. It dereferences to its [`Form<T>`].
///
/// ```
/// # use axum_mount::forms::{Fields, Form};
/// #[derive(Fields)]
/// struct Address { city: String }
///
/// #[derive(Fields)]
/// struct Order { #[field(nested)] ship_to: Address }
///
/// let form = Form::<Order>::new();
/// assert_eq!(form.ship_to.city.full_name(), "ship_to[city]");
/// assert_eq!(form.ship_to.field().label(), "Ship to");
/// ```
pub struct Nested<T>(Field, PhantomData<fn() -> T>);

const TYPED: &str = "a nested member holds forms of its own type";

fn typed<T: Fields>(form: &dyn AnyForm) -> &Form<T> {
    (form as &dyn Any).downcast_ref().expect(TYPED)
}

fn typed_mut<T: Fields>(form: &mut dyn AnyForm) -> &mut Form<T> {
    (form as &mut dyn Any).downcast_mut().expect(TYPED)
}

/// The value or a placeholder for it, and whether all its fields parsed.
type Read<V> = (Option<V>, bool);

impl<T: Fields + Sync> Rows<T> {
    /// The rows, in order.
    ///
    /// ```
    /// # use axum_mount::forms::{Fields, Form};
    /// # #[derive(Fields)]
    /// # struct Line { text: String }
    /// # #[derive(Fields)]
    /// # struct Invoice { #[field(nested)] lines: Vec<Line> }
    /// let mut form = Form::from(&Invoice { lines: vec![Line { text: "Tea".into() }] });
    /// for row in form.lines.rows_mut() {
    ///     row.text.add_error("This is sold out.");
    /// }
    /// assert_eq!(Vec::from_iter(form.lines.rows().map(|row| row.text.value())), ["Tea"]);
    /// assert!(form.has_errors());
    /// ```
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &Form<T>> + Clone {
        self.0.inner().values().map(|form| typed(&**form))
    }

    /// The rows, mutably, so that you can add errors or options to them. See [`rows`](Self::rows) for an
    /// example.
    pub fn rows_mut(&mut self) -> impl ExactSizeIterator<Item = &mut Form<T>> {
        self.0.rare().inner.values_mut().map(|form| typed_mut(&mut **form))
    }

    /// Adds a blank row for display. It does not change the parsed value of a submitted form. See
    /// [`Rows`] for an example.
    pub fn push_row(&mut self) -> &mut Form<T> {
        typed_mut(self.0.add_row().expect(TYPED))
    }

    /// A blank row that is not in the list, for htmx or a `<template>`.
    ///
    /// `number` becomes part of the row's names and ids, and decides its position among the rows. When
    /// the form is sent, it must be a number that no other row has, such as the time in milliseconds.
    ///
    /// ```
    /// # use axum_mount::forms::{Fields, Form};
    /// # #[derive(Fields)]
    /// # struct Line { text: String }
    /// # #[derive(Fields)]
    /// # struct Invoice { #[field(nested)] lines: Vec<Line> }
    /// let form = Form::<Invoice>::new();
    /// assert_eq!(form.lines.blank_row(7).text.full_name(), "lines[7][text]");
    /// assert_eq!(form.lines.rows().len(), 0);
    /// ```
    pub fn blank_row(&self, number: impl fmt::Display) -> Form<T> {
        let mut row = Form::new();
        self.0.adopt(&mut row, &number.to_string());
        row
    }

    #[doc(hidden)]
    pub fn __read(&mut self) -> Read<Vec<T>> {
        self.0.rare().inner.retain(|_, row| !row.is_blank());
        // Read every row, even after one fails, so that each row gets its errors.
        let read = Vec::from_iter(self.rows_mut().map(T::__read));
        let is_whole = read.iter().all(|row| matches!(row, Some((_, true))));
        let rows: Option<Vec<T>> = read.into_iter().map(|row| Some(row?.0)).collect();
        self.0.rare().is_unread = rows.is_none();
        (rows, is_whole)
    }

    #[doc(hidden)]
    pub fn __write(&mut self, rows: &[T]) {
        rows.iter().for_each(|row| row.__write(self.push_row()));
    }
}

impl<T: Fields + Sync> Nested<T> {
    /// The [`Field`] of the member itself, with its label and its own errors. Pass it to `view.field`.
    /// See [`Nested`] for an example.
    pub fn field(&self) -> &Field {
        &self.0
    }

    #[doc(hidden)]
    pub fn __read(&mut self) -> Read<T> {
        let (value, is_whole) = T::__read(self).unzip();
        self.0.rare().is_unread = value.is_none();
        (value, is_whole == Some(true))
    }

    #[doc(hidden)]
    pub fn __read_optional(&mut self) -> Read<Option<T>> {
        if self.0.holds_nothing() {
            return (Some(None), true);
        }
        let (value, is_whole) = self.__read();
        (value.map(Some), is_whole)
    }

    #[doc(hidden)]
    pub fn __write<'a>(&mut self, value: impl IntoIterator<Item = &'a T>) {
        value.into_iter().for_each(|value| value.__write(self));
    }
}

macro_rules! members {
    ($($name:ident),*) => {$(
        impl<T> $name<T> {
            #[doc(hidden)]
            pub fn __new(field: Field) -> Self {
                Self(field, PhantomData)
            }

            #[doc(hidden)]
            pub fn __field(&self) -> &Field {
                &self.0
            }

            #[doc(hidden)]
            pub fn __field_mut(&mut self) -> &mut Field {
                &mut self.0
            }
        }

        impl<T> Clone for $name<T> {
            fn clone(&self) -> Self {
                Self::__new(self.0.clone())
            }
        }

        impl<T> fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.0.__inner_forms().map(AnyForm::each)).finish()
            }
        }
    )*};
}
members!(Rows, Nested);

impl<T> Deref for Rows<T> {
    type Target = Field;

    fn deref(&self) -> &Field {
        &self.0
    }
}

impl<T> DerefMut for Rows<T> {
    fn deref_mut(&mut self) -> &mut Field {
        &mut self.0
    }
}

/// The index counts the rows from 0, as in the `Vec` that the form gives.
impl<T: Fields + Sync> Index<usize> for Rows<T> {
    type Output = Form<T>;

    fn index(&self, index: usize) -> &Form<T> {
        self.rows().nth(index).expect("there are not so many rows")
    }
}

impl<T: Fields + Sync> IndexMut<usize> for Rows<T> {
    fn index_mut(&mut self, index: usize) -> &mut Form<T> {
        self.rows_mut().nth(index).expect("there are not so many rows")
    }
}

impl<T: Fields> Deref for Nested<T> {
    type Target = Form<T>;

    fn deref(&self) -> &Form<T> {
        typed(&*self.0.inner()[&0])
    }
}

impl<T: Fields> DerefMut for Nested<T> {
    fn deref_mut(&mut self) -> &mut Form<T> {
        typed_mut(self.0.inner_form(0).expect(TYPED))
    }
}

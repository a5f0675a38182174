//! A form, with its submitted text and its errors.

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
/// The form has a [`Field`] for each field of `T`, with the same name. As an extractor it reads a
/// URL-encoded or multipart body, or the query of a `GET`. Invalid input becomes an error in the form,
/// and the handler still runs. The extractor rejects only a request that is malformed, is over a limit,
/// or has another content type or character set.
///
/// ```
/// use axum::response::Result;
/// use axum_mount::{forms::{Fields, Form}, prelude::*, testing::Client};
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
/// async fn create(mut form: Form<Signup>) -> Result<String> {
///     if form.name.value() == "root" {
///         form.name.add_error("That name is taken.");
///     }
///     let signup = form.valid_or(|form| Edit { form })?;
///     Ok(format!("Welcome, {}", signup.name))
/// }
///
/// # futures_util::FutureExt::now_or_never(async {
/// let mut app = App::new();
/// app.post("/", create);
/// let client = Client::new(app.build()?);
/// assert_eq!(client.post("/").form(&[("name", "guest")]).await.text(), "Welcome, guest");
/// assert_eq!(client.post("/").form(&[("name", "root")]).await.status(), 422);
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
/// ```
pub struct Form<T: Fields>(Box<Inner<T>>);

struct Inner<T: Fields> {
    named: T::__Named,
    errors: Vec<String>,
    /// The submitted value, if every field parsed.
    value: Option<T>,
    /// Whether the request only added or removed a row.
    is_edited: bool,
}

impl<T: Fields> Form<T> {
    /// A blank form. To fill a form from a record, use `Form::from(&record)`.
    ///
    /// ```
    /// # use axum_mount::forms::{Fields, Form};
    /// #[derive(Fields)]
    /// struct Book { title: String, pages: u32 }
    ///
    /// let blank = Form::<Book>::new();
    /// assert_eq!(Vec::from_iter(blank.fields().map(|field| field.name())), ["title", "pages"]);
    /// assert_eq!(blank.title.value(), "");
    /// assert_eq!(Form::from(&Book { title: "Tides".into(), pages: 320 }).title.value(), "Tides");
    /// ```
    pub fn new() -> Self {
        let spec = T::__spec();
        let named = T::__named(|index| Field::new(&spec[index]));
        Self(Box::new(Inner { named, errors: Vec::new(), value: None, is_edited: false }))
    }

    /// The value, if the form was submitted and has no errors. This method only borrows the form, so you
    /// can still add an error that you find while saving.
    ///
    /// ```
    /// # use axum_mount::{forms::{Fields, Form}, prelude::*, testing::Client};
    /// # futures_util::FutureExt::now_or_never(async {
    /// #[derive(Fields)]
    /// struct Order { amount: u32 }
    ///
    /// let mut app = App::new();
    /// app.post("/", async |form: Form<Order>| format!("{:?}", form.valid().map(|order| order.amount)));
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.post("/").form(&[("amount", "3")]).await.text(), "Some(3)");
    /// assert_eq!(client.post("/").form(&[("amount", "many")]).await.text(), "None");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    pub fn valid(&self) -> Option<&T> {
        self.0.value.as_ref().filter(|_| !self.has_errors())
    }

    /// The value, if the form was submitted and has no errors. Otherwise the `Err` holds the form, to
    /// show again.
    ///
    /// ```
    /// # use axum_mount::{forms::{Fields, Form}, prelude::*, testing::Client};
    /// # #[derive(Fields)]
    /// # struct Order { amount: u32 }
    /// # futures_util::FutureExt::now_or_never(async {
    /// let mut app = App::new();
    /// app.post("/", async |form: Form<Order>| match form.into_result() {
    ///     Ok(order) => format!("Ordered {}", order.amount),
    ///     Err(form) => form.amount.errors()[0].to_string(),
    /// });
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.post("/").form(&[("amount", "3")]).await.text(), "Ordered 3");
    /// assert_eq!(client.post("/").form(&[("amount", "many")]).await.text(), "Enter a whole number.");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
    /// ```
    pub fn into_result(mut self) -> Result<T, Self> {
        let has_errors = self.has_errors();
        if let Some(value) = self.0.value.take_if(|_| !has_errors) {
            return Ok(value);
        }
        self.visit(&mut Field::ask_again);
        Err(self)
    }

    /// Like [`into_result`](Self::into_result), but the `Err` is a response: `page(form)` with the status
    /// code 422. See [`Form`] for an example.
    ///
    /// The status code is 200 for a search form that has not been sent yet, and for a request that only
    /// added or removed a row.
    pub fn valid_or<P>(self, page: impl FnOnce(Self) -> P) -> Result<T, (StatusCode, P)> {
        self.into_result().map_err(|form| match form.has_errors() && !form.0.is_edited {
            true => (StatusCode::UNPROCESSABLE_ENTITY, page(form)),
            false => (StatusCode::OK, page(form)),
        })
    }

    /// Whether the form, or any of its fields, has an error. See [`add_error`](Self::add_error) for an
    /// example.
    pub fn has_errors(&self) -> bool {
        !self.0.errors.is_empty() || self.fields().any(Field::has_errors)
    }

    /// The errors of the form as a whole, without the errors of its fields. See
    /// [`add_error`](Self::add_error) for an example.
    pub fn errors(&self) -> &[String] {
        &self.0.errors
    }

    /// Adds an error to the form as a whole, which makes the form invalid.
    ///
    /// ```
    /// # use axum_mount::forms::{Fields, Form};
    /// # #[derive(Fields)]
    /// # struct Login { name: String }
    /// let mut form = Form::<Login>::new();
    /// form.add_error("The name or the password is wrong.");
    ///
    /// assert!(form.has_errors());
    /// assert_eq!(form.errors(), ["The name or the password is wrong."]);
    /// ```
    pub fn add_error(&mut self, words: impl Into<String>) {
        self.0.errors.push(words.into());
    }

    /// The form's fields, in the order of the struct. See [`new`](Self::new) for an example.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        T::__each(&self.0.named)
    }

    /// Starts the ids of the form's HTML elements with `id`, in place of the struct's name.
    ///
    /// Forms that are rendered on one page get distinct ids without this method. Use it for a fragment
    /// that will be inserted into a page which already has a form of the same type.
    ///
    /// ```
    /// # use axum_mount::{Renderer, forms::{Fields, Form}, prelude::*};
    /// # #[derive(Fields)]
    /// # struct Comment { text: String }
    /// #[derive(Partial)]
    /// #[partial(source = "{{ view.field_id(form.text) }}")]
    /// struct Reply { form: Form<Comment> }
    ///
    /// let form = Form::<Comment>::new().with_id("reply-7");
    /// assert_eq!(Renderer::new().partial(Reply { form })?, "reply-7-text");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

    /// Parses the text of the fields into a value or into errors, and then clears the passwords. If
    /// `is_edited`, the request only added or removed a row, and nothing is parsed.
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

/// Fills a form with the values of a record.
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

/// The output omits the parsed value, which may hold a password.
impl<T: Fields> fmt::Debug for Form<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Form")
            .field("fields", &Vec::from_iter(self.fields()))
            .field("errors", &self.0.errors)
            .finish_non_exhaustive()
    }
}

//! Parsing `#[form(..)]` and `#[field(..)]`, and classifying a field's type by its syntax.

use proc_macro2::Span;
use syn::{
    Attribute, Error, Expr, GenericArgument, Ident, LitStr, PathArguments, PathSegment, Type,
    ext::IdentExt,
};

use super::label_of;

/// The variants of `Input`, which an attribute names in lower case. A file field needs none.
const INPUTS: [&str; 16] = [
    "Text",
    "Textarea",
    "Email",
    "Password",
    "Search",
    "Tel",
    "Url",
    "Number",
    "Date",
    "Time",
    "DateTime",
    "Checkbox",
    "Checkboxes",
    "Radios",
    "Select",
    "Hidden",
];

#[derive(Default)]
pub(super) struct FormOptions {
    pub(super) uses_garde: bool,
    pub(super) check: Option<Expr>,
}

impl FormOptions {
    pub(super) fn parse(attributes: &[Attribute]) -> syn::Result<Self> {
        let mut options = Self::default();
        for attribute in attributes.iter().filter(|it| it.path().is_ident("form")) {
            attribute.parse_nested_meta(|meta| {
                match meta.path.require_ident()?.to_string().as_str() {
                    "garde" => options.uses_garde = true,
                    "check" => options.check = Some(meta.value()?.parse()?),
                    _ => return Err(meta.error("expected `garde` or `check`")),
                }
                Ok(())
            })?;
        }
        Ok(options)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapper {
    None,
    Option,
    Vec,
    VecOfOptions,
}

pub(super) struct Member<'a> {
    pub(super) ident: &'a Ident,
    pub(super) wrapper: Wrapper,
    /// The type inside the wrapper.
    pub(super) item: &'a Type,
    pub(super) name: String,
    pub(super) label: String,
    pub(super) hint: Option<String>,
    pub(super) message: Option<String>,
    pub(super) input: Option<Ident>,
    pub(super) check: Option<Expr>,
    pub(super) limit: Option<Expr>,
    pub(super) has_default: bool,
    pub(super) is_skipped: bool,
    pub(super) is_nested: bool,
}

impl<'a> Member<'a> {
    pub(super) fn parse(ident: &'a Ident, field: &'a syn::Field) -> syn::Result<Self> {
        let (wrapper, item) = unwrap(&field.ty);
        let mut member = Self {
            ident,
            wrapper,
            item,
            name: ident.unraw().to_string(),
            label: label_of(ident),
            hint: None,
            message: None,
            input: None,
            check: None,
            limit: None,
            has_default: false,
            is_skipped: false,
            is_nested: false,
        };
        for attribute in field.attrs.iter().filter(|it| it.path().is_ident("field")) {
            attribute.parse_nested_meta(|meta| {
                let text = || Ok::<_, Error>(meta.value()?.parse::<LitStr>()?.value());
                match meta.path.require_ident()?.to_string().as_str() {
                    "name" => member.name = text()?,
                    "label" => member.label = text()?,
                    "hint" => member.hint = Some(text()?),
                    "message" => member.message = Some(text()?),
                    "check" => member.check = Some(meta.value()?.parse()?),
                    "limit" => member.limit = Some(meta.value()?.parse()?),
                    "default" => member.has_default = true,
                    "nested" => member.is_nested = true,
                    "skip" => member.is_skipped = true,
                    other => {
                        let input = INPUTS.iter().find(|it| it.eq_ignore_ascii_case(other));
                        let input = input.ok_or_else(|| meta.error(expected()))?;
                        member.input = Some(Ident::new(input, Span::call_site()));
                    }
                }
                Ok(())
            })?;
        }
        if !member.is_skipped && unwrap(item).0 != Wrapper::None {
            let message = "a field is a `T`, an `Option<T>`, a `Vec<T>` or a `Vec<Option<T>>`; with nothing chosen a `Vec` is empty";
            return Err(Error::new_spanned(&field.ty, message));
        }
        Ok(member)
    }

    /// Rejects options that would have no effect, or would lose a user's input.
    pub(super) fn check_options(&self, form: &FormOptions) -> syn::Result<()> {
        let is_a_file = last_segment(self.item).is_some_and(|segment| segment.ident == "Upload");
        let is_a_list = matches!(self.wrapper, Wrapper::Vec | Wrapper::VecOfOptions);
        let mistake = match self.input.as_ref().map(Ident::to_string).as_deref() {
            input
                if self.is_nested
                    && (input.is_some()
                        || self.has_default
                        || self.wrapper == Wrapper::VecOfOptions) =>
            {
                "a nested form is a `T`, an `Option<T>` or a `Vec<T>`, with no input and no `default`"
            }
            _ if self.limit.is_some() && !is_a_file => {
                "`limit` is for an `Upload`; limit text with `check`"
            }
            _ if self.message.is_some() && !form.uses_garde => "`message` is for `#[form(garde)]`",
            Some(_) if is_a_file => "an `Upload` is always a file input",
            Some("Checkboxes") if !is_a_list => {
                "`checkboxes` is for a `Vec`; for one value use `radios`"
            }
            Some("Radios" | "Checkbox") if is_a_list => {
                "a `Vec` takes several values; use `checkboxes`"
            }
            _ => return Ok(()),
        };
        Err(Error::new(self.ident.span(), mistake))
    }

    /// The default input, guessed from the name of the field's type.
    pub(super) fn natural_input(&self) -> Ident {
        let plain = last_segment(self.item).filter(|segment| segment.arguments.is_none());
        let input = match plain.map(|segment| segment.ident.to_string()).as_deref() {
            _ if self.is_nested && self.wrapper == Wrapper::Vec => "Rows",
            _ if self.is_nested => "Nested",
            Some("Date" | "NaiveDate") => "Date",
            Some("Time" | "NaiveTime") => "Time",
            Some("DateTime" | "NaiveDateTime") => "DateTime",
            Some(name) if name.ends_with("Decimal") || name.starts_with("NonZero") => "Number",
            _ => "Text",
        };
        Ident::new(input, Span::call_site())
    }
}

fn expected() -> String {
    let inputs = INPUTS.map(|input| format!("`{}`", input.to_lowercase())).join(", ");
    format!(
        "expected `label`, `hint`, `name`, `default`, `check`, `message`, `limit`, `nested`, `skip`, or an input: {inputs}"
    )
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ty {
        Type::Path(path) => path.path.segments.last(),
        Type::Group(group) => last_segment(&group.elem),
        _ => None,
    }
}

fn unwrap(ty: &Type) -> (Wrapper, &Type) {
    if let Some(PathSegment { ident, arguments: PathArguments::AngleBracketed(it) }) =
        last_segment(ty)
        && let Some(GenericArgument::Type(item)) = it.args.first()
    {
        match ident.to_string().as_str() {
            "Option" => return (Wrapper::Option, item),
            "Vec" => {
                return match unwrap(item) {
                    (Wrapper::Option, item) => (Wrapper::VecOfOptions, item),
                    _ => (Wrapper::Vec, item),
                };
            }
            _ => {}
        }
    }
    (Wrapper::None, ty)
}

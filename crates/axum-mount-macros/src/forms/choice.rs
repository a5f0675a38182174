//! `#[derive(Choice)]`.

use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Fields, LitStr, ext::IdentExt};

use super::label_of;

pub(crate) fn choice(input: &DeriveInput) -> syn::Result<TokenStream> {
    let name = &input.ident;
    let variants = match &input.data {
        Data::Enum(data) if !data.variants.is_empty() => &data.variants,
        _ => return Err(Error::new(name.span(), "a choice is an enum with at least one variant")),
    };
    let (mut names, mut values, mut labels) = (Vec::new(), Vec::new(), Vec::new());
    for variant in variants {
        let at = variant.ident.span();
        if !matches!(variant.fields, Fields::Unit) {
            return Err(Error::new(at, "a choice's variants hold no data"));
        }
        let mut value = variant.ident.unraw().to_string().to_snake_case();
        let mut label = label_of(&variant.ident);
        for attribute in variant.attrs.iter().filter(|it| it.path().is_ident("choice")) {
            attribute.parse_nested_meta(|meta| {
                let option = match meta.path.require_ident()?.to_string().as_str() {
                    "value" => &mut value,
                    "label" => &mut label,
                    _ => return Err(meta.error("expected `value` or `label`")),
                };
                *option = meta.value()?.parse::<LitStr>()?.value();
                Ok(())
            })?;
        }
        if value.trim().is_empty() || values.contains(&value) {
            return Err(Error::new(at, "each variant needs a value of its own that is not blank"));
        }
        names.push(&variant.ident);
        values.push(value);
        labels.push(label);
    }
    let first = names[0];
    Ok(quote! {
        const _: () = {
            use ::axum_mount::__private::forms as __forms;
            use ::core::{option::Option::Some, result::Result::{Err, Ok}};

            impl __forms::Value for #name {
                fn codec() -> __forms::Codec<Self> {
                    __forms::Codec::choice(
                        &[#((#values, #labels)),*],
                        |text, _| match text {
                            #(#values => Ok(Self::#names),)*
                            _ => Err(__forms::FieldError::NotAnOption),
                        },
                        |choice| ::std::string::String::from(match choice { #(Self::#names => #values),* }),
                        || Some(Self::#first),
                    )
                }
            }
        };
    })
}

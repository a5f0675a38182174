//! The hidden Askama template behind a derive.
//!
//! The template's struct borrows the user's value and dereferences to it. So the template sees the
//! value's fields and methods, and also a type-checked `view`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::{
    Data, DeriveInput, Fields, Lifetime, Type, ext::IdentExt, parse_quote, visit_mut::VisitMut,
};

use crate::options::{Located, Options, Role};

/// The struct's definition, and an expression that makes one from `this`, `view`, `iteration` and
/// `locals`.
pub(crate) fn define(
    role: Role,
    input: &DeriveInput,
    options: &Options,
    located: &Located,
    subject: &Type,
) -> syn::Result<(TokenStream, TokenStream)> {
    let mut fields = vec![
        (quote!(__this), quote!(&'__view #subject), quote!(this)),
        (quote!(view), quote!(&'__view __mount::View), quote!(view)),
    ];
    if role == Role::Partial {
        fields.push((quote!(iteration), quote!(__mount::Iteration), quote!(iteration)));
    }
    if let Some(mut locals) = options.locals.clone() {
        NameLifetimes.visit_type_mut(&mut locals);
        fields.push((quote!(locals), quote!(&'__view #locals), quote!(locals)));
    }
    let own_fields = match &input.data {
        Data::Struct(data) if options.replaces.is_none() => &data.fields,
        _ => &Fields::Unit,
    };
    for name in own_fields.iter().flat_map(|field| &field.ident) {
        if fields.iter().any(|(ours, ..)| name.unraw() == ours.to_string()) {
            let message = format!(
                "the template has a `{name}` of its own, which would hide this field; rename it"
            );
            return Err(syn::Error::new(name.span(), message));
        }
    }
    let is_free = |local: &&syn::Ident| {
        own_fields.iter().flat_map(|field| &field.ident).all(|name| name.unraw() != local.unraw())
            && fields.iter().all(|(name, ..)| **local != name.to_string())
    };
    if let Some(local) = located.local.as_ref().filter(is_free) {
        fields.push(match own_fields {
            // A newtype exists to give its inner type a partial, so the local is the inner value.
            Fields::Unnamed(wrapper) if wrapper.unnamed.len() == 1 => {
                let inner = &wrapper.unnamed[0].ty;
                (quote!(#local), quote!(&'__view #inner), quote!(&this.0))
            }
            _ => (quote!(#local), quote!(&'__view #subject), quote!(this)),
        });
    }

    let mut generics = input.generics.clone();
    generics.params.insert(0, parse_quote!('__view));
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let arguments = &located.arguments;
    let declared = fields.iter().map(|(name, ty, _)| quote!(#name: #ty));
    let given = fields.iter().map(|(name, _, value)| quote!(#name: #value));
    let name = format_ident!("__{}", input.ident);
    let derive =
        quote_spanned!(located.span=> #[derive(::axum_mount::__private::askama::Template)]);
    let definition = quote! {
        #[allow(unused_imports)]
        use ::axum_mount::__private::{blocks as view, methods::*};

        #derive
        #[template(#arguments askama = ::axum_mount::__private::askama)]
        #[allow(dead_code, non_camel_case_types)]
        struct #name #impl_generics #where_clause { #(#declared),* }

        impl #impl_generics ::core::ops::Deref for #name #type_generics #where_clause {
            type Target = #subject;

            fn deref(&self) -> &Self::Target {
                self.__this
            }
        }
    };
    Ok((definition, quote!(#name { #(#given),* })))
}

/// Replaces `'_` with `'__view`, because the type of a struct's field cannot contain `'_`.
struct NameLifetimes;

impl VisitMut for NameLifetimes {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = parse_quote!('__view);
        }
    }
}

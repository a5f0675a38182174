//! Writing a template's facts as a static, which `build` finds at run time.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Visibility, ext::IdentExt};

use super::{Destination, Facts, Link, Need, Rendered, Wanted};
use crate::{
    options::Role,
    users::{self, is_type_name},
};

/// `declared` is a span in the type's declaration that comes from the user's source, and not from a
/// macro.
pub(crate) fn register(
    role: Role,
    input: &DeriveInput,
    facts: &Facts,
    declared: Span,
) -> TokenStream {
    let Facts { needs, prints, may_print_any_slot, renders } = facts;
    let name = input.ident.unraw().to_string();
    let is_private = matches!(input.vis, Visibility::Inherited);
    let users = match users::find(role, &name, declared) {
        Some(users) => quote!(::core::option::Option::Some(#users)),
        None => quote!(::core::option::Option::None),
    };
    let needs = needs.iter().filter_map(|need| write_need(need, input, declared));
    let renders = renders.iter().map(|rendered| rendered_types(rendered, input));
    let role = match role {
        Role::Page => quote!(Page),
        Role::Partial => quote!(Partial),
        Role::Layout => quote!(Layout),
    };
    quote! {
        enum __Sibling {}

        __mount::facts::submit! {
            __mount::facts::Template {
                name: #name,
                sibling: ::core::any::type_name::<__Sibling>,
                role: __mount::facts::Role::#role,
                is_private: #is_private,
                needs: &[#(#needs),*],
                prints: &[#(#prints),*],
                may_print_any_slot: #may_print_any_slot,
                renders: &[#(&[#(#renders),*]),*],
                users: #users,
            }
        }
    }
}

fn write_need(
    Need { wanted, at, in_branch }: &Need,
    input: &DeriveInput,
    declared: Span,
) -> Option<TokenStream> {
    let wanted = match wanted {
        Wanted::Asset(file) => quote!(Asset(#file)),
        Wanted::Slot(slot) => quote!(Slot(#slot)),
        Wanted::Setting(ty) => concrete(ty, input).map(|ty| quote!(setting::<#ty>()))?,
        Wanted::Helper(ty) => concrete(ty, input).map(|ty| quote!(helper::<#ty>()))?,
        Wanted::Current(ty) => concrete(ty, input).map(|ty| quote!(current::<#ty>()))?,
        Wanted::Message(key) => quote!(Message(#key)),
        Wanted::Link(Link { to, within, params, method }) => {
            let method = match method {
                Some(method) => quote!(::core::option::Option::Some(#method)),
                None => quote!(::core::option::Option::None),
            };
            let to = match to {
                Destination::Text(text) => quote!(Text(#text)),
                Destination::Typed(path) => {
                    let path = concrete(path, input).filter(|_| is_plain_struct(path, declared))?;
                    quote!(Typed(|| {
                        use __mount::facts::{IsNotTypedPath as _, IsTypedPath as _};
                        (&__mount::facts::TypeOf::pattern(|it| ::core::matches!(it, #path { .. })))
                            .__key()
                    }))
                }
            };
            let params = match params {
                Some(params) => quote!(::core::option::Option::Some(&[#(#params),*])),
                None => quote!(::core::option::Option::None),
            };
            quote!(Link(__mount::facts::Link {
                to: __mount::facts::Destination::#to, within: &[#(#within),*], params: #params, method: #method }))
        }
    };
    let (file, line) = (&*at.file, at.line);
    Some(quote! {
        __mount::facts::Need {
            wanted: __mount::facts::Wanted::#wanted, file: #file, line: #line, in_branch: #in_branch
        }
    })
}

/// Parses a type, if a static can name it. The type must not contain `_`, `Self` or a generic parameter
/// of the template's type.
fn concrete(text: &str, input: &DeriveInput) -> Option<syn::Type> {
    let types = input.generics.type_params().map(|parameter| &parameter.ident);
    let consts = input.generics.const_params().map(|parameter| &parameter.ident);
    let parameters = Vec::from_iter(types.chain(consts));
    let is_open = |word| matches!(word, "Self" | "_") || parameters.iter().any(|it| *it == word);
    syn::parse_str(text).ok().filter(|_| !words(text).any(is_open))
}

/// Whether the pattern `path { .. }` is sure to compile with nothing to infer. That rules out what
/// may be a constant, a variant such as `Cow::Borrowed`, and a generic struct.
fn is_plain_struct(path: &str, declared: Span) -> bool {
    let (modules, name) = path.rsplit_once("::").unwrap_or(("", path));
    name.len() > 1 && !words(modules).any(is_type_name) && !users::is_generic(name, declared)
}

/// The names of the types that may be, or may contain, a rendered partial.
fn rendered_types(rendered: &Rendered, input: &DeriveInput) -> Vec<String> {
    let text = match (rendered, &input.data) {
        (Rendered::Type(name), _) => Some(name.clone()),
        (Rendered::Field(Some(name)), Data::Struct(data)) => {
            let is_named =
                |field: &&syn::Field| field.ident.as_ref().is_some_and(|it| it.unraw() == name);
            data.fields.iter().find(is_named).map(|field| field.ty.to_token_stream().to_string())
        }
        _ => None,
    };
    words(text.as_deref().unwrap_or("Self"))
        .filter(|word| is_type_name(word))
        .map(Into::into)
        .collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

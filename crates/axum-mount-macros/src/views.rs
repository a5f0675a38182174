//! `#[views("folder")]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident};
use syn::{Item, ItemMod, LitStr, Path, Token, parse_quote, punctuated::Punctuated};

use crate::options::Role;

pub(crate) fn expand(folder: &LitStr, mut module: ItemMod) -> syn::Result<TokenStream> {
    let Some((_, items)) = &mut module.content else {
        return Err(syn::Error::new_spanned(
            module,
            "`#[views]` needs an inline module: `mod views { .. }`",
        ));
    };
    for item in items {
        let attributes = match item {
            Item::Struct(item) => &mut item.attrs,
            Item::Enum(item) => &mut item.attrs,
            _ => continue,
        };
        let mut derived = Vec::new();
        for derive in attributes.iter().filter(|attribute| attribute.path().is_ident("derive")) {
            let paths = derive.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)?;
            derived.extend(
                paths.into_iter().filter_map(|path| Some(path.segments.last()?.ident.to_string())),
            );
        }
        for role in [Role::Page, Role::Partial, Role::Layout] {
            if derived.iter().any(|name| name.to_lowercase() == role.attribute()) {
                let attribute = format_ident!("{}", role.attribute());
                attributes.push(parse_quote!(#[#attribute(folder = #folder)]));
            }
        }
    }
    Ok(module.into_token_stream())
}

//! The derives of `axum-mount`. Depend on `axum-mount`, which re-exports and documents them.

#[cfg(feature = "assets")]
mod embed;
mod expand;
mod facts;
mod forms;
mod manual;
mod options;
mod template;
mod users;
mod views;

use proc_macro::TokenStream;
use syn::parse_macro_input;

use crate::options::Role;

/// Derives `Page` and `IntoResponse`. The trait describes `#[page(..)]`.
#[proc_macro_derive(Page, attributes(page))]
pub fn page(input: TokenStream) -> TokenStream {
    derive(Role::Page, input)
}

/// Derives `Partial`. The trait describes `#[partial(..)]`.
#[proc_macro_derive(Partial, attributes(partial))]
pub fn partial(input: TokenStream) -> TokenStream {
    derive(Role::Partial, input)
}

/// Derives `Layout`. The trait describes `#[layout(..)]`.
#[proc_macro_derive(Layout, attributes(layout))]
pub fn layout(input: TokenStream) -> TokenStream {
    derive(Role::Layout, input)
}

/// Derives `Fields`. The trait describes `#[form(..)]` and `#[field(..)]`.
#[proc_macro_derive(Fields, attributes(form, field))]
pub fn fields(input: TokenStream) -> TokenStream {
    forms::fields(&parse_macro_input!(input)).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Derives the options of a form field from the variants of an enum.
///
/// The variant `ScienceFiction` is sent as `science_fiction` and shown as "Science fiction". To change
/// either, add `#[choice(value = "..", label = "..")]` to the variant.
#[proc_macro_derive(Choice, attributes(choice))]
pub fn choice(input: TokenStream) -> TokenStream {
    forms::choice(&parse_macro_input!(input)).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Puts the templates of an inline module's pages, partials and layouts in one folder.
///
/// Under `#[views("shop")]`, the page `Index` is `shop/index.html` and the partial `Card` is
/// `shop/_card.html`. A name or path that starts with a slash is not moved.
#[proc_macro_attribute]
pub fn views(folder: TokenStream, module: TokenStream) -> TokenStream {
    views::expand(&parse_macro_input!(folder), parse_macro_input!(module))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// The files of a folder, for `embed_assets!`.
#[cfg(feature = "assets")]
#[doc(hidden)]
#[proc_macro]
pub fn embed_folder(input: TokenStream) -> TokenStream {
    embed::expand(&parse_macro_input!(input)).unwrap_or_else(syn::Error::into_compile_error).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn manual_pages(_: TokenStream) -> TokenStream {
    manual::modules().into()
}

fn derive(role: Role, input: TokenStream) -> TokenStream {
    expand::expand(role, &parse_macro_input!(input))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

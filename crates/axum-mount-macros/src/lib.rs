//! The derives of `axum-mount`. Depend on `axum-mount`, which re-exports and documents them.

mod expand;
mod facts;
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

fn derive(role: Role, input: TokenStream) -> TokenStream {
    expand::expand(role, &parse_macro_input!(input))
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

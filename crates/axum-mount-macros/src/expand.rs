//! The trait implementations that a derive writes.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Fields, Type, parse_quote};

use crate::{
    facts::{self, Facts},
    options::{Options, Role, existing_origin, existing_template},
    template,
};

/// How a type is rendered.
struct Body {
    /// The items that `render` needs.
    items: TokenStream,
    /// An expression that uses the variables `this`, `view`, `iteration`, `locals` and `out`.
    render: TokenStream,
}

pub(crate) fn expand(role: Role, input: &DeriveInput) -> syn::Result<TokenStream> {
    let options = Options::parse(role, input)?;
    let name = &input.ident;
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    let own: Type = parse_quote!(#name #type_generics);
    let subject = options.replaces.as_ref().unwrap_or(&own);
    let locals = options.locals.clone().unwrap_or(parse_quote!(()));
    let Body { items, render } = body(role, input, &options, subject)?;

    let partial_arguments = quote!(iteration: __mount::Iteration, locals: &#locals,);
    let out = quote!(out: &mut dyn ::core::fmt::Write);
    let result = quote!(__mount::askama::Result<()>);
    // Templates are rendered with a partial's arguments, so a page or a layout defines them here.
    let as_partial = quote!(let (iteration, locals) = (__mount::Iteration::ALONE, &()););
    let marker = if role == Role::Page { quote!(__mount::AsPage) } else { quote!(#locals) };

    let implementation = if options.replaces.is_some() {
        quote! {
            impl #impl_generics __mount::Replacement for #own #where_clause {
                type Replaces = #subject;
                type Role = #marker;
                type Locals = #locals;

                fn __render(this: &#subject, view: &__mount::View, #partial_arguments #out) -> #result {
                    #render
                }
            }
        }
    } else {
        // A replacement is found by `TypeId`, which a type that borrows does not have.
        let replaceable = role != Role::Layout
            && input.generics.params.is_empty()
            && !quote!(#locals).to_string().contains('\'');
        let replace = replaceable.then(|| {
            quote! {
                if let ::core::option::Option::Some(replacement) = __mount::replacement::<Self, #marker, #locals>(view) {
                    return replacement(this, view, iteration, locals, out);
                }
            }
        });
        let replaceable =
            replaceable.then(|| quote!(impl __mount::Replaceable<#marker> for #own {}));
        let rendering = quote!(let this = self; #replace #render);
        let main = match role {
            Role::Partial => quote! {
                impl #impl_generics __mount::Partial<#locals> for #own #where_clause {
                    fn __render(&self, view: &__mount::View, #partial_arguments #out) -> #result { #rendering }
                }
            },
            Role::Page | Role::Layout => {
                let role = if role == Role::Page { quote!(Page) } else { quote!(Layout) };
                quote! {
                    impl #impl_generics __mount::#role for #own #where_clause {
                        fn __render(&self, view: &__mount::View, #out) -> #result { #as_partial #rendering }

                        fn __size(&self) -> &'static __mount::SizeHint {
                            static SIZE: __mount::SizeHint = __mount::SizeHint::new();
                            &SIZE
                        }
                    }
                }
            }
        };
        let response = (role == Role::Page).then(|| {
            quote! {
                impl #impl_generics __mount::IntoResponse for #own #where_clause {
                    fn into_response(self) -> __mount::Response {
                        __mount::respond(&self)
                    }
                }
            }
        });
        quote!(#main #response #replaceable)
    };
    Ok(quote! {
        #[allow(unused_variables, clippy::redundant_field_names)]
        const _: () = {
            use ::axum_mount::__private as __mount;
            #items
            #implementation
        };
    })
}

fn body(role: Role, input: &DeriveInput, options: &Options, subject: &Type) -> syn::Result<Body> {
    let source = |stem: &str| quote!(&__mount::TemplateFile { package: ::core::env!("CARGO_PKG_NAME"), stem: #stem });
    if !options.names_a_template() && options.replaces.is_none() {
        if let Some(stem) = existing_template(input)? {
            let source = source(&stem);
            let facts = existing_origin(input).map(|it| Facts::read(&it)).unwrap_or_default();
            return Ok(Body {
                items: facts::register(role, input, &facts, input.ident.span()),
                render: quote!(__mount::render(view, #source, this, out)),
            });
        }
        if let Some(render) = delegate_to_variants(role, input) {
            let items = facts::register(role, input, &Facts::of_variants(), input.ident.span());
            return Ok(Body { items, render });
        }
    }
    let located = options.locate(role, &input.ident)?;
    let (mut items, template) = template::define(role, input, options, &located, subject)?;
    items.extend(facts::register(role, input, &Facts::read(&located.origin), located.span));
    let source = source(&located.stem);

    let (name, visibility) = (&input.ident, &input.vis);
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    for block in options.blocks.iter().filter(|_| options.replaces.is_none()) {
        let method = syn::parse_str::<syn::Ident>(&format!("as_{}", block.value()))
            .map_err(|_| syn::Error::new(block.span(), "a block's name must be an identifier"))?;
        let doc = format!("The block `{}` alone, as a partial.", block.value());
        items.extend(quote! {
            impl #impl_generics #name #type_generics #where_clause {
                #[doc = #doc]
                #visibility fn #method(&self) -> impl __mount::Partial {
                    let this = self;
                    __mount::Block(move |view: &__mount::View, out: &mut dyn ::core::fmt::Write| {
                        __mount::render(view, #source, &#template.#method(), out)
                    })
                }
            }
        });
    }
    Ok(Body { items, render: quote!(__mount::render(view, #source, &#template, out)) })
}

/// An enum whose variants each wrap one value renders as that value does.
fn delegate_to_variants(role: Role, input: &DeriveInput) -> Option<TokenStream> {
    let Data::Enum(data) = &input.data else { return None };
    let call = match role {
        Role::Page => quote!(__mount::Page::__render(inner, view, out)),
        Role::Layout => quote!(__mount::Layout::__render(inner, view, out)),
        Role::Partial => quote!(__mount::Partial::__render(inner, view, iteration, locals, out)),
    };
    let arms = data.variants.iter().map(|variant| {
        let name = &variant.ident;
        matches!(&variant.fields, Fields::Unnamed(fields) if fields.unnamed.len() == 1)
            .then(|| quote!(Self::#name(inner) => #call,))
    });
    let arms = arms.collect::<Option<Vec<_>>>().filter(|arms| !arms.is_empty())?;
    Some(quote!(match this { #(#arms)* }))
}

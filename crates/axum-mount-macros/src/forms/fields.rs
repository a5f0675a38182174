//! `#[derive(Fields)]`.

use heck::ToKebabCase;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Data, DataStruct, DeriveInput, Error, Fields, ext::IdentExt, spanned::Spanned};

use super::options::{FormOptions, Member, Wrapper};

const DEFAULT_FILE_LIMIT: usize = 2 << 20;

pub(crate) fn fields(input: &DeriveInput) -> syn::Result<TokenStream> {
    let name = &input.ident;
    let Data::Struct(DataStruct { fields: Fields::Named(fields), .. }) = &input.data else {
        return Err(Error::new(name.span(), "a form is a struct with named fields"));
    };
    if !input.generics.params.is_empty() {
        return Err(Error::new_spanned(
            &input.generics,
            "a form has no lifetime or type parameters",
        ));
    }
    let options = FormOptions::parse(&input.attrs)?;
    let all = fields.named.iter().filter_map(|it| Some(Member::parse(it.ident.as_ref()?, it)));
    let all = all.collect::<syn::Result<Vec<_>>>()?;
    let (skipped, members): (Vec<_>, Vec<_>) = all.iter().partition(|member| member.is_skipped);
    if members.is_empty() {
        return Err(Error::new(name.span(), "a form has at least one field"));
    }
    for (index, member) in members.iter().enumerate() {
        member.check_options(&options)?;
        if members[..index].iter().any(|earlier| earlier.name == member.name) {
            let message = format!("another field is sent under the name `{}`", member.name);
            return Err(Error::new(member.ident.span(), message));
        }
    }

    let form_id = name.unraw().to_string().to_kebab_case();
    let named = format_ident!("__{name}Fields");
    let (count, indices) = (members.len(), 0..members.len());
    let idents = Vec::from_iter(members.iter().map(|member| member.ident));
    let specs = members.iter().map(|member| spec(member, &form_id));
    let read = read(&options, &members, &skipped);
    let writes = members.iter().map(|member| {
        let (ident, codec) = (member.ident, codec(member));
        let values = match member.wrapper {
            Wrapper::None => quote!([&self.#ident]),
            Wrapper::VecOfOptions => quote!(self.#ident.iter().map(Option::as_ref)),
            _ => quote!(&self.#ident),
        };
        match member.is_nested {
            true => quote!(__named.#ident.__write(#values);),
            false => quote!(#codec.write(#values, &mut __named.#ident);),
        }
    });
    let types = members.iter().map(|member| member_type(member));
    let news = members.iter().zip(indices).map(|(member, index)| match member.is_nested {
        true => {
            let ty = member_type(member);
            quote!(<#ty>::__new(__field(#index)))
        }
        false => quote!(__field(#index)),
    });
    let each = |nested: TokenStream, flat: TokenStream| {
        Vec::from_iter(members.iter().map(|Member { ident, is_nested, .. }| match is_nested {
            true => quote!(__named.#ident.#nested()),
            false => quote!(#flat __named.#ident),
        }))
    };
    let (shared, exclusive) =
        (each(quote!(__field), quote!(&)), each(quote!(__field_mut), quote!(&mut)));
    Ok(quote! {
        const _: () = {
            use ::axum_mount::__private::forms::{self as __forms, pick::*};
            use ::core::option::Option::{self, None, Some};

            #[doc(hidden)]
            #[allow(non_snake_case, private_interfaces)]
            #[derive(Clone, Debug)]
            pub struct #named { #(pub #idents: #types),* }

            impl __forms::Fields for #name {
                type __Named = #named;

                fn __spec() -> &'static __forms::FormSpec {
                    static SPEC: ::std::sync::OnceLock<[__forms::FieldSpec; #count]> = ::std::sync::OnceLock::new();
                    SPEC.get_or_init(|| [#(#specs),*])
                }

                fn __named(__field: impl ::core::ops::Fn(usize) -> __forms::Field) -> #named {
                    #named { #(#idents: #news),* }
                }

                fn __each(__named: &#named) -> impl ::core::iter::Iterator<Item = &__forms::Field> {
                    ::core::iter::IntoIterator::into_iter([#(#shared),*])
                }

                fn __each_mut(__named: &mut #named) -> impl ::core::convert::AsMut<[&mut __forms::Field]> + ::core::iter::IntoIterator<Item = &mut __forms::Field> + ::core::marker::Send {
                    [#(#exclusive),*]
                }

                fn __read(__form: &mut __forms::Form<Self>) -> Option<(Self, bool)> { #read }

                fn __write(&self, __named: &mut #named) { #(#writes)* }
            }
        };
    })
}

fn member_type(Member { item, wrapper, is_nested, .. }: &Member<'_>) -> TokenStream {
    match (is_nested, wrapper) {
        (false, _) => quote!(__forms::Field),
        (true, Wrapper::Vec) => quote!(__forms::Rows<#item>),
        (true, _) => quote!(__forms::Nested<#item>),
    }
}

fn codec(member: &Member<'_>) -> TokenStream {
    let item = member.item;
    let pick = quote!((&&&__forms::Pick::<#item>(::core::marker::PhantomData)));
    let method = quote_spanned!(item.span()=> codec);
    let wrapped = (member.wrapper != Wrapper::None).then(|| quote!(.wrapped()));
    quote!(#pick.#method() #wrapped)
}

fn spec(member: &Member<'_>, form_id: &str) -> TokenStream {
    fn optional(value: Option<impl ToTokens>) -> TokenStream {
        value.map_or(quote!(None), |value| quote!(Some(#value)))
    }
    let Member { ident, name, label, .. } = member;
    let (hint, message) = (optional(member.hint.as_ref()), optional(member.message.as_ref()));
    let input = optional(member.input.as_ref().map(|input| quote!(__forms::Input::#input)));
    let limit =
        member.limit.as_ref().map_or(quote!(#DEFAULT_FILE_LIMIT), ToTokens::to_token_stream);
    let shape = match member.wrapper {
        Wrapper::None if !member.has_default => quote!(Required),
        Wrapper::None | Wrapper::Option => quote!(Optional),
        Wrapper::Vec | Wrapper::VecOfOptions => quote!(Many),
    };
    let (ident, codec, natural) =
        (ident.unraw().to_string(), codec(member), member.natural_input());
    let (item, keeps_blanks) = (member.item, member.wrapper == Wrapper::VecOfOptions);
    let nested = optional(member.is_nested.then(|| quote!(__forms::NestedSpec::of::<#item>())));
    let describe = (!member.is_nested).then(|| quote!(#codec.describe));
    quote! {
        #describe(__forms::FieldSpec {
            keeps_blanks: #keeps_blanks, nested: #nested,
            form_id: #form_id, member: #ident, name: #name, label: #label, hint: #hint,
            message: #message, shape: __forms::Shape::#shape, input: #input, limit: #limit,
            natural_input: __forms::Input::#natural, options: &[], number_attributes: &[],
        })
    }
}

/// The body of `__read`. It parses and checks every field before it returns, so each field gets its
/// errors.
fn read(options: &FormOptions, members: &[&Member<'_>], skipped: &[&Member<'_>]) -> TokenStream {
    let locals = Vec::from_iter((0..members.len()).map(|index| format_ident!("__{index}")));
    let reads = members.iter().zip(&locals).map(|(member, local)| {
        let (ident, codec) = (member.ident, codec(member));
        let field = quote!(__form.#ident);
        let (read, present) = match member.wrapper {
            Wrapper::None if member.has_default => (
                quote!(optional(&mut #field).map(Option::unwrap_or_default)),
                quote!(Some(__value)),
            ),
            Wrapper::None => (quote!(required(&mut #field)), quote!(Some(__value))),
            Wrapper::Option => (quote!(optional(&mut #field)), quote!(Some(Some(__value)))),
            Wrapper::Vec => (quote!(many(&mut #field)), quote!(Some(__value))),
            Wrapper::VecOfOptions => (quote!(many_optional(&mut #field)), quote!(Some(__value))),
        };
        let check = member.check.as_ref().map(|check| {
            quote! {
                if let (#present, true) = (&#local, __is_read) {
                    if let ::core::result::Result::Err(__error) = (#check)(__value) {
                        #field.add_error(__error);
                    }
                }
            }
        });
        let read = match (member.is_nested, member.wrapper) {
            (false, _) => quote!(let #local = #codec.#read; let __is_read = #local.is_some();),
            (true, Wrapper::Option) => quote!(let (#local, __is_read) = #field.__read_optional();),
            (true, _) => quote!(let (#local, __is_read) = #field.__read();),
        };
        quote!(#read #check __is_whole &= __is_read;)
    });
    let values = members.iter().zip(&locals).map(|(member, local)| {
        let (ident, codec) = (member.ident, codec(member));
        match member.wrapper {
            Wrapper::None if member.is_nested => quote!(#ident: #local?),
            Wrapper::None => quote!(#ident: #local.or_else(|| #codec.placeholder())?),
            _ => quote!(#ident: #local.unwrap_or_default()),
        }
    });
    let skipped = skipped.iter().map(|member| member.ident);
    let garde = options.uses_garde.then(|| {
        quote! {
            if let ::core::result::Result::Err(__report) = ::garde::Validate::validate(&__value) {
                __forms::report(__form, __report.iter().map(|(path, error)| (path, error)));
            }
        }
    });
    let check = options.check.as_ref().map(|check| quote!((#check)(&__value, __form);));
    quote! {
        let mut __is_whole = true;
        #(#reads)*
        let __value = Self { #(#values,)* #(#skipped: ::core::default::Default::default(),)* };
        #garde
        if __is_whole {
            #check
        }
        Some((__value, __is_whole))
    }
}

//! Reading `#[page]`, `#[partial]` and `#[layout]`, and finding the template that they mean.

use heck::ToSnakeCase;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{
    Attribute, Data, DeriveInput, Expr, Ident, Lit, LitStr, Token, Type, ext::IdentExt,
    punctuated::Punctuated,
};

use crate::facts::Origin;

/// The file extensions that Askama escapes as HTML. Only these templates may be part of a page.
const HTML: [&str; 8] = ["html", "htm", "svg", "askama", "j2", "jinja", "jinja2", "rinja"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Page,
    Partial,
    Layout,
}

impl Role {
    pub(crate) fn attribute(self) -> &'static str {
        match self {
            Self::Page => "page",
            Self::Partial => "partial",
            Self::Layout => "layout",
        }
    }
}

#[derive(Default)]
pub(crate) struct Options {
    path: Option<LitStr>,
    name: Option<LitStr>,
    source: Option<LitStr>,
    folder: Option<LitStr>,
    local: Option<LitStr>,
    pub(crate) locals: Option<Type>,
    pub(crate) replaces: Option<Type>,
    pub(crate) blocks: Vec<LitStr>,
    /// Askama's own options, which are passed on.
    forwarded: Vec<(Ident, LitStr)>,
}

/// A located template. `arguments` goes into Askama's `#[template(..)]`.
pub(crate) struct Located {
    pub(crate) arguments: TokenStream,
    /// Where the template is named, for the compiler to point at.
    pub(crate) span: Span,
    /// The path without its extension; empty for an inline source.
    pub(crate) stem: String,
    /// The name of the variable through which a partial's template sees the partial's value.
    pub(crate) local: Option<Ident>,
    pub(crate) origin: Origin,
}

impl Options {
    pub(crate) fn parse(role: Role, input: &DeriveInput) -> syn::Result<Self> {
        let mut options = Self::default();
        for attribute in
            input.attrs.iter().filter(|attribute| attribute.path().is_ident(role.attribute()))
        {
            attribute.parse_nested_meta(|meta| {
                let key = meta.path.require_ident()?.clone();
                match (&*key.to_string(), role) {
                    ("path" | "name" | "source", _) if options.names_a_template() => {
                        return Err(meta.error("the template is named twice; keep one of these"));
                    }
                    ("path", _) => options.path = Some(meta.value()?.parse()?),
                    ("source", _) => options.source = Some(meta.value()?.parse()?),
                    ("folder", _) => options.folder = Some(meta.value()?.parse()?),
                    ("name", Role::Partial) => options.name = Some(meta.value()?.parse()?),
                    ("local", Role::Partial) => options.local = Some(meta.value()?.parse()?),
                    ("locals", Role::Partial) => options.locals = Some(meta.value()?.parse()?),
                    ("replaces", Role::Page | Role::Partial) => {
                        options.replaces = Some(meta.value()?.parse()?)
                    }
                    ("blocks", Role::Page) => {
                        let (value, list);
                        value = meta.value()?;
                        syn::bracketed!(list in value);
                        options
                            .blocks
                            .extend(Punctuated::<LitStr, Token![,]>::parse_terminated(&list)?);
                    }
                    ("block" | "config" | "print" | "syntax" | "whitespace", _) => {
                        options.forwarded.push((key, meta.value()?.parse()?));
                    }
                    _ => {
                        let own = match role {
                            Role::Page => "`replaces`, `blocks`, ",
                            Role::Partial => "`name`, `local`, `locals`, `replaces`, ",
                            Role::Layout => "",
                        };
                        return Err(meta.error(format!(
                            "unknown option; expected `path`, `source`, {own}or Askama's `block`, \
                             `config`, `print`, `syntax` or `whitespace`"
                        )));
                    }
                }
                Ok(())
            })?;
        }
        Ok(options)
    }

    pub(crate) fn names_a_template(&self) -> bool {
        self.path.is_some() || self.name.is_some() || self.source.is_some()
    }

    pub(crate) fn locate(&self, role: Role, type_name: &Ident) -> syn::Result<Located> {
        let snake = type_name.unraw().to_string().to_snake_case();
        let forwarded = self.forwarded.iter().map(|(key, value)| quote!(#key = #value,));
        let blocks = &self.blocks;
        let mut origin = origin(|wanted| {
            self.forwarded.iter().find(|(key, _)| key == wanted).map(|(_, value)| value.clone())
        });
        let blocks = (!blocks.is_empty()).then(|| quote!(blocks = [#(#blocks),*],));
        let named = self.path.as_ref().or(self.name.as_ref()).or(self.source.as_ref());
        let span = named.map_or(type_name.span(), LitStr::span);
        let (template, stem) = if let Some(source) = &self.source {
            origin.source = Some(source.clone());
            (quote!(source = #source, ext = "html"), String::new())
        } else {
            let path = match (&self.path, role) {
                (Some(path), _) => path.value(),
                (None, Role::Page) => format!("{snake}.html"),
                (None, Role::Layout) => format!("layouts/{snake}.html"),
                (None, Role::Partial) => {
                    let name = self.name.as_ref().map_or(snake.clone(), LitStr::value);
                    let (folder, file) =
                        name.split_at(name.rfind('/').map_or(0, |slash| slash + 1));
                    format!("{folder}_{file}.html")
                }
            };
            let path = match (path.strip_prefix('/'), &self.folder) {
                (None, Some(folder)) => format!("{}/{path}", folder.value().trim_end_matches('/')),
                (rooted, _) => rooted.unwrap_or(&path).to_owned(),
            };
            let path = LitStr::new(&path, span);
            require_html(&path)?;
            origin.path = Some(path.clone());
            (quote!(path = #path), stem_of(&path))
        };
        let local = match (&self.local, role) {
            (Some(local), _) => Some(identifier(&local.value()).ok_or_else(|| {
                syn::Error::new(local.span(), "a local's name must be an identifier")
            })?),
            (None, Role::Partial) => {
                match stem.rsplit('/').next().filter(|file| !file.is_empty()) {
                    Some(file) => identifier(&file.trim_start_matches('_').replace('-', "_")),
                    None => identifier(&snake),
                }
            }
            (None, _) => None,
        };
        let arguments = quote!(#template, #blocks #(#forwarded)*);
        Ok(Located { arguments, span, stem, local, origin })
    }
}

/// If the type also derives Askama's `Template`: the stem of its template. Fails if the template is not
/// HTML.
pub(crate) fn existing_template(input: &DeriveInput) -> syn::Result<Option<String>> {
    let variants = match &input.data {
        Data::Enum(data) => Vec::from_iter(data.variants.iter().map(|variant| &variant.attrs)),
        _ => Vec::new(),
    };
    let mut stem = None;
    for attributes in [&input.attrs].into_iter().chain(variants) {
        if attributes.iter().any(|attribute| attribute.path().is_ident("template")) {
            let option = |key| askama_option(attributes, key);
            let escape = option("escape").or_else(|| askama_option(&input.attrs, "escape"));
            escape
                .or_else(|| option("path"))
                .or_else(|| option("ext"))
                .as_ref()
                .map(require_html)
                .transpose()?;
            stem.get_or_insert_with(|| {
                askama_option(&input.attrs, "path").as_ref().map(stem_of).unwrap_or_default()
            });
        }
    }
    Ok(stem)
}

/// The template of a type that derives Askama's `Template`, if the type has a field `view: &View`.
pub(crate) fn existing_origin(input: &DeriveInput) -> Option<Origin> {
    let Data::Struct(data) = &input.data else { return None };
    let field =
        data.fields.iter().find(|it| it.ident.as_ref().is_some_and(|name| name == "view"))?;
    let Type::Reference(reference) = &field.ty else { return None };
    let is_ours =
        matches!(&*reference.elem, Type::Path(ty) if ty.path.segments.last()?.ident == "View");
    is_ours.then(|| origin(|key| askama_option(&input.attrs, key)))
}

fn origin(option: impl Fn(&str) -> Option<LitStr>) -> Origin {
    let [path, source, block, config, syntax] =
        ["path", "source", "block", "config", "syntax"].map(option);
    Origin { path, source, block, config, syntax }
}

/// The value of `key` in `#[template(..)]`. A malformed attribute is ignored, as Askama's derive reports
/// it.
fn askama_option(attributes: &[Attribute], key: &str) -> Option<LitStr> {
    let attributes = attributes.iter().filter(|attribute| attribute.path().is_ident("template"));
    let lists = attributes.filter_map(|attribute| {
        attribute
            .parse_args_with(Punctuated::<syn::MetaNameValue, Token![,]>::parse_terminated)
            .ok()
    });
    lists.flatten().find_map(|pair| match pair.value {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(value), .. }) if pair.path.is_ident(key) => {
            Some(value)
        }
        _ => None,
    })
}

/// `path` may also be only an extension, such as `html`.
fn require_html(path: &LitStr) -> syn::Result<()> {
    match path.value().rsplit('.').next() {
        Some(extension) if HTML.contains(&extension) => Ok(()),
        _ => Err(syn::Error::new(
            path.span(),
            "this template is not escaped as HTML, so it cannot be trusted in a page; use an `.html` \
             template, or derive only Askama's `Template` and print it as text",
        )),
    }
}

fn stem_of(path: &LitStr) -> String {
    let path = path.value();
    let file = path.rfind('/').map_or(0, |slash| slash + 1);
    path[..path[file..].find('.').map_or(path.len(), |dot| file + dot)].to_owned()
}

/// Parses an identifier. A keyword such as `box` becomes a raw identifier, so that it can name a partial.
fn identifier(name: &str) -> Option<Ident> {
    syn::parse_str(name).or_else(|_| syn::parse_str(&format!("r#{name}"))).ok()
}

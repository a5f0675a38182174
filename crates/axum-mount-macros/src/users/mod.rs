//! Finding the code that uses a template, so that `build` checks the template only where it is served.
//!
//! Axum erases a handler's return type. One crate may also hold the pages of modules that are not
//! mounted, or of several applications. So the crate's source is searched for the type's name. A function
//! uses the template if it names the type, or names a function that uses the template. `build` knows each
//! handler's path and the line that declared its route, and matches both against the results of this
//! search.

mod outline;
mod resolve;
mod sources;
mod usage;

use std::{
    collections::VecDeque,
    path::{Path, PathBuf},
};

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

use self::{
    outline::{Kind, Region},
    resolve::{Definition, mentions_beside_macro, path_around},
    sources::{File, Mention, Sources},
};
use crate::options::Role;

#[derive(Default)]
pub(crate) struct Users {
    /// The type's path without the crate's name. The paths in the other fields have the same form.
    own_path: String,
    functions: Vec<Function>,
    calls: Vec<Call>,
    /// The paths of the types that contain this type, or have a method that returns it.
    holders: Vec<String>,
    has_renderer: bool,
}

struct Function {
    path: String,
    owner: Option<String>,
    always: bool,
}

struct Call {
    file: PathBuf,
    position: (usize, usize),
    always: bool,
}

/// `PostPath`, as opposed to `post_path` or `POST_PATH`.
pub(crate) fn is_type_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && (word.len() == 1 || word.contains(char::is_lowercase))
}

/// The code that uses the type declared at `span`. `None` if `span` is not in a Rust file, as in a
/// doctest.
pub(crate) fn find(role: Role, name: &str, span: Span) -> Option<Users> {
    let (path, span) = (rust_file(span)?, span.unwrap());
    let sources = Sources::around(&path);
    let file = sources.file(&path)?;
    let position = (span.line(), span.column());
    let at = file.outline.tokens.binary_search_by_key(&position, |token| token.position).ok()?;

    let mut users = Users::default();
    let item = (at..).take_while(|&at| !matches!(file.outline.word(at), "" | ";" | "}"));
    let mut names = item.filter(|&at| file.outline.word(at) == name);
    match names.find_map(|at| Definition::at(Mention { file, at })) {
        Some(definition) => {
            users.own_path = definition.path();
            users.add_holders(&sources, definition);
            let mentions = definition.mentions(&sources);
            users.add_code(&sources, role, &mentions, |it| it.file.outline.is_result(it.at));
        }
        None => {
            // A macro declares the type. If the macro call does not contain the type's name, the call
            // itself counts as the only mention.
            let argument = Mention { file, at };
            users.own_path = [path_around(argument), vec![name]].concat().join("::");
            match &mentions_beside_macro(argument, name)[..] {
                [] => users.add_code(&sources, role, &[argument], |_| true),
                named => {
                    users.add_code(&sources, role, named, |it| it.file.outline.is_result(it.at))
                }
            }
        }
    }
    for call in &mut users.calls {
        call.file = as_the_compiler_shows(&call.file, &path, Path::new(&span.file()));
    }
    Some(users)
}

/// Whether the crate around `span` has a generic type of this name.
pub(crate) fn is_generic(name: &str, span: Span) -> bool {
    rust_file(span).is_some_and(|path| {
        let sources = Sources::around(&path);
        sources.items(name).any(|(file, item)| file.outline.word(item.name + 1) == "<")
    })
}

fn rust_file(span: Span) -> Option<PathBuf> {
    span.unwrap().local_file().filter(|path| path.extension().is_some_and(|it| it == "rs"))
}

impl Users {
    /// Records the functions and calls that use the template, starting from the `direct` mentions of its
    /// type. `is_result` is true for a mention that certainly serves the template, and false for a
    /// mention that may use the type only as data.
    fn add_code<'a>(
        &mut self,
        sources: &'a Sources,
        role: Role,
        direct: &[Mention<'a>],
        is_result: fn(&Mention<'_>) -> bool,
    ) {
        let results = Vec::from_iter(direct.iter().copied().filter(is_result));
        let mut pending = VecDeque::from_iter(direct.iter().map(|&it| (it, true)));
        let mut seen = Vec::<&Region>::new();
        while let Some((Mention { file, at }, is_direct)) = pending.pop_front() {
            let outline = &file.outline;
            for region in outline.around(at) {
                let says = |word| outline.says(region, word);
                if !matches!(region.kind, Kind::Call | Kind::Function | Kind::Variable)
                    || seen.iter().any(|seen| std::ptr::eq(*seen, region))
                    // A partial's type is often used as plain data. It is a response only inside a
                    // `Fragment`.
                    || (role == Role::Partial && is_direct && !says("Fragment"))
                {
                    continue;
                }
                // A `Renderer` has its own `Urls` and does not use the scope's layouts, so this is not a
                // use by a handler.
                if says("Renderer") {
                    self.has_renderer |= is_direct;
                    continue;
                }
                let is_here = |it: &Mention<'_>| {
                    std::ptr::eq(it.file, file) && region.tokens.contains(&it.at)
                };
                let gives_it = is_direct && results.iter().any(is_here);
                if is_direct && !gives_it && says("Json") {
                    continue;
                }
                seen.push(region);
                let always = gives_it && !["if", "else", "match"].into_iter().any(says);
                let definition = Definition { file, region };
                match region.kind {
                    Kind::Call => self.add_call(file, region, always),
                    Kind::Function => {
                        let owner = definition.owner().map(Into::into);
                        self.functions.push(Function { path: definition.path(), owner, always });
                    }
                    _ => {}
                }
                if region.kind != Kind::Call {
                    pending.extend(definition.mentions(sources).into_iter().map(|it| (it, false)));
                }
            }
        }
    }

    fn add_call(&mut self, file: &File, call: &Region, always: bool) {
        let (outline, position) = (&file.outline, file.outline.location(call.name));
        // A constructor such as `Some(page)` declares no route.
        if !is_type_name(outline.word(call.name)) {
            self.calls.push(Call { file: file.path.clone(), position, always });
        }
    }

    fn add_holders(&mut self, sources: &Sources, held: Definition<'_>) {
        for Mention { file, at } in held.mentions(sources) {
            let is_item = |it: &&Region| matches!(it.kind, Kind::Type | Kind::Impl);
            let Some(item) = file.outline.around(at).rfind(is_item) else { continue };
            let name = Mention { file, at: item.name };
            let holder = Definition::at(name).or_else(|| Definition::meant_by(sources, name));
            if let Some(holder) =
                holder.filter(|&it| it != held && !self.holders.contains(&it.path()))
            {
                self.holders.push(holder.path());
                // Stop at a partial: it renders its fields only if its own template does so.
                if !holder.file.outline.derives(holder.region.tokens.start, "Partial") {
                    self.add_holders(sources, holder);
                }
            }
        }
    }
}

/// Applies the compiler's path remapping to `path`. The remapping is deduced from `known`, which the
/// compiler shows as `shown`.
fn as_the_compiler_shows(path: &Path, known: &Path, shown: &Path) -> PathBuf {
    let mut folders = known.ancestors().zip(shown.ancestors());
    let remapped =
        folders.find_map(|(known, shown)| Some(shown.join(path.strip_prefix(known).ok()?)));
    remapped.unwrap_or_else(|| path.into()).components().collect()
}

impl ToTokens for Users {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { own_path, holders, has_renderer, .. } = self;
        let functions = self.functions.iter().map(|Function { path, owner, always }| {
            let owner = match owner {
                Some(owner) => quote!(::core::option::Option::Some(#owner)),
                None => quote!(::core::option::Option::None),
            };
            quote!(__mount::facts::Function { path: #path, owner: #owner, always: #always })
        });
        let calls = self.calls.iter().map(|Call { file, position, always }| {
            let file = file.display().to_string();
            let [line, column] = [position.0, position.1].map(proc_macro2::Literal::usize_unsuffixed);
            quote!(__mount::facts::Call { file: #file, line: #line, column: #column, always: #always })
        });
        tokens.extend(quote! {
            __mount::facts::Users {
                own_path: #own_path,
                functions: &[#(#functions),*],
                calls: &[#(#calls),*],
                holders: &[#(#holders),*],
                has_renderer: #has_renderer,
            }
        });
    }
}

//! Where in one application each template is rendered.
//!
//! A layout is rendered in the scopes that use it. A page is rendered by the handlers whose source names
//! it, or in the scopes that declare it with `renders`. A partial is rendered wherever a template that
//! uses the partial is rendered.

use std::{
    any::type_name,
    collections::{BTreeMap, HashMap},
    path::Path,
};

use axum_mount_core::{
    Problem, RouteTable,
    internal::{Handler, LinkOrigin, Precedence, Rule},
};

use crate::facts::Role;
use crate::facts::registry::{Entry, TemplateId, is_owned_by, plain_path};
use crate::{
    render::replace::Replacement,
    respond::layout::{FragmentLayout, Layouts},
};

/// The type names of a scope's replacements, as (original, replacement). The nearest scope's come last.
#[derive(Clone, Default)]
struct Replacements(Vec<(String, &'static str)>);

pub(crate) fn note_replacement<R: Replacement>() -> Rule {
    let names = (plain_path(type_name::<R::Replaces>()), type_name::<R>());
    Rule::new(Precedence::Update, move |_, above: Option<&Replacements>| {
        let mut all = above.cloned().unwrap_or_default();
        all.0.push(names.clone());
        Ok(all)
    })
}

/// The note that `ConfigureViews::renders` adds to a scope. It holds a type's name.
pub(crate) struct Renders(pub(crate) &'static str);

impl Renders {
    fn templates(&self) -> impl Iterator<Item = TemplateId> {
        let path = plain_path(self.0);
        TemplateId::all().filter(move |id| id.entry().path == path)
    }

    pub(super) fn check(table: &RouteTable) -> Vec<Problem> {
        let unknown = table.notes::<Self>().filter(|note| note.value.templates().next().is_none());
        let problems = unknown.map(|note| {
            Problem::warning(format!(
                "`{}` is said to be rendered, and has no template",
                note.value.0
            ))
            .at(note.place())
            .with_help("name a type that derives `Page`, `Partial` or `Layout`")
        });
        problems.collect()
    }
}

pub(super) struct Places<'a> {
    /// For each template that the application renders: the places, and whether the render is certain in
    /// each.
    pub(super) rendered: BTreeMap<TemplateId, BTreeMap<LinkOrigin<'a>, bool>>,
    pub(super) has_unknown_layout: bool,
    pub(super) declared: Vec<TemplateId>,
}

struct Handlers<'a> {
    by_line: HashMap<u32, Vec<Handler<'a>>>,
    /// The handlers by their function's path. A closure's key is the enclosing function's path followed
    /// by `::{{closure}}`.
    by_path: HashMap<String, Vec<Handler<'a>>>,
}

impl<'a> Places<'a> {
    pub(super) fn find(table: &'a RouteTable) -> Self {
        let mut places =
            Self { rendered: BTreeMap::new(), has_unknown_layout: false, declared: Vec::new() };
        let handlers = Handlers::new(table);
        let mut declared = Vec::new();
        for scope in table.root_scope().descendants() {
            for id in scope.own_notes::<Renders>().flat_map(|note| note.value.templates()) {
                places.add(id, LinkOrigin::of(scope), true);
                declared.push(id);
            }
        }
        // For a template declared with `renders`, the results of the source search are ignored.
        for id in TemplateId::all().filter(|id| !declared.contains(id)) {
            for (origin, is_sure) in handlers.using(id.entry()) {
                places.add(id, origin, is_sure);
            }
        }
        places.declared = declared;
        let mut layouts = HashMap::new();
        for scope in table.root_scope().descendants() {
            let of_fragments = scope.value::<FragmentLayout>().map(|layout| &layout.0);
            let all = scope.value::<Layouts>().into_iter().chain(of_fragments);
            for (viewpoint, name) in all.flat_map(Layouts::types) {
                match *layouts
                    .entry(name)
                    .or_insert_with(|| TemplateId::of_type(name, Role::Layout))
                {
                    Some(id) => places.add(id, LinkOrigin::of(scope).seen_from(viewpoint), false),
                    None => places.has_unknown_layout = true,
                }
            }
        }
        places
    }

    fn add(&mut self, id: TemplateId, origin: LinkOrigin<'a>, is_sure: bool) {
        let entry = id.entry();
        let mut replacements =
            origin.serving.value::<Replacements>().into_iter().flat_map(|it| &it.0);
        let replacement = replacements.rfind(|(original, _)| *original == entry.path);
        let id = match replacement.map(|(_, name)| TemplateId::of_type(name, entry.facts.role)) {
            Some(Some(replacement)) => replacement,
            Some(None) => return,
            None => id,
        };
        let places = self.rendered.entry(id).or_default();
        let is_new = !places.contains_key(&origin);
        *places.entry(origin).or_default() |= is_sure;
        for &partial in id.entry().renders.iter().filter(|_| is_new) {
            self.add(partial, origin, false);
        }
    }
}

impl<'a> Handlers<'a> {
    fn new(table: &'a RouteTable) -> Self {
        let (mut by_line, mut by_name) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for handler in Handler::all(table) {
            by_name.entry(handler.name).or_default().push(handler);
            by_line.entry(handler.at.line()).or_default().push(handler);
        }
        let mut by_path = HashMap::<_, Vec<_>>::new();
        for (name, handlers) in by_name {
            let suffix = if name.ends_with("{{closure}}") { "::{{closure}}" } else { "" };
            by_path.entry(plain_path(name) + suffix).or_default().extend(handlers);
        }
        Self { by_line, by_path }
    }

    /// The places where handlers render a template, and whether the render is certain in each.
    fn using(&self, entry: &Entry) -> Vec<(LinkOrigin<'a>, bool)> {
        let Some(users) = &entry.facts.users else {
            // The source could not be searched. Assume that the handlers in a page's Rust module serve
            // the page.
            let is_user = |path| entry.facts.role == Role::Page && entry.is_beside(path);
            let beside = self.by_path.iter().filter(|(path, _)| is_user(path));
            return beside.flat_map(|(_, all)| all).map(|it| (it.origin, false)).collect();
        };
        let mut found = Vec::new();
        for function in users.functions {
            let alike = entry.full_path(function.path).and_then(|path| self.by_path.get(&path));
            let same =
                alike.into_iter().flatten().filter(|it| is_owned_by(it.name, function.owner));
            found.extend(same.map(|handler| (handler.origin, handler.is_route && function.always)));
        }
        for call in users.calls {
            let declared = self.by_line.get(&call.line).into_iter().flatten().filter(|handler| {
                handler.at.column() == call.column && Path::new(handler.at.file()) == call.file
            });
            found.extend(declared.map(|handler| (handler.origin, handler.is_route && call.always)));
        }
        found
    }
}

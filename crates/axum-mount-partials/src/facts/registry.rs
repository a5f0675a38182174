//! Every template in the program, and which partials each one renders.
//!
//! Paths here are "plain": modules, functions and a final name, without closures, `impl` types or generic
//! arguments. A derive and `type_name` can both produce this form, so their paths can be compared.

use std::sync::LazyLock;

use axum_mount_core::internal::linked;

use super::{Role, Template};

pub(crate) static TEMPLATES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let mut entries = Vec::from_iter(linked::all::<Template>().map(Entry::new));
    // The linker's order is arbitrary. Sort, so that problems are reported in a stable order.
    entries.sort_by_cached_key(|it| (it.path.clone(), it.facts.needs.first().map(|it| it.line)));
    for at in 0..entries.len() {
        let found =
            entries[at].facts.renders.iter().map(|types| entries[at].rendered(types, &entries));
        let found = Vec::from_iter(found);
        entries[at].may_print_any_slot |= found.iter().any(Vec::is_empty);
        entries[at].renders = found.into_iter().flatten().collect();
    }
    entries
});

/// An index into [`TEMPLATES`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TemplateId(usize);

impl TemplateId {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..TEMPLATES.len()).map(Self)
    }

    /// The template of the type with this `type_name`, unless several types share that.
    pub(crate) fn of_type(name: &str, role: Role) -> Option<Self> {
        let path = plain_path(name);
        let mut found =
            Self::all().filter(|id| id.entry().path == path && id.entry().facts.role == role);
        found.next().filter(|_| found.next().is_none())
    }

    pub(crate) fn entry(self) -> &'static Entry {
        &TEMPLATES[self.0]
    }
}

pub(crate) struct Entry {
    pub(crate) facts: &'static Template,
    pub(crate) path: String,
    /// The prefix of the paths in `facts.users`. It is usually the crate's name.
    root: Option<String>,
    pub(crate) renders: Vec<TemplateId>,
    /// Whether it prints a slot whose name is computed, or renders a partial that is not known.
    pub(crate) may_print_any_slot: bool,
}

impl Entry {
    fn new(facts: &'static Template) -> Self {
        let sibling = (facts.sibling)();
        let path = plain_path(&format!("{}::{}", parent(sibling), facts.name));
        let own_path = facts.users.as_ref().map(|users| users.own_path);
        let root =
            own_path.and_then(|own| path.strip_suffix(own)?.strip_suffix("::")).map(Into::into);
        Self {
            facts,
            path,
            root,
            renders: Vec::new(),
            may_print_any_slot: facts.may_print_any_slot,
        }
    }

    /// Adds the `root` prefix to a path from `facts.users`.
    pub(crate) fn full_path(&self, path: &str) -> Option<String> {
        Some(format!("{}::{path}", self.root.as_ref()?))
    }

    /// Whether `path` is inside the Rust module or the function that declares this template.
    pub(crate) fn is_beside(&self, path: &str) -> bool {
        let home = parent(&self.path);
        shared_length(home, path) == home.split("::").count()
    }

    pub(crate) fn is_in_crate_of(&self, path: &str) -> bool {
        shared_length(&self.path, path) > 0
    }

    /// For each of `names`, finds the nearest type with that name. Returns the templates that those types
    /// are or contain.
    fn rendered(&self, names: &[&str], entries: &[Self]) -> Vec<TemplateId> {
        let mut found = Vec::new();
        for &name in names {
            let mut candidates = Vec::new();
            for (at, other) in entries.iter().enumerate() {
                // Any type may contain partials. An enum (`Self`) may also wrap pages or layouts.
                let fits = other.facts.role == Role::Partial
                    || (name == "Self" && other.facts.role == self.facts.role);
                if !fits || (other.facts.is_private && !other.is_beside(&self.path)) {
                    continue;
                }
                let holders = other.facts.users.iter().flat_map(|users| users.holders);
                let holders = holders.filter(|it| name == "Self" || last_name(it) == name);
                let own = (other.facts.name == name).then(|| other.path.clone());
                let types = holders.filter_map(|holder| other.full_path(holder)).chain(own);
                let types = types.filter(|path| name != "Self" || *path == self.path);
                // If a type is itself a partial, prefer it to the partials that it contains.
                let rank = |path: &str| (shared_length(path, &self.path), path == other.path);
                candidates.extend(types.map(|path| (rank(&path), path, at)));
            }
            let nearest = candidates.iter().map(|(rank, ..)| *rank).max();
            candidates.retain(|(rank, ..)| Some(*rank) == nearest);
            if candidates.windows(2).all(|pair| pair[0].1 == pair[1].1) {
                found.extend(candidates.into_iter().map(|(.., at)| TemplateId(at)));
            }
        }
        found
    }
}

/// `<blog::Blog<T> as Extension>::register::{{closure}}::Index<u8>` is `blog::register::Index`.
pub(crate) fn plain_path(name: &str) -> String {
    let mut depth = 0_usize;
    let mut text = String::new();
    // In `<Type as Trait>::`, only the type counts.
    let name = name.strip_prefix('<').map_or(name.into(), |rest| rest.replacen(" as ", "<", 1));
    for character in name.replace("->", "").chars() {
        match character {
            '<' => depth += 1,
            '>' => depth = depth.saturating_sub(1),
            _ if depth == 0 => text.push(character),
            _ => {}
        }
    }
    let is_kept = |part: &&str| !matches!(*part, "" | "_" | "{{closure}}");
    let mut parts =
        Vec::from_iter(text.split("::").filter(is_kept).map(|it| it.trim_start_matches("r#")));
    let last = parts.pop();
    parts.retain(|part| !part.starts_with(char::is_uppercase));
    parts.extend(last);
    parts.join("::")
}

/// Whether the function with this `type_name` is in an `impl` for `owner`. With no `owner`, whether the
/// function is outside any `impl`.
pub(crate) fn is_owned_by(name: &str, owner: Option<&str>) -> bool {
    let before_arguments = name.split('<').next().unwrap_or(name);
    let is_in_impl = name.starts_with('<')
        || name.contains("<impl ")
        || before_arguments.split("::").any(|part| part.starts_with(char::is_uppercase));
    let mut words = name.split(|it: char| !it.is_alphanumeric() && it != '_');
    owner.map_or(!is_in_impl, |owner| is_in_impl && words.any(|word| word == owner))
}

fn parent(path: &str) -> &str {
    path.rsplit_once("::").map_or("", |(parent, _)| parent)
}

fn last_name(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}

fn shared_length(a: &str, b: &str) -> usize {
    a.split("::").zip(b.split("::")).take_while(|(a, b)| a == b).count()
}

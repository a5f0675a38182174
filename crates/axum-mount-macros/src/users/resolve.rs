//! Guessing which definition a name refers to, from the tokens around the name.
//!
//! This is not the compiler's name resolution: it does not expand macros, follow aliases or infer types.
//! If two definitions are equally likely, the name resolves to neither.

use std::ops::Range;

use super::{
    is_type_name,
    outline::{Kind, Region},
    sources::{File, Mention, Sources},
};

/// A type, a function or a variable.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub(super) file: &'a File,
    pub(super) region: &'a Region,
}

impl PartialEq for Definition<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.region, other.region)
    }
}

impl<'a> Definition<'a> {
    /// The definition whose name is the token at `at`.
    pub(super) fn at(Mention { file, at }: Mention<'a>) -> Option<Self> {
        let regions = &file.outline.regions;
        let found = regions.binary_search_by_key(&at, |region| region.tokens.start + 1).ok()?;
        let region = &regions[found];
        matches!(region.kind, Kind::Type | Kind::Function | Kind::Variable)
            .then_some(Self { file, region })
    }

    pub(super) fn name(self) -> &'a str {
        self.file.outline.word(self.region.name)
    }

    /// The definition's path: its modules, the functions that contain it, and its name.
    pub(super) fn path(self) -> String {
        path_around(Mention { file: self.file, at: self.region.name }).join("::")
    }

    /// The type whose `impl` it is in.
    pub(super) fn owner(self) -> Option<&'a str> {
        self.file.outline.path(self.region.name, &[Kind::Impl]).last()
    }

    pub(super) fn meant_by(sources: &'a Sources, mention: Mention<'_>) -> Option<Self> {
        meaning(sources, &Namesake::items(sources, mention.file.outline.word(mention.at)), mention)
    }

    /// The mentions that refer to this definition, without the name in the definition itself.
    pub(super) fn mentions(self, sources: &'a Sources) -> Vec<Mention<'a>> {
        let (own, name) = (Namesake::new(self), self.name());
        let is_local = own.is_in_function || own.owner.is_some();
        let mut namesakes = match is_local {
            true => Vec::new(),
            false => Namesake::items(sources, name),
        };
        // A name such as `index` can occur thousands of times in a large crate, so skip the files that
        // are unlikely to refer to this definition.
        let is_only_type = namesakes.len() == 1 && self.region.kind == Kind::Type;
        let files = sources.files.iter().filter(|&file| {
            let is_below = own.module.len() <= file.module.len()
                && own.module.iter().zip(&file.module).all(|(a, b)| a == b);
            let says_module = || own.module.iter().any(|it| file.mentions(it).next().is_some());
            std::ptr::eq(file, self.file)
                || (!is_local && (is_below || (own.is_public && (is_only_type || says_module()))))
        });
        let mentions = files.flat_map(|file| file.mentions(name));
        let mut others = Vec::new();
        for mention in mentions.filter(|it| !own.is_in_function || own.block.contains(&it.at)) {
            match Self::at(mention) {
                Some(it) if is_local || it.region.kind == Kind::Variable => {
                    namesakes.push(Namesake::new(it))
                }
                Some(_) => {}
                None => others.push(mention),
            }
        }
        others.retain(|&mention| meaning(sources, &namesakes, mention) == Some(self));
        others
    }
}

/// One of the definitions that share a name, with the data that decides where it is visible.
struct Namesake<'a> {
    definition: Definition<'a>,
    module: Vec<&'a str>,
    /// The tokens of the braces around it, in which it needs no `use`.
    block: Range<usize>,
    /// The type that it is a method of.
    owner: Option<&'a str>,
    is_in_function: bool,
    is_public: bool,
}

impl<'a> Namesake<'a> {
    fn items(sources: &'a Sources, name: &str) -> Vec<Self> {
        let items = sources.items(name).filter(|(_, region)| region.kind != Kind::Module);
        items.map(|(file, region)| Self::new(Definition { file, region })).collect()
    }

    fn new(definition: Definition<'a>) -> Self {
        let (outline, start) = (&definition.file.outline, definition.region.tokens.start);
        let outer = Vec::from_iter(outline.around(start).filter(|it| it.tokens.start < start));
        let innermost = |kinds: &[Kind]| outer.iter().rfind(|it| kinds.contains(&it.kind));
        let block = innermost(&[Kind::Braces]).map_or(0..usize::MAX, |it| it.tokens.clone());
        let item = innermost(&[Kind::Impl, Kind::Function]);
        Self {
            definition,
            module: module_of(Mention { file: definition.file, at: start }),
            block,
            owner: item.filter(|it| it.kind == Kind::Impl).map(|it| outline.word(it.name)),
            is_in_function: item.is_some_and(|it| it.kind == Kind::Function),
            is_public: outline.is_public(start),
        }
    }
}

/// The modules, functions and types around a token.
pub(super) fn path_around(Mention { file, at }: Mention<'_>) -> Vec<&str> {
    let inner = file.outline.path(at, &[Kind::Module, Kind::Function, Kind::Type]);
    file.module.iter().map(String::as_str).chain(inner).collect()
}

/// If the macro call around `argument` contains `name`: the other mentions of `name` in the same block
/// and module.
pub(super) fn mentions_beside_macro<'a>(argument: Mention<'a>, name: &str) -> Vec<Mention<'a>> {
    let Mention { file, at } = argument;
    let outline = &file.outline;
    let Some(call) = outline.opening(at).filter(|&it| outline.word_before(it, 1) == "!") else {
        return Vec::new();
    };
    let within = |opening: usize, at| (opening..outline.tokens[opening].end).contains(&at);
    let (given, mut others): (Vec<_>, Vec<_>) =
        file.mentions(name).partition(|it| within(call, it.at));
    let block = outline.opening(call);
    others.retain(|&it| {
        let is_near =
            block.is_none_or(|block| within(block, it.at)) && module_of(it) == module_of(argument);
        !given.is_empty() && is_near && outline.qualifier(it.at).is_none()
    });
    others
}

fn module_of(Mention { file, at }: Mention<'_>) -> Vec<&str> {
    file.module.iter().map(String::as_str).chain(file.outline.path(at, &[Kind::Module])).collect()
}

fn meaning<'a>(
    sources: &Sources,
    namesakes: &[Namesake<'a>],
    mention: Mention<'_>,
) -> Option<Definition<'a>> {
    let Mention { file, at } = mention;
    let (outline, qualifier) = (&file.outline, file.outline.qualifier(at));
    let in_file = namesakes.iter().filter(|it| std::ptr::eq(it.definition.file, file));

    if outline.word_before(at, 1) == "." || qualifier.is_some_and(is_type_name) {
        let is_called = qualifier.is_some() || outline.word(at + 1) == "(";
        let fits =
            |owner| qualifier.is_none_or(|qualifier| qualifier == owner || qualifier == "Self");
        return best(in_file.filter(|it| is_called && it.owner.is_some_and(fits)), |_| 0);
    }
    let module = module_of(mention);
    let in_scope = in_file.filter(|it| {
        let Region { kind, tokens, .. } = it.definition.region;
        let is_declared = *kind != Kind::Variable || tokens.end <= at;
        let is_near = it.block.contains(&at) && it.module == module;
        qualifier.is_none() && it.owner.is_none() && is_near && is_declared
    });
    if let Some(innermost) = in_scope.max_by_key(|it| it.block.start) {
        let Region { kind, .. } = innermost.definition.region;
        return Some(innermost.definition)
            .filter(|_| *kind != Kind::Function || !outline.is_bound(at));
    }

    let homes = homes(sources, mention);
    let candidates = namesakes.iter().filter(|it| {
        let is_visible = it.is_public || module.starts_with(&it.module);
        // A function must be imported directly from its module. Behind a glob or a re-export, it cannot
        // be distinguished from a variable of the same name.
        let is_type = it.definition.region.kind == Kind::Type;
        let fits = |home: &Vec<&str>| is_type || *home == it.module;
        it.owner.is_none() && !it.is_in_function && is_visible && homes.iter().any(fits)
    });
    best(candidates, |it| {
        let is_below = homes.iter().any(|home| it.module.starts_with(home));
        (homes.contains(&it.module), is_below)
    })
}

/// The modules of this crate that a name may come from, judged by its path and by the `use` items of its
/// module.
fn homes<'a>(sources: &Sources, mention: Mention<'a>) -> Vec<Vec<&'a str>> {
    let (outline, module) = (&mention.file.outline, module_of(mention));
    let written = outline.path_before(mention.at);
    let first = written.first().copied().unwrap_or(outline.word(mention.at));
    let uses = outline.regions.iter().filter(|it| it.kind == Kind::Use);
    let words = uses.flat_map(|it| it.tokens.clone());
    let imports = |name| {
        let found = words.clone().filter(|&at| outline.word(at) == name);
        let nearby = found.filter(|&at| module_of(Mention { at, ..mention }) == module);
        Vec::from_iter(nearby.map(|at| [outline.path_before(at), written.clone()].concat()))
    };
    let mut paths = imports(first);
    if paths.is_empty() {
        paths = imports("*");
        paths.push(written.clone());
    }
    let absolute = |path: Vec<&'a str>| {
        let mut home = module.clone();
        for &part in &path {
            match part {
                "crate" => home.clear(),
                "super" => _ = home.pop(),
                "self" => {}
                _ if sources.items(part).any(|(_, it)| it.kind == Kind::Module) => home.push(part),
                _ => return None,
            }
        }
        Some(home).filter(|_| !path.is_empty())
    };
    paths.into_iter().filter_map(absolute).collect()
}

fn best<'a: 'b, 'b, S: Ord>(
    candidates: impl Iterator<Item = &'b Namesake<'a>> + Clone,
    score: impl Fn(&Namesake<'a>) -> S,
) -> Option<Definition<'a>> {
    let highest = candidates.clone().map(&score).max()?;
    let mut winners = candidates.filter(|it| score(it) == highest);
    winners.next().filter(|_| winners.next().is_none()).map(|it| it.definition)
}

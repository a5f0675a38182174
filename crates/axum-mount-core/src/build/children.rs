//! Child scopes. One declaration makes several if it has an optional prefix or several versions.

use percent_encoding::percent_decode_str;

use super::{Builder, flatten::Declared, inherit::Inherited};
use crate::{
    base::{
        Problem, ScopeId, VersionedBy, Versioning, Versions, VersionsId,
        pattern::{Pattern, Segment},
    },
    declare::item::{ScopeItem, ScopeKind},
    site::Kind,
};

impl Builder {
    /// `versions` is the parent's set of versions, once it has one.
    pub(super) fn add_child(
        &mut self,
        parent: ScopeId,
        child: &ScopeItem,
        declared: &Declared<'_>,
        inherited: &Inherited,
        versions: &mut Option<VersionsId>,
    ) {
        let group = |this: &mut Self, prefix: &str| {
            let mut seed = this.seed(parent, Kind::Group, &child.block, declared);
            seed.scope.prefix = this.join(parent, prefix, Pattern::prefix(prefix), declared)?;
            seed.scope.prefix_captures = seed.scope.prefix.captures().count();
            seed.scope.nesting = Default::default();
            Some(seed)
        };
        // A version or an optional prefix is text to match, and never a pattern.
        let literal = |this: &mut Self, text: &str| {
            let one = Pattern::prefix(text)
                .is_ok_and(|path| path.len() == 1 && path.captures().count() == 0);
            if !one {
                let problem = Problem::error(format!("`{text}` is not one path segment"))
                    .at(this.place(parent, declared));
                this.problems.push(problem.with_help("use plain text with no slash or braces"));
            }
            one.then(|| group(this, text)).flatten()
        };
        let mut seeds = Vec::new();
        match &child.kind {
            ScopeKind::Group(prefix) | ScopeKind::Mount(prefix) => {
                seeds.extend(group(self, prefix).map(|mut seed| {
                    let own = &seed.scope.prefix.segments[self.site.scopes[parent].prefix.len()..];
                    seed.words = words(own).collect();
                    if matches!(child.kind, ScopeKind::Mount(_)) {
                        let all = [&inherited.words[..], &seed.words].concat();
                        seed.default_name = (!all.is_empty()).then(|| all.join("_").into());
                        seed.scope.kind = Kind::Mount;
                    }
                    seed
                }));
            }
            ScopeKind::Optional { capture, values } => {
                for value in [None].into_iter().chain(values.iter().map(Some)) {
                    let seed = match value {
                        Some(value) => literal(self, value),
                        None => group(self, ""),
                    };
                    seeds.extend(seed.map(|mut seed| {
                        seed.scope.optional.push((capture.clone(), value.cloned()));
                        seed
                    }));
                }
            }
            ScopeKind::Versions(names) => {
                let versioning =
                    inherited.versioning.as_ref().map_or(Versioning::path(), |(v, _)| v.clone());
                let by_path = matches!(versioning.by, VersionedBy::Path);
                let default = versioning.default.clone();
                let index = *versions.get_or_insert_with(|| {
                    self.site.versions.push((parent, Versions { versioning, known: Vec::new() }))
                });
                for name in names {
                    let known = &mut self.site.versions[index].1.known;
                    if !known.contains(name) {
                        known.push(name.clone());
                    }
                    let prefixed = by_path.then(|| literal(self, name)).flatten();
                    let bare =
                        (!by_path || default.as_ref() == Some(name)).then(|| group(self, ""));
                    let bare = bare.flatten().map(|mut seed| {
                        seed.scope.alias |= by_path;
                        seed.scope
                            .conditions
                            .versions
                            .extend((!by_path).then(|| (index, name.clone())));
                        seed
                    });
                    seeds.extend(prefixed.into_iter().chain(bare).map(|mut seed| {
                        seed.scope.version = Some(name.clone());
                        seed.default_name = Some(name.clone());
                        seed
                    }));
                }
            }
        }
        for seed in seeds {
            let id = self.add_scope(seed, inherited);
            self.open_public_files(id);
        }
    }

    pub(super) fn check_versioning(&mut self, index: VersionsId, inherited: &Inherited) {
        let Versions { versioning, known } = self.site.versions_of(index);
        if let (Some(default), Some((_, by))) = (&versioning.default, &inherited.versioning)
            && !known.contains(default)
        {
            let problem =
                Problem::error(format!("the default version `{default}` is not declared"))
                    .at(by.clone());
            self.problems.push(problem.with_help(format!("use one of {}", known.join(", "))));
        }
    }
}

/// The literal segments, from which a mount's default name is made.
fn words(segments: &[Segment]) -> impl Iterator<Item = String> {
    let literals = segments.iter().filter(|segment| segment.capture.is_none());
    literals.map(|segment| percent_decode_str(&segment.literal).decode_utf8_lossy().into())
}

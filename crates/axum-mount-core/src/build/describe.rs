//! What a scope says about itself: its name, host, versioning and public address.

use std::sync::OnceLock;

use axum::http::{HeaderName, uri::Authority};

use super::{Builder, flatten::Declared, forms::Key, inherit::Inherited};
use crate::{
    base::{OpaqueId, Problem, PublicOrigin, ScopeId, VersionedBy, ViewpointId, pattern::Pattern},
    declare::{Opaque, functions::Inside, item::Item, values::Value},
    site::{Kind, Mounted, PlacedNote, PlacedOpaque},
};

impl Builder {
    pub(super) fn describe_scope(
        &mut self,
        id: ScopeId,
        items: &[Declared<'_>],
        inherited: &mut Inherited,
    ) {
        for declared in items {
            if let Item::Registration(registration) = declared.item {
                let scope = &mut self.site.scopes[id];
                scope.extensions.push(registration.identity.clone());
                if registration.mounted {
                    scope.owner = Some(registration.identity.name.clone());
                }
            }
        }
        let mut by_strength = Vec::from_iter(
            items.iter().filter(|declared| !matches!(declared.item, Item::Route(_))),
        );
        by_strength.sort_by_key(|declared| declared.source.strength());
        for declared in by_strength {
            if let Err((what, help)) = self.take_in(id, declared, inherited) {
                self.problems
                    .push(Problem::error(what).at(self.place(id, declared)).with_help(help));
            }
        }
        self.wrap_mounted(id, items);
    }

    fn wrap_mounted(&mut self, id: ScopeId, items: &[Declared<'_>]) {
        let layers = items.iter().filter_map(|declared| match declared.item {
            Item::AroundMounted(layer, problem) => Some((layer, problem, declared)),
            _ => None,
        });
        let strongest = layers.max_by_key(|(.., declared)| declared.source.strength());
        let Some((layer, problem, declared)) = strongest else { return };
        let key = self.key(id, declared);
        match &mut self.site.scopes[id].mounted {
            Some(mounted) => {
                let build = || (self.next_step.take_next(), layer.0(Inside::Mounted));
                mounted.around = Some(self.once.layers.entry(key).or_insert_with(build).1.clone());
            }
            None => self.problems.push(problem.clone().at(self.place(id, declared))),
        }
    }

    pub(super) fn add_opaque(
        &mut self,
        opaque: &Opaque,
        key: Key,
        viewpoint: ViewpointId,
    ) -> OpaqueId {
        *self.once.opaques.entry(key).or_insert_with(|| {
            let (opaque, shared) = (opaque.clone(), OnceLock::new());
            self.site.opaques.push(PlacedOpaque { opaque, viewpoint, shared })
        })
    }

    fn add_note(&mut self, id: ScopeId, value: &Value, declared: &Declared<'_>) {
        // A controller that is in force above is not applied again.
        let (site, declaration) = (&self.site, declared.stamp.id);
        let has_it = |above: ScopeId| {
            site.scopes[above].notes.iter().any(|it| it.declaration == declaration)
        };
        if site.ancestors(id).any(has_it) {
            return;
        }
        let note = PlacedNote {
            value: value.clone(),
            declaration,
            viewpoint: self.add_viewpoint(id, &declared.source.author, true),
            place: self.place(id, declared),
            position: declared.position,
        };
        self.site.scopes[id].notes.push(note);
    }

    fn take_in(
        &mut self,
        id: ScopeId,
        declared: &Declared<'_>,
        inherited: &mut Inherited,
    ) -> Result<(), (String, &'static str)> {
        match declared.item {
            Item::Name(name) if name.is_empty() || name.contains('/') => {
                Err((format!("`{name}` cannot name a scope"), "use a word with no slash"))?;
            }
            Item::Name(_) if self.site.scopes[id].kind == Kind::Mount => {
                self.named_mounts.push(id);
            }
            Item::Host(host) => {
                if !host.parse::<Authority>().is_ok_and(|parsed| parsed.host() == host)
                    || host.contains('*')
                {
                    Err((
                        format!("`{host}` is not a host name"),
                        "give one name, with no scheme or port",
                    ))?;
                }
                let host = host.trim_end_matches('.').to_ascii_lowercase();
                self.site.scopes[id].conditions.host = Some(host.into());
            }
            Item::Versioning(versioning) => {
                if let VersionedBy::Header(name) = &versioning.by
                    && name.parse::<HeaderName>().is_err()
                {
                    Err((
                        format!("`{name}` is not a header name"),
                        "use one like `accept-version`",
                    ))?;
                }
                inherited.versioning = Some((versioning.clone(), self.place(id, declared)));
            }
            Item::BasePath(_) | Item::Origin(_) if id != ScopeId::ROOT => Err((
                "the base path and the origin belong to the whole application".into(),
                "declare them on the root scope",
            ))?,
            Item::BasePath(path) => {
                let pattern =
                    Pattern::prefix(path).ok().filter(|path| path.captures().count() == 0);
                let pattern = pattern.ok_or_else(|| {
                    (format!("`{path}` is not a base path"), "use plain segments, like `/shop`")
                })?;
                self.site.base_path = pattern.shape();
            }
            Item::Origin(origin) => {
                self.site.public_origin = Some(PublicOrigin::parse(origin).ok_or_else(|| {
                    let help = "write it like `https://example.org`; a path goes in `base_path`";
                    (format!("`{origin}` is not an origin"), help)
                })?);
            }
            Item::Opaque(_) if self.site.scopes[id].mounted.is_some() => Err((
                "two plain routers or services are added to one scope".into(),
                "merge them, or mount each under a prefix",
            ))?,
            Item::Opaque(opaque) => {
                let viewpoint = self.add_viewpoint(id, &declared.source.author, false);
                let opaque = self.add_opaque(opaque, self.key(id, declared), viewpoint);
                self.site.scopes[id].mounted = Some(Mounted { opaque, viewpoint, around: None });
            }
            Item::Note(value) => self.add_note(id, value, declared),
            _ => {}
        }
        Ok(())
    }
}

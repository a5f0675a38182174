//! What a scope says about itself: its name, host, versioning and public address.

use std::sync::OnceLock;

use axum::http::{HeaderName, uri::Authority};

use super::{Builder, flatten::Declared, inherit::Inherited};
use crate::{
    base::{OpaqueId, Problem, PublicOrigin, ScopeId, VersionedBy, ViewpointId, pattern::Pattern},
    declare::{Opaque, functions::Inside, item::Item},
    site::{Kind, Mounted, PlacedOpaque},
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
                self.problems.push(Problem::new(what, self.culprit(id, declared)).help(help));
            }
        }
        self.wrap_mounted(id, items);
    }

    fn wrap_mounted(&mut self, id: ScopeId, items: &[Declared<'_>]) {
        let layers = items.iter().filter_map(|declared| match declared.item {
            Item::AroundMounted(layer) => Some((layer, declared)),
            _ => None,
        });
        let strongest = layers.max_by_key(|(_, declared)| declared.source.strength());
        let Some((layer, declared)) = strongest else { return };
        match &mut self.site.scopes[id].mounted {
            Some(mounted) => mounted.around = Some(layer.0(Inside::Mounted)),
            None => {
                let what = "the scope has no plain router or service to relocate";
                let problem = Problem::new(what, self.culprit(id, declared));
                self.problems.push(problem.help("call it on the mount of one"));
            }
        }
    }

    pub(super) fn add_opaque(&mut self, opaque: &Opaque, viewpoint: ViewpointId) -> OpaqueId {
        let (opaque, shared) = (opaque.clone(), OnceLock::new());
        self.site.opaques.push(PlacedOpaque { opaque, viewpoint, shared })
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
                inherited.versioning = Some((versioning.clone(), self.culprit(id, declared)));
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
                let opaque = self.add_opaque(opaque, viewpoint);
                self.site.scopes[id].mounted = Some(Mounted { opaque, around: None });
            }
            #[cfg(feature = "openapi")]
            Item::Note(value) => {
                let note = crate::site::note::Note::new(value.clone(), self.culprit(id, declared));
                self.site.notes.entry(id).or_default().push(note);
            }
            _ => {}
        }
        Ok(())
    }
}

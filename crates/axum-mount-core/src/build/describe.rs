//! What a scope says about itself: its name, host, versioning and public address.

use std::sync::Arc;

use axum::http::{HeaderName, uri::Authority};

use super::{Builder, flatten::Flat, inherit::Inherited};
use crate::{
    Problem,
    declare::item::Item,
    pattern::Pattern,
    serve::MountedOpaque,
    site::{Kind, ScopeId},
    urls::PublicOrigin,
    version::By,
};

impl Builder {
    pub(super) fn describe_scope(
        &mut self,
        id: ScopeId,
        items: &[Flat<'_>],
        inherited: &mut Inherited,
    ) {
        for flat in items {
            if let Item::Registration(registration) = flat.item {
                let scope = &mut self.site.scopes[id];
                scope.extensions.push(registration.identity.clone());
                if registration.mounted {
                    scope.owner = Some(registration.identity.name.clone());
                }
            }
        }
        let mut by_strength =
            Vec::from_iter(items.iter().filter(|flat| !matches!(flat.item, Item::Route(_))));
        by_strength.sort_by_key(|flat| flat.source.strength());
        for flat in by_strength {
            if let Err((what, help)) = self.take_in(id, flat, inherited) {
                self.problems.push(Problem::new(what, self.culprit(id, flat)).help(help));
            }
        }
    }

    fn take_in(
        &mut self,
        id: ScopeId,
        flat: &Flat<'_>,
        inherited: &mut Inherited,
    ) -> Result<(), (String, &'static str)> {
        match flat.item {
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
                if let By::Header(name) = &versioning.by
                    && name.parse::<HeaderName>().is_err()
                {
                    Err((
                        format!("`{name}` is not a header name"),
                        "use one like `accept-version`",
                    ))?;
                }
                inherited.versioning = Some((versioning.clone(), self.culprit(id, flat)));
            }
            Item::BasePath(_) | Item::Origin(_) if id != 0 => Err((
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
            Item::Opaque(_) if self.site.scopes[id].opaque.is_some() => Err((
                "two plain routers or services are added to one scope".into(),
                "merge them, or mount each under a prefix",
            ))?,
            Item::Opaque(opaque) => {
                let origin = self.add_origin(id, &flat.source.author, false);
                let scope = &mut self.site.scopes[id];
                scope.opaque = Some(Arc::new(MountedOpaque::new(opaque, &scope.prefix, origin)));
            }
            _ => {}
        }
        Ok(())
    }
}

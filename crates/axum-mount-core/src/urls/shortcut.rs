//! Remembering where a typed path leads from each scope, for links that no request can alter.

use std::{any::TypeId, fmt::Write, sync::OnceLock};

use axum_extra::routing::TypedPath;

use super::{
    Lookup, Urls, Wanted,
    typed::{is_plain, is_simple},
};
use crate::site::{RouteId, ScopeId, Site};

/// The routes of one typed path.
#[derive(Default)]
pub(crate) struct TypedRoutes {
    pub(crate) routes: Vec<RouteId>,
    /// For each scope. Most never link to the path, so they are found when first asked for.
    shortcuts: OnceLock<Box<[OnceLock<Option<Shortcut>>]>>,
}

struct Shortcut {
    /// The base path and the prefix.
    prefix: String,
    /// How many segments the typed path has.
    segments: usize,
    /// The route, if some values would lead to another.
    shadowable: Option<RouteId>,
}

impl Urls {
    /// Returns whether there was a shortcut for this value. If not, `out` is as it was.
    #[inline]
    pub(super) fn write_by_shortcut<P: TypedPath + 'static>(
        &self,
        out: &mut String,
        typed: &P,
    ) -> bool {
        let Some(Shortcut { prefix, segments, shadowable }) = self.shortcut(TypeId::of::<P>())
        else {
            return false;
        };
        let start = out.len();
        out.push_str(prefix);
        let own = out.len();
        let plain = write!(out, "{}", *typed).is_ok()
            && is_plain(&out[own..], *segments)
            && shadowable.is_none_or(|route| {
                let site = self.site();
                self.check_reaches(&out[start + site.base_path.len()..], &site.routes[route])
                    .is_ok()
            });
        if !plain {
            out.truncate(start);
        }
        plain
    }

    #[inline]
    fn shortcut(&self, id: TypeId) -> Option<&Shortcut> {
        let nested = self.request().is_some_and(|context| context.arrival().outer.is_nested());
        if nested || self.confined || self.absolute {
            return None;
        }
        let site = self.site();
        let typed = site.by_type.get(&id)?;
        let all =
            typed.shortcuts.get_or_init(|| site.scopes.iter().map(|_| OnceLock::new()).collect());
        all[self.from].get_or_init(|| find(site, self.from, id, &typed.routes)).as_ref()
    }
}

fn find(site: &Site, from: ScopeId, id: TypeId, candidates: &[RouteId]) -> Option<Shortcut> {
    let route = Lookup::from_scope(site, from).route(Wanted::Type(id, ""), &[]).ok()?;
    let scope = &site.scopes[route.scope];
    let own = &route.pattern.segments[scope.prefix.len()..];
    let fixed = candidates.iter().all(|&id| site.scopes[site.routes[id].scope].optional.is_empty())
        && scope.prefix_captures == 0
        && scope.conditions.count() == 0
        && !own.is_empty()
        && own.iter().all(is_simple);
    fixed.then(|| Shortcut {
        prefix: site.base_path.clone() + &scope.prefix.shape(),
        segments: own.len(),
        shadowable: site.routes.element_offset(route).filter(|_| route.shadowable),
    })
}

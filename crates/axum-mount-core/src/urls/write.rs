//! Writing a URL out: its prefix, its route's own path, its query and its fragment.

use std::fmt::Display;

use percent_encoding::{AsciiSet, utf8_percent_encode};

use super::{
    Urls,
    fill::{check_params, fill, fills, given, unfilled, write_value},
    prefix::Host,
    target::{Extras, QueryEdit, Tail, join_queries},
    this_page::edit_query,
    typed::write_typed,
};
use crate::base::UrlErrorKind;
use crate::{
    base::{UrlError, VersionedBy, pattern::VALUE},
    site::{Hole, Param, Route, Scope, Wanted},
};

impl Urls {
    /// A name or a path.
    pub(super) fn write_text(
        &self,
        out: &mut String,
        text: &str,
        extras: &Extras,
    ) -> Result<(), UrlError> {
        match text.starts_with('/') {
            true => self.write_path(out, self.site().mount_id(self.from), text, extras, Host::Own),
            false => self.write_route(out, Wanted::Name(text), None, extras),
        }
    }

    /// `typed` displays the route's own path. Without it, the parameters fill in that path.
    pub(super) fn write_route(
        &self,
        out: &mut String,
        wanted: Wanted<'_>,
        typed: Option<&dyn Display>,
        extras: &Extras,
    ) -> Result<(), UrlError> {
        let (site, params) = (self.site(), &*extras.params);
        let id = self.lookup().route_id(wanted, params)?;
        let (route, own) = (&site.routes[id], &site.links.routes[id]);
        // Fast path: most links give exactly the captures of the route's own path, in order.
        let holes = if typed.is_some() { &[] } else { &*own.holes };
        let is_in_order = params.len() == holes.len()
            && params.iter().zip(holes).all(|(param, hole)| fills(param, hole));
        if !is_in_order {
            self.check_route_params(route, holes, params)?;
        }

        let for_prefix = if is_in_order { &[] } else { params };
        let mut path = self.write_prefix(out, route.scope, for_prefix, Host::Own)?;
        let mut query = None;
        match typed {
            Some(typed) => query = write_typed(out, (route, own), &mut path, typed)?,
            None => fill(out, own, &mut path, |out, at, hole| {
                let value =
                    if is_in_order { params[at].value.as_deref() } else { given(params, hole) };
                write_value(out, &hole.capture, value.ok_or_else(|| unfilled(hole))?)
            })?,
        }
        if path.has_rival {
            self.check_reaches(&out[path.start..], route)?;
        }
        self.close_path(out, path.start);
        let scope = &site.scopes[route.scope];
        if extras.tail.is_none() && query.is_none() && scope.conditions.versions.is_empty() {
            return Ok(());
        }
        self.write_tail(out, scope, extras, query.as_deref().unwrap_or(""), None)
    }

    fn check_route_params(
        &self,
        route: &Route,
        own: &[Hole],
        params: &[Param],
    ) -> Result<(), UrlError> {
        let site = self.site();
        let holes = site.links.scopes[route.scope].prefix.holes.iter().chain(own);
        let optional = site.scopes[route.scope].optional.iter().map(|(name, _)| &**name);
        check_params(params, holes.map(|hole| &*hole.capture.name).chain(optional))
    }

    /// Writes `/` for an empty path, except under the outer router's `nest`, which does not route
    /// `/app/`.
    #[inline]
    pub(super) fn close_path(&self, out: &mut String, start: usize) {
        let nest = || self.request().and_then(|routing| routing.host_nest.as_ref());
        if out.len() == start && nest().is_none_or(|nest| nest.root_has_slash()) {
            out.push('/');
        }
    }

    #[cold]
    pub(super) fn check_reaches(&self, path: &str, route: &Route) -> Result<(), UrlError> {
        let site = self.site();
        match site.matcher.at(path) {
            Ok(found) if *found.value != route.entry => {
                let other = &site.entries[*found.value].pattern;
                Err(UrlError::new(
                    UrlErrorKind::InvalidValue,
                    format!("{path} would reach {other} and not {}", route.pattern),
                ))
            }
            _ => Ok(()),
        }
    }

    /// `query` and `fragment` are those that the target's own text has.
    pub(super) fn write_tail(
        &self,
        out: &mut String,
        scope: &Scope,
        extras: &Extras,
        query: &str,
        fragment: Option<&str>,
    ) -> Result<(), UrlError> {
        let none = Tail::default();
        let tail = extras.tail.as_deref().unwrap_or(&none);
        if let Some(error) = &tail.error {
            return Err(error.clone());
        }
        let mut query = join_queries(query, &tail.query);
        for edit in &tail.edits {
            query = match edit {
                QueryEdit::Set(name, value) => edit_query(&query, name, value.as_deref()),
                QueryEdit::Add(more) => join_queries(&query, more),
            };
        }
        for (id, version) in &scope.conditions.versions {
            if let VersionedBy::Query(name) = &self.site().versions_of(*id).versioning.by {
                query = form_urlencoded::Serializer::new(query).append_pair(name, version).finish();
            }
        }
        if !query.is_empty() {
            out.extend(["?", &query]);
        }
        if let Some(fragment) = tail.fragment.as_deref().or(fragment) {
            const FRAGMENT: &AsciiSet = &VALUE.remove(b'/').remove(b'?');
            out.push('#');
            out.extend(utf8_percent_encode(fragment, FRAGMENT));
        }
        Ok(())
    }
}

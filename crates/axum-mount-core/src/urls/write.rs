//! Writing a URL out: the origin, the base path, the host's nest, the prefix, and the rest.

use std::fmt::Display;

use percent_encoding::{AsciiSet, percent_decode_str, utf8_percent_encode};

use super::{
    Urls,
    fill::{PathSoFar, check_params, fill, fills, given, push, unfilled, write_value},
    target::{Extras, Tail, join_queries},
    typed::write_typed,
};
use crate::{
    base::{
        By, ScopeId, UrlError,
        pattern::{LITERAL, VALUE, is_dots},
    },
    site::{Hole, Param, Route, Scope, Wanted},
};

/// Whether a link stays on the request's host name where its target has none of its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Host {
    /// As a file does, which is the same on every host.
    Any,
    /// As a page does, which belongs to the main site.
    Own,
}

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

    pub(super) fn write_path(
        &self,
        out: &mut String,
        below: ScopeId,
        text: &str,
        extras: &Extras,
        host: Host,
    ) -> Result<(), UrlError> {
        let (text, fragment) = text.split_once('#').map_or((text, None), |(a, b)| (a, Some(b)));
        let (path, query) = text.split_once('?').unwrap_or((text, ""));
        if path.contains("//") || path.split('/').any(is_dots) {
            return Err(UrlError::new(format!(
                "the path {path:?} has an empty, `.` or `..` segment"
            )));
        }
        let site = self.site();
        let (scope, serving) = (&site.scopes[below], &site.scopes[self.serving()]);
        let optional = if host == Host::Own { &*serving.optional } else { &[] };
        let optional = scope.optional.iter().chain(optional).map(|(name, _)| &**name);
        check_params(&extras.params, scope.prefix.captures().chain(optional))?;

        let begin = out.len();
        let PathSoFar { start, .. } = self.write_prefix(out, below, &extras.params, Host::Any)?;
        if path != "/" {
            out.extend(utf8_percent_encode(path, LITERAL));
        }
        if host == Host::Own && serving.optional.len() > scope.optional.len() {
            self.insert_optional_prefixes(out, start, below, extras);
        }
        self.close_path(out, start);
        // A group for one host name may lie within a mount for any.
        let own_host = &serving.conditions.host;
        if host == Host::Own
            && !self.absolute
            && scope.conditions.host.is_none()
            && own_host.is_some()
            && self.request().is_some()
            && self.servers_of(&out[start..]).all(|server| server.conditions.host != *own_host)
        {
            let mut origin = String::new();
            self.write_origin(&mut origin, None, own_host.as_deref(), host)?;
            out.insert_str(begin, &origin);
        }
        // The text's own query and fragment come as URL text, so their `%` is left alone.
        let query = utf8_percent_encode(query, LITERAL).to_string();
        let fragment = fragment.map(|text| percent_decode_str(text).decode_utf8_lossy());
        self.write_tail(out, scope, extras, &query, fragment.as_deref())
    }

    /// `typed` spells the route's own path; without it the parameters fill that in.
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
        // Most links give just the values that their route's own path lacks.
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

    /// Writes up to the end of the scope's prefix.
    #[inline(always)]
    pub(super) fn write_prefix(
        &self,
        out: &mut String,
        id: ScopeId,
        params: &[Param],
        host: Host,
    ) -> Result<PathSoFar, UrlError> {
        match self.request().map(|routing| routing.carried()) {
            Some(carried)
                if params.is_empty()
                    && !self.absolute
                    && carried.place == Some(self.site().links.scopes[id].place) =>
            {
                let start = out.len() + carried.start;
                push(out, &carried.prefix);
                Ok(PathSoFar { start, has_rival: carried.has_rival })
            }
            _ => self.write_other_prefix(out, id, params, host),
        }
    }

    /// For a scope whose prefix is not the one that the request has already spelt out.
    fn write_other_prefix(
        &self,
        out: &mut String,
        id: ScopeId,
        params: &[Param],
        host: Host,
    ) -> Result<PathSoFar, UrlError> {
        let (site, request) = (self.site(), self.request());
        let own_host = &site.scopes[id].conditions.host;
        let serving_host = request.and_then(|routing| routing.scope().conditions.host.as_ref());
        if self.absolute || own_host.as_ref() != serving_host {
            self.write_origin(out, own_host.as_deref(), serving_host.map(|host| &**host), host)?;
        }
        let carried = request.map(|routing| routing.carried());
        push(out, carried.map_or(&site.base_path, |carried| &carried.prefix[..carried.start]));

        let mut path = PathSoFar { start: out.len(), has_rival: false };
        fill(out, &site.links.scopes[id].prefix, &mut path, |out, _, hole| {
            if let Some(value) = given(params, hole) {
                return write_value(out, &hole.capture, value);
            }
            let serving = &site.links.scopes[self.serving()].prefix.holes;
            let at = serving.iter().position(|own| own.capture.name == hole.capture.name);
            let value = carried.zip(at).and_then(|(carried, at)| carried.value(at));
            out.push_str(value.ok_or_else(|| unfilled(hole))?);
            Ok(())
        })?;
        Ok(path)
    }

    fn write_origin(
        &self,
        out: &mut String,
        own: Option<&str>,
        serving: Option<&str>,
        host: Host,
    ) -> Result<(), UrlError> {
        let is_needed = self.absolute || own.is_some();
        match self.public_origin() {
            Some(origin) if is_needed => origin.write(out, own),
            Some(origin) if host == Host::Own && serving != Some(origin.authority.host()) => {
                origin.write(out, None);
            }
            None if is_needed => {
                let why = "an absolute URL, or a link to another host, needs `App::origin`";
                return Err(UrlError::new(why));
            }
            _ => {}
        }
        Ok(())
    }

    /// The root is `/`, except where the host nested us: `nest` does not route `/app/`.
    #[inline]
    fn close_path(&self, out: &mut String, start: usize) {
        let nest = || self.request().and_then(|routing| routing.host_nest.as_ref());
        if out.len() == start && nest().is_none_or(|nest| nest.root_has_slash()) {
            out.push('/');
        }
    }

    #[cold]
    fn check_reaches(&self, path: &str, route: &Route) -> Result<(), UrlError> {
        let site = self.site();
        match site.matcher.at(path) {
            Ok(found) if *found.value != route.entry => {
                let other = &site.entries[*found.value].pattern;
                Err(UrlError::new(format!("{path} would reach {other} and not {}", route.pattern)))
            }
            _ => Ok(()),
        }
    }

    /// `query` and `fragment` are those that the target's own text has.
    fn write_tail(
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
        for (id, version) in &scope.conditions.versions {
            if let By::Query(name) = &self.site().versions_of(*id).versioning.by {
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

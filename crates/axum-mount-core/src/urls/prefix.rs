//! The start of a link: the origin, the base path, the outer router's nest, and the scope's prefix.

use super::{
    Urls,
    fill::{PathSoFar, fill, given, push, unfilled, write_value},
};
use crate::base::UrlErrorKind;
use crate::{
    base::{ScopeId, UrlError},
    site::Param,
};

/// Which host name a link uses when its target is not limited to one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Host {
    /// The request's host name. Used for files, which are the same on every host name.
    Any,
    /// The host name of the configured origin. Used for pages, which belong to the main site.
    Own,
}

impl Urls {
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
                    && self.bound.is_none()
                    && carried.place == Some(self.site().links.scopes[id].place) =>
            {
                let start = out.len() + carried.start;
                push(out, &carried.prefix);
                Ok(PathSoFar { start, has_rival: carried.has_rival })
            }
            _ => self.write_other_prefix(out, id, params, host),
        }
    }

    /// The slow path, for a link that cannot reuse the request's cached prefix.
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
            if let Some(value) =
                given(params, hole).or_else(|| self.bound_value(&hole.capture.name))
            {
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

    pub(super) fn write_origin(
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
                return Err(UrlError::new(UrlErrorKind::MissingOrigin, why));
            }
            _ => {}
        }
        Ok(())
    }
}

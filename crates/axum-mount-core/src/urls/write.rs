//! Writing a URL out: the origin, the base path, the host's nest, the prefix, and the rest.

use std::{borrow::Cow, fmt::Display};

use percent_encoding::{AsciiSet, percent_decode_str, utf8_percent_encode};

use super::{
    Urls,
    target::{Extras, join_queries},
    typed::write_typed,
};
use crate::{
    base::{
        By, UrlError,
        pattern::{Capture, LITERAL, Segment, VALUE, is_dots, is_routable, push_encoded},
    },
    site::{Route, Scope, Wanted},
};

impl Urls {
    /// A name or a path.
    pub(super) fn write_text(
        &self,
        out: &mut String,
        text: &str,
        extras: &Extras,
    ) -> Result<(), UrlError> {
        if !text.starts_with('/') {
            return self.write_route(out, Wanted::Name(text), None, extras);
        }
        self.write_path(out, self.site().mount_of(self.from), text, extras)
    }

    pub(super) fn write_path(
        &self,
        out: &mut String,
        mount: &Scope,
        text: &str,
        extras: &Extras,
    ) -> Result<(), UrlError> {
        let (text, fragment) = text.split_once('#').map_or((text, None), |(a, b)| (a, Some(b)));
        let (path, query) = text.split_once('?').unwrap_or((text, ""));
        if path.contains("//") || path.split('/').any(is_dots) {
            return Err(UrlError::new(format!(
                "the path {path:?} has an empty, `.` or `..` segment"
            )));
        }
        check_params(extras, mount, &mount.prefix.segments)?;
        let start = self.write_prefix(out, mount, extras)?;
        if path != "/" {
            out.extend(utf8_percent_encode(path, LITERAL));
        }
        self.close_path(out, start);

        // The text's own query and fragment come as URL text, so their `%` is left alone.
        let mut extras = extras.clone();
        let own = utf8_percent_encode(query, LITERAL).to_string();
        extras.query = join_queries(&own, &extras.query);
        extras.fragment = extras
            .fragment
            .or(fragment.map(|text| percent_decode_str(text).decode_utf8_lossy().into()));
        self.write_tail(out, mount, &extras)
    }

    /// `typed` spells the route's own path; without it the parameters fill that in.
    pub(super) fn write_route(
        &self,
        out: &mut String,
        wanted: Wanted<'_>,
        typed: Option<&dyn Display>,
        extras: &Extras,
    ) -> Result<(), UrlError> {
        let site = self.site();
        let route = self.lookup().route(wanted, &extras.params)?;
        let scope = &site.scopes[route.scope];
        let (prefix, own) = route.pattern.segments.split_at(scope.prefix.len());
        check_params(
            extras,
            scope,
            if typed.is_some() { prefix } else { &route.pattern.segments },
        )?;

        let start = self.write_prefix(out, scope, extras)?;
        match typed {
            Some(typed) => write_typed(out, own, typed)?,
            None => write_segments(out, own, |name| given(extras, name).map(Cow::from))?,
        }
        if route.shadowable {
            self.check_reaches(&out[start..], route)?;
        }
        self.close_path(out, start);
        self.write_tail(out, scope, extras)
    }

    /// Writes up to the end of the scope's prefix, and returns where our router's paths start.
    pub(super) fn write_prefix(
        &self,
        out: &mut String,
        scope: &Scope,
        extras: &Extras,
    ) -> Result<usize, UrlError> {
        let host = scope.conditions.host.as_deref();
        let serving_host =
            self.request().and_then(|context| context.scope().conditions.host.as_deref());
        if self.absolute || (host.is_some() && host != serving_host) {
            let origin = self.public_origin().ok_or_else(|| {
                UrlError::new("an absolute URL, or a link to another host, needs `App::origin`")
            })?;
            origin.write(out, host);
        }
        out.push_str(self.base_path());
        out.push_str(self.request().map_or("", |routing| routing.host_prefix()));

        let start = out.len();
        write_segments(out, &scope.prefix.segments, |name| {
            let carried = || self.request()?.prefix_captures().find(|(key, _)| *key == name);
            given(extras, name).map(Cow::from).or_else(|| carried()?.1)
        })?;
        Ok(start)
    }

    /// The root is `/`, except where the host nested us: `nest` does not route `/app/`.
    fn close_path(&self, out: &mut String, start: usize) {
        let nest = self.request().and_then(|routing| routing.host_nest.as_ref());
        if out.len() == start && nest.is_none_or(|nest| nest.root_has_slash()) {
            out.push('/');
        }
    }

    pub(super) fn check_reaches(&self, path: &str, route: &Route) -> Result<(), UrlError> {
        let site = self.site();
        match site.matcher.at(path) {
            Ok(found) if *found.value != route.entry => {
                let other = &site.entries[*found.value].pattern;
                Err(UrlError::new(format!("{path} would reach {other} and not {}", route.pattern)))
            }
            _ => Ok(()),
        }
    }

    fn write_tail(&self, out: &mut String, scope: &Scope, extras: &Extras) -> Result<(), UrlError> {
        if let Some(error) = &extras.error {
            return Err(error.clone());
        }
        let mut separator = "?";
        if !extras.query.is_empty() {
            out.extend([std::mem::replace(&mut separator, "&"), &extras.query]);
        }
        for (id, version) in &scope.conditions.versions {
            if let By::Query(name) = &self.site().versions_of(*id).versioning.by {
                let pair = form_urlencoded::Serializer::new(String::new())
                    .append_pair(name, version)
                    .finish();
                out.extend([std::mem::replace(&mut separator, "&"), &pair]);
            }
        }
        if let Some(fragment) = &extras.fragment {
            const FRAGMENT: &AsciiSet = &VALUE.remove(b'/').remove(b'?');
            out.push('#');
            out.extend(utf8_percent_encode(fragment, FRAGMENT));
        }
        Ok(())
    }
}

fn given<'a>(extras: &'a Extras, name: &str) -> Option<&'a str> {
    extras.params.iter().rfind(|param| param.name == name)?.value.as_deref()
}

/// A parameter that fills nothing in is most likely a typing mistake.
fn check_params(extras: &Extras, scope: &Scope, segments: &[Segment]) -> Result<(), UrlError> {
    let captures = segments.iter().filter_map(|segment| Some(&*segment.capture.as_ref()?.name));
    let known = captures.chain(scope.optional.iter().map(|(name, _)| &**name));
    let mut filling = extras.params.iter().filter(|param| param.value.is_some());
    match filling.find(|param| known.clone().all(|name| name != param.name)) {
        Some(param) => Err(UrlError::new(format!(
            "the target has no capture `{}` to fill in; it has [{}]",
            param.name,
            Vec::from_iter(known).join(", ")
        ))),
        None => Ok(()),
    }
}

fn write_segments<'v>(
    out: &mut String,
    segments: &[Segment],
    value_of: impl Fn(&str) -> Option<Cow<'v, str>>,
) -> Result<(), UrlError> {
    for segment in segments {
        out.push('/');
        out.push_str(&segment.literal);
        if let Some(capture @ Capture { name, .. }) = &segment.capture {
            let value = value_of(name).ok_or_else(|| {
                UrlError::new(format!(
                    "the capture `{name}` has no value; give it one with `.param(\"{name}\", ..)`"
                ))
            })?;
            write_value(out, capture, &value)?;
        }
    }
    Ok(())
}

pub(super) fn write_value(
    out: &mut String,
    capture: &Capture,
    value: &str,
) -> Result<(), UrlError> {
    // A wildcard keeps its slashes, and may end in one.
    let splits = |c| capture.wildcard && c == '/';
    if !value.strip_suffix(splits).unwrap_or(value).split(splits).all(is_routable) {
        let name = &capture.name;
        return Err(UrlError::new(format!(
            "{value:?} cannot be the value of `{name}`: it would change the path"
        )));
    }
    for (at, piece) in value.split(splits).enumerate() {
        out.push_str(if at > 0 { "/" } else { "" });
        push_encoded(out, piece);
    }
    Ok(())
}

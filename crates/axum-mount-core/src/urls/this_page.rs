//! A link to the page that is being served, with something changed.

use percent_encoding::percent_decode_str;

use super::{
    Urls,
    fill::{check_params, write_value},
    prefix::Host,
    target::Extras,
};
use crate::{
    base::{ScopeId, UrlError, UrlErrorKind, pattern::Capture},
    request::Routing,
    site::{Param, Route},
};

impl Urls {
    pub(super) fn write_this_page(
        &self,
        out: &mut String,
        extras: &Extras,
    ) -> Result<(), UrlError> {
        let routing = self.request().ok_or_else(|| {
            UrlError::new(UrlErrorKind::UnknownTarget, "there is no current page outside a request")
        })?;
        let (site, params) = (self.site(), &*extras.params);
        let optional = routing.scope().optional.iter().map(|(name, _)| &**name);
        check_params(params, routing.captures().map(|(name, _)| name).chain(optional))?;
        let scope = self.form_of_this_page(routing, params)?;

        if self.absolute {
            self.write_origin(out, routing.scope().conditions.host.as_deref(), None, Host::Own)?;
        }
        out.extend([routing.base_path(), routing.host_prefix()]);
        let (start, route) = (out.len(), routing.route());
        let own = route.map_or(&[][..], |it| &it.pattern.segments[routing.scope().prefix.len()..]);
        for segment in site.scopes[scope].prefix.segments.iter().chain(own) {
            out.extend(["/", &segment.literal]);
            segment.capture.iter().try_for_each(|it| write_capture(out, it, routing, params))?;
        }
        if route.is_none() && routing.own_path() != "/" {
            out.push_str(routing.own_path());
        }
        self.close_path(out, start);
        // Two leading slashes would make it another site's address.
        let rest = &out[start..];
        let slashes = rest.len() - rest.trim_start_matches(['/', '\\']).len();
        out.replace_range(start..start + slashes, if slashes > 0 { "/" } else { "" });

        let is_capture = |param: &Param| routing.captures().any(|(name, _)| name == param.name);
        if let Some(route) = route.filter(|_| params.iter().any(is_capture)) {
            let is_its_form =
                |it: &&Route| it.scope == scope && it.declaration == route.declaration;
            let in_form = site.routes.iter().find(is_its_form);
            self.check_reaches(&out[start..], in_form.unwrap_or(route))?;
        }
        // The query already has any version parameter. Pass the root scope, which adds none.
        let query = routing.original_uri().query().unwrap_or_default();
        self.write_tail(out, &site.scopes[ScopeId::ROOT], extras, query, None)
    }

    /// The serving scope, with the optional prefixes that `params` ask for.
    fn form_of_this_page(&self, routing: &Routing, params: &[Param]) -> Result<ScopeId, UrlError> {
        let mut wanted = self.site().scopes[self.serving()].optional.clone();
        for (name, value) in &mut wanted {
            if let Some(param) = params.iter().rfind(|param| *param.name == **name) {
                *value = param.value.as_deref().map(Into::into);
            }
        }
        let form = self.site().form_for(routing.plan().scope, &wanted);
        match wanted.iter().find(|it| !self.site().scopes[form].optional.contains(it)) {
            Some((name, value)) => Err(UrlError::new(
                UrlErrorKind::UnknownTarget,
                format!(
                    "this page is not served with {:?} for `{name}`",
                    value.as_deref().unwrap_or_default()
                ),
            )),
            None => Ok(form),
        }
    }
}

fn write_capture(
    out: &mut String,
    capture: &Capture,
    routing: &Routing,
    params: &[Param],
) -> Result<(), UrlError> {
    let given = params.iter().rfind(|param| *param.name == *capture.name);
    if let Some(value) = given.and_then(|param| param.value.as_deref()) {
        return write_value(out, capture, value);
    }
    let sent = routing.captures().find(|(name, _)| **name == *capture.name);
    let sent = sent.unwrap_or_default().1;
    // Keep a value that is invalid in a link as it was sent, so that an error page can link to
    // itself.
    let decoded = percent_decode_str(sent).decode_utf8();
    if !decoded.is_ok_and(|value| write_value(out, capture, &value).is_ok()) {
        out.push_str(sent);
    }
    Ok(())
}

/// Sets `name` to a single value, at the position of its first pair, or removes it. Other pairs are
/// unchanged.
pub(super) fn edit_query(query: &str, name: &str, value: Option<&str>) -> String {
    let encode =
        |value| form_urlencoded::Serializer::new(String::new()).append_pair(name, value).finish();
    let new = value.map(encode);
    let mut new = new.as_deref();
    let is_named = |pair: &str| form_urlencoded::parse(pair.as_bytes()).any(|(key, _)| key == name);
    let pairs = query.split('&').filter(|pair| !pair.is_empty());
    let mut pairs =
        Vec::from_iter(pairs.filter_map(|it| if is_named(it) { new.take() } else { Some(it) }));
    pairs.extend(new);
    pairs.join("&")
}

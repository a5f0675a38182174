//! Where the application that serves a request ends and others begin, for cookies and the cross-site
//! check.

use super::Context;
use crate::base::ScopeId;

impl Context {
    /// A value of the root scope, unless an outer router has nested the application under a prefix.
    pub fn site_wide_value<T: 'static>(&self) -> Option<&T> {
        let routing = self.routing();
        routing.site().scopes[ScopeId::ROOT]
            .values
            .get()
            .filter(|_| routing.host_prefix().is_empty())
    }

    /// Whether `origin`, as a browser sends it, is the configured origin of the serving scope.
    pub fn is_own_origin(&self, origin: &[u8]) -> bool {
        let routing = self.routing();
        routing.public_origin().is_some_and(|configured| {
            let mut own = String::new();
            configured.write(&mut own, routing.scope().conditions.host.as_deref());
            let default_port = if configured.is_https() { ":443" } else { ":80" };
            own.strip_suffix(default_port).unwrap_or(&own).as_bytes().eq_ignore_ascii_case(origin)
        })
    }
}

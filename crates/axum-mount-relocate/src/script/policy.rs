//! What a page's Content-Security-Policy requires of the `relocate.js` script.

use axum::http::{
    HeaderMap,
    header::{CONTENT_SECURITY_POLICY, CONTENT_SECURITY_POLICY_REPORT_ONLY},
};
use axum_mount_core::Nonce;

#[derive(Clone, Default)]
pub(crate) struct Policy {
    pub(crate) nonce: Option<Nonce>,
    /// Whether any policy blocks an inline script, even with `nonce`.
    refuses_inline: bool,
}

impl Policy {
    /// Reads the response's policies. `nonce` is the host's nonce for this request, and `host_policy` is
    /// the policy that the host adds to a page that has none.
    pub(crate) fn of(
        headers: &HeaderMap,
        nonce: Option<Nonce>,
        host_policy: Option<String>,
    ) -> Self {
        let read = |name| {
            let mut policy = Self::default();
            headers.get_all(name).iter().for_each(|value| policy.add(value.as_bytes()));
            policy
        };
        let mut policy = read(CONTENT_SECURITY_POLICY);
        if !headers.contains_key(CONTENT_SECURITY_POLICY) {
            policy.add(host_policy.unwrap_or_default().as_bytes());
            policy.nonce = policy.nonce.or(nonce);
        }
        // A report-only policy blocks nothing, but its nonce saves a report.
        policy.nonce = policy.nonce.or(read(CONTENT_SECURITY_POLICY_REPORT_ONLY).nonce);
        policy
    }

    /// Adds the policies in the value of a header or a `<meta>` tag.
    pub(crate) fn add(&mut self, value: &[u8]) {
        for policy in String::from_utf8_lossy(value).split(',') {
            let directive = |wanted: &str| {
                let mut all =
                    policy.split(';').map(|it| Vec::from_iter(it.split_ascii_whitespace()));
                all.find(|words| {
                    words.first().is_some_and(|name| name.eq_ignore_ascii_case(wanted))
                })
            };
            let for_scripts =
                ["script-src-elem", "script-src", "default-src"].into_iter().find_map(directive);
            let Some(sources) = for_scripts else { continue };
            let nonce = sources
                .iter()
                .find_map(|it| Nonce::new(it.strip_prefix("'nonce-")?.strip_suffix('\'')?));
            // A hash, or `strict-dynamic`, makes a browser ignore `unsafe-inline`.
            let is_strict =
                sources.iter().any(|it| it.starts_with("'sha") || *it == "'strict-dynamic'");
            self.refuses_inline |=
                nonce.is_none() && (is_strict || !sources.contains(&"'unsafe-inline'"));
            self.nonce = self.nonce.take().or(nonce);
        }
    }

    /// An import map can only be an inline script.
    pub(crate) fn allows_import_map(&self) -> bool {
        !self.refuses_inline
    }
}

//! The reasons why a template's need is not met, and the problems that `build` reports for them.

use axum_mount_core::{Problem, internal::LinkOrigin};

/// Why a need is not met. It keeps what is needed to suggest a name, because that search is slow and runs
/// only when the problem is reported.
pub(super) enum UnmetNeed<'a> {
    RouteName(&'static str, LinkOrigin<'a>),
    ScopeName(&'static str, LinkOrigin<'a>),
    TypedPath(String),
    UnclearTarget(String),
    Path(&'static str, LinkOrigin<'a>),
    File { path: &'static str, files: Vec<String> },
    UnknownCapture { name: &'static str, pattern: String, known: Vec<String> },
    UnfilledCapture { name: String, pattern: String },
    Asset { file: &'static str, files: Vec<String> },
    Slot { slot: &'static str, printed: Vec<String> },
    Setting(String),
    Helper(String),
    Current(String),
    Message { key: &'static str, has_translations: bool },
    Method(&'static str),
    NoOverride(&'static str),
}

/// The known name that is most similar to an unknown name.
pub(super) struct Nearest {
    spelling: String,
    /// Whether the names differ by one edit, so that the unknown name is very likely a typo.
    pub(super) is_one_slip_away: bool,
}

impl UnmetNeed<'_> {
    pub(super) fn nearest(&self) -> Option<Nearest> {
        match self {
            Self::RouteName(name, origin) => nearest(name, &origin.route_names(), Some('.')),
            Self::ScopeName(name, origin) => nearest(name, &origin.scope_names(), Some('.')),
            Self::Path(path, origin) => nearest(path, &origin.paths(path), None),
            Self::File { path: wrong, files } | Self::Asset { file: wrong, files } => {
                nearest(wrong, files, Some('/'))
            }
            Self::UnknownCapture { name: wrong, known, .. }
            | Self::Slot { slot: wrong, printed: known } => nearest(wrong, known, None),
            _ => None,
        }
    }

    /// Whether the problem is only advice, because the template may be right. An outer router may handle
    /// or override the method. If there are no translations, `t` may be a method that the user defined.
    pub(super) fn is_advice(&self) -> bool {
        matches!(
            self,
            Self::Method(_) | Self::NoOverride(_) | Self::Message { has_translations: false, .. }
        )
    }

    pub(super) fn explain(&self) -> Problem {
        const ABOVE: &str = "on that scope or on one above it";
        let (what, fix) = match self {
            Self::RouteName(name, _) => (
                format!("no route is named `{name}`"),
                format!("give a route that name with `.name({name:?})`"),
            ),
            Self::ScopeName(name, _) => (
                format!("no scope is named `{name}`"),
                format!("give a mount that name with `.name({name:?})`"),
            ),
            Self::TypedPath(name) => (
                format!("no route has the typed path `{name}`"),
                "declare one with `typed_get` or its like".into(),
            ),
            Self::UnclearTarget(why) => {
                (why.clone(), "link with `view.urls()?.within(..)?.url(..)?`".into())
            }
            Self::Path(path, _) | Self::File { path, .. } => (
                format!("no route or file of the mount has the path `{path}`"),
                "declare a route there".into(),
            ),
            Self::UnknownCapture { name, pattern, .. } => {
                (format!("`{name}` is not a capture of {pattern}"), "remove that `.param`".into())
            }
            Self::UnfilledCapture { name, pattern } => (
                format!("`{name}` has no value in a link to {pattern}"),
                format!("add `.param({name:?}, ..)`"),
            ),
            Self::Asset { file, files } => (
                format!("there is no asset `{file}`"),
                match files.is_empty() {
                    true => format!("call `.assets(..)` {ABOVE}"),
                    false => "add the file to the assets".into(),
                },
            ),
            Self::Slot { slot, .. } => (
                format!("no layout prints the slot `{slot}`"),
                format!("put `{{{{ view.slot({slot:?}) }}}}` in a layout"),
            ),
            Self::Setting(name) => (
                format!("the setting `{name}` is not offered to views"),
                format!("call `.view_setting::<{name}>()` {ABOVE}"),
            ),
            Self::Helper(name) => (
                format!("the helper `{name}` is not offered to views"),
                format!("call `.view_helper(..)` {ABOVE}"),
            ),
            Self::Current(name) => (
                format!("the request value `{name}` is not offered to views"),
                format!("call `.view_current::<{name}>()` {ABOVE}"),
            ),
            Self::Message { key, .. } => (
                format!("no language has the message `{key}`"),
                "add it to the translations of that scope".into(),
            ),
            Self::Method(method) => (
                format!(
                    "a form is sent with {method}, and no route on its target's path takes that"
                ),
                "declare such a route, or change the form's method".into(),
            ),
            Self::NoOverride(method) => (
                format!(
                    "a form asks for {method}, and its target's scope does not override methods"
                ),
                format!("call `.method_override()` {ABOVE}"),
            ),
        };
        let problem = if self.is_advice() { Problem::advice(what) } else { Problem::warning(what) };
        match self.nearest() {
            Some(Nearest { spelling, .. }) => {
                problem.with_help(format!("write `{spelling}`, or {fix}"))
            }
            None => problem.with_help(fix),
        }
    }
}

/// The known name that is most similar to `wrong`. If no whole name is similar, only the parts after the
/// last `separator` are compared, which ignores namespaces and folders.
fn nearest(wrong: &str, known: &[String], separator: Option<char>) -> Option<Nearest> {
    let closest = |part: &dyn Fn(&str) -> &str| {
        let length = part(wrong).chars().count();
        let distances = known.iter().map(|it| (strsim::osa_distance(part(wrong), part(it)), it));
        distances.filter(|&(distance, _)| distance <= (length + 1) / 3).min()
    };
    let whole = closest(&|name| name);
    let is_one_slip_away = whole.is_some_and(|(distance, _)| distance == 1) && wrong.len() > 3;
    let (_, spelling) = whole.or_else(|| {
        closest(&|name| name.rsplit(|it| Some(it) == separator).next().unwrap_or(name))
    })?;
    Some(Nearest { spelling: spelling.clone(), is_one_slip_away })
}

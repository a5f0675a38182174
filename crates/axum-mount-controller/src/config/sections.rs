//! Finding sections that would be ignored in silence.

use ::config::{Value, ValueKind};
use axum_mount_core::{
    ScopeInfo,
    internal::{Mistake, environment},
};

use super::{MOUNTS, Table, same_name, table};

/// Each problem, with its fix on a second line.
pub(super) fn unread(sources: &[Table], root: &ScopeInfo) -> Vec<Mistake> {
    let mut known = Vec::new();
    scope_names(root, &mut known);
    let mut problems = Vec::new();
    for source in sources {
        let environments =
            environment::ALL.into_iter().filter_map(|name| table(source, name.as_str()));
        for section in [source].into_iter().chain(environments) {
            for (name, value) in table(section, MOUNTS).into_iter().flatten() {
                if !is_table(value) || !known.iter().any(|known| same_name(known, name)) {
                    problems.push(Mistake::new(
                        format!(
                            "{}: `{MOUNTS}.{name}` is not the section of any scope",
                            origin(value)
                        ),
                        format!("the scopes' names are [{}]", known.join(", ")),
                    ));
                }
            }
        }
        for (name, value) in source.iter().filter(|(_, value)| is_table(value)) {
            problems.extend(meant(name).map(|meant| {
                Mistake::new(
                    format!(
                        "{}: `{name}` looks like a slip for the section `{meant}`",
                        origin(value)
                    ),
                    format!("write `{meant}`, or if it is a setting give it another name"),
                )
            }));
        }
    }
    problems.sort();
    problems
}

/// Any other table may be some setting's, so only a near miss counts. Many words are near `test`.
fn meant(name: &str) -> Option<&'static str> {
    let lower = name.to_lowercase();
    let near = |section| strsim::damerau_levenshtein(&lower, section) <= 1;
    let meant = match &*lower {
        "test" => "test",
        "mount" | "mounts" => MOUNTS,
        _ if lower == "dev" || near("development") => "development",
        _ if lower == "prod" || near("production") => "production",
        _ => return None,
    };
    (meant != name).then_some(meant)
}

fn is_table(value: &Value) -> bool {
    matches!(value.kind, ValueKind::Table(_))
}

fn origin(value: &Value) -> &str {
    value.origin().unwrap_or("the configuration")
}

fn scope_names<'a>(scope: &'a ScopeInfo, names: &mut Vec<&'a str>) {
    names.extend(scope.name.as_deref().filter(|name| !names.contains(name)));
    scope.children.iter().for_each(|child| scope_names(child, names));
}

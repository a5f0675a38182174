//! Readable names for types, as messages and the route table show them.

use std::any::type_name;

/// `T`'s name with no module paths and no generic arguments. A closure takes the name of the
/// function that made it.
pub fn short_type_name<T: ?Sized>() -> &'static str {
    let mut name = type_name::<T>().trim_end_matches("::{{closure}}");
    if name.ends_with('>') {
        let mut depth = 0;
        let opening = outside_arrows(name).rev().find(|&(_, c)| {
            depth += i32::from(c == '>') - i32::from(c == '<');
            depth == 0
        });
        name = &name[..opening.map_or(name.len(), |(at, _)| at)];
    }
    name.rsplit("::").next().unwrap_or(name)
}

/// `a::Vec<b::Post>` becomes `Vec<Post>`.
pub fn without_paths(name: &str) -> String {
    name.split_inclusive(['<', '>', ',', ' ', '(', '[', '&'])
        .filter_map(|piece| piece.rsplit("::").next())
        .collect()
}

/// The characters of a type's name, less the `>` of each `->`.
pub(crate) fn outside_arrows(name: &str) -> impl DoubleEndedIterator<Item = (usize, char)> {
    name.char_indices().filter(|&(at, c)| c != '>' || !name[..at].ends_with('-'))
}

/// From a key's type name, returns the value's description for a message, and help on how to
/// provide it.
pub(crate) fn describe(key: &str) -> (String, String) {
    let short = without_paths(key);
    let (holder, inner) =
        short.strip_suffix('>').and_then(|s| s.split_once('<')).unwrap_or_default();
    let (kind, call) = match holder {
        "Setting" => ("setting", "set"),
        "Helper" => ("helper", "helper"),
        "Current" => ("request helper", "request_helper"),
        _ if short == "Flash" => {
            return (
                "a key for `Flash`".into(),
                "call `.flash(secret)` on that scope or on one above it".into(),
            );
        }
        _ => return (format!("`{short}`"), "provide it on that scope or on one above it".into()),
    };
    (
        format!("the {kind} `{inner}`"),
        format!("give `{inner}` to `.{call}(..)` on that scope or on one above it"),
    )
}

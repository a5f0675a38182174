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
pub(crate) fn without_paths(name: &str) -> String {
    name.split_inclusive(['<', '>', ',', ' ', '(', '[', '&'])
        .filter_map(|piece| piece.rsplit("::").next())
        .collect()
}

/// The extractors in a tuple of arguments that read a value from their scope.
///
/// Stable Rust cannot ask whether a type implements a trait, so they are recognised by living in
/// a module of ours named `provided`. If the compiler's type names ever change shape, nothing is
/// recognised, and a missing value is found at the first request instead of by `build`.
pub(crate) fn provided_arguments(tuple: &'static str) -> impl Iterator<Item = &'static str> {
    let mut depth = 0;
    let mut start = 1;
    outside_arrows(tuple).filter_map(move |(at, c)| {
        let ends_argument = depth == 1 && matches!(c, ',' | ')');
        depth += i32::from(matches!(c, '(' | '<' | '[')) - i32::from(matches!(c, ')' | '>' | ']'));
        if !ends_argument {
            return None;
        }
        let argument = tuple.get(std::mem::replace(&mut start, at + 1)..at)?.trim();
        let path = argument.split('<').next()?;
        (path.starts_with("axum_mount_") && path.contains("::provided::")).then_some(argument)
    })
}

/// The characters of a type's name, less the `>` of each `->`.
fn outside_arrows(name: &str) -> impl DoubleEndedIterator<Item = (usize, char)> {
    name.char_indices().filter(|&(at, c)| c != '>' || !name[..at].ends_with('-'))
}

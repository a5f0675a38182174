//! Matching a variable's name, which has no letter case, dots or dashes, to the key that it means.

/// Whether two names are equal if case is ignored and `.` and `-` count as `_`: `api_v1` and `api.v1`.
pub(super) fn same(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|name| name.to_lowercase().replace(['.', '-'], "_"));
    a == b
}

/// `perPage`, `PerPage` and `per-page` become `per_page`.
pub(super) fn snake(name: &str) -> String {
    let mut words = String::new();
    let mut after_lower = false;
    for c in name.chars() {
        words.extend((after_lower && c.is_uppercase()).then_some('_'));
        after_lower = c.is_lowercase() || c.is_numeric();
        words.extend(if c.is_alphanumeric() { c } else { '_' }.to_lowercase());
    }
    words
}

/// Whether two names differ only in case and punctuation.
pub(super) fn same_letters(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

pub(super) fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
}

/// The map key that matches `loose`, a key from a variable's name.
pub(super) fn key<'a>(loose: &str, keys: impl Iterator<Item = &'a str> + Clone) -> Option<&'a str> {
    let is_alike =
        |key: &&str| same_letters(key, loose) && (same(key, loose) || snake(key) == snake(loose));
    keys.clone().find(|key| *key == loose).or_else(|| keys.into_iter().find(is_alike))
}

/// The field that matches `loose`. `user_name` does not match `username`, which may be a field of
/// another type.
pub(super) fn field(loose: &str, fields: &[&'static str]) -> Option<&'static str> {
    // `address_1` is `address1` in camel case, so an underscore before a digit starts no word.
    let has_words =
        loose.split(['_', '-']).skip(1).any(|word| word.starts_with(char::is_alphabetic));
    let is_one_word = |name: &str| {
        let mut rest = name.chars().skip(1);
        name.chars().all(char::is_alphanumeric)
            && !(rest.clone().any(char::is_uppercase) && rest.any(char::is_lowercase))
    };
    variant(loose, fields).filter(|field| !has_words || !is_one_word(field))
}

/// The enum variant that matches `loose`.
pub(super) fn variant(loose: &str, variants: &[&'static str]) -> Option<&'static str> {
    let mut variants = variants.iter().copied();
    key(loose, variants.clone()).or_else(|| variants.find(|variant| same_letters(variant, loose)))
}

/// What `rename_all` could have made of a name in snake case, starting with the name itself.
pub(super) fn styles(name: &str) -> Vec<String> {
    let capitalised = |word: &str| {
        let mut chars = word.chars();
        String::from_iter(chars.next().into_iter().flat_map(char::to_uppercase).chain(chars))
    };
    let (first, rest) = name.split_once('_').unwrap_or((name, ""));
    let (rest, kebab) =
        (String::from_iter(rest.split('_').map(capitalised)), name.replace('_', "-"));
    let mut styles = vec![name.to_owned()];
    for style in [
        kebab.clone(),
        first.to_owned() + &rest,
        capitalised(first) + &rest,
        name.to_uppercase(),
        kebab.to_uppercase(),
    ] {
        if !styles.contains(&style) {
            styles.push(style);
        }
    }
    styles
}

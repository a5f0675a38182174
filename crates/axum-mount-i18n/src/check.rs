//! The checks that `build` runs, and `missing_messages` for tests.

use std::collections::{BTreeSet, HashMap};

use axum_mount_controller::Setting;
use axum_mount_core::{Problem, RouteTable, Scope};

use crate::{
    Languages,
    catalog::{Catalog, Declared},
};

pub(crate) fn languages(table: &RouteTable) -> Vec<Problem> {
    let problems = table.notes::<Languages>().filter_map(|note| {
        let what = match note.value.invalid.first() {
            Some(tag) => format!("{tag:?} is not a language tag"),
            None => note.value.ids.is_empty().then(|| "there are no languages".into())?,
        };
        Some(Problem::error(what).at(note.place()).with_help("list tags such as `en` and `de-AT`"))
    });
    let unknown = table.notes::<Languages>().filter_map(|note| {
        let name = note.value.prefix.as_deref()?;
        let has_it = |scope: Scope<'_>| {
            scope.optional_prefixes().any(|(it, _)| it == name)
                || scope.prefix().contains(&format!("{{{name}}}"))
        };
        let what = format!("the language is to come from `{name}`, and no prefix has that name");
        (!note.scope.descendants().any(has_it)).then(|| Problem::advice(what).at(note.place()))
    });
    problems.chain(unknown).collect()
}

pub(crate) fn files(table: &RouteTable) -> Vec<Problem> {
    let (mut problems, mut defined, mut reported) = (Vec::new(), HashMap::new(), BTreeSet::new());
    for note in table.notes::<Declared>() {
        let place =
            |path: &str, line| note.place().in_file("the translations", path.to_owned(), line);
        if note.scope.own_notes::<Declared>().all(|it| it.value.replaces) {
            let problem =
                Problem::warning("the scope has no translations to replace").at(note.place());
            problems.push(problem.with_help("call it on the very scope that has `translations`"));
        }
        // A module that is mounted twice has the same files twice.
        for error in &note.value.locales.errors {
            if reported.insert((&error.path, error.line, &error.message)) {
                let what = format!("cannot read {}: {}", error.path, error.message);
                problems.push(Problem::error(what).at(place(&error.path, error.line)));
            }
        }
        for file in note.value.locales.files.iter().filter(|_| !note.value.replaces) {
            for (id, line) in file.ids() {
                let key = (note.scope.id(), &file.language, id.clone());
                if let Some((first_path, first_line)) = defined.insert(key, (&file.path, line)) {
                    let problem = Problem::error(format!("`{id}` is defined twice for `{}`", file.language))
                        .at(place(first_path, first_line))
                        .at(place(&file.path, line))
                        .with_help("rename one, mount each module in a scope of its own, or use `replace_translations`");
                    problems.push(problem);
                }
            }
        }
    }
    problems
}

/// A message that one language lacks.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct MissingMessage {
    /// The prefix of the scope that has the message.
    pub prefix: String,
    /// The language that lacks it.
    pub language: String,
    /// The key of the message.
    pub key: String,
}

/// Lists the messages that each language lacks. Call it in a test.
///
/// It checks the site's languages, and any other language that a scope has files for. A message in `de`
/// also counts for `de-AT`.
///
/// ```
/// use axum_mount::{i18n::{ConfigureTranslations, Locales, missing_messages}, prelude::*};
///
/// let mut app: App = App::new();
/// app.translations(Locales::new([("en/a.ftl", "yes = Yes\nno = No"), ("de/a.ftl", "yes = Ja")]));
///
/// let missing = missing_messages(&app.resolve()?.routes());
/// assert_eq!((&*missing[0].language, &*missing[0].key), ("de", "no"));
/// # Ok::<(), axum_mount::BuildError>(())
/// ```
pub fn missing_messages(table: &RouteTable) -> Vec<MissingMessage> {
    let all = table.notes::<Declared>().flat_map(|note| missing_in(note.scope, note.value));
    Vec::from_iter(BTreeSet::from_iter(all))
}

fn missing_in(scope: Scope<'_>, declared: &Declared) -> Vec<MissingMessage> {
    let Some(catalog) = Catalog::of(scope) else { return Vec::new() };
    let offered = scope.value::<Setting<Languages>>().into_iter().flat_map(|it| &it.ids);
    let keys = BTreeSet::from_iter(declared.locales.files.iter().flat_map(|file| file.keys()));
    let mut missing = Vec::new();
    for language in offered.chain(&catalog.languages) {
        missing.extend(keys.iter().filter(|key| !catalog.has_in(language, key)).map(|key| {
            MissingMessage {
                prefix: scope.prefix(),
                language: language.to_string(),
                key: key.clone(),
            }
        }));
    }
    missing
}

//! Checking templates against the application that renders them.
//!
//! The derives record each template's needs, and `build` runs this check. A false positive is worse than
//! a false negative. So a need is reported only if it fails in every place where its template is
//! rendered, or if some handler is certain to fail on it.

mod links;
mod places;
mod slots;
mod unmet;

use std::collections::BTreeMap;

use axum_mount_controller::{Helper, translation::Messages};
use axum_mount_core::{
    Problem, RouteTable, check_every_app,
    internal::{LinkOrigin, without_paths},
};

pub(crate) use self::places::{Renders, note_replacement};
use self::{places::Places, slots::Printed, unmet::UnmetNeed};
use crate::facts::registry::{Entry, TEMPLATES, TemplateId};
use crate::facts::{Need, Offered, Role, Wanted};

// Runs for every application, because a handler can return a page without any call that could register
// the check.
check_every_app!(check);

struct Checker<'a> {
    table: &'a RouteTable,
    printed: Printed,
    /// The templates that were declared with `ConfigureViews::renders`.
    declared: Vec<TemplateId>,
}

fn check(table: &RouteTable) -> Vec<Problem> {
    if TEMPLATES.iter().all(|entry| entry.facts.needs.is_empty()) {
        return Renders::check(table);
    }
    let places = Places::find(table);
    let checker =
        Checker { table, printed: Printed::new(&places), declared: places.declared.clone() };
    let mut problems = Renders::check(table);
    for id in TemplateId::all() {
        let entry = id.entry();
        let faults = match places.rendered.get(&id) {
            Some(places) => checker.in_places(entry, places),
            None => checker.misspellings(entry),
        };
        problems.extend(faults.into_iter().map(|(need, origin, unmet)| {
            let role = match entry.facts.role {
                Role::Page => "page",
                Role::Partial => "partial",
                Role::Layout => "layout",
            };
            let who = format!("the {role} `{}`", entry.facts.name);
            unmet.explain().at(origin.from.place().in_file(who, need.file, need.line))
        }));
    }
    problems
}

/// The type names of the templates in this program that `build` does not check in any scope of the
/// application.
///
/// `build` finds where a template is rendered by searching your source. The search misses some templates,
/// such as a mail, or a page that a macro declares. Declare those with
/// [`renders`](crate::ConfigureViews::renders).
///
/// ```
/// use axum_mount::{prelude::*, unchecked_templates};
///
/// #[derive(Page)]
/// #[page(source = r#"<a href="{{ view.link("login") }}">Log in</a>"#)]
/// struct WelcomeMail;
///
/// let mut app: App = App::new();
/// app.renders::<WelcomeMail>().get("/login", async || "").name("login");
///
/// let unchecked = unchecked_templates(&app.resolve()?.routes());
/// assert!(!unchecked.iter().any(|name| name.ends_with("::WelcomeMail")));
/// # Ok::<(), axum_mount::BuildError>(())
/// ```
pub fn unchecked_templates(table: &RouteTable) -> Vec<String> {
    let places = Places::find(table);
    let unchecked = TemplateId::all().filter(|id| !places.rendered.contains_key(id));
    unchecked.map(|id| id.entry().path.clone()).collect()
}

type Unmet<'a> = (&'static Need, LinkOrigin<'a>, UnmetNeed<'a>);

impl<'a> Checker<'a> {
    fn in_places(&self, entry: &Entry, places: &BTreeMap<LinkOrigin<'a>, bool>) -> Vec<Unmet<'a>> {
        let unmet = entry.facts.needs.iter().filter_map(|need| {
            let verdict =
                |&at: &LinkOrigin<'a>| Some((need, at, self.meet(entry, need, at).err()?));
            let everywhere = places.keys().map(verdict).collect::<Option<Vec<_>>>();
            let failures = everywhere.unwrap_or_else(|| {
                let sure = places.iter().filter(|&(_, &is_sure)| is_sure && !need.in_branch);
                sure.filter_map(|(at, _)| verdict(at)).collect()
            });
            // Report one failure for each need. Prefer a failure that makes `build` fail.
            failures
                .into_iter()
                .min_by_key(|(_, at, unmet)| (unmet.is_advice(), !at.denies_warnings()))
        });
        unmet.collect()
    }

    /// Checks a template that no handler uses. It may be for a `Renderer`, or for another application. If
    /// most of its links work here, it is assumed to belong to this application, and only likely typos
    /// are reported.
    fn misspellings(&self, entry: &Entry) -> Vec<Unmet<'a>> {
        let is_loose = entry.facts.users.as_ref().is_some_and(|users| {
            users.has_renderer || (users.functions.is_empty() && users.calls.is_empty())
        });
        if !is_loose || entry.facts.role == Role::Partial {
            return Vec::new();
        }
        let root = LinkOrigin::of(self.table.root_scope());
        let links = entry.facts.needs.iter().filter(|need| matches!(need.wanted, Wanted::Link(_)));
        let (working, failing): (Vec<_>, Vec<_>) = links.partition(|need| {
            root.from.descendants().map(LinkOrigin::of).any(|at| self.meet(entry, need, at).is_ok())
        });
        if working.len() <= failing.len() {
            return Vec::new();
        }
        let unmet = failing
            .into_iter()
            .filter_map(|it| Some((it, root, self.meet(entry, it, root).err()?)));
        unmet.filter(|(.., unmet)| unmet.nearest().is_some_and(|it| it.is_one_slip_away)).collect()
    }

    fn meet(
        &self,
        entry: &Entry,
        need: &'static Need,
        at: LinkOrigin<'a>,
    ) -> Result<(), UnmetNeed<'a>> {
        let offered = |Offered { name, key }: &Offered, unmet: fn(String) -> UnmetNeed<'a>| {
            at.is_declared(key()).then_some(()).ok_or_else(|| unmet(without_paths(name())))
        };
        match &need.wanted {
            Wanted::Link(link) => links::follow(link, at),
            Wanted::Asset(file) => links::find_asset(file, at),
            Wanted::Slot(slot) => self.printed.find(slot, entry, at),
            Wanted::Setting(setting) => offered(setting, UnmetNeed::Setting),
            Wanted::Helper(helper) => offered(helper, UnmetNeed::Helper),
            // A template declared with `renders` may be a mail, which gets the value from its `Renderer`.
            Wanted::Current(_)
                if self.declared.iter().any(|id| std::ptr::eq(id.entry(), entry)) =>
            {
                Ok(())
            }
            Wanted::Current(value) => offered(value, UnmetNeed::Current),
            Wanted::Message(key) => {
                let messages = at.from.value::<Helper<dyn Messages>>();
                messages
                    .is_some_and(|it| it.has(at.from, key))
                    .then_some(())
                    .ok_or(UnmetNeed::Message { key, has_translations: messages.is_some() })
            }
        }
    }
}

//! Checking what templates say against the application that renders them.
//!
//! The derives record each template's needs, and `build` runs this check. A false alarm is worse
//! than a miss, so a need is reported only if it is met nowhere that its template is rendered, or
//! if some handler is sure to run into it.

pub mod facts;
mod fault;
mod links;
pub(crate) mod locate;
mod places;
mod registry;
mod slots;

use std::collections::BTreeMap;

use axum_mount_core::{
    Problem, RouteTable, check_every_app,
    internal::{LinkOrigin, without_paths},
};

pub(crate) use self::places::note_replacement;
use self::{
    facts::{Need, Offered, Role, Wanted},
    fault::Fault,
    places::Places,
    registry::{Entry, TEMPLATES, TemplateId},
    slots::Printed,
};

// A page needs no declaration that could bring this along.
check_every_app!(check);

struct Checker<'a> {
    table: &'a RouteTable,
    printed: Printed,
}

fn check(table: &RouteTable) -> Vec<Problem> {
    if TEMPLATES.iter().all(|entry| entry.facts.needs.is_empty()) {
        return Vec::new();
    }
    let places = Places::find(table);
    let checker = Checker { table, printed: Printed::new(&places) };
    let mut problems = Vec::new();
    for id in TemplateId::all() {
        let entry = id.entry();
        let faults = match places.rendered.get(&id) {
            Some(places) => checker.in_places(entry, places),
            None => checker.misspellings(entry),
        };
        problems.extend(faults.into_iter().map(|(need, origin, fault)| {
            let role = match entry.facts.role {
                Role::Page => "page",
                Role::Partial => "partial",
                Role::Layout => "layout",
            };
            let who = format!("the {role} `{}`", entry.facts.name);
            fault.explain().at(origin.from.place().in_file(who, need.file, need.line))
        }));
    }
    problems
}

type Unmet<'a> = (&'static Need, LinkOrigin<'a>, Fault<'a>);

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
            // One is enough, so long as it fails the build if any would.
            failures.into_iter().min_by_key(|&(_, at, _)| !at.denies_warnings())
        });
        unmet.collect()
    }

    /// A template that no handler names may be a `Renderer`'s, or another application's. It is taken
    /// for this one's if most of its links work here, and then only near misses are reported.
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
        unmet.filter(|(.., fault)| fault.nearest().is_some_and(|it| it.is_one_slip_away)).collect()
    }

    fn meet(
        &self,
        entry: &Entry,
        need: &'static Need,
        at: LinkOrigin<'a>,
    ) -> Result<(), Fault<'a>> {
        let offered = |Offered { name, key }: &Offered, fault: fn(String) -> Fault<'a>| {
            at.is_declared(key()).then_some(()).ok_or_else(|| fault(without_paths(name())))
        };
        match &need.wanted {
            Wanted::Link(link) => links::follow(link, at),
            Wanted::Asset(file) => links::find_asset(file, at),
            Wanted::Slot(slot) => self.printed.find(slot, entry, at),
            Wanted::Setting(setting) => offered(setting, Fault::Setting),
            Wanted::Helper(helper) => offered(helper, Fault::Helper),
        }
    }
}

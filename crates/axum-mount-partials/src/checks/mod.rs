//! Checking what templates say against the application that renders them.
//!
//! The derives record each template's needs, and `build` runs this check. A false alarm is worse
//! than a miss, so a need is reported only if it is met nowhere that its template is rendered, or
//! if some handler is sure to run into it.

pub mod facts;
mod fault;
mod linked;
mod links;
pub(crate) mod locate;
mod places;
mod registry;
mod slots;

use std::collections::BTreeMap;

use axum_mount_core::internal::{Check, Finding, Inspection, Place, without_paths};

pub(crate) use self::places::note_replacement;
use self::{
    facts::{Need, Offered, Role, Wanted},
    fault::Fault,
    places::Places,
    registry::{Entry, TEMPLATES, TemplateId},
    slots::Printed,
};

inventory::submit!(Check(check));

struct Checker<'a> {
    app: Inspection<'a>,
    printed: Printed,
}

fn check(app: Inspection<'_>) -> Vec<Finding> {
    if TEMPLATES.iter().all(|entry| entry.facts.needs.is_empty()) {
        return Vec::new();
    }
    let places = Places::find(app);
    let checker = Checker { app, printed: Printed::new(&places) };
    let mut findings = Vec::new();
    for id in TemplateId::all() {
        let entry = id.entry();
        let faults = match places.rendered.get(&id) {
            Some(places) => checker.in_places(entry, places),
            None => checker.misspellings(entry),
        };
        findings.extend(faults.into_iter().map(|(need, place, fault)| {
            let role = match entry.facts.role {
                Role::Page => "page",
                Role::Partial => "partial",
                Role::Layout => "layout",
            };
            let who = format!("the {role} `{}`", entry.facts.name);
            Finding { mistake: fault.explain(app), who, place, file: need.file, line: need.line }
        }));
    }
    findings
}

type Unmet = (&'static Need, Place, Fault);

impl Checker<'_> {
    fn in_places(&self, entry: &Entry, places: &BTreeMap<Place, bool>) -> Vec<Unmet> {
        let unmet = entry.facts.needs.iter().filter_map(|need| {
            let verdict = |&at: &Place| Some((need, at, self.meet(entry, need, at).err()?));
            let everywhere = places.keys().map(verdict).collect::<Option<Vec<_>>>();
            let failures = everywhere.unwrap_or_else(|| {
                let sure = places.iter().filter(|&(_, &is_sure)| is_sure && !need.in_branch);
                sure.filter_map(|(at, _)| verdict(at)).collect()
            });
            // One is enough, so long as it fails the build if any would.
            failures.into_iter().min_by_key(|&(_, at, _)| !self.app.denies_warnings(at))
        });
        unmet.collect()
    }

    /// A template that no handler names may be a `Renderer`'s, or another application's. It is taken
    /// for this one's if most of its links work here, and then only near misses are reported.
    fn misspellings(&self, entry: &Entry) -> Vec<Unmet> {
        let is_loose = entry.facts.users.as_ref().is_some_and(|users| {
            users.has_renderer || (users.functions.is_empty() && users.calls.is_empty())
        });
        if !is_loose || entry.facts.role == Role::Partial {
            return Vec::new();
        }
        let links = entry.facts.needs.iter().filter(|need| matches!(need.wanted, Wanted::Link(_)));
        let (working, failing): (Vec<_>, Vec<_>) =
            links.partition(|need| self.app.scopes().any(|at| self.meet(entry, need, at).is_ok()));
        let Some(root) = self.app.scopes().next().filter(|_| working.len() > failing.len()) else {
            return Vec::new();
        };
        let unmet = failing
            .into_iter()
            .filter_map(|it| Some((it, root, self.meet(entry, it, root).err()?)));
        unmet
            .filter(|(.., fault)| fault.nearest(self.app).is_some_and(|it| it.is_one_slip_away))
            .collect()
    }

    fn meet(&self, entry: &Entry, need: &'static Need, at: Place) -> Result<(), Fault> {
        let offered = |Offered { name, key }: &Offered, fault: fn(String) -> Fault| {
            self.app
                .is_declared(at, key())
                .then_some(())
                .ok_or_else(|| fault(without_paths(name())))
        };
        match &need.wanted {
            Wanted::Link(link) => links::follow(self.app, link, at),
            Wanted::Asset(file) => links::find_asset(self.app, file, at),
            Wanted::Slot(slot) => self.printed.find(self.app, slot, entry, at),
            Wanted::Setting(setting) => offered(setting, Fault::Setting),
            Wanted::Helper(helper) => offered(helper, Fault::Helper),
        }
    }
}

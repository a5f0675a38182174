//! Reading an arriving request into its [`Routing`].

use std::sync::Arc;

use axum::{
    extract::{MatchedPath, OriginalUri},
    http::{Method, StatusCode, request::Parts},
};
use percent_encoding::percent_decode_str;

use super::{
    DoorMatch, Matched,
    candidates::Candidates,
    choose::choose,
    files::or_file,
    rewritten::{as_axum_matched_it, is_rewritten, keep_from_router},
};
use crate::{
    axum_compat::{RouterPart, probe},
    base::{EntryId, Error, pattern::is_routable},
    declare::{functions::MethodOverride, item::StepKind},
    request::{Answer, Context, HostNest, Routing},
    site::Instance,
};

/// `asked` is the override method of a POST. The result is `None` if no scope takes the request.
#[inline]
pub(super) fn arrive(
    instance: Arc<Instance>,
    door_match: DoorMatch,
    entry: EntryId,
    parts: &mut Parts,
    asked: Option<Method>,
) -> Option<Routing> {
    let mut routing = route(instance, entry, parts, asked)?;
    let is_rewritten = is_rewritten(&routing, door_match.matched);
    let is_routers = door_match.router.is_some_and(|(scope, _)| scope == routing.plan().scope);
    if is_routers {
        note_routers_path(&mut routing, door_match, is_rewritten);
    }
    if matches!(door_match.matched, Matched::Entry(_)) && routing.original.is_some() {
        if is_rewritten {
            as_axum_matched_it(&mut routing, parts);
        }
        keep_from_router(&mut routing, parts);
    }
    if routing.overridden {
        refuse_unguarded_override(&mut routing, parts);
    }
    refuse_unlinkable(&mut routing);

    let has_its_own_captures = matches!(door_match.matched, Matched::Entry(_))
        || (is_routers && routing.route().is_none());
    // An outer application hides its prefix's captures from Axum, unlike `nest`. Matching again
    // restores them.
    if !has_its_own_captures || (routing.outer().is_some() && routing.has_host_captures()) {
        match_again(&routing, parts, !has_its_own_captures && routing.route().is_some());
    }
    Some(routing)
}

#[inline]
fn route(
    instance: Arc<Instance>,
    entry: EntryId,
    parts: &mut Parts,
    asked: Option<Method>,
) -> Option<Routing> {
    let site = &*instance.site;
    let choose = |method: &Method| match site.unowned {
        Some((unowned, plan)) if unowned == entry => or_file(
            Candidates::new(site, &site.entries[entry], parts),
            method,
            Some((plan, Answer::Unowned)),
        ),
        _ => choose(site, &site.entries[entry], parts, method),
    };
    let overriding = asked.and_then(|method| {
        let chosen = choose(&method)?;
        site.scope_of_plan(chosen.0).values.get::<MethodOverride>().map(|_| (chosen, method))
    });
    let is_overriding = overriding.is_some();
    let ((plan, answer), method) = match overriding {
        Some(overriding) => overriding,
        None => (choose(&parts.method)?, parts.method.clone()),
    };
    parts.method = method.clone();

    let caller = parts.extensions.get::<Context>();
    let overridden = is_overriding || caller.is_some_and(|app| app.routing().overridden);
    let app = caller.filter(|app| app.position.in_mounted).cloned();
    let original = match &app {
        Some(app) => Some(app.routing().original_uri()),
        None => parts.extensions.get::<OriginalUri>().map(|original| &original.0),
    };
    let original = original.filter(|&original| *original != parts.uri).cloned().map(Box::new);
    let host_nest = HostNest::read(parts, original.as_deref(), app);
    let linkable = Some(site.plans[plan].scope);
    let (uri, matched) = (parts.uri.clone(), None);
    Some(Routing {
        instance,
        entry,
        plan,
        answer,
        method,
        overridden,
        uri,
        original,
        matched,
        host_nest,
        linkable,
        carried: Default::default(),
        nonces: Default::default(),
        watch: Default::default(),
    })
}

/// Arranges to call the mounted router's route directly, if the router would match the same route
/// as Axum did.
#[inline]
fn note_routers_path(routing: &mut Routing, door_match: DoorMatch, is_rewritten: bool) {
    let Some((scope, index)) = door_match.router else { return };
    // A router sees its own captures only, so below other captures it has to match by itself.
    if routing.scope().prefix_captures > 0 || routing.has_host_captures() {
        return;
    }
    let finds = || routing.site().listing_of(scope)?.find(routing.own_path());
    let agrees = matches!(door_match.matched, Matched::LoneRouter(_))
        || (!is_rewritten && finds() == Some(index));
    if agrees && let Answer::Mounted { part, .. } = &mut routing.answer {
        *part = Some(RouterPart::Path(index));
    }
}

/// Rejects a method override that bypasses an outer application. That application saw a POST, so
/// any filter or route that it has for the override method did not run.
#[cold]
fn refuse_unguarded_override(routing: &mut Routing, parts: &Parts) {
    let method = &routing.method;
    let was_passed = |outer: &Routing| {
        let mut filters =
            outer.plan().steps.iter().filter(|it| matches!(it.kind, StepKind::Before { .. }));
        filters.any(|it| it.covers_method(method) && !it.covers_method(&outer.method))
            || Candidates::new(outer.site(), outer.entry(), parts)
                .taking(method)
                .next()
                .is_some_and(|route| route.plan != outer.plan)
    };
    let around =
        parts.extensions.get::<Context>().into_iter().flat_map(|it| it.routing().and_outer());
    if around.filter(|outer| outer.method != method).any(was_passed) {
        let why = "an outer application guards or routes the method that this POST asks for; \
                   call `method_override()` on that application too";
        routing.answer =
            Answer::Refusal(Error::other(why).with_status(StatusCode::FORBIDDEN).into());
        routing.plan = routing.route().map_or(routing.plan, |route| route.outer_plan);
    }
}

/// Answers 404 if a capture in the prefix is empty, `.`, `..` or not UTF-8, since no link can be
/// built with it. The request still passes the guards of the scope that owns the prefix, and no
/// handler runs.
#[inline]
fn refuse_unlinkable(routing: &mut Routing) {
    let (site, serving) = (routing.site(), routing.plan().scope);
    let is_usable = |&(_, text): &(_, &str)| {
        percent_decode_str(text).decode_utf8().is_ok_and(|value| is_routable(&value))
    };
    let scope = routing.scope();
    let usable = match scope.prefix_captures {
        0 => 0,
        _ => scope.prefix.captures_in(routing.path()).take_while(is_usable).count(),
    };
    let host_is_linkable = routing.host_nest.as_ref().is_none_or(|nest| nest.is_linkable);
    if usable == scope.prefix_captures && host_is_linkable {
        return;
    }
    let linkable = site.ancestors(serving).find(|&id| site.scopes[id].prefix_captures <= usable);
    routing.plan = routing.route().map_or(routing.plan, |route| route.outer_plan);
    routing.linkable = routing.linkable.and(linkable).filter(|_| host_is_linkable);
    routing.answer = Answer::NotFound;
}

/// Gives the request the captures, and perhaps the `MatchedPath`, that our entry's path would have.
fn match_again(routing: &Routing, parts: &mut Parts, with_label: bool) {
    let (entry, host) = (routing.entry(), routing.host_pattern().map_or("", |host| host.as_str()));
    if !routing.site().has_path(routing.entry) {
        return;
    }
    let joined = |outer: &str, own: &str| match own {
        "/" if !outer.is_empty() => outer.to_owned(),
        _ => format!("{outer}{own}"),
    };
    let matcher = entry.matchers.get_or_make(routing.host_pattern(), || {
        probe::matcher(&joined(host.trim_end_matches('/'), &entry.pattern.to_string()))
    });
    let path = joined(routing.host_prefix(), routing.path());
    let mut extensions = probe::extensions_at(matcher, &path);
    if !with_label {
        extensions.remove::<MatchedPath>();
    }
    parts.extensions.extend(extensions);
}

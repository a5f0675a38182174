//! Reading an arriving request into its [`Routing`].

use std::sync::Arc;

use axum::{
    extract::{MatchedPath, OriginalUri},
    http::{Method, request::Parts},
    routing::Route as AxumRoute,
};
use percent_encoding::percent_decode_str;

use super::{choose::choose, files::or_file};
use crate::{
    base::{
        EntryId, ScopeId,
        pattern::{Pattern, is_routable, push_encoded, strip},
    },
    declare::functions::MethodOverride,
    request::{Answer, Context, HostNest, Matched, Routing, probe},
    site::Instance,
};

/// What Axum has matched.
#[derive(Clone)]
pub(crate) enum Via {
    Entry(EntryId),
    /// The path of a file, which the door turns into one of the others.
    File(EntryId),
    /// A route of this scope's plain router. One of ours may still come first, unless `alone` has
    /// the entry of a prefix below which there is nothing else.
    Router {
        scope: ScopeId,
        route: Arc<AxumRoute>,
        alone: Option<EntryId>,
    },
    /// The path of such a route, with a method that it lacks.
    OtherMethod,
    /// A path that takes the place of an entry's, which Axum could not take beside a plain router's.
    Substitute,
}

/// `asked` is the method that a POST asks for. The result is `None` if no scope takes the request.
#[inline]
pub(super) fn arrive(
    instance: Arc<Instance>,
    via: &Via,
    entry: EntryId,
    parts: &mut Parts,
    asked: Option<Method>,
) -> Option<Routing> {
    let mut routing = route(instance, entry, parts, asked)?;
    let is_rewritten = is_rewritten(&routing, via);
    if is_rewritten && matches!(via, Via::Entry(_)) {
        routing = as_axum_matched_it(routing, parts)?;
    }
    refuse_unlinkable(&mut routing);
    note_routers_match(&mut routing, via, parts, is_rewritten);

    let has_its_own_captures = match via {
        Via::Entry(_) => true,
        Via::Router { scope, .. } => *scope == routing.plan().scope && routing.route().is_none(),
        Via::File(_) | Via::OtherMethod | Via::Substitute => false,
    };
    // An application around ours hides its prefix's captures from Axum, which `nest` does not.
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
        Some((unowned, plan)) if unowned == entry => {
            or_file(site, parts, method, Some((plan, Answer::Unowned)))
        }
        _ => choose(site, &site.entries[entry], parts, method),
    };
    let overriding = asked.and_then(|method| {
        let chosen = choose(&method)?;
        site.scope_of_plan(chosen.0).values.get::<MethodOverride>().map(|_| (chosen, method))
    });
    let overridden = overriding.is_some();
    let ((plan, answer), method) = match overriding {
        Some(overriding) => overriding,
        None => (choose(&parts.method)?, parts.method.clone()),
    };
    parts.method = method.clone();

    let app = parts.extensions.get::<Context>().filter(|app| app.position.in_mounted).cloned();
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
        watch: Default::default(),
    })
}

/// Whether the path in hand is not the one that Axum matched. A layer of the host's may have changed
/// it since, and the host's `nest` drops one of two slashes that follow its prefix.
#[inline]
fn is_rewritten(routing: &Routing, via: &Via) -> bool {
    let Some(sent) = &routing.original else { return false };
    let (path, pattern) = (routing.uri.path(), &routing.entry().pattern);
    let is_its_end = sent.path().strip_suffix(path).is_some_and(|start| !start.ends_with('/'));
    let rest = strip(&pattern.segments, path);
    let fits = rest
        .is_some_and(|rest| rest.is_empty() || pattern.is_root() || !matches!(via, Via::Entry(_)));
    !fits || !(is_its_end || path == "/")
}

/// Under `nest` a changed path changes no capture, so those are taken from Axum. Nor may it take a
/// request to a plain router that would not have been let through to it by that path.
fn as_axum_matched_it(mut routing: Routing, parts: &mut Parts) -> Option<Routing> {
    let (site, pattern) = (routing.site(), &routing.entry().pattern);
    if site.has_path(routing.entry) {
        match respelt(pattern, parts) {
            Some(matched) => routing.matched = Some(matched),
            None if strip(&pattern.segments, routing.uri.path()) == Some("") => {}
            None => (routing.answer, routing.linkable) = (Answer::NotFound, None),
        }
    } else if site.fallback.is_some()
        && let Ok(owner) = site.matcher.at(routing.uri.path())
    {
        routing = route(routing.instance.clone(), *owner.value, parts, None)?;
        routing.answer = Answer::NotFound;
    }
    Some(routing)
}

/// If a plain router is to answer, notes what Axum has matched in it already.
#[inline]
fn note_routers_match(routing: &mut Routing, via: &Via, parts: &Parts, is_rewritten: bool) {
    // A router sees its own captures only, so below others it has to match by itself.
    let is_callable = |routing: &Routing| {
        routing.scope().prefix_captures == 0 && !routing.has_host_captures() && !routing.overridden
    };
    let (found, callable) = match via {
        Via::Router { scope, route, alone } if *scope == routing.plan().scope => {
            let is_route = parts.extensions.get::<MatchedPath>().is_some();
            let is_callable = is_callable(routing) && (!is_rewritten || alone.is_some());
            let found = if is_route { Matched::Route } else { Matched::Service };
            (found, is_callable.then(|| route.clone()))
        }
        Via::OtherMethod => (Matched::Route, None),
        _ => return,
    };
    if let Answer::Mounted { matched, route, .. } = &mut routing.answer {
        (*matched, *route) = (Some(found), callable);
    }
}

fn respelt(pattern: &Pattern, parts: &mut Parts) -> Option<String> {
    let count = pattern.captures().count();
    let gathered = if count > 0 { Some(probe::gathered(parts)?) } else { None };
    let all = Vec::from_iter(gathered.iter().flatten());
    let mut own = all.get(all.len().checked_sub(count)?..)?.iter();
    let mut path = String::new();
    for segment in &pattern.segments {
        path.extend(["/", &segment.literal]);
        if let Some(capture) = &segment.capture {
            push_encoded(&mut path, own.next().filter(|(name, _)| **name == *capture.name)?.1);
        }
    }
    Some(path)
}

/// A prefix whose capture is empty, dots or not UTF-8 cannot be linked to, and is not found. The
/// request still meets the guards of the scope that owns it, and nothing else may answer it.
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
    let matcher = entry.matchers.get_or_make(host, || {
        probe::matcher(&joined(host.trim_end_matches('/'), &entry.pattern.to_string()))
    });
    let path = joined(routing.host_prefix(), routing.path());
    let mut extensions = probe::extensions_at(matcher, &path);
    if !with_label {
        extensions.remove::<MatchedPath>();
    }
    parts.extensions.extend(extensions);
}

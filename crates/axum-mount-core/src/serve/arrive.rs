//! Reading an arriving request into its [`Routing`].

use std::sync::Arc;

use axum::{
    extract::{MatchedPath, OriginalUri},
    http::{Method, Uri, request::Parts},
};
use percent_encoding::percent_decode_str;

use super::choose::choose;
use crate::{
    base::{
        EntryId,
        pattern::{Pattern, is_routable, push_encoded, strip},
    },
    declare::functions::MethodOverride,
    request::{Answer, Context, HostNest, Routing, probe},
    site::Instance,
};

/// `asked` is the method that a POST asks for. The result is `None` if no scope takes the request.
#[inline]
pub(super) fn route(
    instance: Arc<Instance>,
    entry: EntryId,
    parts: &mut Parts,
    asked: Option<Method>,
) -> Option<Routing> {
    let site = &*instance.site;
    let choose = |method: &Method| match site.unowned {
        Some((unowned, plan)) if unowned == entry => Some((plan, Answer::Unowned)),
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

/// A layer of the host's may change the path after Axum has matched it. Under `nest` that changes
/// no capture, so those are then taken from Axum. Returns whether the path was changed.
pub(super) fn place_rewritten(
    routing: &mut Routing,
    matched_the_entry: bool,
    parts: &mut Parts,
) -> bool {
    let (path, pattern) = (routing.uri.path(), &routing.entry().pattern);
    let rest = strip(&pattern.segments, path);
    let fits = pattern.is_root() || rest.is_some_and(|rest| rest.is_empty() || !matched_the_entry);
    let sent = routing.original.as_deref().map_or("", Uri::path);
    if fits && (path == "/" || sent.ends_with(path)) {
        return false;
    }
    if matched_the_entry {
        match respelt(pattern, parts) {
            Some(matched) => routing.matched = Some(matched),
            None if fits => {}
            None => (routing.answer, routing.linkable) = (Answer::NotFound, None),
        }
    }
    true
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
pub(super) fn refuse_unlinkable(routing: &mut Routing) {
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
pub(super) fn match_again(routing: &Routing, parts: &mut Parts, with_label: bool) {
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

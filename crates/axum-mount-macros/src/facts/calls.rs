//! Finding the calls of `view` in an expression, and recording what they need.
//!
//! A call that returns a `Result` is recorded as a need only if its failure would fail the render (`?`,
//! `unwrap` or `expect`). If the template handles the failure, neither the call nor the code that depends
//! on its result is checked.

use askama_parser::{Expr, Filter, PathOrIdentifier};

use super::{
    Destination, Link, Need, Rendered, Wanted,
    context::{Checks, Context, Text},
    files::Position,
    syntax::{
        Expression, MethodCall, bare, insisted_on, is_view, leading_path, method_call, operands,
        root_variable, type_text,
    },
    walk::Walk,
};
use crate::users::is_type_name;

const FILLS_A_SLOT: [&str; 3] = ["content_for", "content_for_once", "replace_content"];

impl Walk<'_> {
    pub(super) fn expression(&mut self, expression: &Expression<'_>, context: &Context) {
        let insisted = insisted_on(expression);
        if let Some(call) = method_call(insisted.unwrap_or(expression))
            && self.view_call(&call, insisted.is_some(), context)
        {
            if !is_view(call.receiver) {
                self.expression(call.receiver, context);
            }
            return call.arguments.iter().for_each(|argument| self.expression(argument, context));
        }
        match &***expression {
            // Rust code that is given the view may print any slot.
            _ if is_view(expression) => self.facts.may_print_any_slot = true,
            Expr::RustMacro(_, text) => self.facts.may_print_any_slot |= text.contains("view"),
            Expr::Var(name) => {
                let is_guard = context.variables.get(*name).is_some_and(|it| it.is_guard);
                self.tolerated += usize::from(is_guard);
            }
            Expr::BinOp(both) if matches!(both.op, "&&" | "||") => {
                let after = self.test(&both.lhs, context);
                self.expression(&both.rhs, &after);
            }
            Expr::Filter(filter) => self.filter(filter, context),
            _ => operands(expression).into_iter().for_each(|it| self.expression(it, context)),
        }
    }

    pub(super) fn filter(&mut self, filter: &Filter<'_>, context: &Context) {
        if let PathOrIdentifier::Path(path) = &filter.name
            && let ([module, name], [_block, argument]) = (&path[..], &filter.arguments[..])
            && *module.name == "view"
        {
            match *name.name {
                "wrap" => self.renders(argument, context),
                name if FILLS_A_SLOT.contains(&name) => {
                    self.needs_text(Wanted::Slot, argument, context)
                }
                _ => {}
            }
        }
        filter.arguments.iter().for_each(|argument| self.expression(argument, context));
    }

    /// Records the facts of a call on `view`, or on a value that `view` returned. Returns whether `call`
    /// is such a call.
    fn view_call(&mut self, call: &MethodCall<'_, '_>, insisted: bool, context: &Context) -> bool {
        if !is_view(call.receiver) {
            match (*call.name, call.arguments, urls_within(call.receiver, context)) {
                // The receiver may be a `Urls` whose origin this analysis cannot trace.
                ("url" | "within", [_], _) if !insisted => self.tolerated += 1,
                ("url", [target], Some(within)) => self.needs_link(target, within, None, context),
                ("wrap", [wrapper], _) if root_variable(call.receiver) == Some("view") => {
                    self.renders(wrapper, context);
                }
                _ => return false,
            }
            return true;
        }
        match (*call.name, call.arguments) {
            ("url" | "urls" | "is_current" | "asset" | "setting" | "helper" | "current", _)
                if !insisted =>
            {
                self.tolerated += 1;
            }
            ("url" | "is_current" | "link", [target]) => {
                self.needs_link(target, Vec::new(), None, context)
            }
            ("button_to" | "form_tag", [_, method, target]) => {
                let method = context.text(method).map(|method| method.value.to_ascii_uppercase());
                self.needs_link(target, Vec::new(), method, context);
            }
            ("t", [key]) => self.needs_text(Wanted::Message, key, context),
            ("current", []) => self.needs_value(Wanted::Current, call, context),
            ("asset", [file]) => self.needs_text(Wanted::Asset, file, context),
            ("setting", []) => self.needs_value(Wanted::Setting, call, context),
            ("helper", []) => self.needs_value(Wanted::Helper, call, context),
            ("slot" | "slot_or" | "has_slot", [slot, ..]) => match context.text(slot) {
                Some(slot) => self.facts.prints.push(slot.value),
                None => self.facts.may_print_any_slot = true,
            },
            ("title", _) => self.facts.prints.push("title".into()),
            ("partial" | "partial_with" | "partials" | "partials_with", [partial, ..]) => {
                self.renders(partial, context);
            }
            (name, [slot, _]) if FILLS_A_SLOT.contains(&name) => {
                self.needs_text(Wanted::Slot, slot, context);
            }
            _ => {}
        }
        true
    }

    fn needs(&mut self, wanted: Wanted, at: Position, context: &Context) {
        let least = if wanted.named_type().is_some() { Checks::All } else { Checks::WithoutTypes };
        let need = Need { wanted, at, in_branch: context.in_branch };
        if context.checks >= least && !self.facts.needs.contains(&need) {
            self.facts.needs.push(need);
        }
    }

    fn needs_text(&mut self, kind: fn(String) -> Wanted, name: &Expression<'_>, context: &Context) {
        if let Some(Text { value, at }) = context.text(name) {
            self.needs(kind(value), at, context);
        }
    }

    fn needs_value(
        &mut self,
        kind: fn(String) -> Wanted,
        call: &MethodCall<'_, '_>,
        context: &Context,
    ) {
        if let [ty] = call.generics {
            self.needs(kind(type_text(ty)), context.file.position(call.name.span()), context);
        }
    }

    fn needs_link(
        &mut self,
        mut target: &Expression<'_>,
        within: Vec<String>,
        method: Option<String>,
        context: &Context,
    ) {
        let mut params = Some(Vec::new());
        while let Some(call) = method_call(target) {
            match (*call.name, call.arguments) {
                ("param", [name, _]) => match (&mut params, context.text(name)) {
                    (Some(params), Some(name)) => params.insert(0, name.value),
                    _ => params = None,
                },
                ("query" | "with_query_params" | "fragment" | "without" | "remove_query", [_])
                | ("set_query", [_, _]) => {}
                _ => return,
            }
            target = call.receiver;
        }
        let (to, at) = match (context.text(target), leading_path(target)) {
            (Some(Text { value, at }), _) => (Destination::Text(value), at),
            (None, path @ [.., last])
                if is_type_name(&last.name) && path.iter().all(|it| it.generics.is_none()) =>
            {
                let path = Vec::from_iter(path.iter().map(|it| *it.name)).join("::");
                (Destination::Typed(path), context.file.position(last.name.span()))
            }
            _ => return,
        };
        self.needs(Wanted::Link(Link { to, within, params, method }), at, context);
    }

    fn renders(&mut self, partials: &Expression<'_>, context: &Context) {
        if context.checks == Checks::None {
            self.facts.may_print_any_slot = true;
            return;
        }
        // In `items.iter().map(Row).take(3)` it is `Row` that is rendered.
        let mut source = partials;
        while let Some(call) = method_call(source) {
            if let ("map", [wrapper]) = (*call.name, call.arguments) {
                source = wrapper;
                break;
            }
            source = call.receiver;
        }
        let path = leading_path(source).iter().map(|it| *it.name);
        self.facts.renders.push(match { path }.rfind(|name| is_type_name(name)) {
            Some(name) => Rendered::Type(name.into()),
            None => Rendered::Field(root_variable(partials).and_then(|name| context.field(name))),
        });
    }
}

/// If `expression` is `view.urls()?`, or is derived from it: the names passed to `within` so far.
pub(super) fn urls_within(expression: &Expression<'_>, context: &Context) -> Option<Vec<String>> {
    if let Expr::Var(name) = &***bare(expression) {
        return context.variables.get(*name)?.urls.clone();
    }
    let call = method_call(insisted_on(expression).unwrap_or(expression))?;
    match (*call.name, call.arguments) {
        ("urls", []) if is_view(call.receiver) => Some(Vec::new()),
        ("absolute", []) => urls_within(call.receiver, context),
        ("within", [name]) => {
            let mut names = urls_within(call.receiver, context)?;
            names.push(context.text(name)?.value);
            Some(names)
        }
        _ => None,
    }
}

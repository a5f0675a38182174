//! Questions about the shape of Askama's nodes and expressions.

use askama_parser::{
    Expr, Node, PathComponent, Target, TyGenerics, TyGenericsKind, WithSpan, node::BlockDef,
};

use super::context::Checks;

pub(super) type Expression<'a> = WithSpan<Box<Expr<'a>>>;

/// `receiver.name::<generics>(arguments)`
pub(super) struct MethodCall<'a, 'b> {
    pub(super) receiver: &'b Expression<'a>,
    pub(super) name: WithSpan<&'a str>,
    pub(super) generics: &'b [WithSpan<TyGenerics<'a>>],
    pub(super) arguments: &'b [Expression<'a>],
}

/// The expression without the parentheses and the `&`s around it.
pub(super) fn bare<'a, 'b>(expression: &'b Expression<'a>) -> &'b Expression<'a> {
    match &***expression {
        Expr::Group(inner) | Expr::Unary("&" | "*", inner) => bare(inner),
        _ => expression,
    }
}

pub(super) fn method_call<'a, 'b>(expression: &'b Expression<'a>) -> Option<MethodCall<'a, 'b>> {
    let Expr::Call(call) = &***bare(expression) else { return None };
    let Expr::AssociatedItem(receiver, method) = &**call.path else { return None };
    let generics = method.generics.as_deref().or(call.generics.as_deref());
    let generics = generics.map(Vec::as_slice).unwrap_or_default();
    Some(MethodCall { receiver, name: method.name, generics, arguments: &call.args })
}

/// The `x` of `x?`, `x.unwrap()` or `x.expect(..)`. If `x` fails, the render fails.
pub(super) fn insisted_on<'a, 'b>(expression: &'b Expression<'a>) -> Option<&'b Expression<'a>> {
    if let Expr::Try(inner) = &***bare(expression) {
        return Some(inner);
    }
    let call = method_call(expression)?;
    matches!(*call.name, "unwrap" | "expect").then_some(call.receiver)
}

pub(super) fn is_view(expression: &Expression<'_>) -> bool {
    match &***bare(expression) {
        Expr::Var(name) => *name == "view",
        Expr::AssociatedItem(owner, field) => {
            *field.name == "view" && matches!(***owner, Expr::Var("self"))
        }
        _ => false,
    }
}

/// The `posts` of `posts.iter().take(3)` or of `self.posts[0]`.
pub(super) fn root_variable<'a>(expression: &Expression<'a>) -> Option<&'a str> {
    match &***bare(expression) {
        Expr::Var(name) => Some(name),
        Expr::AssociatedItem(owner, field) if matches!(***owner, Expr::Var("self")) => {
            Some(*field.name)
        }
        Expr::AssociatedItem(inner, _) | Expr::Index(inner, _) | Expr::Try(inner) => {
            root_variable(inner)
        }
        Expr::Call(call) => root_variable(&call.path),
        _ => None,
    }
}

/// The path that starts `Card`, `Card(..)`, `Card { .. }` or `Card::new(..)`.
pub(super) fn leading_path<'a, 'b>(expression: &'b Expression<'a>) -> &'b [PathComponent<'a>] {
    match &***bare(expression) {
        Expr::Path(path) => path,
        Expr::Struct(literal) => leading_path(&literal.path),
        Expr::Call(call) if matches!(**call.path, Expr::Path(_)) => leading_path(&call.path),
        _ => &[],
    }
}

/// The direct subexpressions of `expression`.
pub(super) fn operands<'a, 'b>(expression: &'b Expression<'a>) -> Vec<&'b Expression<'a>> {
    match &***expression {
        Expr::AssociatedItem(inner, _) | Expr::As(inner, _) | Expr::Group(inner) => vec![inner],
        Expr::NamedArgument(_, inner) | Expr::Try(inner) | Expr::Unary(_, inner) => vec![inner],
        Expr::ArrayRepeat(first, second) | Expr::Index(first, second) => vec![first, second],
        Expr::Array(items) | Expr::Concat(items) | Expr::Tuple(items) => items.iter().collect(),
        Expr::BinOp(operation) => vec![&operation.lhs, &operation.rhs],
        Expr::Call(call) => [&call.path].into_iter().chain(&call.args).collect(),
        Expr::Filter(filter) => filter.arguments.iter().collect(),
        Expr::LetCond(test) => vec![&test.expr],
        Expr::Range(range) => range.lhs.iter().chain(&range.rhs).collect(),
        Expr::Struct(literal) => {
            literal.fields.iter().flat_map(|field| &field.value).chain(&literal.base).collect()
        }
        _ => Vec::new(),
    }
}

pub(super) fn bound_names<'a>(pattern: &Target<'a>) -> Vec<&'a str> {
    match pattern {
        Target::Name(name) => vec![**name],
        Target::Rest(name) => name.iter().map(|name| **name).collect(),
        Target::Tuple(tuple) => tuple.1.iter().flat_map(bound_names).collect(),
        Target::Array(items) | Target::OrChain(items) => {
            items.iter().flat_map(bound_names).collect()
        }
        Target::Struct(fields) => fields.1.iter().flat_map(|it| bound_names(&it.dest)).collect(),
        _ => Vec::new(),
    }
}

/// What can be checked in a condition's branch, and in the later branches. Askama evaluates `true`,
/// `false` and `is defined` at compile time, and drops the branches that cannot run.
pub(super) fn folded_condition(condition: &Expression<'_>) -> (Checks, Checks) {
    fn either_way(condition: &Expression<'_>) -> Checks {
        match &***condition {
            Expr::BoolLit(_) => Checks::WithoutTypes,
            Expr::IsDefined(_) | Expr::IsNotDefined(_) => Checks::None,
            Expr::Group(inner) | Expr::Unary("!", inner) => either_way(inner),
            Expr::BinOp(both) if matches!(both.op, "&&" | "||") => {
                either_way(&both.lhs).min(either_way(&both.rhs))
            }
            _ => Checks::All,
        }
    }
    match ***condition {
        Expr::BoolLit(true) => (Checks::All, Checks::WithoutTypes),
        _ => (either_way(condition), either_way(condition)),
    }
}

pub(super) fn find_block<'a, 'b>(
    nodes: &'b [Box<Node<'a>>],
    name: &str,
) -> Option<&'b BlockDef<'a>> {
    nodes.iter().find_map(|node| match &**node {
        Node::BlockDef(block) if *block.name == name => Some(&**block),
        Node::BlockDef(block) => find_block(&block.nodes, name),
        Node::If(chain) => chain.branches.iter().find_map(|it| find_block(&it.nodes, name)),
        Node::Match(choice) => choice.arms.iter().find_map(|arm| find_block(&arm.nodes, name)),
        Node::Loop(each) => {
            find_block(&each.body, name).or_else(|| find_block(&each.else_nodes, name))
        }
        _ => None,
    })
}

/// A type as Rust writes it.
pub(super) fn type_text(ty: &TyGenerics<'_>) -> String {
    let list = |types: &[WithSpan<TyGenerics<'_>>]| {
        String::from_iter(types.iter().map(|ty| type_text(ty) + ","))
    };
    let text = match &*ty.kind {
        TyGenericsKind::Path { path, args } => {
            let path = Vec::from_iter(path.iter().map(|name| **name)).join("::");
            args.iter().fold(path, |path, arguments| format!("{path}<{}>", list(arguments)))
        }
        TyGenericsKind::Tuple(items) => format!("({})", list(items)),
        TyGenericsKind::Array { ty, nb_elems: Some(length) } => {
            format!("[{}; {length}]", type_text(ty))
        }
        TyGenericsKind::Array { ty, nb_elems: None } => format!("[{}]", type_text(ty)),
    };
    "&".repeat(ty.refs) + &text
}

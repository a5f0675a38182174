//! Visiting the nodes that a template renders.
//!
//! The walk follows Askama's generator, so it sees what is compiled and nothing else.

use std::{path::PathBuf, rc::Rc};

use askama_parser::{
    Expr, LetValueOrBlock, Node, Target,
    node::{If, Let},
};

use super::{
    Facts,
    calls::urls_within,
    context::{Checks, Context, Variable},
    files::{File, Files},
    syntax::{Expression, bound_names, folded_condition, root_variable},
};

pub(super) struct Walk<'a> {
    pub(super) files: &'a Files<'a>,
    pub(super) facts: Facts,
    /// The number of calls so far whose failure the template handles.
    pub(super) tolerated: usize,
    /// The files, macros and blocks being walked, to stop recursion. Askama rejects recursion too, but
    /// runs after this walk.
    pub(super) entered: Vec<(Option<PathBuf>, String)>,
    shadows_view: bool,
}

/// The facts of `file`, or only of its `block`.
pub(super) fn read(files: &Files<'_>, file: Rc<File>, block: Option<&str>) -> Facts {
    let (facts, tolerated, entered, shadows_view) = Default::default();
    let mut walk = Walk { files, facts, tolerated, entered, shadows_view };
    let mut context = Context::new(file.clone(), walk.lineage(file.clone()));
    match block {
        Some(block) => walk.block(block, 0, &context),
        None => {
            // Outside its blocks, a template that extends another runs only its `let`s.
            let extends = context.lineage.len() > 1;
            for node in file.nodes().iter().filter(|_| extends) {
                if let Node::Let(binding) = &**node {
                    walk.binding(binding, &mut context);
                }
            }
            walk.whole_file(context);
        }
    }
    if walk.shadows_view { Facts::unknown() } else { walk.facts }
}

impl Walk<'_> {
    pub(super) fn nodes(&mut self, nodes: &[Box<Node<'_>>], mut context: Context) {
        nodes.iter().for_each(|node| self.node(node, &mut context));
    }

    fn node(&mut self, node: &Node<'_>, context: &mut Context) {
        match node {
            Node::Expr(_, expression) => self.printed(expression, context),
            Node::Let(binding) => self.binding(binding, context),
            Node::Declare(declared) => self.bind(&declared.var_name, Variable::default(), context),
            Node::Compound(compound) => self.expression(&compound.op.rhs, context),
            Node::If(chain) => self.branches(chain, context.clone()),
            Node::Match(choice) => {
                let inside = self.test(&choice.expr, context);
                for arm in &choice.arms {
                    let mut inside = inside.clone();
                    arm.target.iter().for_each(|to| self.unpack(to, &choice.expr, &mut inside));
                    self.nodes(&arm.nodes, inside);
                }
            }
            Node::Loop(each) => {
                let tested = self.test(&each.iter, context);
                let mut inside = tested.clone();
                self.unpack(&each.var, &each.iter, &mut inside);
                if let Some(condition) = &each.cond {
                    inside = self.test(condition, &inside);
                }
                self.nodes(&each.body, inside);
                self.nodes(&each.else_nodes, tested);
            }
            Node::FilterBlock(block) => {
                self.filter(&block.filters, context);
                self.nodes(&block.nodes, context.clone());
            }
            Node::BlockDef(block) => self.block(&block.name, 0, context),
            Node::Include(include) => {
                if let Some(file) = self.files.open(include.path, Some(&context.file)) {
                    self.whole_file(Context { lineage: self.lineage(file), ..context.clone() });
                }
            }
            Node::Call(call) => {
                let (scope, arguments) = (call.scope.as_deref().copied(), call.args.as_deref());
                let file = self.call(scope, &call.name, arguments.unwrap_or_default(), context);
                if file.is_some_and(|file| file.text().contains("caller")) {
                    let mut inside = context.branch();
                    for name in &call.caller_args {
                        self.bind(name, Variable::default(), &mut inside);
                    }
                    self.nodes(&call.nodes, inside);
                }
            }
            Node::Lit(_) | Node::Comment(_) | Node::Raw(_) | Node::Break(_) | Node::Continue(_) => {
            }
            Node::Extends(_) | Node::Import(_) | Node::Macro(_) => {}
        }
    }

    /// `{{ .. }}`, which may also call `super()` or a macro.
    fn printed(&mut self, expression: &Expression<'_>, context: &Context) {
        if let Expr::Call(call) = &***expression {
            let (scope, name) = match &**call.path {
                Expr::Var("super") => {
                    let Some((name, level)) = &context.block else { return };
                    return self.block(name, level + 1, context);
                }
                Expr::Var(name) => (None, *name),
                Expr::Path(path) if path.len() == 2 => (Some(*path[0].name), *path[1].name),
                _ => return self.expression(expression, context),
            };
            if self.call(scope, name, &call.args, context).is_some() {
                return;
            }
        }
        self.expression(expression, context);
    }

    /// Walks a condition, and returns the context for the code that depends on the condition.
    pub(super) fn test(&mut self, test: &Expression<'_>, context: &Context) -> Context {
        let before = self.tolerated;
        self.expression(test, context);
        let guarded = self.tolerated > before;
        context.branch().limited_to(if guarded { Checks::None } else { Checks::All })
    }

    fn branches(&mut self, chain: &If<'_>, mut context: Context) {
        for branch in &chain.branches {
            let Some(condition) = &branch.cond else { return self.nodes(&branch.nodes, context) };
            let (in_this, in_later) = folded_condition(&condition.expr);
            let tested = self.test(&condition.expr, &context.clone().limited_to(in_this));
            context = tested.clone().limited_to(in_later);
            let mut inside = tested;
            condition.target.iter().for_each(|to| self.unpack(to, &condition.expr, &mut inside));
            self.nodes(&branch.nodes, inside);
        }
    }

    fn binding(&mut self, binding: &Let<'_>, context: &mut Context) {
        let mut variable = match &binding.val {
            LetValueOrBlock::Value(value) => self.evaluate(value, context),
            LetValueOrBlock::Block { nodes, .. } => {
                self.nodes(nodes, context.clone());
                Variable::default()
            }
        };
        if binding.is_mutable || !matches!(binding.var, Target::Name(_)) {
            (variable.text, variable.urls) = (None, None);
        }
        for name in bound_names(&binding.var) {
            self.bind(name, variable.clone(), context);
        }
    }

    pub(super) fn evaluate(&mut self, value: &Expression<'_>, context: &Context) -> Variable {
        let before = self.tolerated;
        self.expression(value, context);
        let field = root_variable(value).and_then(|name| context.field(name));
        let (text, urls) = (context.text(value), urls_within(value, context));
        Variable { text, field, urls, is_guard: self.tolerated > before }
    }

    /// Binds a pattern's names to parts of `value`.
    pub(super) fn unpack(
        &mut self,
        to: &Target<'_>,
        value: &Expression<'_>,
        context: &mut Context,
    ) {
        let field = root_variable(value).and_then(|name| context.field(name));
        for name in bound_names(to) {
            self.bind(name, Variable { field: field.clone(), ..Variable::default() }, context);
        }
    }

    pub(super) fn bind(&mut self, name: &str, variable: Variable, context: &mut Context) {
        self.shadows_view |= name == "view";
        context.variables.insert(name.into(), variable);
    }
}

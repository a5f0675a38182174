//! What is known at one point of a template.

use std::{collections::HashMap, rc::Rc};

use askama_parser::Expr;

use super::{
    files::{File, Position},
    syntax::{Expression, bare},
};

#[derive(Clone)]
pub(super) struct Context {
    pub(super) file: Rc<File>,
    /// The files that included or called this one, outermost first. Their macros can be called too.
    pub(super) outer_files: Vec<Rc<File>>,
    /// The template being rendered and the templates that it extends. Blocks are looked up in this order.
    pub(super) lineage: Vec<Rc<File>>,
    /// The name of the enclosing block, and the number of definitions that override the current one.
    pub(super) block: Option<(String, usize)>,
    pub(super) variables: HashMap<String, Variable>,
    /// Whether this point is in a branch or a loop, so that a render may skip it.
    pub(super) in_branch: bool,
    pub(super) checks: Checks,
}

/// Which needs can be checked at a point of a template.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Checks {
    /// No needs. The template has tested whether something exists, and may rely on the result.
    None,
    /// Only needs that name no type. Askama may drop this code before compiling, so its types need not
    /// exist.
    WithoutTypes,
    All,
}

#[derive(Clone, Default)]
pub(super) struct Variable {
    pub(super) text: Option<Text>,
    /// The field of the template's struct from which the variable's value comes.
    pub(super) field: Option<String>,
    /// If the variable holds the view's `Urls`: the names passed to `within` so far.
    pub(super) urls: Option<Vec<String>>,
    /// Whether the variable holds the result of a call whose failure the template handles.
    pub(super) is_guard: bool,
}

/// A string literal.
#[derive(Clone)]
pub(super) struct Text {
    pub(super) value: String,
    pub(super) at: Position,
}

impl Context {
    pub(super) fn new(file: Rc<File>, lineage: Vec<Rc<File>>) -> Self {
        let (outer_files, block, variables, in_branch) = Default::default();
        Self { file, outer_files, lineage, block, variables, in_branch, checks: Checks::All }
    }

    /// The context inside a branch. The known texts of variables are forgotten, because the condition may
    /// exclude them, as in `{% if to != "" %}`.
    pub(super) fn branch(&self) -> Self {
        let mut inside = Self { in_branch: true, ..self.clone() };
        inside.variables.values_mut().for_each(|variable| variable.text = None);
        inside
    }

    pub(super) fn limited_to(self, checks: Checks) -> Self {
        Self { checks: self.checks.min(checks), ..self }
    }

    /// The text of a literal, or of a variable that was given one.
    pub(super) fn text(&self, expression: &Expression<'_>) -> Option<Text> {
        let expression = bare(expression);
        match &***expression {
            Expr::StrLit(literal) if literal.prefix.is_none() => {
                let literal = syn::parse_str::<syn::LitStr>(&format!("\"{}\"", literal.content));
                Some(Text {
                    value: literal.ok()?.value(),
                    at: self.file.position(expression.span()),
                })
            }
            Expr::Var(name) => self.variables.get(*name)?.text.clone(),
            _ => None,
        }
    }

    /// The field of the template's struct that `name` refers to, directly or through a variable.
    pub(super) fn field(&self, name: &str) -> Option<String> {
        self.variables.get(name).map_or(Some(name.into()), |variable| variable.field.clone())
    }
}

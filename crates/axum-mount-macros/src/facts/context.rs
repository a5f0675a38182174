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
    /// The files that led here, outermost first, whose macros can be called too.
    pub(super) outer_files: Vec<Rc<File>>,
    /// The template whose blocks count, and each that it extends.
    pub(super) lineage: Vec<Rc<File>>,
    /// The block around this point, and how many of its definitions override this one.
    pub(super) block: Option<(String, usize)>,
    pub(super) variables: HashMap<String, Variable>,
    /// Whether a render may pass this point by.
    pub(super) in_branch: bool,
    pub(super) checks: Checks,
}

/// How much of what is said at some point can be checked.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Checks {
    /// The template has asked whether something is there, and may rely on the answer.
    None,
    /// Askama may drop this code uncompiled, so the types that it names need not exist.
    WithoutTypes,
    All,
}

#[derive(Clone, Default)]
pub(super) struct Variable {
    pub(super) text: Option<Text>,
    /// The field of the template's value that it is a part of.
    pub(super) field: Option<String>,
    /// If it is the view's `Urls`, the names that it has been given with `within`.
    pub(super) urls: Option<Vec<String>>,
    /// Whether it tells if some call succeeded.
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

    /// The context inside a branch. Its test may rule out the text that a variable holds, as in
    /// `{% if to != "" %}`, so that is forgotten.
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

    /// The field that a name stands for, or for a part of.
    pub(super) fn field(&self, name: &str) -> Option<String> {
        self.variables.get(name).map_or(Some(name.into()), |variable| variable.field.clone())
    }
}

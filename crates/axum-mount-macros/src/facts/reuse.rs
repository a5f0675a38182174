//! Following a template into other files, blocks and macros.
//!
//! A macro is walked where it is called, and a block that is overridden only through `super()`.

use std::{collections::HashMap, rc::Rc};

use askama_parser::{
    Expr, Node, WithSpan,
    node::{BlockDef, Macro},
};

use super::{
    context::Context,
    files::File,
    syntax::{Expression, find_block},
    walk::Walk,
};

impl Walk<'_> {
    /// `file`, followed by the templates that it extends, nearest first.
    pub(super) fn lineage(&self, file: Rc<File>) -> Vec<Rc<File>> {
        let mut lineage = vec![file];
        while let Some(child) = lineage.last()
            && let Some(parent) = child.nodes().iter().find_map(|node| match &**node {
                Node::Extends(extends) => self.files.open(extends.path, Some(child)),
                _ => None,
            })
            && lineage.iter().all(|file| file.path != parent.path)
        {
            lineage.push(parent);
        }
        lineage
    }

    pub(super) fn whole_file(&mut self, context: Context) {
        let Some(root) = context.lineage.last().cloned() else { return };
        self.enter(root.clone(), String::new(), root.nodes(), context);
    }

    fn enter(
        &mut self,
        file: Rc<File>,
        name: String,
        nodes: &[Box<Node<'_>>],
        mut context: Context,
    ) {
        let entry = (file.path.clone(), name);
        if !self.entered.contains(&entry) {
            self.entered.push(entry);
            context.outer_files.push(std::mem::replace(&mut context.file, file));
            self.nodes(nodes, context);
            self.entered.pop();
        }
    }

    /// Walks a block. `level` is the number of the block's definitions that `super()` calls have skipped.
    pub(super) fn block(&mut self, name: &str, level: usize, context: &Context) {
        let definitions =
            context.lineage.iter().filter_map(|file| Some((file, find_block(file.nodes(), name)?)));
        if let Some((file, BlockDef { nodes, .. })) = { definitions }.nth(level) {
            let inside = Context { block: Some((name.into(), level)), ..context.clone() };
            self.enter(file.clone(), format!("block {name}"), nodes, inside);
        }
    }

    /// Walks the macro `name` with its arguments. Returns the macro's file, or `None` if there is no such
    /// macro.
    pub(super) fn call(
        &mut self,
        scope: Option<&str>,
        name: &str,
        arguments: &[Expression<'_>],
        context: &Context,
    ) -> Option<Rc<File>> {
        let mut visible = context.outer_files.iter().chain([&context.file]).rev();
        let file = match scope {
            None => visible.find(|file| find_macro(file, name).is_some())?.clone(),
            Some(scope) => visible.find_map(|file| {
                file.nodes().iter().rev().find_map(|node| match &**node {
                    Node::Import(it) if it.scope == scope => self.files.open(it.path, Some(file)),
                    _ => None,
                })
            })?,
        };
        let definition = find_macro(&file, name)?;
        let mut given = HashMap::new();
        for (argument, parameter) in arguments.iter().zip(&definition.args) {
            let (name, value) = match &***argument {
                Expr::NamedArgument(name, value) => (**name, value),
                _ => (*parameter.name, argument),
            };
            given.insert(name, self.evaluate(value, context));
        }
        let mut inside = context.clone();
        for parameter in &definition.args {
            let variable = given.remove(*parameter.name).or_else(|| {
                let there = Context { file: file.clone(), ..inside.clone() };
                Some(self.evaluate(parameter.default.as_ref()?, &there))
            });
            self.bind(&parameter.name, variable.unwrap_or_default(), &mut inside);
        }
        self.enter(file.clone(), format!("macro {name}"), &definition.nodes, inside);
        Some(file)
    }
}

fn find_macro<'a>(file: &'a File, name: &str) -> Option<&'a WithSpan<Macro<'a>>> {
    file.nodes().iter().rev().find_map(|node| match &**node {
        Node::Macro(definition) if *definition.name == name => Some(definition),
        _ => None,
    })
}

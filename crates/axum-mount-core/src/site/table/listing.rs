//! The route table as aligned columns, and the scopes as an indented tree.

use std::fmt;

use super::{RouteInfo, RouteTable, ScopeInfo};

impl fmt::Display for RouteTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let head = ["METHOD", "PATH", "NAME", "EXTENSION", "DECLARED AT", "FILTERS", "LAYERS"]
            .map(String::from);
        let rows = Vec::from_iter([head].into_iter().chain(self.iter().map(RouteInfo::cells)));
        let widths: [_; 6] = std::array::from_fn(|at| {
            rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0)
        });
        for [cells @ .., last] in &rows {
            cells.iter().zip(widths).try_for_each(|(cell, width)| write!(f, "{cell:width$}  "))?;
            writeln!(f, "{last}")?;
        }
        Ok(())
    }
}

impl RouteInfo {
    fn cells(&self) -> [String; 7] {
        let or_dash = |text: String| if text.is_empty() { "-".into() } else { text };
        let mut path = format!("{}{}", self.host.as_deref().unwrap_or(""), self.path);
        let unspoken =
            self.version.iter().filter(|version| self.path.split('/').all(|part| part != *version));
        path.extend(unspoken.map(|version| format!(" ({version})")));
        let skipped = self.skipped.iter().map(|name| format!("(skips {name})"));
        [
            self.method.clone(),
            path,
            self.name.clone().unwrap_or_default(),
            self.extension.clone().unwrap_or_default(),
            self.location.clone(),
            Vec::from_iter(self.filters.iter().cloned().chain(skipped)).join(", "),
            self.layers.join(", "),
        ]
        .map(or_dash)
    }
}

impl fmt::Display for ScopeInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}

impl ScopeInfo {
    fn write(&self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        write!(f, "{:indent$}{}", "", self.prefix)?;
        self.name.iter().try_for_each(|name| write!(f, " as {name}"))?;
        if !self.extensions.is_empty() {
            write!(f, ": {}", self.extensions.join(", "))?;
        }
        writeln!(f)?;
        self.children.iter().try_for_each(|child| child.write(f, indent + 2))
    }
}

//! The content of a source (a file or a set of variables), as a flat list of keys and values.

use std::sync::Arc;

use ::config::{Value, ValueKind};

/// One value, or the start of a list or a table, whose members follow it.
#[derive(Clone)]
pub(super) struct Entry {
    /// The source's name in messages, such as `app.toml` or `the variable APP_PORT`.
    pub(super) origin: Arc<str>,
    /// The path of keys from the top of the source. List items have keys like `[0]`.
    pub(super) keys: Vec<String>,
    pub(super) shape: Shape,
    pub(super) variable: Option<Arc<Variable>>,
}

#[derive(Clone)]
pub(super) enum Shape {
    Scalar(Value),
    List,
    Table,
}

pub(super) struct Variable {
    /// The prefix with its trailing underscore, such as `APP_`.
    pub(super) prefix: String,
    /// How many keys come from the variable's name. These keys have lost their case and punctuation.
    pub(super) depth: usize,
    pub(super) text: String,
}

impl Entry {
    /// Adds the entries for `value`, which stands at `keys`.
    pub(super) fn push_all(
        entries: &mut Vec<Self>,
        (origin, variable): (&Arc<str>, Option<&Arc<Variable>>),
        keys: &[String],
        value: Value,
    ) {
        let (shape, members) = match value.kind {
            ValueKind::Array(items) => {
                (Shape::List, (0..).map(|index| format!("[{index}]")).zip(items).collect())
            }
            ValueKind::Table(table) => {
                let mut members = Vec::from_iter(table);
                members.sort_by(|(a, _), (b, _)| a.cmp(b));
                (Shape::Table, members)
            }
            _ => (Shape::Scalar(value), Vec::new()),
        };
        let (own_origin, own_variable) = (origin.clone(), variable.cloned());
        entries.push(Self { origin: own_origin, keys: keys.into(), shape, variable: own_variable });
        for (key, value) in members {
            Self::push_all(entries, (origin, variable), &[keys, &[key]].concat(), value);
        }
    }

    /// The variable's text. `None` for a file's entry, and for a member of a list or table in a
    /// variable.
    pub(super) fn text(&self) -> Option<&str> {
        let variable = self.variable.as_ref()?;
        (variable.depth == self.keys.len()).then_some(&variable.text)
    }

    /// A help message, if this looks like a variable that Kubernetes sets for each service.
    pub(super) fn help_with_kubernetes(&self) -> Option<String> {
        let (text, name) = (self.text()?, self.keys.last()?);
        let is_link =
            name.contains("port") && ["tcp://", "udp://"].iter().any(|it| text.starts_with(it));
        let is_part = ["service_host", "service_port"].iter().any(|it| name.contains(it))
            || (name.contains("port_") && ["_tcp_", "_udp_"].iter().any(|it| name.contains(it)));
        (is_link || is_part).then(|| {
            "Kubernetes sets such service variables for a service that has the prefix's name; \
             set `enableServiceLinks: false` on the pod, or choose another prefix"
                .into()
        })
    }

    /// Whether the key at `depth` comes from a variable's name.
    pub(super) fn is_loose(&self, depth: usize) -> bool {
        self.variable.as_ref().is_some_and(|variable| depth < variable.depth)
    }

    /// Whether the key at `depth` names a table.
    pub(super) fn has_table_at(&self, depth: usize) -> bool {
        match self.keys.get(depth + 1) {
            Some(next) => !is_index(next),
            None => depth < self.keys.len() && matches!(self.shape, Shape::Table),
        }
    }

    /// Identifies the value, whichever `Config` has read it and under whichever prefix.
    pub(super) fn id(&self) -> Id {
        let start = self.variable.as_ref().map_or(0, |variable| variable.depth);
        (self.origin.clone(), self.keys[start..].into())
    }
}

pub(super) type Id = (Arc<str>, Vec<String>);

pub(super) fn is_index(key: &str) -> bool {
    key.starts_with('[') && index(key).is_some()
}

/// Parses a list index: `[2]`, or the `2` in a variable's name.
pub(super) fn index(key: &str) -> Option<usize> {
    key.trim_matches(['[', ']']).parse().ok()
}

/// Joins keys for a message, as in `db.hosts[0]`.
pub(super) fn dotted(keys: &[String]) -> String {
    keys.iter().fold(String::new(), |path, key| match path.is_empty() || is_index(key) {
        true => path + key,
        false => path + "." + key,
    })
}

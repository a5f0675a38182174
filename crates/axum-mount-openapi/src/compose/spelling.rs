//! Merged documents may use different capture names for the same path, which OpenAPI forbids. So a
//! document uses the names from the first operation on that path. Clients are not affected, because
//! requests do not contain capture names.

use std::collections::HashMap;

use serde_json::Value;

use crate::catalog::template;

/// The first path of each shape.
#[derive(Default)]
pub(super) struct Spellings<'p>(HashMap<Vec<String>, &'p str>);

impl<'p> Spellings<'p> {
    /// Returns the document's spelling of `path`, and renames the operation's parameters to match.
    pub(super) fn respell(&mut self, path: &'p str, operation: &mut Value) -> &'p str {
        let spelling = *self.0.entry(template::shape(path).collect()).or_insert(path);
        // The catalog has put the path parameters first, in the order of the captures.
        let parameters = operation.get_mut("parameters").and_then(Value::as_array_mut);
        for (parameter, name) in parameters.into_iter().flatten().zip(template::captures(spelling))
        {
            parameter["name"] = name.into();
        }
        spelling
    }
}

//! Merged documents may each name a path's captures in their own way, which OpenAPI forbids. A
//! document spells the path as its first operation does. The names never travel in a request.

use std::collections::HashMap;

use serde_json::Value;

use crate::catalog::template;

/// The first path of each shape.
#[derive(Default)]
pub(super) struct Spellings<'p>(HashMap<Vec<String>, &'p str>);

impl<'p> Spellings<'p> {
    /// The document's spelling of `path`, after which the operation's parameters are renamed.
    pub(super) fn respell(&mut self, path: &'p str, operation: &mut Value) -> &'p str {
        let spelling = *self.0.entry(template::shape(path).collect()).or_insert(path);
        // The catalog has put one for each capture first, in order.
        let parameters = operation.get_mut("parameters").and_then(Value::as_array_mut);
        for (parameter, name) in parameters.into_iter().flatten().zip(template::captures(spelling))
        {
            parameter["name"] = name.into();
        }
        spelling
    }
}

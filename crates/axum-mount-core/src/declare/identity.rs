//! Deciding whether two modules are the same module.

use std::{
    any::{Any, TypeId, type_name},
    sync::Arc,
};

use crate::base::DeclarationId;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Identity {
    pub(crate) type_id: TypeId,
    pub(crate) name: Arc<str>,
    function: Option<Function>,
}

/// Identifies a function whose type does not: a function pointer or a boxed closure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Function {
    Pointer(usize),
    /// A boxed closure is equal to no other.
    Boxed(DeclarationId),
}

impl Identity {
    /// `Builder` is the `App` type that the module takes, if the module is a function.
    pub(super) fn of<E: 'static, Builder: 'static>(extension: &E, name: &str) -> Self {
        let pointer = (extension as &dyn Any).downcast_ref::<fn(&mut Builder)>();
        let function = match pointer {
            Some(&pointer) => Some(Function::Pointer(pointer as usize)),
            None => is_erased(type_name::<E>()).then(|| Function::Boxed(DeclarationId::new())),
        };
        let name = if function.is_some() { "a function" } else { name };
        Self { type_id: TypeId::of::<E>(), name: name.into(), function }
    }

    /// Whether the module holds no data, so that two instances cannot be configured differently.
    pub(super) fn has_no_data(&self) -> bool {
        matches!(self.function, Some(Function::Pointer(_)))
    }
}

fn is_erased(name: &str) -> bool {
    let pointee = name.trim_start_matches("alloc::boxed::Box<").trim_start_matches('&');
    ["dyn ", "fn(", "for<"]
        .iter()
        .any(|start| pointee.trim_start_matches("mut ").starts_with(start))
}

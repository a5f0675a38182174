//! What many tests share.

mod answer;
mod compare;
mod logs;
mod module;

pub(crate) use answer::{Answer, answer, lines};
pub(crate) use compare::compare;
pub(crate) use logs::logged;
pub(crate) use module::{Frame, LayersOn, Module, PREFIX, at};

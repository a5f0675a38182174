//! Asking Axum whether routes fit together.
//!
//! A router does not list its routes, and Axum reports a clash only by panicking. So the way to ask
//! is to try, on a copy. Such a panic is an answer and no fault, so the panic hook is not told of it.

use std::{
    cell::Cell,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

use crate::base::Error;

/// Under `panic = "abort"` a clash ends the process.
pub(super) const CAN_FAIL: bool = cfg!(panic = "unwind");

thread_local!(static IS_ATTEMPTING: Cell<bool> = const { Cell::new(false) });

/// The error holds what Axum said.
pub(super) fn attempt<T>(combine: impl FnOnce() -> T) -> Result<T, Error> {
    static HOOK: Once = Once::new();
    if CAN_FAIL && !std::thread::panicking() {
        HOOK.call_once(|| {
            let hosts = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if !IS_ATTEMPTING.try_with(Cell::get).unwrap_or(false) {
                    hosts(info);
                }
            }));
        });
    }
    let outer = IS_ATTEMPTING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(combine));
    IS_ATTEMPTING.set(outer);
    outcome.map_err(|payload| Error::from_panic(&*payload))
}

//! Auto traits that users may rely on, and that a new private field would silently take away.

use std::panic::{RefUnwindSafe, UnwindSafe};

use axum_mount::{Assets, NextService, Problem, RouteInfo, RouteTable, ScopeInfo};

fn has_every_auto_trait<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}

#[test]
fn types_that_hold_users_code_can_cross_catch_unwind() {
    has_every_auto_trait::<Assets>();
    has_every_auto_trait::<NextService>();
    has_every_auto_trait::<(Problem, RouteInfo, RouteTable, ScopeInfo)>();
}

//! Running one scenario on plain Axum, and on every way of mounting the same module.

use std::{fmt::Debug, iter::repeat, time::Duration};

use axum::Router;
use tokio::time::timeout;

use super::module::{LayersOn, Module, RoutesAs};

/// Only there so that a request that hangs is reported as a difference.
const PATIENCE: Duration = Duration::from_secs(20);

/// Fails with each way whose outcome is not Axum's. Returns Axum's for the first address and place,
/// so that the test can show that the scenario did what it was meant to.
pub(crate) async fn compare<T: Debug + PartialEq>(
    module: impl Fn() -> Module,
    scenario: impl AsyncFn(Router) -> T,
) -> T {
    let mut outcomes = Vec::new();
    let mut differences = Vec::new();
    let (addresses, places) = (module().addresses, module().places());
    for (&address, &place) in addresses.iter().flat_map(|address| repeat(address).zip(places)) {
        let expected = scenario(module().on_axum(address, place)).await;
        let ways: &[_] = match place {
            LayersOn::Router => &[RoutesAs::Router],
            _ => &[RoutesAs::Handlers, RoutesAs::MethodRouters, RoutesAs::Router],
        };
        for &routes in ways {
            for (name, rest) in module().scopes {
                let ours = module().on_us(address, place, routes, rest);
                let actual = timeout(PATIENCE, scenario(ours)).await;
                if actual.as_ref() != Ok(&expected) {
                    differences.push(format!(
                        "{address:?}, routes as {routes:?}, layers on the {place:?}, a scope with \
                         {name}:\n  Axum: Ok({expected:?})\n  ours: {actual:?}"
                    ));
                }
            }
        }
        outcomes.push(expected);
    }
    assert!(differences.is_empty(), "unlike plain Axum:\n{}", differences.join("\n"));
    outcomes.swap_remove(0)
}

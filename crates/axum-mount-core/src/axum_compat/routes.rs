//! Taking the routes out of a router, so that they can be called with no second match.
//!
//! A copy of the router gets a layer that answers with the route inside it, and is asked once for
//! each method of each path. None of the user's handlers or middleware runs for that.

use std::{convert::Infallible, future::ready};

use axum::{
    Router, body::Body, extract::Request, http::Method, response::Response, routing::Route,
};
use futures_util::FutureExt;
use tower::{Service, layer::layer_fn, service_fn};

use super::{Listing, probe::filled};

#[derive(Clone, Copy)]
pub(crate) enum RouterPart {
    /// By its index in the router's [`Listing`].
    Path(usize),
    Fallback,
}

/// The routes of a router that has its state. They share their middleware with the router.
#[derive(Default)]
pub(crate) struct Routes {
    by_path: Vec<PathRoutes>,
    fallback: Option<Route>,
}

#[derive(Default)]
struct PathRoutes {
    by_method: Vec<(Method, Route)>,
    /// A 405 is not among these, since only the router can add its `Allow` header.
    any_method: Option<Route>,
}

impl Routes {
    pub(crate) fn of(router: &Router, listing: &Listing) -> Self {
        let mut copy = router.clone().layer(layer_fn(|route: Route| {
            service_fn(move |_: Request| {
                let mut response = Response::new(Body::empty());
                response.extensions_mut().insert(route.clone());
                ready(Ok::<_, Infallible>(response))
            })
        }));
        let mut fetch = |method: &str, path: &str| {
            let request = Request::builder().method(method).uri(path).body(Body::empty()).ok()?;
            let Ok(mut response) = copy.call(request).now_or_never()?;
            response.extensions_mut().remove::<Route>()
        };
        let by_path = Vec::from_iter(listing.paths.iter().enumerate().map(|(index, path)| {
            let sample = filled(&path.text);
            if listing.find(&sample) != Some(index) || sample.contains(['?', '#']) {
                return PathRoutes::default();
            }
            let by_method = (path.methods.iter())
                .filter_map(|method| Some((method.clone(), fetch(method.as_str(), &sample)?)))
                .collect();
            let any_method = path.takes_any_method().then(|| fetch("OTHER", &sample)).flatten();
            PathRoutes { by_method, any_method }
        }));
        // Every route starts with a slash, so none takes this path.
        Self { by_path, fallback: fetch("GET", "*") }
    }

    #[inline]
    pub(crate) fn get(&self, part: RouterPart, method: &Method) -> Option<&Route> {
        let RouterPart::Path(index) = part else { return self.fallback.as_ref() };
        let path = self.by_path.get(index)?;
        let find = |wanted: &Method| path.by_method.iter().find(|(method, _)| method == wanted);
        let found = find(method).or_else(|| find(&Method::GET).filter(|_| method == Method::HEAD));
        found.map(|(_, route)| route).or(path.any_method.as_ref())
    }
}

//! What the service for static files asks about a request.

use crate::{base::pattern::strip, request::Context, site::spellings};

impl Context {
    /// Whether the file `name` is below a path that has other guards, and so must not be served
    /// here.
    pub fn is_file_guarded(&self, name: &str) -> bool {
        let routing = self.routing();
        let Some(rest) = strip(&routing.scope().prefix.segments, routing.path()) else {
            return true;
        };
        // An outer application may guard a part of the folder too.
        routing.and_outer().any(|app| {
            app.path().strip_suffix(rest).is_some_and(|prefix| {
                app.site().is_file_guarded(app.plan().scope, prefix, name, Some(app.entry))
            })
        })
    }

    /// The URL of the file's own route, if the request came through the router's fallback instead.
    /// The outer router's `route_layer` covers only the route.
    pub fn url_of_missed_route(&self, name: &str) -> Option<String> {
        let (routing, site) = (self.routing(), self.routing().site());
        if site.has_path(routing.entry) {
            return None;
        }
        let path = format!("/{}", spellings(name).first()?);
        let url = [routing.base_path(), routing.host_prefix(), &path].concat();
        let is_missed = site.root_file_paths.contains(&path)
            && url != [routing.base_path(), routing.original_uri().path()].concat();
        is_missed.then(|| self.with_query(url))
    }

    /// The request's public URL with a trailing slash added to its path. `None` if the path has one
    /// already, or if the new path would not reach this scope.
    pub fn url_with_slash(&self) -> Option<String> {
        let routing = self.routing();
        let path = routing.public_path();
        let is_routed = routing.uri.path() != "/" || self.prefix_takes_slash();
        (is_routed && !path.ends_with('/')).then(|| self.with_query(path + "/"))
    }

    fn with_query(&self, mut url: String) -> String {
        url.extend(self.routing().original_uri().query().into_iter().flat_map(|it| ["?", it]));
        url
    }
}

//! An API the size of a large public one: 1,234 operations in 46 extensions whose paths interleave.

use std::collections::BTreeSet;

use axum::http::Method;
use axum_mount::{Link, prelude::*, testing::Client};

use crate::support::assert_has;

#[derive(Clone)]
struct Operation {
    method: Method,
    path: String,
    name: String,
}

struct Group(String, Vec<Operation>);

impl Extension for Group {
    fn register(self, app: &mut App) {
        for Operation { method, path, name } in self.1 {
            app.on([method], &path, name.clone()).name(&name);
        }
    }

    fn name(&self) -> &str {
        &self.0
    }
}

fn operations() -> Vec<Operation> {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut unique = BTreeSet::new();
    while unique.len() < 1234 {
        let mut path = rng
            .choice(["/repos/{owner}/{repo}", "/orgs/{org}", "/users/{user}", "/user", ""])
            .unwrap()
            .to_owned();
        for depth in 0..rng.usize(1..4) {
            path += &format!("/word{}", rng.u8(..12));
            if rng.bool() {
                path += &format!("/{{id{depth}}}");
            }
        }
        unique
            .insert((path, rng.choice(["GET", "GET", "POST", "PUT", "PATCH", "DELETE"]).unwrap()));
    }
    let operation = |(n, (path, method)): (usize, (_, &str))| Operation {
        method: method.parse().unwrap(),
        path,
        name: format!("op{n}"),
    };
    unique.into_iter().enumerate().map(operation).collect()
}

fn api(operations: &[Operation]) -> App {
    let mut app = App::new();
    app.group("/api/v3", |api| {
        for group in 0..46 {
            api.register(Group(
                format!("group{group}"),
                operations.iter().skip(group).step_by(46).cloned().collect(),
            ));
        }
    });
    app
}

#[test]
fn one_error_names_exactly_the_mistakes_among_them() {
    let mut operations = operations();
    let paths = [
        "/orgs/{org}/a/{id}",
        "/orgs/{org}/a/{digest}",
        "/user/a/{id}",
        "/user/a/{digest}",
        "/compare/{base}...{head}",
    ];
    for (operation, path) in operations.iter_mut().zip(paths) {
        operation.path = path.into();
    }
    let error = api(&operations).build().unwrap_err();
    assert_eq!(error.problems().len(), 3, "{error}");
    paths.iter().for_each(|path| assert_has(&error.to_string(), path));
}

#[tokio::test]
async fn every_name_builds_a_url_that_reaches_its_own_route() {
    let operations = operations();
    let resolved = api(&operations).resolve().unwrap();
    let (urls, client) = (resolved.urls(), Client::new(resolved.into_router()));
    for Operation { method, path, name } in operations {
        let captures =
            path.split('/').filter_map(|segment| segment.strip_prefix('{')?.strip_suffix('}'));
        let link =
            captures.fold(name.query(()), |link: Link, capture| link.param(capture, "a b/é"));
        assert_eq!(client.request(method, &urls.url(link).unwrap()).await.text(), name);
    }
}

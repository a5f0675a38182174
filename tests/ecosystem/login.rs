//! axum-login.

use std::convert::Infallible;

use axum::{
    Router,
    http::StatusCode,
    response::IntoResponse,
    routing::{get, post},
};
use axum_login::{
    AuthManagerLayer, AuthManagerLayerBuilder, AuthUser, AuthnBackend, login_required,
};
use axum_mount::{prelude::*, testing::Client};
use tower_sessions::{MemoryStore, SessionManagerLayer};

use crate::support::{Module, PREFIX, answer, at, compare, lines};

#[derive(Clone, Debug)]
struct User(String);

impl AuthUser for User {
    type Id = String;

    fn id(&self) -> String {
        self.0.clone()
    }

    fn session_auth_hash(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

/// Knows one user, `admin`.
#[derive(Clone)]
struct Users;

impl AuthnBackend for Users {
    type User = User;
    type Credentials = String;
    type Error = Infallible;

    async fn authenticate(&self, name: String) -> Result<Option<User>, Infallible> {
        self.get_user(&name).await
    }

    async fn get_user(&self, name: &String) -> Result<Option<User>, Infallible> {
        Ok((name == "admin").then(|| User(name.clone())))
    }
}

type Auth = axum_login::AuthSession<Users>;

fn auth_layer() -> AuthManagerLayer<Users, MemoryStore> {
    AuthManagerLayerBuilder::new(Users, SessionManagerLayer::new(MemoryStore::default())).build()
}

async fn log_in(auth: Auth, name: String) -> Result<(), (StatusCode, &'static str)> {
    let user = auth.authenticate(name).await.unwrap();
    auth.login(&user.ok_or((StatusCode::UNAUTHORIZED, "unknown"))?).await.unwrap();
    Ok(())
}

async fn me(auth: Auth) -> String {
    auth.user().await.map_or("a stranger".into(), |user| user.0)
}

#[tokio::test]
async fn a_user_logs_in_and_out() {
    let module = || {
        Module::new()
            .post("/login", log_in)
            .post("/logout", async |auth: Auth| _ = auth.logout().await.unwrap())
            .get("/me", me)
            .layer(auth_layer())
    };
    let answers = compare(module, async |router| {
        let client = Client::new(router);
        [
            answer(client.post(&at("/login")).body("guest")).await,
            answer(client.post(&at("/login")).body("admin")).await,
            answer(client.get(&at("/me"))).await,
            answer(client.post(&at("/logout"))).await,
            answer(client.get(&at("/me"))).await,
        ]
    })
    .await;
    assert_eq!(lines(&answers), ["401 unknown", "200", "200 admin", "200", "200 a stranger"]);
}

#[tokio::test]
async fn login_required_sends_a_stranger_away_with_the_whole_path_to_return_to() {
    let module = || {
        let required = login_required!(Users, login_url = "/login");
        Module::new().get("/me", me).layer(auth_layer()).layer(required)
    };
    let answer =
        compare(module, async |router| answer(Client::new(router).get(&at("/me?tab=2"))).await)
            .await;
    assert_eq!(answer.status, 307);
    assert_eq!(answer.header("location"), Some("/login?next=%2Fteams%2Facme%2Fapp%2Fme%3Ftab%3D2"));
}

#[tokio::test]
async fn a_mounted_routers_route_layer_guards_only_the_routes_before_it() {
    let router = Router::new().route("/me", get(me)).route_layer(login_required!(Users));
    let router = router.route("/login", post(log_in));
    let visit = async |router| {
        let client = Client::new(router);
        assert_eq!(answer(client.get(&at("/nope"))).await.line(), "404");
        [
            answer(client.get(&at("/me"))).await,
            answer(client.post(&at("/me"))).await,
            answer(client.post(&at("/login")).body("admin")).await,
            answer(client.get(&at("/me"))).await,
        ]
    };
    let expected = visit(Router::new().nest(PREFIX, router.clone().layer(auth_layer()))).await;
    assert_eq!(lines(&expected), ["401 Unauthorized", "401 Unauthorized", "200", "200 admin"]);

    let mut app = App::new();
    app.mount(PREFIX, router).layer(auth_layer());
    assert_eq!(visit(app.build().unwrap()).await, expected);
}

#[tokio::test]
async fn the_two_layers_in_axums_order_are_a_500_as_ours_wrap_in_declared_order() {
    let plain =
        Router::new().route("/me", get(me)).layer(login_required!(Users)).layer(auth_layer());
    let plain = Client::new(Router::new().nest(PREFIX, plain));
    assert_eq!(plain.get(&at("/me")).await.status(), 401);

    let mut app = App::new();
    app.group(PREFIX, |app| _ = app.get("/me", me))
        .layer(login_required!(Users))
        .layer(auth_layer());
    assert_eq!(Client::new(app.build().unwrap()).get(&at("/me")).await.status(), 500);
}

#[tokio::test]
async fn a_filter_follows_the_mount_and_the_base_path_where_login_required_does_not() {
    async fn require_login(auth: Auth, urls: Urls) -> Result<(), impl IntoResponse> {
        let to_login = || urls.redirect("login".query([("next", urls.current())]));
        auth.user().await.map(drop).ok_or_else(to_login)
    }

    let mut app = App::new();
    app.base_path("/sub").layer(auth_layer()).group(PREFIX, |app| {
        app.post("/login", log_in).name("login");
        app.get("/filter", me).before(require_login);
        app.get("/macro", me).layer(login_required!(Users, login_url = "/login"));
    });
    let client = Client::new(app.build().unwrap());

    assert_eq!(
        client.get(&at("/macro")).await.header("location"),
        Some("/login?next=%2Fteams%2Facme%2Fapp%2Fmacro")
    );
    assert_eq!(
        client.get(&at("/filter")).await.header("location"),
        Some("/sub/teams/acme/app/login?next=%2Fsub%2Fteams%2Facme%2Fapp%2Ffilter")
    );
    client.post(&at("/login")).body("admin").await;
    for path in ["/filter", "/macro"] {
        assert_eq!(client.get(&at(path)).await.text(), "admin");
    }
}

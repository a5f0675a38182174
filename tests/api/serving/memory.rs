use std::{
    convert::Infallible,
    future::pending,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use axum::{
    body::{Body, Bytes},
    http::request::Parts,
};
use axum_mount::{Flash, prelude::*, testing::Client};
use futures_util::{FutureExt, StreamExt, stream};

use crate::support::{answer, assert_gets, serve};

#[tokio::test]
async fn nothing_outlives_the_response_whatever_a_request_helper_returns() {
    #[expect(dead_code, reason = "it only holds")]
    struct Holds<T>(T, Arc<()>);
    fn helper<T>(app: &mut App<Arc<()>>, path: &str)
    where
        T: axum::extract::FromRequestParts<Arc<()>> + Send + Sync + 'static,
    {
        app.request_helper(async |held: T, state: axum::extract::State<Arc<()>>| {
            Ok::<_, Error>(Holds(held, state.0))
        });
        app.get(path, async |_: Current<Holds<T>>| "done");
        app.get(&format!("{path}/slow"), async |_: Current<Holds<T>>| pending::<()>().await);
    }
    let mut app = App::new();
    app.flash([0; 32]);
    helper::<Urls>(&mut app, "/urls");
    helper::<Flash>(&mut app, "/flash");
    helper::<Parts>(&mut app, "/parts");
    let state = Arc::new(());
    let client = Client::new(app.build().unwrap().with_state(state.clone()));

    let before = Arc::strong_count(&state);
    for path in ["/urls", "/flash", "/parts"] {
        assert_gets(&client, &[(path, "200 done")]).await;
        // The visitor hangs up.
        assert!(client.get(&format!("{path}/slow")).into_future().now_or_never().is_none());
        assert_eq!(Arc::strong_count(&state), before, "{path}");
    }
    drop(client);
    assert_eq!(Arc::strong_count(&state), 1);
}

#[tokio::test]
async fn the_search_for_a_method_holds_on_to_none_of_the_connections_buffers() {
    struct Buffer([u8; 1], Arc<AtomicUsize>);
    impl AsRef<[u8]> for Buffer {
        fn as_ref(&self) -> &[u8] {
            &self.0
        }
    }
    impl Drop for Buffer {
        fn drop(&mut self) {
            self.1.fetch_sub(1, Relaxed);
        }
    }

    let form = format!("a={}&_method=PUT", "x".repeat(2000));
    let [held, most] = [(); 2].map(|()| Arc::new(AtomicUsize::new(0)));
    let peak = most.clone();
    let frames = stream::iter(form.clone().into_bytes()).map(move |byte| {
        peak.fetch_max(held.fetch_add(1, Relaxed) + 1, Relaxed);
        Ok::<_, Infallible>(Bytes::from_owner(Buffer([byte], held.clone())))
    });
    let client = serve(|app| _ = app.method_override().put("/", async |body: String| body));
    let call = client.post("/").header("content-type", "application/x-www-form-urlencoded");
    assert_eq!(answer(call.body(Body::from_stream(frames))).await, format!("200 {form}"));
    assert_eq!(most.load(Relaxed), 1);
}

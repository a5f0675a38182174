//! Runs the showcase, or prints its routes or its OpenAPI document.

use std::{
    io::{self, Write},
    net::Ipv4Addr,
    process::ExitCode,
    time::Duration,
};

use axum::BoxError;
use axum_mount::openapi::Document;
use showcase::Options;
use tokio::{net::TcpListener, sync::oneshot};

/// How long requests that are under way may delay the exit.
const GRACE: Duration = Duration::from_secs(10);

#[tokio::main]
async fn main() -> ExitCode {
    run().await.map_or_else(
        |error| {
            eprintln!("showcase: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

async fn run() -> Result<(), BoxError> {
    let options = Options::from_env()?;
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let routes = || showcase::modules(&options).map(|modules| modules.routes());
    let listing = match &arguments[..] {
        [] => return serve(&options).await,
        [command] if command == "routes" => routes()?.to_string(),
        [command, flag] if command == "routes" && flag == "--json" => {
            serde_json::to_string_pretty(&routes()?)? + "\n"
        }
        [command] if command == "openapi" => {
            Document::of(&showcase::modules(&options)?).scope("api")?.to_json()
        }
        _ => return Err("usage: showcase [routes [--json] | openapi]".into()),
    };
    match io::stdout().write_all(listing.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

async fn serve(options: &Options) -> Result<(), BoxError> {
    tracing_subscriber::fmt().with_writer(io::stderr).init();
    let service = showcase::service(options).await?;
    let listener =
        TcpListener::bind((Ipv4Addr::LOCALHOST, options.port)).await.map_err(|error| {
            format!("cannot listen on port {}: {error}; set PORT to another", options.port)
        })?;
    let interrupted = interruption()?;
    if options.password_is_generated {
        println!("admin password: {}", options.admin_password);
    }
    println!("listening on http://{}", listener.local_addr()?);

    let (stop, stopping) = oneshot::channel::<()>();
    let server = axum::serve(listener, service.into_make_service())
        .with_graceful_shutdown(async { _ = stopping.await });
    let out_of_patience = async {
        interrupted.await;
        drop(stop);
        tokio::time::sleep(GRACE).await;
    };
    tokio::select! {
        result = server => Ok(result?),
        () = out_of_patience => Ok(()),
    }
}

/// Listens from now on, so that no signal after the address is printed can be missed.
#[cfg(unix)]
fn interruption() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn interruption() -> io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}

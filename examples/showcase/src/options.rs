//! What the environment says.

use std::{
    env::{self, VarError},
    path::PathBuf,
};

use axum::BoxError;

/// How the service is run.
#[expect(missing_debug_implementations, reason = "it holds secrets")]
pub struct Options {
    /// `PORT`
    pub port: u16,
    /// `SHOWCASE_DB`
    pub database: PathBuf,
    /// `SHOWCASE_BASE_PATH`
    pub base_path: String,
    /// `SHOWCASE_ADMIN_PASSWORD`, which is also the bearer token of the API
    pub admin_password: String,
    /// Whether that was unset, so that somebody has to be told the password.
    pub password_is_generated: bool,
    /// `SHOWCASE_SECRET`
    pub secret: String,
}

impl Options {
    /// Reads the variables. An empty one counts as unset.
    pub fn from_env() -> Result<Self, BoxError> {
        let port = variable("PORT")?.map_or(Ok(3000), |port| {
            port.parse()
                .map_err(|_| format!("PORT is {port:?}, and must be a number from 0 to 65535"))
        })?;
        let password = variable("SHOWCASE_ADMIN_PASSWORD")?;
        let base_path = variable("SHOWCASE_BASE_PATH")?.unwrap_or_default();
        Ok(Self {
            port,
            database: variable("SHOWCASE_DB")?.map_or("showcase.db".into(), PathBuf::from),
            base_path: format!("/{}", base_path.trim_matches('/')),
            password_is_generated: password.is_none(),
            admin_password: password.map_or_else(random_hex::<8>, Ok)?,
            secret: variable("SHOWCASE_SECRET")?.map_or_else(random_hex::<32>, Ok)?,
        })
    }
}

fn variable(name: &str) -> Result<Option<String>, String> {
    match env::var(name) {
        Err(VarError::NotUnicode(_)) => Err(format!("{name} is not valid UTF-8")),
        value => Ok(value.ok().filter(|value| !value.is_empty())),
    }
}

fn random_hex<const BYTES: usize>() -> Result<String, getrandom::Error> {
    let mut bytes = [0; BYTES];
    getrandom::fill(&mut bytes)?;
    Ok(bytes.iter().map(|byte| format!("{byte:02x}")).collect())
}

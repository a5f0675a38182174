//! Development, test and production.

use std::{fmt, str::FromStr};

/// The variable that names the environment.
pub const VARIABLE: &str = "APP_ENV";
/// Every environment.
pub const ALL: [Environment; 3] =
    [Environment::Development, Environment::Test, Environment::Production];

/// Where the application runs. It is a setting like any other.
///
/// Where it is not `set`, [`from_env`](Self::from_env) gives it. `in_environment` and configuration
/// files go by it, and so do the pages that explain errors and 404s in development.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Environment {
    /// `development`
    Development,
    /// `test`
    Test,
    /// `production`
    #[default]
    Production,
}

/// A name that is none of the environments'.
#[derive(Clone, Debug)]
pub struct UnknownEnvironment(String);

impl Environment {
    /// Reads `APP_ENV`. Unset or empty means production, so that forgetting it exposes nothing.
    pub fn from_env() -> Result<Self, UnknownEnvironment> {
        let name = std::env::var_os(VARIABLE).filter(|name| !name.is_empty());
        name.map_or(Ok(Self::default()), |name| name.to_string_lossy().parse())
    }

    /// The name in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Development => "development",
            Self::Test => "test",
            Self::Production => "production",
        }
    }
}

impl FromStr for Environment {
    type Err = UnknownEnvironment;

    fn from_str(name: &str) -> Result<Self, UnknownEnvironment> {
        let known = ALL.into_iter().find(|known| known.as_str().eq_ignore_ascii_case(name.trim()));
        known.ok_or_else(|| UnknownEnvironment(name.into()))
    }
}

impl fmt::Display for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Display for UnknownEnvironment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown environment {:?}, expected development, test or production", self.0)
    }
}

impl std::error::Error for UnknownEnvironment {}

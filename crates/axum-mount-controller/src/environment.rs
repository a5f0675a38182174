//! Development, test and production.

use std::{fmt, str::FromStr};

use axum_mount_core::internal::{Item, Mistake, Precedence, Rule, Unresolved};

use crate::Setting;

pub(crate) const VARIABLE: &str = "APP_ENV";

/// Where the application runs. It is a setting like any other.
///
/// Where it is not [set](crate::Configure::set), [`in_environment`](crate::Configure::in_environment)
/// and configuration files use [`from_env`](Self::from_env).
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
    pub(crate) const ALL: [Self; 3] = [Self::Development, Self::Test, Self::Production];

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

    /// Declared only by what needs an environment, as a host may use the variable for its own ends.
    pub(crate) fn fallback() -> Item {
        Item::Rule(Rule::new(Precedence::Fallback, |_, _| match Self::from_env() {
            Ok(environment) => Ok(Setting(environment.into())),
            Err(error) => Err(Unresolved::Invalid(Mistake::new(
                format!("{VARIABLE}: {error}"),
                "correct it, or unset it for production",
            ))),
        }))
    }
}

impl FromStr for Environment {
    type Err = UnknownEnvironment;

    fn from_str(name: &str) -> Result<Self, UnknownEnvironment> {
        let known =
            Self::ALL.into_iter().find(|known| known.as_str().eq_ignore_ascii_case(name.trim()));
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

//! Development, test, production, and those that an application adds.

use std::{fmt, str::FromStr};

const USUAL: [Environment; 3] = Environments::USUAL;

/// A scope value that lists the known environments: the usual three and any declared ones.
#[derive(Debug)]
pub struct Environments(pub Vec<Environment>);

impl Environments {
    /// The variable that names the environment.
    pub const VARIABLE: &str = "APP_ENV";

    /// The environments that need no declaring.
    pub const USUAL: [Environment; 3] =
        [Environment::Development, Environment::Test, Environment::Production];
}

/// Where the application runs. It is a setting like any other.
///
/// If it is not `set`, it comes from [`from_env`](Self::from_env). It selects `in_environment`
/// blocks and sections of configuration files. It also enables the development pages for errors and
/// 404s.
///
/// ```
/// use axum_mount::Environment;
///
/// assert_eq!("test".parse::<Environment>()?, Environment::Test);
/// assert_eq!(Environment::named("production"), Environment::default());
/// assert_eq!(Environment::named("staging").as_str(), "staging");
/// assert!("staging".parse::<Environment>().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    /// Any other, which [`named`](Self::named) makes.
    #[non_exhaustive]
    Other(&'static str),
}

/// The error for a name that matches no known environment.
#[derive(Clone, Debug)]
pub struct UnknownEnvironment {
    name: String,
    known: Vec<Environment>,
}

impl Environment {
    /// The environment of this name. One beyond the usual three must be
    /// [declared](crate::App::environments).
    pub const fn named(name: &'static str) -> Self {
        let mut at = 0;
        while at < USUAL.len() {
            if USUAL[at].as_str().eq_ignore_ascii_case(name) {
                return USUAL[at];
            }
            at += 1;
        }
        Self::Other(name)
    }

    /// Reads `APP_ENV`. Unset or empty means production, so that forgetting it exposes nothing.
    ///
    /// It knows the usual three only. For others there is [`from_env_among`](Self::from_env_among).
    pub fn from_env() -> Result<Self, UnknownEnvironment> {
        Self::from_env_among(&[])
    }

    /// Like [`from_env`](Self::from_env), where `APP_ENV` may also name one of `further`.
    pub fn from_env_among(further: &[Self]) -> Result<Self, UnknownEnvironment> {
        let name = std::env::var_os(Environments::VARIABLE).filter(|name| !name.is_empty());
        name.map_or(Ok(Self::default()), |name| Self::find(&name.to_string_lossy(), further))
    }

    fn find(name: &str, further: &[Self]) -> Result<Self, UnknownEnvironment> {
        let known = USUAL.iter().chain(further.iter().filter(|it| !USUAL.contains(it))).copied();
        let found = known.clone().find(|known| known.as_str().eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| UnknownEnvironment { name: name.into(), known: known.collect() })
    }

    /// The name in lower case.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Development => "development",
            Self::Test => "test",
            Self::Production => "production",
            Self::Other(name) => name,
        }
    }
}

impl FromStr for Environment {
    type Err = UnknownEnvironment;

    fn from_str(name: &str) -> Result<Self, UnknownEnvironment> {
        Self::find(name, &[])
    }
}

impl fmt::Display for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Display for UnknownEnvironment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names = Vec::from_iter(self.known.iter().map(|known| known.as_str()));
        let last = names.pop().unwrap_or_default();
        write!(f, "unknown environment {:?}, expected {} or {last}", self.name, names.join(", "))
    }
}

impl std::error::Error for UnknownEnvironment {}

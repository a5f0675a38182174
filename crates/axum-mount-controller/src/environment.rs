//! The environment as a setting.

use axum_mount_core::{
    Environment, Problem,
    internal::{Declare, Environments, Item, Key, Precedence, Resolver, Rule, Unresolved},
};

use crate::Setting;

/// The rule that reads the environment from `APP_ENV`. Only methods that need an environment declare it,
/// because other applications may use `APP_ENV` with names that this library does not know.
pub(crate) fn fallback() -> Item {
    Item::Rule(Rule::new(Precedence::Fallback, |resolver, _| {
        match Environment::from_env_among(&known(resolver)) {
            Ok(environment) => Ok(Setting(environment.into())),
            Err(error) => Err(Unresolved::Invalid(
                Problem::error(format!("{}: {error}", Environments::VARIABLE)).with_help(
                    "correct it, declare it with `App::environments`, or unset it for production",
                ),
            )),
        }
    }))
}

fn known(resolver: &mut Resolver<'_>) -> Vec<Environment> {
    resolver.get::<Environments>().map_or(Environments::USUAL.into(), |known| known.0.clone())
}

/// The environments that the scope knows. Fails if `used` is not among them.
pub(crate) fn known_with(
    resolver: &mut Resolver<'_>,
    used: Environment,
) -> Result<Vec<Environment>, Unresolved> {
    Some(known(resolver)).filter(|known| known.contains(&used)).ok_or_else(|| {
        Unresolved::Invalid(
            Problem::error(format!("the environment `{used}` is not declared"))
                .with_help("give it to `App::environments`, on that scope or on one above it"),
        )
    })
}

/// Fails the build unless the scope knows `used`. A block for a misspelt environment would never run.
#[track_caller]
pub(crate) fn require<D: Declare>(scope: D, used: Environment) -> D {
    struct Checked;
    if Environments::USUAL.contains(&used) {
        return scope;
    }
    let check = move |resolver: &mut Resolver<'_>, _: Option<&Checked>| {
        known_with(resolver, used).map(|_| Checked)
    };
    scope.declare(Item::Rule(Rule::new(Precedence::Update, check)))
}

/// Declares a rule for a [`Setting`]. `axum-mount-core` cannot name that type. So for
/// `Setting<Environment>`, the scope also gets a plain `Environment` value that the core crate can read.
#[track_caller]
pub(crate) fn declare_setting<D: Declare>(scope: D, rule: Rule) -> D {
    if rule.key() != Key::of::<Setting<Environment>>() {
        return scope.declare(Item::Rule(rule));
    }
    let bare =
        Rule::new(Precedence::Set, |resolver, _| Ok(**resolver.get::<Setting<Environment>>()?));
    scope.declare(Item::Rule(rule)).declare(Item::Rule(bare.volatile()))
}

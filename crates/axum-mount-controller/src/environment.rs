//! The environment as a setting.

use axum_mount_core::{
    Environment,
    internal::{Declare, Item, Key, Mistake, Precedence, Rule, Unresolved, environment::VARIABLE},
};

use crate::Setting;

/// Declared only by what needs an environment, as a host may use the variable for its own ends.
pub(crate) fn fallback() -> Item {
    Item::Rule(Rule::new(Precedence::Fallback, |_, _| match Environment::from_env() {
        Ok(environment) => Ok(Setting(environment.into())),
        Err(error) => Err(Unresolved::Invalid(Mistake::new(
            format!("{VARIABLE}: {error}"),
            "correct it, or unset it for production",
        ))),
    }))
}

/// Declares a rule for a [`Setting`]. Core cannot name that type, so if the setting is the
/// environment, the scope also gets it as a bare value.
#[track_caller]
pub(crate) fn declare_setting<D: Declare>(scope: D, rule: Rule) -> D {
    if rule.key() != Key::of::<Setting<Environment>>() {
        return scope.declare(Item::Rule(rule));
    }
    let bare =
        Rule::new(Precedence::Set, |resolver, _| Ok(**resolver.get::<Setting<Environment>>()?));
    scope.declare(Item::Rule(rule)).declare(Item::Rule(bare.volatile()))
}

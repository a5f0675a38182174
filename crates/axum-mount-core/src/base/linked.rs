//! Gathering values from every crate of the program at link time: checks, and templates' facts.
//!
//! [`link!`] expands in users' crates, and must put no warning there. From 0.3.26 the macro of
//! `inventory` names the system `qnx`, which Rust 1.95 does not know, and on that release no `allow`
//! short of the crate's root silences `unexpected_cfgs`. So `linkme` is used on the usual systems.
//! It does not compile for some others, such as WebAssembly, which use `inventory`.

#![allow(missing_docs, missing_debug_implementations, reason = "only our macros see these")]

use std::any::Any;

pub use self::registry::*;
pub use crate::__link as link;

pub struct Linked {
    pub value: &'static (dyn Any + Sync),
}

/// Every `T` that was given to [`link!`], in no particular order.
pub fn all<T: 'static>() -> impl Iterator<Item = &'static T> {
    entries().filter_map(|linked| (linked.value as &dyn Any).downcast_ref())
}

#[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd", windows))]
mod registry {
    pub use linkme;

    use super::Linked;

    /// The slice's name is global to the program. It includes the version, since the program may
    /// also link an incompatible release of this crate.
    #[linkme::distributed_slice]
    pub static AXUM_MOUNT_0_1_LINKED: [Linked];

    const _: () = assert!(
        matches!(env!("CARGO_PKG_VERSION").as_bytes(), [b'0', b'.', b'1', b'.', ..]),
        "put the new version in the name of the slice"
    );

    pub(super) fn entries() -> impl Iterator<Item = &'static Linked> {
        AXUM_MOUNT_0_1_LINKED.iter()
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __link {
        ($value:expr) => {
            const _: () = {
                use $crate::internal::linked as __linked;

                #[__linked::linkme::distributed_slice(__linked::AXUM_MOUNT_0_1_LINKED)]
                #[linkme(crate = __linked::linkme)]
                static __VALUE: __linked::Linked = __linked::Linked { value: &$value };
            };
        };
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos", target_os = "freebsd", windows)))]
mod registry {
    pub use inventory;

    use super::Linked;

    inventory::collect!(Linked);

    pub(super) fn entries() -> impl Iterator<Item = &'static Linked> {
        inventory::iter::<Linked>.into_iter()
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __link {
        ($value:expr) => {
            $crate::internal::linked::inventory::submit! {
                $crate::internal::linked::Linked { value: &$value }
            }
        };
    }
}

//! Gathering the facts of every template in the program, whichever crate declares it.
//!
//! `submit!` expands in users' crates, and must put no warning there. From 0.3.26 the macro of
//! `inventory` names the system `qnx`, which Rust 1.95 does not know, and on that release no `allow`
//! short of the crate's root silences `unexpected_cfgs`. So `linkme` is used on the usual systems.
//! It does not compile for some others, such as WebAssembly, which keep `inventory`.

pub(super) use self::exports::templates;

#[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd", windows))]
pub(super) mod exports {
    pub use linkme;

    pub use crate::__submit_template as submit;
    use crate::checks::facts::Template;

    /// The name is global to the program, which may also hold an incompatible release of this crate.
    #[linkme::distributed_slice]
    pub static AXUM_MOUNT_0_1_TEMPLATES: [Template];

    const _: () = assert!(
        matches!(env!("CARGO_PKG_VERSION").as_bytes(), [b'0', b'.', b'1', b'.', ..]),
        "put the new version in the name of the slice"
    );

    pub(crate) fn templates() -> impl Iterator<Item = &'static Template> {
        AXUM_MOUNT_0_1_TEMPLATES.iter()
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __submit_template {
        ($template:expr) => {
            #[$crate::internal::facts::linkme::distributed_slice(
                $crate::internal::facts::AXUM_MOUNT_0_1_TEMPLATES
            )]
            #[linkme(crate = $crate::internal::facts::linkme)]
            static __TEMPLATE: $crate::internal::facts::Template = $template;
        };
    }
}

#[cfg(not(any(target_os = "linux", target_os = "macos", target_os = "freebsd", windows)))]
pub(super) mod exports {
    pub use inventory::submit;

    use crate::checks::facts::Template;

    inventory::collect!(Template);

    pub(crate) fn templates() -> impl Iterator<Item = &'static Template> {
        inventory::iter::<Template>.into_iter()
    }
}

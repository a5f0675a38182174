//! The README and the manual, as doctests.

#![cfg(doctest)]

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    add_ons: "docs/add-ons.md",
    architecture: "docs/architecture.md",
    assets: "docs/assets.md",
    comparison: "docs/comparison.md",
    concepts: "docs/concepts.md",
    controllers: "docs/controllers.md",
    deployment: "docs/deployment.md",
    development: "docs/development.md",
    existing_service: "docs/existing-service.md",
    features: "docs/features.md",
    forms: "docs/forms.md",
    from_ruby: "docs/from-ruby.md",
    htmx: "docs/htmx.md",
    modules: "docs/modules.md",
    openapi: "docs/openapi.md",
    relocating: "docs/relocating.md",
    settings: "docs/settings.md",
    tasks: "docs/tasks.md",
    template_checks: "docs/template-checks.md",
    testing: "docs/testing.md",
    translations: "docs/translations.md",
    tutorial: "docs/tutorial.md",
    upgrading: "docs/upgrading.md",
    urls: "docs/urls.md",
    views: "docs/views.md",
}

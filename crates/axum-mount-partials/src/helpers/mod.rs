//! The methods of `View` that templates call for links, values, files and htmx.

#[cfg(feature = "assets")]
mod assets;
mod htmx;
mod links;
mod values;

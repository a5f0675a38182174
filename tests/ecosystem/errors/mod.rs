//! Other crates' errors as ours, and ours in the hands of other crates.

mod anyhow;
mod rejections;
mod reporting;

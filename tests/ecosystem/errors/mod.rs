//! Other crates' errors as ours, and ours in the hands of other crates.

mod rejections;
mod reporting;

//! tower-http's layers.

mod catch_panic;
mod compression;
mod cors;
mod timeout;
mod trace;

mod config;
mod errors;
mod filters;
mod helpers;
mod isolation;
mod settings;

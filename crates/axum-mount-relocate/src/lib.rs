//! Part of `axum-mount`.

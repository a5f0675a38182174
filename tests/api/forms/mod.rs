//! Typed forms.

mod limits;
mod reading;
mod rendering;
mod round_trip;
mod support;
mod uploads;

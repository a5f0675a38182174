//! Typed forms.

mod limits;
mod reading;
mod real_input;
mod rendering;
mod round_trip;
mod row_details;
mod rows;
mod support;
mod uploads;

mod escaper;
mod helpers;
mod layouts;
mod partials;
mod parts;
mod request_values;
mod slots;

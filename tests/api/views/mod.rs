mod escaper;
mod helpers;
mod layouts;
mod partials;
mod slots;

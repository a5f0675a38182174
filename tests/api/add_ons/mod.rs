mod checks;
mod jobs;
mod menu;
mod notes;
mod one_scope;
mod tasks;

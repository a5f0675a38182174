//! The showcase: in process, as real processes, and in a real browser.

mod admin;
mod browser;
mod comments;
mod crawl;
mod development;
mod forms;
mod guestbook;
mod import_map;
mod libraries;
mod nginx;
mod openapi;
mod pages;
mod policy;
mod processes;
mod relocated_scripts;
mod support;
mod webdriver;

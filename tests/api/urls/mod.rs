mod captures;
mod carrying_over;
mod links;
mod properties;
mod redirects;
mod this_page;

mod captures;
mod links;
mod properties;
mod redirects;

//! Finding the URLs in a page.

use std::{cell::RefCell, rc::Rc};

use axum::http::Method;
use lol_html::{RewriteStrSettings, element, end_tag, html_content::Element, rewrite_str, text};

/// What a page does with a URL.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    Start,
    Link,
    /// An `hx-get`: htmx inserts the response into the page.
    Fragment,
    Asset,
    Form(Method),
}

/// A page's URLs, unresolved and in document order.
#[derive(Default)]
pub(super) struct References {
    pub(super) base: Option<String>,
    pub(super) urls: Vec<(Purpose, String)>,
    /// The index in `urls` of the form that is open.
    form: Option<usize>,
    /// How many `<template>` elements are open. Their URLs are skipped, because a script fills them in.
    templates: usize,
}

const HTMX: [(&str, Method); 4] = [
    ("hx-post", Method::POST),
    ("hx-put", Method::PUT),
    ("hx-patch", Method::PATCH),
    ("hx-delete", Method::DELETE),
];

pub(super) fn references(html: &str) -> References {
    let (mut found, without_scripts) = parse(html);
    found.urls.extend(parse(&without_scripts).0.urls);
    found
}

/// Also returns the content of each `<noscript>`. The parser treats that as text, so it needs a second
/// pass.
fn parse(html: &str) -> (References, String) {
    let (found, mut noscript) = (Rc::new(RefCell::new(References::default())), String::new());
    let elements = element!("*", |element| {
        if found.borrow().templates == 0 {
            found.borrow_mut().read(element);
        }
        let close: fn(&mut References) = match &*element.tag_name() {
            _ if !element.can_have_content() => return Ok(()),
            "form" => |found| found.form = None,
            "template" => {
                found.borrow_mut().templates += 1;
                |found| found.templates -= 1
            }
            _ => return Ok(()),
        };
        let found = found.clone();
        element.on_end_tag(end_tag!(move |_| {
            close(&mut found.borrow_mut());
            Ok(())
        }))
    });
    let texts = text!("noscript", |text| {
        noscript.extend((found.borrow().templates == 0).then_some(text.as_str()));
        Ok(())
    });
    let settings = RewriteStrSettings::new().with_strict(false);
    rewrite_str(
        html,
        settings.append_element_content_handler(elements).append_element_content_handler(texts),
    )
    .expect("a lenient parser with no limit on its memory takes any text");
    (found.take(), noscript)
}

impl References {
    fn read(&mut self, element: &Element<'_, '_>) {
        let attribute = |name: &str| {
            let value = element.get_attribute(name)?;
            Some(html_escape::decode_html_entities(&value).into_owned())
        };
        let is = |name, value: &str| attribute(name).is_some_and(|v| v.eq_ignore_ascii_case(value));
        let htmx = |name: &str| attribute(name).or_else(|| attribute(&format!("data-{name}")));
        let method = |name| attribute(name).and_then(|method| parse_method(&method));

        match &*element.tag_name() {
            "base" if self.base.is_none() => self.base = attribute("href"),
            "a" | "area" => {
                let scripted = method("data-turbo-method").or_else(|| method("data-method"));
                self.add(scripted.map_or(Purpose::Link, Purpose::Form), attribute("href"));
            }
            "iframe" | "frame" | "turbo-frame" => self.add(Purpose::Link, attribute("src")),
            "meta" if is("http-equiv", "refresh") => {
                self.add(Purpose::Link, attribute("content").as_deref().and_then(refresh_url));
            }
            "link" | "use" | "image" => {
                self.add(Purpose::Asset, attribute("href").or_else(|| attribute("xlink:href")));
            }
            "object" => self.add(Purpose::Asset, attribute("data")),
            "audio" | "embed" | "img" | "script" | "source" | "track" | "video" => {
                self.add(
                    Purpose::Asset,
                    [attribute("src"), attribute("poster")].into_iter().flatten(),
                );
                self.add(Purpose::Asset, srcset_urls(&attribute("srcset").unwrap_or_default()));
            }
            "form" if !is("method", "dialog") => {
                self.form = Some(self.urls.len());
                // With no action a form goes to its own page, unless htmx sends it elsewhere.
                let method = method("method").unwrap_or(Method::GET);
                let scripted = HTMX.iter().any(|(name, _)| htmx(name).is_some());
                match attribute("action") {
                    None if scripted => self.form = None,
                    action => self.add(Purpose::Form(method), [action.unwrap_or_default()]),
                }
            }
            "button" | "input" => {
                self.add(Purpose::Asset, attribute("src").filter(|_| is("type", "image")));
                let form = self.form.map(|at| &mut self.urls[at].0);
                if let Some(action) = attribute("formaction") {
                    let purpose = method("formmethod").map(Purpose::Form).or(form.cloned());
                    self.urls.extend(purpose.map(|purpose| (purpose, action)));
                } else if let Some(Purpose::Form(sent @ Method::POST)) = form
                    && is("name", "_method")
                {
                    *sent = method("value").unwrap_or(Method::POST);
                }
            }
            _ => {}
        }
        self.add(Purpose::Fragment, htmx("hx-get"));
        for (name, method) in HTMX {
            self.add(Purpose::Form(method), htmx(name));
        }
    }

    fn add(&mut self, purpose: Purpose, urls: impl IntoIterator<Item = String>) {
        self.urls.extend(urls.into_iter().map(|url| (purpose.clone(), url)));
    }
}

fn parse_method(name: &str) -> Option<Method> {
    let methods = [Method::GET, Method::POST, Method::PUT, Method::PATCH, Method::DELETE];
    methods.into_iter().find(|method| name.eq_ignore_ascii_case(method.as_str()))
}

/// The URL in `5; url=/next`.
pub(super) fn refresh_url(content: &str) -> Option<String> {
    let rest = content.split_once([';', ','])?.1.trim();
    let labelled = rest.split_once('=').filter(|(key, _)| key.trim().eq_ignore_ascii_case("url"));
    Some(labelled.map_or(rest, |(_, url)| url.trim()).trim_matches(['\'', '"']).into())
}

/// The URLs in `a.png 1x, b.png 2x`. A URL may hold commas, but no white space.
fn srcset_urls(mut rest: &str) -> Vec<String> {
    let mut urls = Vec::new();
    loop {
        rest = rest.trim_start_matches(|c: char| c == ',' || c.is_ascii_whitespace());
        let Some(url) = rest.split_ascii_whitespace().next() else { return urls };
        urls.push(url.trim_end_matches(',').into());
        rest = &rest[url.len()..];
        if !url.ends_with(',') {
            rest = rest.split_once(',').map_or("", |(_descriptors, rest)| rest);
        }
    }
}

use askama::Template;
use axum_mount::{Renderer, prelude::*};

use crate::support::{answer, page, rendered, serve};

#[derive(Partial)]
struct Header;

#[derive(Partial)]
#[partial(name = "shop/card")]
struct ShopCard<'a> {
    title: &'a str,
    price: u32,
}

#[derive(Clone, Partial)]
struct LineItem {
    name: &'static str,
}

fn items(names: &[&'static str]) -> Vec<LineItem> {
    names.iter().map(|&name| LineItem { name }).collect()
}

#[derive(Partial)]
#[partial(source = "[{{ view.content() }}]")]
struct Frame;

#[test]
fn a_partial_is_found_by_its_types_name_and_rendered_in_place() {
    assert_eq!(rendered!("a{{ view.partial(Header) }}b"), "a<header>top</header>b");
    assert_eq!(
        rendered!("{{ view.partial(item) }}", item: LineItem = LineItem { name: "tea" }),
        "(tea)"
    );
}

#[test]
fn a_named_partial_has_typed_locals_and_its_object_under_its_name() {
    assert_eq!(
        rendered!(r#"{{ view.partial(ShopCard { title: "Tea", price: 3 }) }}"#),
        "card(Tea, 3)"
    );
}

#[test]
fn text_is_escaped_exactly_once_however_deep() {
    #[derive(Partial)]
    #[partial(source = "<p>{{ view.partial(LineItem { name: text }) }}</p>")]
    struct Outer {
        text: &'static str,
    }
    let html = rendered!("{{ view.partial(outer) }}", outer: Outer = Outer { text: "<b>&" });
    assert_eq!(html, "<p>(&#60;b&#62;&#38;)</p>");
}

#[test]
fn wrappers_give_one_type_several_partials_even_another_crates() {
    #[derive(Partial)]
    #[partial(source = "<td>{{ address }}</td>", local = "address")]
    struct Row<'a>(&'a std::net::Ipv4Addr);
    #[derive(Partial)]
    #[partial(source = "<div>{{ badge.is_loopback() }}</div>")]
    struct Badge<'a>(&'a std::net::Ipv4Addr);

    let html = rendered!(
        "{{ view.partials(all.iter().map(Row)) }}{{ view.partial(Badge(all[0])) }}",
        all: Vec<std::net::Ipv4Addr> = vec![[127, 0, 0, 1].into(), [127, 0, 0, 2].into()],
    );
    assert_eq!(html, "<td>127.0.0.1</td>\n<td>127.0.0.2</td><div>true</div>");
}

#[test]
fn each_item_of_a_mixed_collection_gets_its_own_partial() {
    #[derive(Partial)]
    enum Mixed {
        Item(LineItem),
        Header(Header),
    }
    let html = rendered!(
        "{{ view.partials(by_enum) }}|{{ view.partials(by_trait) }}",
        by_enum: Vec<Mixed> = vec![Mixed::Item(LineItem { name: "a" }), Mixed::Header(Header)],
        by_trait: Vec<Box<dyn Partial>> = vec![Box::new(Header), Box::new(LineItem { name: "b" })],
    );
    assert_eq!(html, "(a)\n<header>top</header>|<header>top</header>\n(b)");
}

#[test]
fn an_item_knows_its_place_even_from_an_iterator_of_unknown_length() {
    #[derive(Partial)]
    #[partial(
        source = "{{ step }}:{{ iteration.index }},{{ iteration.counter }}/{{ iteration.size }} \
                  {{ iteration.first }} {{ iteration.last }}"
    )]
    struct Step(char);

    let html =
        rendered!(r#"{{ view.partials("aéz".chars().map(Step)) }}|{{ view.partial(Step('x')) }}"#);
    assert_eq!(
        html,
        "a:0,1/3 true false\né:1,2/3 false false\nz:2,3/3 false true|x:0,1/1 true true"
    );
}

#[test]
fn items_share_typed_locals() {
    struct Money<'a> {
        symbol: &'a str,
    }
    #[derive(Partial)]
    #[partial(source = "{{ locals.symbol }}{{ price }}", locals = Money<'_>)]
    struct Price(u32);

    let html = rendered!(
        r#"{{ view.partials_with(prices, Money { symbol: "€" }) }} {{ view.partial_with(Price(9), money) }}"#,
        prices: [Price; 2] = [Price(1), Price(2)],
        money: &'static Money<'static> = &Money { symbol: "$" },
    );
    assert_eq!(html, "€1\n€2 $9");
}

#[test]
fn a_collection_takes_a_separator_a_spacer_a_fallback_and_a_wrapper() {
    #[derive(Page)]
    #[page(source = r#"{{ view.partials(all).separator(" & ").if_empty("<none>") }}|
        {{- view.partials(all).separator(view.partial(Header)).wrap(Frame).if_empty(view.partial(Header)) }}"#)]
    struct List<'a> {
        all: &'a [LineItem],
    }
    let render = |names| Renderer::new().page(&List { all: &items(names) }).unwrap();
    assert_eq!(render(&["a", "b"]), "(a) &#38; (b)|[(a)]<header>top</header>[(b)]");
    assert_eq!(render(&["a"]), "(a)|[(a)]");
    assert_eq!(render(&[]), "&#60;none&#62;|<header>top</header>");
}

#[test]
fn an_option_is_a_partial_and_a_collection() {
    let html = rendered!(
        r#"{{ view.partial(some) }}{{ view.partial(none) }}{{ view.partials(none).if_empty("-") }}"#,
        some: Option<LineItem> = items(&["a"]).pop(),
        none: Option<LineItem> = None,
    );
    assert_eq!(html, "(a)-");
}

#[test]
fn a_partial_wraps_a_block_of_markup_and_wrappers_nest() {
    let html = rendered!(
        "{% filter view::wrap(Frame) %}<i>{{ text }}</i>{% filter view::wrap(Frame) %}in{% endfilter %}{% endfilter %}",
        text: &'static str = "<",
    );
    assert_eq!(html, "[<i>&#60;</i>[in]]");
}

#[derive(Partial)]
#[partial(source = "({% filter view::wrap(Frame) %}{{ view.partials(replies) }}{% endfilter %})")]
struct Thread {
    replies: Vec<Thread>,
}

fn thread(depth: usize) -> Thread {
    (1..depth).fold(Thread { replies: vec![] }, |reply, _| Thread { replies: vec![reply] })
}

#[test]
fn partials_recurse_up_to_a_limit_that_is_an_error_and_not_an_overflow() {
    assert_eq!(Renderer::new().partial(thread(2)).unwrap(), "([([])])");
    assert_eq!(Renderer::new().partial(thread(128)).unwrap().len(), 4 * 128);
    let error = Renderer::new().partial(thread(1000)).unwrap_err();
    assert_eq!(error.to_string(), "partials nest more than 128 deep");
}

#[tokio::test]
async fn an_existing_template_needs_only_the_derive() {
    #[derive(Template, Page, Partial)]
    #[template(path = "legacy.html")]
    struct Legacy {
        text: &'static str,
    }
    assert_eq!(rendered!(r#"{{ view.partial(Legacy { text: "<" }) }}"#), "<p>&#60;</p>");
    let client = serve(|app| _ = app.get("/", async || Legacy { text: "a" }));
    assert_eq!(answer(client.get("/")).await, "200 <p>a</p>");
}

#[axum_mount::views("shop")]
mod shop {
    use axum_mount::prelude::*;

    #[derive(Page)]
    pub(super) struct Index;

    #[derive(Partial)]
    struct Tile;

    #[derive(Partial)]
    #[partial(name = "/header")]
    pub(super) struct Shared;
}

#[test]
fn a_views_folder_lets_templates_be_named_briefly() {
    assert_eq!(Renderer::new().page(&shop::Index).unwrap(), "shop index tile");
    assert_eq!(Renderer::new().partial(shop::Shared).unwrap(), "<header>top</header>");
}

#[tokio::test]
async fn a_host_replaces_one_page_or_partial_in_one_mount() {
    #[derive(Page)]
    #[page(source = "about {{ name }}")]
    struct About {
        name: &'static str,
    }
    fn module(app: &mut App) {
        app.get("/", async || page!("list {{ view.partials(all) }}", all: Vec<LineItem> = items(&["a", "b"])));
        app.get("/about", async || About { name: "us" });
    }
    #[derive(Partial)]
    #[partial(replaces = LineItem, source = "{{ iteration.counter }}={{ name }}")]
    struct Numbered;
    #[derive(Page)]
    #[page(replaces = About, source = "all about {{ name }}")]
    struct Longer;

    let client = serve(|app| {
        app.mount("/stock", module);
        app.mount("/custom", module).replace(Numbered).replace(Longer);
    });
    assert_eq!(answer(client.get("/custom")).await, "200 list 1=a\n2=b");
    assert_eq!(answer(client.get("/custom/about")).await, "200 all about us");
    assert_eq!(answer(client.get("/stock")).await, "200 list (a)\n(b)");
    assert_eq!(answer(client.get("/stock/about")).await, "200 about us");
}

//! The `partial` helpers that Sinatra's users write for themselves.

use axum_mount::prelude::*;

use self::named_by_type::{Cat, Dog, Header, LineItem};
use super::{
    layouts::Site,
    partials::{
        alone, items,
        shared::{Card, Hello, Item},
    },
};
use crate::support::{assert_gets, page, rendered, serve};

#[axum_mount::views("ruby")]
mod named_by_type {
    use axum_mount::prelude::*;

    #[derive(Partial)]
    pub(super) struct Header;

    #[derive(Partial)]
    pub(super) struct LineItem(pub(super) char);

    #[derive(Partial)]
    pub(super) struct Cat {
        pub(super) name: &'static str,
    }

    #[derive(Partial)]
    pub(super) struct Dog {
        pub(super) name: &'static str,
    }
}

#[tokio::test]
async fn recipe_01_a_partial_never_gets_the_layout() {
    let client = serve(|app| {
        app.layout(async || Site);
        app.get("/page", async || page!("[{{ view.partial(Header) }}]"));
        app.get("/direct", async || Fragment(Header));
    });
    // Ruby puts it in the layout when a route renders it directly.
    assert_gets(&client, &[("/page", "200 L([header])"), ("/direct", "200 header")]).await;
}

#[test]
fn recipe_02_a_partial_takes_named_locals_or_one_object() {
    assert_eq!(rendered!(r#"{{ view.partial(Hello { name: "Ann" }) }}"#), "hi Ann");
    // Ruby makes an omitted object nil; here it cannot be omitted.
    assert_eq!(rendered!("{{ view.partial(Item('a')) }}"), "(a)");
    // Ruby does not escape it.
    assert_eq!(rendered!(r#"{{ view.partial(Item("<b>")) }}"#), "(&#60;b&#62;)");
    // Ruby puts the underscore on the folder, and finds no file.
    assert_eq!(rendered!("{{ view.partial(Card('a')) }}"), "card(a)");
}

#[test]
fn recipe_03_a_list_renders_once_for_each_item_on_a_line_of_its_own() {
    let list =
        |letters| rendered!("{{ view.partials(all) }}", all: Vec<Item<char>> = items(letters));
    assert_eq!([list("abc"), list("")], ["(a)\n(b)\n(c)", ""]);
    assert_eq!(
        [alone(Item('a')), alone(Hello { name: "Ann" }), alone(Header)],
        ["(a)", "hi Ann", "header"]
    );
    // Ruby drops the underscore from the local's name.
    assert_eq!(rendered!("{{ view.partials([LineItem('a')]) }}"), "(a)");
}

#[test]
fn recipe_04_each_object_picks_its_partial_by_its_own_type() {
    #[derive(Partial)]
    enum Pet {
        Cat(Cat),
        Dog(Dog),
    }
    let list = |pets| rendered!("{{ view.partials(pets) }}", pets: Vec<Pet> = pets);
    let cat = |name| Pet::Cat(Cat { name });
    assert_eq!(alone(Cat { name: "Tom" }), "cat(Tom)");
    assert_eq!(list(vec![cat("Tom"), cat("Kit")]), "cat(Tom)\ncat(Kit)");
    // Ruby gives the dog the first item's partial.
    assert_eq!(list(vec![cat("Tom"), Pet::Dog(Dog { name: "Rex" })]), "cat(Tom)\ndog(Rex)");
    assert_eq!(list(Vec::new()), "");
}

#[test]
fn recipe_05_a_counter_starts_at_one() {
    #[derive(Partial)]
    #[partial(source = "({{ count }}:{{ iteration.counter }})")]
    struct Count(char);

    assert_eq!(
        rendered!(r#"{{ view.partials("abc".chars().map(Count)) }}"#),
        "(a:1)\n(b:2)\n(c:3)"
    );
    assert_eq!(rendered!(r#"{{ view.partials("".chars().map(Count)) }}"#), "");
    // Ruby raises for a nil collection.
    assert_eq!(rendered!("{{ view.partials(none) }}", none: Option<Count> = None), "");
}

#[tokio::test]
async fn recipe_06_any_object_will_do_and_shared_locals_are_only_borrowed() {
    #[derive(Partial)]
    #[partial(source = "({{ keyed }} {{ locals.len() }})", locals = Vec<char>)]
    struct Keyed(char);

    assert_eq!([alone(Card('a')), alone(Hello { name: "Ann" })], ["card(a)", "hi Ann"]);
    let client = serve(|app| _ = app.layout(async || Site).get("/", async || Fragment(Item('a'))));
    assert_gets(&client, &[("/", "200 (a)")]).await;
    // Ruby takes `false` for no object, and needs to be told the template engine.
    assert_eq!(alone(Item(false)), "(false)");
    // Ruby adds the item and its counter to the caller's locals.
    let html = rendered!(
        r#"{{ view.partials_with("ab".chars().map(Keyed), keys) }} {{ keys|join(",") }}"#,
        keys: Vec<char> = vec!['x'],
    );
    assert_eq!(html, "(a 1)\n(b 1) x");
}

//! Typed forms with garde, jiff and chrono.

use std::fmt::Debug;

use axum::{body::Body, extract::FromRequest, http::Request};
use axum_mount::{
    Renderer,
    forms::{Choice, Fields, Form},
    prelude::*,
};
use garde::Validate;

async fn read<T: Fields>(query: &str) -> Form<T> {
    let request = Request::get(format!("/?{query}")).body(Body::empty()).unwrap();
    Form::from_request(request, &()).await.unwrap()
}

fn errors<T: Fields>(form: &Form<T>) -> Vec<String> {
    let each =
        form.fields().flat_map(|field| field.errors().iter().map(move |it| (field.name(), it)));
    each.map(|(name, error)| format!("{name}: {error}")).collect()
}

#[derive(Choice)]
enum Plan {
    Free,
}

#[derive(Fields, Validate)]
#[form(garde)]
#[garde(allow_unvalidated)]
struct Signup {
    #[garde(length(min = 3))]
    #[field(name = "user")]
    name: String,
    #[garde(range(min = 18))]
    #[field(message = "Adults only.")]
    age: u8,
    #[garde(inner(length(max = 2)))]
    r#type: Vec<String>,
    #[garde(range(min = 1))]
    #[field(skip)]
    id: u32,
    plan: Plan,
    born: jiff::civil::Date,
}

#[tokio::test]
async fn garde_s_errors_come_together_with_those_of_fields_that_do_not_parse() {
    assert_eq!(
        errors(&read::<Signup>("user=a&age=x&type=abc&type=def&born=soon").await),
        [
            "user: length is lower than 3",
            "age: Enter a whole number.",
            "type: length is greater than 2",
            "plan: This is required.",
            "born: Enter a date, such as 2030-12-31.",
        ]
    );
    let aged =
        async |age| read::<Signup>(&format!("user=abc&age={age}&plan=free&born=2000-02-29")).await;
    assert_eq!(errors(&aged(17).await), ["age: Adults only."]);
    assert_eq!(aged(18).await.valid().map(|signup| signup.age), Some(18));
}

#[derive(Debug, PartialEq, Fields)]
struct WithJiff {
    day: jiff::civil::Date,
    time: jiff::civil::Time,
    both: jiff::civil::DateTime,
}

#[derive(Debug, PartialEq, Fields)]
struct WithChrono {
    day: chrono::NaiveDate,
    time: chrono::NaiveTime,
    both: chrono::NaiveDateTime,
}

fn inputs<T: Fields>(form: &Form<T>) -> Vec<String> {
    #[derive(Page)]
    #[page(source = "{% for field in form.fields() %}{{ view.control(field) }}\n{% endfor %}")]
    struct Inputs<'a, T: Fields> {
        form: &'a Form<T>,
    }
    let attribute =
        |line: &str, name| line.split(name).nth(1).unwrap().split('"').nth(1).unwrap().to_owned();
    let html = Renderer::new().page(&Inputs { form }).unwrap();
    html.lines().map(|line| attribute(line, " type=") + " " + &attribute(line, " value=")).collect()
}

async fn reads_and_writes_moments<T: Fields + Debug>() {
    let shown = async |query| inputs(&Form::from(read::<T>(query).await.valid().unwrap()));
    assert_eq!(
        shown("day=2028-02-29&time=09:30&both=2028-02-29T09:00").await,
        ["date 2028-02-29", "time 09:30", "datetime-local 2028-02-29T09:00"]
    );
    // No input keeps more than three digits after the point.
    assert_eq!(
        shown("day=+0987-01-02+&time=09:30:15.125&both=2028-02-29+09:30:15.123456").await,
        ["date 0987-01-02", "time 09:30:15.125", "datetime-local 2028-02-29T09:30:15.123"]
    );
    for query in [
        "day=2027-02-29&time=24:30&both=2028-02-29",
        "day=12-01-02&time=9.30&both=2028-02-29T09:00Z",
        "day=01/02/2028&time=09:30pm&both=%C3%A9T%C3%A9",
    ] {
        let form = read::<T>(query).await;
        assert_eq!(errors(&form).len(), 3, "{query}");
        assert!(inputs(&form).iter().all(|input| input.starts_with("text ")), "{query}");
    }
}

#[tokio::test]
async fn dates_and_times_go_as_their_inputs_spell_them() {
    reads_and_writes_moments::<WithJiff>().await;
    reads_and_writes_moments::<WithChrono>().await;
}

#[tokio::test]
async fn garde_s_errors_reach_the_right_row() {
    #[derive(Fields, Validate)]
    struct Line {
        #[garde(length(min = 3))]
        text: String,
        #[garde(range(min = 1))]
        count: u8,
    }
    #[derive(Fields, Validate)]
    #[form(garde)]
    struct Order {
        #[garde(dive, length(min = 4))]
        #[field(nested)]
        lines: Vec<Line>,
    }
    let form = read::<Order>(
        "lines[0][text]=&lines[2][text]=tea&lines[2][count]=x&lines[5][text]=a&lines[5][count]=1",
    )
    .await;
    assert_eq!(errors(&form), ["lines: length is lower than 4"]);
    assert_eq!(errors(&form.lines[0]), ["count: Enter a whole number."]);
    assert_eq!(errors(&form.lines[1]), ["text: length is lower than 3"]);
}

#[tokio::test]
async fn short_dates_are_read_and_finer_digits_than_an_input_holds_are_cut() {
    #[derive(Fields)]
    struct Event {
        day: jiff::civil::Date,
        time: chrono::NaiveTime,
        at: jiff::civil::DateTime,
    }
    let form = read::<Event>("day=2030-1-5&time=9:30&at=2030-1-5+10:00:13.123456").await;
    let event = form.valid().unwrap();
    assert_eq!(format!("{} {}", event.day, event.time), "2030-01-05 09:30:00");
    assert_eq!(Form::from(event).at.value(), "2030-01-05T10:00:13.123");
    assert_eq!(errors(&read::<Event>("day=30-1-5&time=9:3&at=1-1-1T1:00").await).len(), 3);
}

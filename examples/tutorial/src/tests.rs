use axum_mount::testing::Client;

#[tokio::test]
async fn a_note_goes_on_its_own_board() {
    let client = Client::new(crate::site().unwrap());

    let added = client.post("/office/notes").form(&[("text", "Order paper")]).await;
    assert_eq!(added.header("location"), Some("/office"));
    assert!(client.get("/office").await.text().contains("<li>Order paper</li>"));
    assert!(!client.get("/home").await.text().contains("Order paper"));

    let refused =
        client.post("/office/notes").form(&[("text", "Call"), ("days_left", "300")]).await;
    assert_eq!(refused.status(), 422);
    assert!(refused.text().contains("Enter 255 or less."));
}

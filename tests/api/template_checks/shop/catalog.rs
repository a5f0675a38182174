use super::pages::Index;

pub(super) async fn index() -> Index {
    Index
}

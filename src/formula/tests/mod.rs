mod bounds;
mod forms;
mod messages;

fn parsed(text: &str) -> super::Formula {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

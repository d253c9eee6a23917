//! A document as Markdown that renders on a code host.

use super::document::{Block, Document};
use super::table::printable;

/// Backslash-escapes whatever could be read as markup.
fn escaped(text: &str) -> String {
    let characters: Vec<char> = printable(text).trim().chars().collect();
    let is_word = |index: Option<usize>| {
        index.and_then(|i| characters.get(i)).is_some_and(|c| c.is_alphanumeric())
    };
    let leading_digits = characters.iter().take_while(|c| c.is_ascii_digit()).count();
    let mut result = String::new();
    for (i, &character) in characters.iter().enumerate() {
        let before_space = characters.get(i + 1).is_none_or(|&next| next == ' ');
        let special = match character {
            '\\' | '`' | '*' | '[' | ']' | '|' | '&' | '~' | '$' | '#' | '<' => true,
            '_' => !(is_word(i.checked_sub(1)) && is_word(Some(i + 1))),
            '>' => i == 0,
            '-' | '+' => i == 0 && !is_word(Some(1)),
            '.' | ')' => i == leading_digits && before_space,
            _ => false,
        };
        result.extend(special.then_some('\\'));
        result.push(character);
    }
    result
}

pub(super) fn render(document: &Document) -> String {
    let line = |cells: &Vec<String>| {
        format!("| {} |", cells.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" | "))
    };
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("## {}", escaped(text)),
        Block::Subheading(text) => format!("### {}", escaped(text)),
        Block::Paragraph(text) => escaped(text),
        Block::List(items) => {
            items.iter().map(|item| format!("- {}", escaped(item))).collect::<Vec<_>>().join("\n")
        }
        // The fence cannot be closed by text that shares a line with the prompt.
        Block::Command(text) => format!("```console\n$ {}\n```", printable(text)),
        Block::Table(table) => {
            let rule = format!("|{}", " --- |".repeat(table.header.len()));
            [line(&table.header), rule]
                .into_iter()
                .chain(table.rows.iter().map(line))
                .collect::<Vec<_>>()
                .join("\n")
        }
        Block::Figure(figure) => format!("![{}]({})", escaped(&figure.title), figure.file),
    };
    let blocks: Vec<String> = document.blocks.iter().map(block).collect();
    format!("# {}\n\n{}\n", escaped(&document.title), blocks.join("\n\n"))
}

//! A document as Markdown that renders on a code host.

use super::document::{Block, Document};
use super::table::printable;

/// The length of the URL that `text` starts with, less the punctuation of the sentence around it.
fn url_length(text: &[char]) -> Option<usize> {
    let start: String = text.iter().take(8).map(char::to_ascii_lowercase).collect();
    let prefix =
        ["http://", "https://", "ftp://", "www."].into_iter().find(|it| start.starts_with(it))?;
    let length = text.iter().take_while(|&&c| !c.is_whitespace() && !"<>\"`\\".contains(c)).count();
    let mut url = &text[..length];
    let surplus = |[open, close]: [char; 2]| {
        url.iter().map(|&c| isize::from(c == close) - isize::from(c == open)).sum::<isize>()
    };
    let (mut round, mut square) = (surplus(['(', ')']), surplus(['[', ']']));
    while let [rest @ .., last] = url {
        match last {
            ')' if round > 0 => round -= 1,
            ']' if square > 0 => square -= 1,
            '.' | ',' | ':' | ';' | '!' | '?' | '*' | '\'' => {}
            _ => break,
        }
        url = rest;
    }
    (url.len() > prefix.len()).then_some(url.len())
}

/// A link that shows its own address. A code host would link a bare one with our backslashes in it.
fn link(url: &str, in_table: bool) -> String {
    let has_scheme = !url.to_ascii_lowercase().starts_with("www.");
    // Between angle brackets no backslash escapes, and some readers would decode an entity.
    if has_scheme && !(url.contains('&') && url.contains(';')) && !(in_table && url.contains('|')) {
        return format!("<{url}>");
    }
    let escape = |c: char| "*_[]|&~$".contains(c).then_some('\\').into_iter().chain([c]);
    let (text, address) =
        (url.chars().flat_map(escape).collect::<String>(), url.replace('&', "&amp;"));
    format!(
        "[{text}](<{}{}>)",
        if has_scheme { "" } else { "http://" },
        address.replace('|', "%7C")
    )
}

/// Backslash-escapes whatever could be read as markup, and leaves URLs whole.
fn inline(text: &str, in_table: bool) -> String {
    let characters: Vec<char> = printable(text).trim().chars().collect();
    let is_word = |index: Option<usize>| {
        index.and_then(|i| characters.get(i)).is_some_and(|c| c.is_alphanumeric())
    };
    let url_at = |i: usize| {
        let joined = i > 0 && characters[i - 1].is_ascii_alphanumeric();
        url_length(&characters[i..]).filter(|_| !joined)
    };
    let leading_digits = characters.iter().take_while(|c| c.is_ascii_digit()).count();
    let (mut result, mut i) = (String::new(), 0);
    while let Some(&character) = characters.get(i) {
        if let Some(length) = url_at(i) {
            result += &link(&String::from_iter(&characters[i..i + length]), in_table);
            i += length;
            continue;
        }
        let before_space = characters.get(i + 1).is_none_or(|&next| next == ' ');
        let special = match character {
            '\\' | '`' | '*' | '[' | ']' | '|' | '&' | '~' | '$' | '#' | '<' => true,
            '_' => !(is_word(i.checked_sub(1)) && is_word(Some(i + 1))) || url_at(i + 1).is_some(),
            '!' => url_at(i + 1).is_some(),
            '>' => i == 0,
            '-' | '+' => i == 0 && !is_word(Some(1)),
            '.' | ')' => i == leading_digits && before_space,
            _ => false,
        };
        result.extend(special.then_some('\\'));
        result.push(character);
        i += 1;
    }
    result
}

fn escaped(text: &str) -> String {
    inline(text, false)
}

pub(super) fn render(document: &Document) -> String {
    let line = |cells: &Vec<String>| {
        format!(
            "| {} |",
            cells.iter().map(|cell| inline(cell, true)).collect::<Vec<_>>().join(" | ")
        )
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

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Options, Parser, Tag};
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::report::Table;

    /// The text and the links' addresses that a real parser finds, for `text` in each kind of block.
    fn read_back(text: &str) -> (String, Vec<String>) {
        let (mut document, mut table) = (Document::new(text), Table::new([text]));
        table.row([text]);
        document.paragraph(text);
        document.list([text]);
        document.table(table);
        let (markdown, mut shown, mut links) = (render(&document), String::new(), Vec::new());
        let extensions =
            Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
        for event in Parser::new_ext(&markdown, extensions) {
            match event {
                Event::Text(part) => shown += &part,
                Event::Start(Tag::Link { dest_url, .. }) => links.push(dest_url.to_string()),
                Event::Start(Tag::Image { .. }) => panic!("an image in {markdown}"),
                _ => {}
            }
        }
        (shown, links)
    }

    #[test]
    fn a_url_is_linked_as_it_was_typed() {
        for url in [
            "https://example.org/~me/_a_/b?x=1&y=$2#part",
            "http://example.org/wiki/Rule_(mathematics)",
            "https://example.org/?a[]=1&copy;b=*2",
        ] {
            for text in [url.to_owned(), format!("See {url}."), format!("(at {url}), or <{url}>")] {
                let (shown, links) = read_back(&text);
                assert_eq!(shown, text.repeat(5));
                assert_eq!(links, vec![url; 5 * text.matches(url).count()]);
            }
        }
        assert_eq!(escaped("https://example.org/a_?b&c#d"), "<https://example.org/a_?b&c#d>");
        assert_eq!(read_back("Go!www.example.org/~a").1, ["http://www.example.org/~a"; 5]);
        assert_eq!(read_back("[click](javascript:run()) <javascript:run()>").1, [""; 0]);
    }

    #[test]
    fn any_text_reads_back_as_itself() {
        let words = ["http://a.b/", "www.a.b", "&amp;", "<b>", "](", "a", "é", "1", " "];
        let pieces: Vec<String> = ('!'..='~')
            .filter(char::is_ascii_punctuation)
            .map(String::from)
            .chain(words.repeat(2).into_iter().map(String::from))
            .collect();
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..20_000 {
            let length = random.random_range(1..8);
            let text: String =
                (0..length).map(|_| pieces.choose(&mut random).unwrap().as_str()).collect();
            assert_eq!(read_back(&text).0, text.trim().repeat(5), "{:?}", escaped(&text));
        }
    }
}

//! A page as Markdown that renders on a code host.

use super::block::Block;
use super::escape::{Place, escaped};
use super::text::{Anchor, Style, Text, Tone, printable};

/// Markdown cannot colour text, so a badge gets a coloured emoji.
fn sign(tone: Tone) -> char {
    match tone {
        Tone::Good => '✅',
        Tone::Fair => '🟦',
        Tone::Bad => '❌',
        Tone::Quiet => '⚪',
        Tone::Alarm => '🚨',
    }
}

/// Asterisks next to punctuation are not always read as emphasis.
fn strong(words: &str) -> String {
    let is_safe =
        words.starts_with(char::is_alphanumeric) && words.ends_with(char::is_alphanumeric);
    if is_safe { format!("**{words}**") } else { format!("<b>{words}</b>") }
}

fn line(text: &Text, in_table: bool) -> String {
    let mut result = String::new();
    for (style, words) in &text.spans {
        let words = printable(words);
        let (starts_line, is_blank) = (result.trim().is_empty(), words.trim().is_empty());
        let place = Place { in_table, ..Place::default() };
        let written = match style {
            Style::Link(anchor) if !is_blank => {
                // A `!` just before the link would turn it into an image.
                if result.ends_with('!') {
                    result.insert(result.len() - 1, '\\');
                }
                format!("[{}](#{anchor})", escaped(&words, Place { in_link: true, ..place }))
            }
            Style::Strong if !is_blank => strong(&escaped(&words, place)),
            Style::Badge(tone) => format!("{} {}", sign(*tone), strong(&escaped(&words, place))),
            _ if starts_line => {
                escaped(words.trim_start(), Place { starts_line: !in_table, ..place })
            }
            _ => escaped(&words, place),
        };
        result += &written;
    }
    result.trim().to_owned()
}

fn block(part: &Block) -> String {
    let prose = |text: &Text| line(text, false);
    let each = |texts: &[Text], start: &str, between: &str| {
        texts.iter().map(|text| start.to_owned() + &prose(text)).collect::<Vec<_>>().join(between)
    };
    // Code hosts differ in the anchors that they make of headings.
    let heading = |marks: &str, anchor: &Anchor, text: &Text| {
        format!("<a id=\"{anchor}\"></a>\n\n{marks} {}", prose(text))
    };
    match part {
        Block::Finding(sentences) => each(sentences, "> ", "\n>\n"),
        Block::Heading(anchor, text) => heading("##", anchor, text),
        Block::Subheading(anchor, text) => heading("###", anchor, text),
        Block::Paragraph(text) => prose(text),
        Block::List(items) => each(items, "- ", "\n"),
        // The fence cannot be closed by text that shares a line with the prompt.
        Block::Command(text) => format!("```console\n$ {}\n```", printable(text)),
        Block::Table(table) => {
            let row = |cells: &Vec<Text>| {
                let cells: Vec<_> = cells.iter().map(|cell| line(cell, true)).collect();
                format!("| {} |", cells.join(" | "))
            };
            let head = [row(&table.header), format!("|{}", " --- |".repeat(table.header.len()))];
            head.into_iter().chain(table.rows.iter().map(row)).collect::<Vec<_>>().join("\n")
        }
        Block::Figure(figure) => {
            let title = escaped(&figure.title, Place { in_link: true, ..Place::default() });
            let caption = prose(&Text::from(&figure.caption));
            format!("![{title}]({})\n\n{caption}", figure.file).trim_end().to_owned()
        }
        Block::Fold(summary, hidden) => {
            let summary = maud::html! { summary { (printable(summary)) } }.into_string();
            format!("<details>{summary}\n\n{}\n\n</details>", all(hidden))
        }
    }
}

fn all(blocks: &[Block]) -> String {
    blocks.iter().map(block).collect::<Vec<_>>().join("\n\n")
}

pub(super) fn render(title: &str, blocks: &[Block]) -> String {
    format!("# {}\n\n{}\n", line(&title.into(), false), all(blocks))
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Options, Parser, Tag};
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::report::Table;

    const EXTENSIONS: Options =
        Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH).union(Options::ENABLE_MATH);

    /// The text and the links' addresses that a real parser finds, for `text` in each kind of block.
    fn read_back(text: &str) -> (String, Vec<String>) {
        let mut table = Table::new([text]);
        table.row([text]);
        let blocks =
            [Block::Paragraph(text.into()), Block::List(vec![text.into()]), Block::Table(table)];
        parsed(&render(text, &blocks))
    }

    fn parsed(markdown: &str) -> (String, Vec<String>) {
        let (mut shown, mut links) = (String::new(), Vec::new());
        for event in Parser::new_ext(markdown, EXTENSIONS) {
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
        assert_eq!(
            line(&"https://example.org/a_?b&c#d".into(), false),
            "<https://example.org/a_?b&c#d>"
        );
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
        let mut random = rand::rngs::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..20_000 {
            let length = random.random_range(1..8);
            let text: String =
                (0..length).map(|_| pieces.choose(&mut random).unwrap().as_str()).collect();
            assert_eq!(read_back(&text).0, text.trim().repeat(5), "{text:?}");
            let rich = Text::from(&text) + Text::link(&text, Anchor::new("here")) + &text;
            let rich = rich + Text::strong(&text) + &text;
            let (shown, links) = parsed(&line(&rich, false));
            assert_eq!(shown, text.repeat(5).trim(), "{:?}", line(&rich, false));
            assert_eq!(links.contains(&"#here".to_owned()), !text.trim().is_empty(), "{text:?}");
        }
    }
}

//! A page as one HTML file that needs no network and no script.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::block::Block;
use super::text::{Style, Text, Tone, printable};

const STYLE: &str = include_str!("page.css");

/// A table's cell with more characters than this on a line may wrap.
const SHORT: usize = 26;

fn class(tone: Tone) -> &'static str {
    match tone {
        Tone::Good => "badge good",
        Tone::Fair => "badge fair",
        Tone::Bad => "badge bad",
        Tone::Quiet => "badge quiet",
        Tone::Alarm => "badge alarm",
    }
}

fn line(text: &Text) -> Markup {
    html! {
        @for (style, words) in &text.spans {
            @let words = printable(words);
            @match style {
                Style::Plain => (words),
                Style::Strong => strong { (words) },
                Style::Aside => small { (words) },
                Style::Link(anchor) => a href={ "#" (anchor) } { (words) },
                Style::Badge(tone) => span class=(class(*tone)) { (words) },
            }
        }
    }
}

fn heading(text: &Text) -> Markup {
    let is_brief = text.to_string().chars().count() <= SHORT / 2;
    html! { th scope="col" class=[is_brief.then_some("brief")] { (line(text)) } }
}

fn cell(text: &Text) -> Markup {
    let is_long = text.spans.iter().any(|(_, words)| words.chars().count() > SHORT);
    html! { td class=[is_long.then_some("long")] { (line(text)) } }
}

fn block(part: &Block) -> Markup {
    html! {
        @match part {
            Block::Finding(sentences) => div.finding { @for each in sentences { p { (line(each)) } } },
            Block::Heading(anchor, text) => h2 id=(anchor) { (line(text)) },
            Block::Subheading(anchor, text) => h3 id=(anchor) { (line(text)) },
            Block::Paragraph(text) => p { (line(text)) },
            Block::List(items) => ul { @for item in items { li { (line(item)) } } },
            Block::Command(text) => pre { code { (printable(text)) } },
            Block::Table(table) => div.wide { table {
                thead { tr { @for text in &table.header { (heading(text)) } } }
                tbody { @for row in &table.rows { "\n" tr { @for text in row { (cell(text)) } } } }
            } },
            Block::Figure(figure) => figure {
                // The plotting library has escaped the text inside.
                div role="img" aria-label=(figure.title) { (PreEscaped(&figure.svg)) }
                @if !figure.caption.is_empty() { figcaption { (printable(&figure.caption)) } }
            },
            Block::Fold(summary, hidden) => details {
                summary { (printable(summary)) } "\n"
                @for each in hidden { (block(each)) }
            },
        }
        "\n"
    }
}

pub(super) fn render(title: &str, blocks: &[Block]) -> String {
    let title = printable(title);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (title) }
                // Line by line, since a checkout may have changed the style sheet's line endings.
                style { @for rule in STYLE.lines() { "\n" (PreEscaped(rule)) } }
            }
            body { h1 { (title) } "\n" @for each in blocks { (block(each)) } }
        }
        "\n"
    };
    page.into_string()
}

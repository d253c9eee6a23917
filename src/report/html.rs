//! A document as one HTML page that needs no network.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::document::{Block, Document};
use super::table::printable;

const STYLE: &str = "body{font:16px/1.5 system-ui,sans-serif;max-width:62rem;margin:2rem auto;padding:0 1rem;\
    color:#1b1b1b;background:#fff;overflow-wrap:break-word}h2{margin-top:2.5rem;border-bottom:1px solid #ddd}\
    figure{margin:1rem 0}svg{max-width:100%;height:auto}.wide,pre{overflow-x:auto}pre{background:#f4f4f4;padding:.6rem}\
    table{border-collapse:collapse;margin:1rem 0;font-size:.9rem;font-variant-numeric:tabular-nums}\
    th,td{border:1px solid #ddd;padding:.25rem .6rem;text-align:left}th{background:#f4f4f4}";

fn block(block: &Block) -> Markup {
    html! {
        @match block {
            Block::Heading(text) => h2 { (text) },
            Block::Subheading(text) => h3 { (text) },
            Block::Paragraph(text) => p { (text) },
            Block::List(items) => ul { @for item in items { li { (item) } } },
            Block::Command(text) => pre { code { (text) } },
            Block::Table(table) => div.wide { table {
                thead { tr { @for cell in &table.header { th scope="col" { (cell) } } } }
                tbody { @for row in &table.rows { "\n" tr { @for cell in row { td { (cell) } } } } }
            } },
            // The plotting library has escaped the text inside.
            Block::Figure(figure) => figure role="img" aria-label=(figure.title) { (PreEscaped(&figure.svg)) },
        }
        "\n"
    }
}

pub(super) fn render(document: &Document) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (document.title) }
                style { (PreEscaped(STYLE)) }
            }
            body { h1 { (document.title) } "\n" @for each in &document.blocks { (block(each)) } }
        }
        "\n"
    };
    page.into_string().split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

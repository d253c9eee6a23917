//! The parts of a page, before they are written as Markdown or HTML.

use super::table::Table;
use super::text::{Anchor, Text};

#[derive(Debug)]
pub(super) enum Block {
    /// The sentences that open a page.
    Finding(Vec<Text>),
    Heading(Anchor, Text),
    Subheading(Anchor, Text),
    Paragraph(Text),
    List(Vec<Text>),
    Command(String),
    Table(Table),
    Figure(Figure),
    /// A summary, and what stays hidden until the reader opens it.
    Fold(String, Vec<Block>),
}

/// A finished plot.
#[derive(Debug)]
pub(super) struct Figure {
    pub(super) file: String,
    pub(super) title: String,
    pub(super) svg: String,
    /// How to read it. It may be empty.
    pub(super) caption: String,
}

impl Figure {
    pub(super) fn captioned(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }
}

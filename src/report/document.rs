//! A report's content, apart from its formats. All of its text is plain, and is escaped where it is written.

use super::{Folder, Table, html, markdown};

#[derive(Debug)]
pub(super) enum Block {
    Heading(String),
    Subheading(String),
    Paragraph(String),
    List(Vec<String>),
    Command(String),
    Table(Table),
    Figure(Figure),
}

/// A finished plot.
#[derive(Debug)]
pub(super) struct Figure {
    pub(super) file: String,
    pub(super) title: String,
    pub(super) svg: String,
}

#[derive(Debug)]
pub(super) struct Document {
    pub(super) title: String,
    pub(super) blocks: Vec<Block>,
}

impl Document {
    pub(super) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new() }
    }

    pub(super) fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub(super) fn subheading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Subheading(text.into()));
    }

    pub(super) fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub(super) fn list(&mut self, items: impl IntoIterator<Item = impl Into<String>>) {
        let items: Vec<String> = items.into_iter().map(Into::into).collect();
        self.blocks.extend((!items.is_empty()).then_some(Block::List(items)));
    }

    pub(super) fn command(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Command(text.into()));
    }

    pub(super) fn table(&mut self, table: Table) {
        self.blocks.extend((!table.is_empty()).then_some(Block::Table(table)));
    }

    /// Adds a plot, unless it had nothing to show.
    pub(super) fn figure(&mut self, figure: Option<Figure>) {
        self.blocks.extend(figure.map(Block::Figure));
    }

    /// `README.md` with its plots beside it, and `index.html` with its plots inside.
    pub(super) fn into_folder(self) -> Folder {
        let mut folder = Folder::default();
        folder.add("README.md", markdown::render(&self));
        folder.add("index.html", html::render(&self));
        for block in self.blocks {
            if let Block::Figure(figure) = block {
                folder.add(figure.file, figure.svg);
            }
        }
        folder
    }
}

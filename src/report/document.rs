//! A report's page, built a block at a time and written in both formats.

use std::collections::BTreeSet;

use super::block::{Block, Figure};
use super::folder::Folder;
use super::table::Table;
use super::text::{Anchor, Text};
use super::{html, markdown};

#[derive(Debug)]
pub(super) struct Document {
    title: String,
    blocks: Vec<Block>,
    anchors: BTreeSet<Anchor>,
}

impl Document {
    pub(super) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new(), anchors: BTreeSet::new() }
    }

    /// Reserves an anchor. If an earlier heading has it, a number is added, as in `method-2`.
    fn claim(&mut self, wanted: Anchor) -> Anchor {
        let mut choices = [wanted.clone()].into_iter().chain((2..).map(|it| wanted.numbered(it)));
        choices.find(|anchor| self.anchors.insert(anchor.clone())).expect("numbers do not run out")
    }

    pub(super) fn heading(&mut self, text: impl AsRef<str>) {
        self.heading_at(Anchor::new(text.as_ref()), text);
    }

    /// A heading that [links](Text::link) lead to.
    pub(super) fn heading_at(&mut self, anchor: Anchor, text: impl Into<Text>) {
        let anchor = self.claim(anchor);
        self.blocks.push(Block::Heading(anchor, text.into()));
    }

    pub(super) fn subheading(&mut self, text: impl AsRef<str>) {
        self.subheading_at(Anchor::new(text.as_ref()), text);
    }

    pub(super) fn subheading_at(&mut self, anchor: Anchor, text: impl Into<Text>) {
        let anchor = self.claim(anchor);
        self.blocks.push(Block::Subheading(anchor, text.into()));
    }

    pub(super) fn paragraph(&mut self, text: impl Into<Text>) {
        let text = text.into();
        self.blocks.extend((!text.spans.is_empty()).then_some(Block::Paragraph(text)));
    }

    pub(super) fn list(&mut self, items: impl IntoIterator<Item = impl Into<Text>>) {
        let items: Vec<Text> = items.into_iter().map(Into::into).collect();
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

    /// Hides what `fill` adds, if it adds anything, behind a summary that the reader can open.
    pub(super) fn fold(&mut self, summary: impl Into<String>, fill: impl FnOnce(&mut Self)) {
        let start = self.blocks.len();
        fill(self);
        let hidden = self.blocks.split_off(start);
        self.blocks.extend((!hidden.is_empty()).then(|| Block::Fold(summary.into(), hidden)));
    }

    /// A link to each heading, followed by links to its subheadings.
    fn contents(&self) -> Vec<Text> {
        let mut entries: Vec<Vec<Text>> = Vec::new();
        for block in &self.blocks {
            let link = |anchor: &Anchor, text: &Text| Text::link(text.to_string(), anchor.clone());
            match (block, entries.last_mut()) {
                (Block::Subheading(anchor, text), Some(entry)) => entry.push(link(anchor, text)),
                (Block::Heading(anchor, text), _) => entries.push(vec![link(anchor, text)]),
                _ => {}
            }
        }
        let line = |mut links: Vec<Text>| {
            let parts = links.split_off(1);
            links.extend((!parts.is_empty()).then(|| Text::joined(parts, " · ")));
            Text::joined(links, ": ")
        };
        entries.into_iter().map(line).collect()
    }

    /// Puts the finding, one picture and the contents at the top. Call it last, since the contents list the headings so far.
    /// If `picture` is `None`, the page's first plot moves up instead.
    pub(super) fn open_with(&mut self, finding: Vec<Text>, picture: Option<Figure>) {
        let picture = picture.map(Block::Figure).or_else(|| {
            let first = self.blocks.iter().position(|block| matches!(block, Block::Figure(_)))?;
            Some(self.blocks.remove(first))
        });
        let contents = Some(self.contents()).filter(|entries| !entries.is_empty());
        let contents = contents
            .into_iter()
            .flat_map(|list| [Block::Paragraph(Text::strong("Contents")), Block::List(list)]);
        let opening = [Block::Finding(finding)].into_iter().chain(picture).chain(contents);
        self.blocks.splice(..0, opening);
    }

    /// `README.md` with its plots beside it, and `index.html` with its plots inside.
    pub(super) fn into_folder(self) -> Folder {
        let mut folder = Folder::default();
        folder.add("README.md", markdown::render(&self.title, &self.blocks));
        folder.add("index.html", html::render(&self.title, &self.blocks));
        let mut blocks = self.blocks;
        while let Some(block) = blocks.pop() {
            match block {
                Block::Figure(figure) => folder.add(figure.file, figure.svg),
                Block::Fold(_, hidden) => blocks.extend(hidden),
                _ => {}
            }
        }
        folder
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_opens_with_its_finding_a_picture_and_links_to_every_heading() {
        let plot = |name: &str| {
            let (file, title) = (format!("{name}.svg"), name.to_owned());
            Some(Figure { file, title, svg: "<svg/>".to_owned(), caption: String::new() })
        };
        let mut document = Document::new("T");
        document.heading("<A>");
        document.fold("</summary> & more", |document| document.figure(plot("hidden")));
        document.fold("empty", |document| document.table(Table::new(["a"])));
        document.subheading("[a]");
        document.figure(plot("first"));
        document.open_with(vec!["One.".into(), "Two.".into()], None);
        let files = document.into_folder().files;
        let expected = "# T\n\n> One.\n>\n> Two.\n\n![first](first.svg)\n\n**Contents**\n\n\
            - [\\<A>](#-a-): [\\[a\\]](#-a--2)\n\n<a id=\"-a-\"></a>\n\n## \\<A>\n\n\
            <details><summary>&lt;/summary&gt; &amp; more</summary>\n\n![hidden](hidden.svg)\n\n</details>\n\n\
            <a id=\"-a--2\"></a>\n\n### \\[a\\]\n";
        assert_eq!(files["README.md"], expected);
        assert!(files.contains_key("hidden.svg") && files.contains_key("first.svg"));
        let parts =
            ["<a href=\"#-a--2\">[a]</a>", "<h3 id=\"-a--2\">", "<summary>&lt;/summary&gt;"];
        assert!(parts.iter().all(|part| files["index.html"].contains(part)));
    }
}

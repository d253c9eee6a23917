//! A random table, in a random dialect, with random clutter: the right numbers, or advice that leads to them.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};

use super::reading::{follow, read, said};
use crate::data::Supervised;
use crate::property::support::check;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Style {
    Delimited(&'static str),
    Markdown,
    Psql,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Numbers {
    Whole,
    Point,
    Comma,
    Fortran,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Clutter {
    Title,
    CommentAbove,
    Comment,
    EmptyLine,
    MissingRows,
    RepeatedHeader,
    Footer,
    Fence,
    // The kinds below may need a flag to be read.
    CommentedRow,
    Placeholder,
    Units,
    Total,
    StrayQuotes,
    Prose,
}

const HARMLESS: [Clutter; 8] = {
    use Clutter::*;
    [Title, CommentAbove, Comment, EmptyLine, MissingRows, RepeatedHeader, Footer, Fence]
};
const DOUBTFUL: [Clutter; 6] = {
    use Clutter::*;
    [CommentedRow, Placeholder, Units, Total, StrayQuotes, Prose]
};

const COMMENTS: [&str; 6] =
    ["# paused", "#", "# 3 of 4, then 5,5", "% \"sic", "// a;b;c", "# it's 1.5\" long"];
const FOOTERS: [&str; 5] =
    ["(12 rows)", "Source: the survey", "End of data", "Exported on 2024-03-01", "Notes: a, b"];
const WORDS: [&str; 8] = ["elm", "Na", "дуб", "o'ak", "10.0.0.1", "12:30:05", "2024-01-31", "3+"];
const PHRASES: [&str; 5] = ["49753;23522;61912", "1,2,3,4", "a \"\"b\"\", c", "7 8 9", "4|5"];

#[derive(Debug, Clone)]
struct File {
    style: Style,
    numbers: Numbers,
    line_end: &'static str,
    has_header: bool,
    /// The place of a column of text, and whether it is in quotes.
    text: Option<(Index, bool)>,
    /// In hundredths, unless the numbers are whole. The last column is the target.
    rows: Vec<Vec<i32>>,
    clutter: Vec<Clutter>,
    choices: Vec<Index>,
}

fn files(clutter: impl Strategy<Value = Vec<Clutter>>) -> impl Strategy<Value = File> {
    let delimiters = [",", ",", ", ", ";", "\t", " ", "   ", "|", " | ", "~", "¦", "\u{1}"];
    let styles = delimiters.map(Style::Delimited).into_iter().chain([Style::Markdown, Style::Psql]);
    let dialect = (
        select(styles.collect::<Vec<_>>()),
        select(vec![Numbers::Whole, Numbers::Point, Numbers::Comma, Numbers::Fortran]),
        select(vec!["\n", "\r\n", "\r"]),
    );
    let rows = (2..5_usize).prop_flat_map(|width| vec(vec(-2000..9000, width), 6..14));
    (dialect, any::<(bool, Option<(Index, bool)>)>(), rows, clutter, vec(any::<Index>(), 32))
        .prop_map(|((style, numbers, line_end), (has_header, text), rows, clutter, choices)| {
            let has_commas = matches!(style, Style::Delimited("," | ", "));
            let numbers =
                if has_commas && numbers == Numbers::Comma { Numbers::Point } else { numbers };
            let is_usual = !matches!(style, Style::Delimited("~" | "¦" | "\u{1}"));
            let has_header = has_header || !is_usual || !matches!(style, Style::Delimited(_));
            File { style, numbers, line_end, has_header, text, rows, clutter, choices }
        })
}

impl File {
    fn width(&self) -> usize {
        self.rows[0].len()
    }

    fn value(&self, count: i32) -> f64 {
        f64::from(count) / if self.numbers == Numbers::Whole { 1.0 } else { 100.0 }
    }

    fn number(&self, count: i32) -> String {
        match (self.numbers, self.value(count)) {
            (Numbers::Whole, _) => count.to_string(),
            (Numbers::Point, value) => format!("{value:.2}"),
            (Numbers::Comma, value) => format!("{value:.2}").replace('.', ","),
            (Numbers::Fortran, value) => format!("{value:.6e}").replace('e', "D"),
        }
    }

    fn line(&self, fields: impl IntoIterator<Item = String>, text: &str) -> String {
        let mut fields: Vec<String> = fields.into_iter().collect();
        self.text
            .iter()
            .for_each(|(place, _)| fields.insert(place.index(self.width() + 1), text.to_owned()));
        match self.style {
            Style::Delimited(delimiter) => fields.join(delimiter),
            Style::Markdown => format!("| {} |", fields.join(" | ")),
            Style::Psql => format!(" {}", fields.join(" | ")),
        }
    }

    fn all(&self, field: &str, text: &str) -> String {
        self.line(vec![field.to_owned(); self.width()], text)
    }

    fn header(&self) -> String {
        self.line(
            ["a", "b", "c"][..self.width() - 1].iter().chain(&["y"]).map(|&name| name.to_owned()),
            "site",
        )
    }

    fn body(&self) -> Vec<String> {
        let (has, mut choices) =
            (|clutter| self.clutter.contains(&clutter), self.choices.iter().cycle());
        let mut choose = |count: usize| choices.next().unwrap().index(count);
        let numbers = |row: &[i32]| row.iter().map(|&count| self.number(count)).collect::<Vec<_>>();
        let is_quoted = self.text.is_some_and(|(_, is_quoted)| is_quoted);
        let mut lines = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let text = match index {
                1 if has(Clutter::StrayQuotes) => "\"big".to_owned(),
                4 if has(Clutter::StrayQuotes) && choose(2) == 0 => "5\"".to_owned(),
                _ if is_quoted => format!("\"{}\"", PHRASES[choose(PHRASES.len())]),
                _ => WORDS[choose(WORDS.len())].to_owned(),
            };
            lines.push(self.line(numbers(row), &text));
        }
        let mut gap = numbers(&self.rows[0]);
        gap[choose(self.width())] = ["?", "-", "n/a", "unknown"][choose(4)].to_owned();
        for (clutter, line, earliest) in [
            (Clutter::Comment, COMMENTS[choose(COMMENTS.len())].to_owned(), 0),
            (Clutter::EmptyLine, String::new(), 0),
            (
                Clutter::MissingRows,
                vec![self.all("NA", "elm"); [1, 3, 150][choose(3)]].join(self.line_end),
                0,
            ),
            (
                Clutter::RepeatedHeader,
                if self.has_header { self.header() } else { String::new() },
                2,
            ),
            (Clutter::CommentedRow, format!("#{}", self.line(numbers(&self.rows[1]), "elm")), 0),
            (Clutter::Placeholder, self.line(gap, "elm"), 0),
            (Clutter::Prose, "restarted".to_owned(), 1),
        ] {
            let place = earliest + choose(lines.len() - earliest);
            lines.splice(place..place, has(clutter).then_some(line));
        }
        let sums: Vec<i32> =
            (0..self.width()).map(|column| self.rows.iter().map(|row| row[column]).sum()).collect();
        lines.extend(
            has(Clutter::Total)
                .then(|| self.line(numbers(&sums), ["Total", "Yhteensä"][choose(2)])),
        );
        lines.extend(has(Clutter::Footer).then(|| FOOTERS[choose(FOOTERS.len())].to_owned()));
        lines
    }

    fn text(&self) -> String {
        let with = |clutter, line: &str| self.clutter.contains(&clutter).then(|| line.to_owned());
        let rule = match self.style {
            Style::Markdown => Some(self.all("---:", ":--").replace(' ', "")),
            Style::Psql => Some(self.all("--", "--").replace(' ', "-").replace('|', "+")),
            Style::Delimited(_) => None,
        };
        let units = with(Clutter::Units, &self.all("kg", "name"));
        let head = [Some(self.header()), rule, units].into_iter().filter(|_| self.has_header);
        let comment = self.choices[0].get(&COMMENTS[..]);
        let above = [
            with(Clutter::Fence, "```"),
            with(Clutter::Title, "Survey"),
            with(Clutter::CommentAbove, comment),
        ];
        let lines = above
            .into_iter()
            .chain(head)
            .flatten()
            .chain(self.body())
            .chain(with(Clutter::Fence, "```"));
        lines.collect::<Vec<_>>().join(self.line_end)
    }

    fn flags(&self) -> String {
        let is_last = |(place, _): (Index, bool)| place.index(self.width() + 1) == self.width();
        let target = self.width() + usize::from(self.text.is_some_and(|text| !is_last(text)));
        if self.has_header { String::new() } else { format!("--target {target}") }
    }

    fn is_read_by(&self, table: &Supervised) -> bool {
        let expected = self
            .rows
            .iter()
            .map(|row| row.iter().map(|&count| self.value(count)).collect::<Vec<_>>());
        (0..table.points.rows()).map(|row| table.points.row(row)).eq(expected)
    }
}

#[test]
fn harmless_clutter_needs_no_flag() {
    check(1500, files(subsequence(&HARMLESS[..], 0..=4)), |file| {
        let (text, flags) = (file.text(), file.flags());
        let result = read(text.clone(), &flags);
        // Under a title, two whole numbers and a comma may be one number.
        let is_doubted =
            said(&result).contains("one column with decimal commas") && !file.has_header;
        let steps = usize::from(is_doubted);
        let found = follow(text.as_bytes(), &flags, steps, &|table| file.is_read_by(table));
        prop_assert!(found.is_some(), "{}\n{flags}\n{}", text.replace('\r', "\n"), said(&result));
        Ok(())
    });
}

#[test]
fn any_clutter_gives_the_right_numbers_or_advice_that_does() {
    let clutter = (subsequence(&HARMLESS[..], 0..=3), subsequence(&DOUBTFUL[..], 1..=2));
    check(
        1500,
        files(clutter.prop_map(|(harmless, doubtful)| [harmless, doubtful].concat())),
        |file| {
            let (text, flags) = (file.text(), file.flags());
            let found = follow(text.as_bytes(), &flags, 3, &|table| file.is_read_by(table));
            prop_assert!(
                found.is_some(),
                "{}\n{flags}\n{}",
                text.replace('\r', "\n"),
                said(&read(text.clone(), &flags))
            );
            Ok(())
        },
    );
}

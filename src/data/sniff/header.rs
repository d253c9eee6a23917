//! Finds the header among the rows above the data.
//! Where that is unclear it refuses or warns, and names the flags that settle it.

use super::names::{Likeness, has_row_names, hash_is_a_word, likeness};
use super::reading::Reading;
use super::sample::Row;
use crate::data::TableError;
use crate::data::error::{counted, typed};
use crate::data::options::{Answer, ReadOptions};
use crate::data::text::dialect::Delimiter;
use crate::data::text::number::{Hint, hint};
use crate::data::text::records::field_text;
use crate::message::Message;

/// What stands above the data.
#[derive(Debug, Default)]
pub(super) struct Preamble {
    /// The index of the header among the sample's rows.
    pub(super) header: Option<usize>,
    /// How many rows are ignored above the header, or above the data where there is none.
    pub(super) titles: usize,
    /// Whether the header has no name for the first column.
    pub(super) row_names: bool,
    pub(super) notes: Vec<Message>,
}

/// The search for the header. An error's row counts from the start of the sample, but the rows in its
/// advice count from the start of the file.
pub(super) struct HeaderSearch<'r, 'a> {
    pub(super) reading: &'r Reading<'a>,
    pub(super) options: &'r ReadOptions,
    /// The index of the first row that is clearly data.
    pub(super) first: usize,
}

impl<'a> HeaderSearch<'_, 'a> {
    fn rows(&self) -> &[Row<'a>] {
        &self.reading.sample.rows
    }

    fn is_spaced(&self) -> bool {
        self.reading.dialect.delimiter == Delimiter::Spaces
    }

    /// A row's line in the file.
    fn line(&self, index: usize) -> u64 {
        self.rows()[index].line + self.options.skip.unwrap_or(0)
    }

    /// The flags that make a row the first, and say whether it is the header.
    fn starting_at(&self, index: usize, header: &str) -> String {
        match self.line(index) - 1 {
            0 => format!("--header {header}"),
            lines => format!("--skip {lines} --header {header}"),
        }
    }

    /// The error for a doubtful row, with the flags for each way of reading it that can give a table.
    fn unclear(&self, index: usize, doubt: Message) -> TableError {
        let (layout, row) = (&self.reading.layout, &self.rows()[index]);
        let mut advice = doubt;
        if layout.fits(row) {
            let mut words: Vec<String> = self.rows()[index..self.first]
                .iter()
                .flat_map(|row| layout.words(row))
                .map(|word| format!(" --na {}", typed(&field_text(word))))
                .collect();
            words.sort();
            words.dedup();
            let gaps = if words.is_empty() { "" } else { " with missing values" };
            words.truncate(5);
            let [named, unnamed] = ["yes", "no"].map(|header| self.starting_at(index, header));
            advice = advice
                + Message::with_reader_flags(format!(
                    ". If it names the columns, pass {named}. If it is data{gaps}, pass {unnamed}{}",
                    words.concat()
                ));
        } else if row.filled().count() > layout.fields && row.values == 0 {
            advice = advice
                + ". If it is the header, put quotes around each name that holds the delimiter";
        }
        if index < self.first {
            let line = self.line(self.first);
            advice = advice
                + Message::with_reader_flags(format!(
                    ". If the table starts at row {line}, without names, pass --skip {} --header no",
                    line - 1
                ));
        }
        TableError::new(advice).at_row(row.line)
    }

    fn is_comment(&self, row: &Row) -> bool {
        row.marked && !hash_is_a_word(row)
    }

    /// The last row above the data that looks like a header. A comment is taken only if the last
    /// other row is no header, since a comment below a header may look like one: `a,b` above `# m,s`.
    fn likeliest(&self) -> Option<usize> {
        let (layout, above) = (&self.reading.layout, &self.rows()[..self.first]);
        let last_header = above.iter().rposition(|row| layout.is_header(row));
        let last_row =
            above.iter().rposition(|row| !self.is_comment(row) && !layout.is_all_missing(row));
        match last_row {
            Some(row) if layout.is_header(&above[row]) => Some(row),
            Some(row) if last_header.is_none() && self.is_short_header(&above[row]) => Some(row),
            _ => last_header,
        }
    }

    /// A single name above two columns is more likely a title, unless it is quoted between spaces, as
    /// R writes it, or the user has passed `--row-names`.
    fn is_short_header(&self, row: &Row) -> bool {
        let layout = &self.reading.layout;
        let is_from_r = row.opens_with_quote() && self.is_spaced();
        layout.is_short_header(row)
            && (layout.width > 2 || is_from_r || self.options.row_names.is_some())
    }

    /// Between spaces, a title or a comment may have as many words as there are columns. Where both stand
    /// above the data, this gives the header and its rival. The comment wins, as it does here, unless it
    /// is right under the other row, where it more likely gives the units:
    ///
    /// ```text
    /// Tree heights
    /// ------------
    /// # age height
    /// 1 2
    /// ```
    fn against_comment(&self, header: usize) -> (usize, Option<usize>) {
        let last = self.first - 1;
        let comment = &self.rows()[last];
        let is_named = self.is_comment(comment) && self.reading.layout.is_header(comment);
        if !self.is_spaced() || !is_named || self.is_comment(&self.rows()[header]) {
            (header, None)
        } else if last == header + 1 && !comment.follows_rule {
            (header, Some(last))
        } else {
            (last, Some(header))
        }
    }

    /// Refuses two headers in a row, like `mass,time` above `kg,s`.
    fn check_above(&self, header: usize) -> Result<(), TableError> {
        let (layout, rows) = (&self.reading.layout, self.rows());
        let is_rival = |above: &Row| {
            let is_as_full = above.filled().count() >= rows[header].filled().count();
            layout.is_header(above) && is_as_full && !self.is_comment(above)
        };
        // An underlined title may have as many words as there are columns.
        let is_set_off = rows[header].follows_rule && self.is_spaced();
        if header > 0 && !is_set_off && is_rival(&rows[header - 1]) {
            let line = self.line(header);
            let advice = Message::with_reader_flags(format!(
                "this row and row {line} both look like the header. If row {line} holds units or the like, pass --drop {line}. \
                 If it names the columns, pass --skip {}",
                line - 1
            ));
            return Err(TableError::new(advice).at_row(rows[header - 1].line));
        }
        Ok(())
    }

    /// Refuses rows of the wrong width between the header and the data, like `units` under `a,b,c`.
    fn check_below(&self, header: usize) -> Result<(), TableError> {
        let (layout, rows) = (&self.reading.layout, self.rows());
        let is_odd = |&index: &usize| !layout.fits(&rows[index]) && !rows[index].marked;
        let odd: Vec<usize> = (header + 1..self.first).filter(is_odd).collect();
        let Some(&last) = odd.last() else { return Ok(()) };
        let mut doubt = Message::from(format!(
            "this row has {} where the data have {}",
            counted(rows[last].fields.len() as u64, "field"),
            layout.width
        ));
        if odd.len() <= 5 {
            let lines: Vec<String> =
                odd.iter().map(|&index| self.line(index).to_string()).collect();
            doubt = doubt
                + Message::with_reader_flags(format!(
                    ". If row {} is the header, pass --drop {}",
                    self.line(header),
                    lines.join(",")
                ));
        }
        Err(self.unclear(last, doubt))
    }

    /// Where no header was found, refuses any row above the data but titles and missing values, like `a,2`.
    fn check_without_header(&self) -> Result<(), TableError> {
        let (layout, rows) = (&self.reading.layout, self.rows());
        let is_odd = |row: &Row| !layout.is_title(row) && !layout.is_all_missing(row);
        if let Some(last) = rows[..self.first].iter().rposition(is_odd) {
            // Point at the first of a run of such rows, so that the advice skips none of them.
            let run = rows[..=last]
                .iter()
                .rev()
                .take_while(|row| layout.fits(row) && !layout.is_title(row));
            let odd = last + 1 - run.count().max(1);
            let mut doubt = Message::from("this row is neither clearly a header nor clearly data");
            if !layout.fits(&rows[odd]) && layout.has_value(&rows[odd]) {
                doubt = doubt
                    + Message::with_reader_flags(format!(
                        ". To leave it out, pass --drop {}",
                        self.line(odd)
                    ));
            }
            return Err(self.unclear(odd, doubt));
        }
        if self.may_number_the_columns() {
            return Err(self.unclear(self.first, "this row may number the columns".into()));
        }
        Ok(())
    }

    /// Whether the first row is `0,1,2` and so on, above data of which at least half the rows have
    /// decimals, and nothing else shows it to be the header.
    fn may_number_the_columns(&self) -> bool {
        let (top, data) = (&self.rows()[self.first], &self.rows()[self.first..]);
        let columns = top.filled().count();
        let counts = top.filled().map(field_text).eq((0..columns).map(|i| i.to_string()));
        let has_decimals = |row: &&Row| {
            row.filled().any(|field| matches!(hint(field), Hint::Is(_) | Hint::Perhaps(_)))
        };
        columns > 2
            && counts
            && 2 * data.iter().filter(has_decimals).count() >= data.len()
            && self.likeness() != Likeness::Names
    }

    /// How much the first row of numbers looks like names.
    fn likeness(&self) -> Likeness {
        let numeric: Vec<usize> =
            self.reading.layout.numeric.iter().map(|&(column, _)| column).collect();
        likeness(
            &self.rows()[self.first],
            &self.reading.data().skip(1).collect::<Vec<_>>(),
            &numeric,
        )
    }

    fn guess(&self) -> Result<Preamble, TableError> {
        let (layout, line) = (&self.reading.layout, self.line(self.first));
        let warning = || {
            let flags = self.starting_at(self.first, "yes");
            Message::with_reader_flags(format!(
                "row {line} was read as data, but is unlike the rows below it: if it names the columns, pass {flags}"
            ))
        };
        if let Some(header) = self.likeliest() {
            let (header, rival) = self.against_comment(header);
            self.check_above(header)?;
            self.check_below(header)?;
            let other = |rival: usize| {
                let (line, flags) = (self.line(rival), self.starting_at(rival, "yes"));
                Message::with_reader_flags(format!(
                    "row {line} also looks like the header: if it names the columns, pass {flags}"
                ))
            };
            let unlike = (self.likeness() >= Likeness::Years).then(warning);
            let notes = unlike.into_iter().chain(rival.map(other)).collect();
            return Ok(Preamble {
                header: Some(header),
                titles: header,
                notes,
                ..Preamble::default()
            });
        }
        self.check_without_header()?;
        let titles =
            self.rows()[..self.first].iter().take_while(|row| layout.is_title(row)).count();
        Ok(match self.likeness() {
            Likeness::Names if titles == self.first => {
                let flags = self.starting_at(self.first, "no");
                let note = Message::with_reader_flags(format!(
                    "row {line} was taken for the header, though it holds numbers: if it is data, pass {flags}"
                ));
                Preamble {
                    header: Some(self.first),
                    titles,
                    notes: vec![note],
                    ..Preamble::default()
                }
            }
            Likeness::Data => Preamble { titles, ..Preamble::default() },
            _ => Preamble { titles, notes: vec![warning()], ..Preamble::default() },
        })
    }

    /// The header that `--header yes` means: the first row, unless that is a comment above another.
    fn stated(&self) -> usize {
        let (layout, rows) = (&self.reading.layout, self.rows());
        let comments = rows[..self.first].iter().take_while(|row| self.is_comment(row)).count();
        let is_named = |row: &Row| layout.is_header(row) || layout.is_short_header(row);
        let commented =
            rows[..comments].iter().position(|row| layout.fits(row) && !layout.is_data(row));
        if is_named(&rows[comments]) { comments } else { commented.unwrap_or(comments) }
    }

    /// Under a header that is one name short, decides whether the first or the last column has no name.
    fn settle_row_names(&self, preamble: &mut Preamble) -> Result<(), TableError> {
        let layout = &self.reading.layout;
        let is_short =
            |row: &&Row| layout.is_short_header(row) || row.fields.len() + 1 == layout.width;
        let Some(header) = preamble.header.map(|header| &self.rows()[header]).filter(is_short)
        else {
            return Ok(());
        };
        if let Some(answer) = self.options.row_names {
            preamble.row_names = answer == Answer::Yes;
            return Ok(());
        }
        let last_is_numeric = layout.has_last_numbers_at(layout.width);
        let data: Vec<&Row> = self.reading.data().collect();
        let fact = "the header is one name short";
        let (first, last) = ("the first field names the row", "the last column has no name");
        preamble.row_names = match has_row_names(
            &data,
            layout.width,
            last_is_numeric,
            self.reading.dialect.delimiter,
        ) {
            Some(row_names) => row_names,
            None if self.options.header.is_some() => false,
            None => {
                let advice = Message::with_reader_flags(format!(
                    "{fact}. If {first}, pass --row-names yes. If {last}, pass --row-names no. \
                     If this is a title, pass --skip {} --header no",
                    header.end.lines + self.options.skip.unwrap_or(0)
                ));
                return Err(TableError::new(advice).at_row(header.line));
            }
        };
        preamble.notes.push(match preamble.row_names {
            true => Message::with_reader_flags(format!(
                "{fact}, so {first}: if instead {last}, pass --row-names no"
            )),
            false => Message::with_reader_flags(format!(
                "{fact}, so {last}: if instead {first}, pass --row-names yes"
            )),
        });
        Ok(())
    }

    pub(super) fn preamble(&self) -> Result<Preamble, TableError> {
        let mut preamble = match self.options.header {
            Some(Answer::Yes) => Preamble {
                header: Some(self.stated()),
                titles: self.stated(),
                ..Preamble::default()
            },
            Some(Answer::No) => Preamble::default(),
            None => self.guess()?,
        };
        self.settle_row_names(&mut preamble)?;
        Ok(preamble)
    }
}

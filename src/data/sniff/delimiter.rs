//! Weighs the ways of splitting a file into fields, and takes the one under which its sample is a table.

use std::collections::BTreeMap;

use super::reading::{Reading, Start};
use super::sample::{Row, Sample};
use crate::data::error::typed;
use crate::data::text::dialect::Delimiter;
use crate::data::text::number::is_number;
use crate::data::text::records::{MAX_COLUMNS, first_line};

/// How well a reading makes a table of the sample.
struct Candidate<'a> {
    reading: Reading<'a>,
    /// Whether it leaves quotes in pairs and tabs out of fields.
    is_intact: bool,
    /// Whether nearly all rows from the first to the last of data have one width.
    is_consistent: bool,
    /// The line of a header that has a name for each column.
    header: Option<u64>,
    /// That of one that is a name short.
    short_header: Option<u64>,
    /// Whether anything but comments stands above the data.
    has_lines_above: bool,
    /// The line of the first row with a value, though it be commented out.
    first_line: u64,
    /// The bytes in rows of data.
    covered: usize,
    /// The bytes in numbers.
    bytes: usize,
    /// The fields of data that are not numbers.
    texts: Vec<&'a [u8]>,
    /// The others.
    numbers: Vec<&'a [u8]>,
}

impl<'a> Candidate<'a> {
    fn new(reading: Reading<'a>) -> Option<Self> {
        let Reading { sample: Sample { rows, .. }, layout, .. } = &reading;
        let first = reading.first.filter(|_| layout.fields > 1)?;
        let last = rows.iter().rposition(|row| layout.is_data(row))?;
        let body: Vec<&Row> = rows[first..]
            .iter()
            .enumerate()
            .filter(|(index, row)| {
                !layout.is_comment(row) && (first + index <= last || row.values > 1)
            })
            .map(|(_, row)| row)
            .collect();
        let misfits = body.iter().filter(|row| !layout.fits(row)).count();
        let is_broken = |field: &[u8]| {
            memchr::memchr_iter(b'"', field).count() % 2 == 1 || field.contains(&b'\t')
        };
        let broken = body.iter().filter(|row| row.filled().any(is_broken)).count();
        let usual = body.iter().filter(|row| row.fields.len() == layout.fields);
        let (numbers, texts): (Vec<_>, Vec<_>) =
            usual.flat_map(|row| row.filled()).partition(|field| is_number(field));
        let is_clutter = |row: &Row| {
            let is_damaged = layout.fits(row) && layout.has_value(row);
            layout.is_all_missing(row) || is_damaged || row.marked && !layout.is_header(row)
        };
        let above = || rows[..first].iter().rev().filter(|row| !is_clutter(row));
        // Some line of a long preamble has the right number of words by chance.
        let reach = if reading.dialect.delimiter == Delimiter::Spaces { 1 } else { 3 };
        Some(Self {
            is_intact: 2 * broken <= body.len(),
            is_consistent: misfits <= 1 + body.len() / 10 && 2 * misfits <= body.len(),
            header: above()
                .take(reach)
                .find(|row| layout.is_header(row) && !(row.marked && row.values > 0))
                .map(|row| row.line),
            short_header: above()
                .next()
                .filter(|row| layout.width > 2 && layout.is_short_header(row))
                .map(|row| row.line),
            has_lines_above: above().next().is_some(),
            first_line: rows.iter().find(|row| layout.fits(row) && layout.has_value(row))?.line,
            covered: reading.data().map(|row| row.text.len()).sum(),
            bytes: numbers.iter().map(|field| field.len()).sum(),
            texts,
            numbers,
            reading,
        })
    }

    fn delimiter(&self) -> Delimiter {
        self.reading.dialect.delimiter
    }

    fn columns_of_numbers(&self) -> usize {
        self.reading.layout.numeric.len()
    }

    fn has_in_text(&self, other: &Self) -> bool {
        let separator = &other.reading.dialect.separator;
        self.texts.iter().any(|field| memchr::memmem::find(field, separator).is_some())
    }

    /// Whether a field starts or ends with one of these, as when a delimiter has been cut past.
    fn has_at_an_edge(&self, characters: &[u8]) -> bool {
        let has = |field: &&&[u8]| {
            characters.contains(&field[0]) || characters.contains(&field[field.len() - 1])
        };
        let count = self.numbers.iter().chain(&self.texts).filter(has).count();
        2 * count >= self.reading.data().count()
    }

    /// Any other character counts as usual where it leaves nothing but numbers, unless times and dates have it.
    fn is_usual(&self) -> bool {
        Delimiter::USUAL.iter().any(|usual| usual.0 == self.delimiter())
            || self.texts.is_empty() && !matches!(self.delimiter().character(), ':' | '/')
    }

    /// Greater is better. A header does not count where a reading with more numbers finds data in its line.
    fn rank(&self, all: &[Self]) -> impl Ord + use<> {
        let is_data_to = |line: u64, other: &Self| {
            other.is_consistent && other.bytes > self.bytes && other.first_line <= line
        };
        let counts = |header: Option<u64>| {
            header.is_some_and(|line| !all.iter().any(|other| is_data_to(line, other)))
        };
        (
            self.is_intact,
            self.is_consistent,
            counts(self.header),
            counts(self.short_header),
            self.is_usual(),
            self.bytes,
        )
    }

    /// Spaces also stand inside text and beside delimiters, so they need more to speak for them than a rival does.
    fn may_be_spaces_despite(&self, rival: &Self) -> bool {
        if self.is_intact && !rival.is_intact {
            return true;
        }
        if rival.delimiter() == Delimiter::TAB {
            let rows_above = &rival.reading.sample.rows[..rival.reading.first.unwrap_or(0)];
            let mends_header = self.header.is_some()
                && rival.header.is_none()
                && rival.short_header.is_none()
                && rows_above.last().is_some_and(|row| row.filled().count() > 1);
            return mends_header || self.texts.is_empty() && self.bytes > rival.bytes;
        }
        let is_quoted = |field: &&[u8]| field.contains(&b' ');
        let separator = &rival.reading.dialect.separator;
        let holds =
            |field: &&&[u8]| !is_quoted(field) && memchr::memmem::find(field, separator).is_some();
        let is_clean = 2 * self.texts.iter().filter(holds).count() <= self.reading.data().count();
        let has_the_header = self.header.is_some()
            && rival.header.is_none()
            && self.columns_of_numbers() >= rival.columns_of_numbers().min(2);
        // Other characters are more often inside text than commas and semicolons are.
        let has_more = ![Delimiter::COMMA, Delimiter::SEMICOLON].contains(&rival.delimiter())
            && self.columns_of_numbers() > rival.columns_of_numbers();
        !self.has_at_an_edge(separator) && (is_clean || has_the_header || has_more)
    }

    /// Whether a user might have meant this one, though `best` was taken.
    fn is_plausible_beside(&self, best: &Self) -> bool {
        let is_as_sound = self.is_intact >= best.is_intact && self.is_consistent;
        let is_as_named =
            self.header.is_some() || best.header.is_none() && best.short_header.is_none();
        let has_as_many = self.columns_of_numbers() >= best.columns_of_numbers().min(2);
        // As when the other's delimiter is a decimal comma.
        let explains_the_other = !self.has_in_text(best) && self.bytes > best.bytes;
        let are_both_numbers =
            self.texts.is_empty() && best.texts.is_empty() && best.delimiter() != Delimiter::TAB;
        is_as_sound
            && (best.has_in_text(self) && (is_as_named && has_as_many || explains_the_other)
                || are_both_numbers && is_as_named && self.numbers != best.numbers)
    }
}

/// Characters besides the usual delimiters that most of the later lines have.
fn other_delimiters(bytes: &[u8]) -> Vec<Delimiter> {
    let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r'));
    let lines: Vec<&[u8]> =
        lines.filter(|line| line.iter().any(u8::is_ascii_digit)).take(200).collect();
    let (later, mut counts) = (&lines[lines.len() / 2..], BTreeMap::<char, usize>::new());
    for line in later {
        let is_sign = |c: &char| {
            !c.is_alphanumeric() && !c.is_whitespace() && !"\"'.+-\u{2212},;|()[]{}<>".contains(*c)
        };
        let mut signs: Vec<char> = crate::input::text(line).chars().filter(is_sign).collect();
        signs.sort_unstable();
        signs.dedup();
        signs.into_iter().for_each(|sign| *counts.entry(sign).or_default() += 1);
    }
    let common = counts.into_iter().filter(|&(_, count)| 2 * count >= later.len());
    common.map(|(sign, _)| Delimiter::Character(sign)).take(6).collect()
}

/// The delimiter that the first line settles: by naming it, as Excel's `sep=;` does, or by having too many of it.
fn declared(bytes: &[u8]) -> Option<Delimiter> {
    let line = first_line(bytes);
    let named = line.strip_prefix(b"sep=").and_then(|name| crate::input::text(name).parse().ok());
    let is_excessive = |usual: &Delimiter| {
        memchr::memchr_iter(usual.character() as u8, line).count() >= MAX_COLUMNS
    };
    named.or_else(|| Delimiter::USUAL.into_iter().map(|usual| usual.0).find(is_excessive))
}

fn candidates(start: Start) -> Vec<Candidate> {
    let candidate = |delimiter| Candidate::new(Reading::new(delimiter, start));
    let has = |character: char| memchr::memchr(character as u8, start.bytes).is_some();
    let occurs = |delimiter: &Delimiter| {
        has(delimiter.character()) || *delimiter == Delimiter::Spaces && has('\t')
    };
    let mut all: Vec<_> = Delimiter::USUAL
        .into_iter()
        .map(|usual| usual.0)
        .filter(occurs)
        .filter_map(candidate)
        .collect();
    let others: Vec<_> = other_delimiters(start.bytes).into_iter().filter_map(candidate).collect();
    // A title with a number in it is a table of one row to some delimiter.
    let most = all.iter().chain(&others).map(|candidate| candidate.covered).max().unwrap_or(0);
    let is_whole = |candidate: &Candidate| 3 * candidate.covered >= most;
    all.retain(is_whole);
    let most_columns = all
        .iter()
        .filter(|usual| usual.is_consistent && usual.is_intact)
        .map(Candidate::columns_of_numbers)
        .max();
    // Most other characters are a part of the values: times, percentages, prices.
    let is_credible = |other: &Candidate| {
        let splits = other.numbers.len() + other.texts.len() > other.reading.data().count();
        let may_group_digits = other.delimiter().character() == '_';
        let needs_no_header = !other.has_lines_above
            && !may_group_digits
            && (most_columns.is_none() || other.is_usual());
        let is_bettered = !other.is_usual() && most_columns > Some(other.columns_of_numbers());
        splits
            && !is_bettered
            && other.is_consistent
            && !other.has_at_an_edge(b",;|")
            && (other.header.is_some() || needs_no_header)
    };
    all.extend(others.into_iter().filter(is_whole).filter(is_credible));
    all
}

/// The index of the best of those that `admits` lets in. The earlier wins a tie.
fn best(all: &[Candidate], admits: impl Fn(&Candidate) -> bool) -> Option<usize> {
    (0..all.len())
        .rev()
        .filter(|&index| admits(&all[index]))
        .max_by_key(|&index| all[index].rank(all))
}

/// The best reading, with a note where another is plausible.
pub(crate) fn sniff(start: Start) -> Reading {
    if let Some(delimiter) = start.options.delimiter.or_else(|| declared(start.bytes)) {
        return Reading::new(delimiter, start);
    }
    let mut all = candidates(start);
    let is_spaces = |candidate: &Candidate| candidate.delimiter() == Delimiter::Spaces;
    let rival = best(&all, |other| !is_spaces(other) && other.is_usual() && other.is_consistent)
        .or_else(|| best(&all, |other| other.delimiter() == Delimiter::TAB));
    let admits = |candidate: &Candidate| {
        !is_spaces(candidate)
            || rival.is_none_or(|rival| candidate.may_be_spaces_despite(&all[rival]))
    };
    let Some(chosen) = best(&all, admits) else {
        return Reading::new(Delimiter::Spaces, start);
    };
    let has_more_columns = |other: &Candidate| {
        other.header.is_some() && other.columns_of_numbers() > all[chosen].columns_of_numbers()
    };
    let second = best(&all, |other| {
        let is_another = other.delimiter() != all[chosen].delimiter();
        is_another
            && (admits(other) || has_more_columns(other))
            && other.is_plausible_beside(&all[chosen])
    });
    let note = second.map(|second| {
        let (taken, other) = (all[chosen].delimiter(), all[second].delimiter());
        format!(
            "it was split at {}, but {} also make a table of it: for that one, pass --delimiter {}",
            taken.plural(),
            other.plural(),
            typed(&other.word())
        )
    });
    let mut reading = all.swap_remove(chosen).reading;
    reading.notes.extend(note);
    reading
}

#[cfg(test)]
mod tests;

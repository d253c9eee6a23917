//! Knows the lines that people and programs put among the rows of a table.

use super::number::is_placeholder;
use super::records::field_text;

/// How a row of sums or other statistics is labelled, in lower case.
#[rustfmt::skip]
const SUMMARIES: [&str; 41] = [
    "sum", "sums", "overall", "summary", "mean", "means", "average", "averages", "avg", "median",
    "minimum", "maximum", "stdev", "stddev", "variance", "summe", "gesamt", "gesamtergebnis",
    "insgesamt", "mittelwert", "durchschnitt", "totale", "totales", "totaal", "totalt", "somme",
    "suma", "moyenne", "média", "promedio", "gemiddelde", "razem", "celkem", "toplam", "итого",
    "всего", "среднее", "合计", "合計", "总计", "平均",
];

/// Labels of statistics that are also the names of people, places and things.
const SUMMARIES_OR_NAMES: [&str; 8] = ["all", "min", "max", "count", "std", "sd", "media", "soma"];

/// A quick filter, so that few fields need the slower [`is_total`] and [`is_mean`].
#[inline]
pub(crate) fn may_be_total_or_mean(field: &[u8]) -> bool {
    let [first, .., last] = *field else { return false };
    // Numbers and most words stop here.
    if !matches!(first | 0x20, b't' | b's' | b'm' | b'a') && !matches!(last | 0x20, b'l' | b':') {
        return false;
    }
    let folded = |word: &[u8; 4]| u32::from_le_bytes(*word) | 0x2020_2020;
    let (Some(first), Some(last)) = (field.first_chunk(), field.last_chunk()) else {
        return field.eq_ignore_ascii_case(b"sum");
    };
    [b"tota", b"subt", b"mean", b"aver", b"sum:"].map(folded).contains(&folded(first))
        || [b"otal", b"tal:"].map(folded).contains(&folded(last))
}

/// Whether a field, as it stands between its delimiters, has no quotes, no padding in front and no label of a total.
#[inline]
pub(crate) fn is_plain_text(field: &[u8]) -> bool {
    !matches!(field, [b'"' | b' ' | b'\t', ..]) && !may_be_total_or_mean(field.trim_ascii_end())
}

fn lower_case(field: &[u8]) -> String {
    field_text(field).to_lowercase().trim_matches([':', '*', '.', ' ']).to_owned()
}

/// Like `Total`, `Grand total` or `East Total`: a label to point out wherever it stands.
pub(crate) fn is_total(field: &[u8]) -> bool {
    let text = lower_case(field);
    let ends = [text.split(' ').next(), text.rsplit(' ').next()];
    text == "sum"
        || ends
            .iter()
            .flatten()
            .any(|word| ["total", "totals", "subtotal", "sub-total"].contains(word))
}

pub(crate) fn is_mean(field: &[u8]) -> bool {
    ["mean", "average"].contains(&lower_case(field).as_str())
}

/// What a row's label says of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Labelled {
    Data,
    /// A quartile, if it stands among other statistics.
    Percentage,
    SummaryOrName,
    Summary,
}

pub(crate) fn labelled(field: &[u8]) -> Labelled {
    let text = lower_case(field);
    let words: Vec<&str> =
        text.split([' ', '.', '(', ')']).filter(|word| !word.is_empty()).collect();
    let has = |list: &[&str]| words.len() <= 3 && words.iter().any(|word| list.contains(word));
    if is_total(field) || has(&SUMMARIES) {
        Labelled::Summary
    } else if has(&SUMMARIES_OR_NAMES) {
        Labelled::SummaryOrName
    } else if has(&["25%", "50%", "75%"]) {
        Labelled::Percentage
    } else {
        Labelled::Data
    }
}

pub(crate) fn is_summary(field: &[u8]) -> bool {
    labelled(field) >= Labelled::SummaryOrName
}

/// A line that holds no data, only drawing: a rule of psql, Markdown or a box, a code fence, or DOS's end of file.
pub(crate) fn is_rule(line: &[u8]) -> bool {
    let line = line.trim_ascii();
    if line.starts_with(b"```") || line == b"\x1a" {
        return true;
    }
    if line.iter().any(u8::is_ascii_alphanumeric) {
        return false;
    }
    let text = crate::input::text(line);
    let is_stroke =
        |c: char| "-=_~".contains(c) || ('\u{2500}'..='\u{257f}').contains(&c) && c != '│';
    let is_long = text.split(|c| !is_stroke(c)).any(|stroke| stroke.chars().count() >= 3);
    text.chars().all(|c| is_stroke(c) || "+|│:,; \t".contains(c))
        && (is_long || text.contains(['|', '+']) && text.contains(is_stroke))
}

/// Whether a first field that starts like a comment is a value all the same, as spreadsheets write `#N/A` and `####`.
pub(crate) fn is_marked_value(field: &[u8]) -> bool {
    is_placeholder(field) || field.len() > 2 && field.iter().all(|&byte| byte == b'#')
}

/// Whether a first field starts as comments do in some languages, but as values may too.
pub(crate) fn has_rare_marker(field: &[u8]) -> bool {
    [&b";"[..], b"!", b"--", b"*", b"/*"].iter().any(|marker| field.starts_with(marker))
}

/// A line without the comment that follows its values.
pub(crate) fn before_comment(line: &[u8]) -> Option<&[u8]> {
    let opens = |&at: &usize| at > 0 && matches!(line[at - 1], b' ' | b'\t' | b'0'..=b'9');
    let at = memchr::memchr_iter(b'#', line).find(opens)?;
    // `1.#INF` and `12#3` are values, if bad ones.
    let is_apart = line[at - 1].is_ascii_whitespace() || line.get(at + 1) == Some(&b' ');
    (is_apart && !is_placeholder(&line[at..])).then(|| line[..at].trim_ascii_end())
}

//! Compares the reader of plain rows with the standard library's parser of numbers, and with the general parser.

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::decimals::Decimals;
use super::index::{Field, SHORT, WINDOW};
use super::reader::{PlainFormat, PlainReader};
use crate::data::options::ReadOptions;
use crate::data::rows::chunk::Chunk;
use crate::data::rows::labels::Codes;
use crate::data::rows::parser::Parser;
use crate::data::sniff::columns::Use;
use crate::data::sniff::reading::Start;
use crate::data::sniff::schema::Schema;
use crate::data::text::number::{Mark, Notation};
use crate::data::text::records::Records;

/// Up to `most` digits, often with a sign and with a point anywhere among them.
fn decimal(random: &mut ChaCha8Rng, most: usize) -> String {
    let digits = *[&b"0123456789"[..], b"0123456789", b"9", b"0"].choose(random).unwrap();
    let length = random.random_range(1..=most);
    let mut text: String =
        (0..length).map(|_| char::from(*digits.choose(random).unwrap())).collect();
    if random.random_bool(0.8) {
        text.insert(random.random_range(0..=length), '.');
    }
    if random.random_bool(0.3) { format!("-{text}") } else { text }
}

#[test]
fn short_decimals_are_rounded_correctly_and_nothing_else_is_read() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    // Fields of up to eight bytes have a loop of their own.
    for most in [7, 18] {
        let mut fields: Vec<Vec<u8>> = ["", ".", "-", "-.", "-0", "1.2.3"].map(Vec::from).into();
        let long = ["9007199254740993", "9007199254740995", "1.234567.12345", ".000000000000001"];
        fields.extend(long.map(Vec::from).into_iter().filter(|_| most > 8));
        fields.extend((0..40_000).map(|_| {
            let mut field = decimal(&mut random, most).into_bytes();
            if random.random_bool(0.3) {
                let place = random.random_range(usize::from(field[0] == b'-')..field.len());
                field[place] = random.random();
            }
            field
        }));
        let fetched = |field: &Vec<u8>| {
            let before: [u8; SHORT] = random.random();
            let ending = *[&before[..], field].concat().last_chunk().unwrap();
            Field { ending, lead: *field.first().unwrap_or(&b','), length: field.len() as u16 }
        };
        let (mut decimals, mut values) = (Decimals::default(), vec![0.0; fields.len()]);
        decimals.resize(fields.len());
        decimals.set(0, fields.iter().map(fetched));
        decimals.read(b'.', &mut values);
        for (field, value) in fields.iter().zip(values) {
            let unsigned = field.strip_prefix(b"-").unwrap_or(field);
            let is_short = unsigned.len() <= SHORT
                && unsigned.iter().all(|&byte| byte.is_ascii_digit() || byte == b'.');
            let text = String::from_utf8_lossy(field);
            let expected = text.parse::<f64>().ok().filter(|_| is_short);
            assert_eq!(
                Some(value).filter(|value| !value.is_nan()).map(f64::to_bits),
                expected.map(|expected| (expected + 0.0).to_bits()),
                "{text}"
            );
        }
    }
}

fn schema(text: &str, options: &ReadOptions) -> Schema {
    let notation = &Notation::new(options.decimal, &options.na);
    let start = Start { bytes: text.as_bytes(), is_whole_file: true, options, notation };
    let mut schema = Schema::of(start).ok().expect("it is a table");
    schema.survey(&text.as_bytes()[schema.start.bytes..]);
    schema
}

#[test]
fn plain_rows_are_taken_across_windows_and_again_after_other_rows() {
    let schema = schema("x,y,z\n1,a,2\n", &ReadOptions::default());
    let used = [(2, Use::Number), (1, Use::Category), (0, Use::Number)];
    let plain = PlainFormat::of(&schema, &used, &[1], [false; 256]).unwrap();
    for line_break in ["\n", "\r\n"] {
        let run = "-1.5,a,2e3\n0.30000000000000004,b ,7\n".repeat(WINDOW / 10);
        let [run, other] = [&run, "1,a,NA\n"].map(|lines| lines.replace('\n', line_break));
        let block = [&run[..], &other, &run].concat();
        let mut reader = PlainReader::new(&plain, block.as_bytes());
        let mut records = Records::new(block.as_bytes(), &schema.dialect);
        let mut codes = used.map(|_| Codes::new(&schema.notation, true));
        let mut chunk = Chunk { columns: vec![Vec::new(); 3], ..Chunk::default() };
        reader.read(&mut records, &mut codes, &mut chunk);
        assert_eq!(records.position, run.len());
        records.next(&mut Vec::new()).unwrap();
        reader.read(&mut records, &mut codes, &mut chunk);
        assert_eq!(records.position, block.len());
        let pairs = [[2e3, 7.0], [0.0, 1.0], [-1.5, 0.1 + 0.2]];
        assert_eq!(chunk.columns, pairs.map(|pair| pair.repeat(2 * (WINDOW / 10))));
    }
}

/// What leaves a row of numbers readable, and what is as a rule an error there.
const ODD: [&str; 16] = [
    "",
    "NA",
    "nan",
    "-200",
    "-200.0",
    "+1",
    "1e5",
    "1.5D+03",
    " 1",
    "2 ",
    "\"3\"",
    "-0",
    "1 234",
    "\u{2212}4",
    "1e-400",
    "5\t",
];
const BAD: [&str; 12] =
    ["inf", "1e999", ".", "-", "1.2.3", "1,5", "--1", "1-", "x", "1\r2", "True", "\"1"];
const TEXTS: [&str; 16] = [
    "",
    "NA",
    "Na",
    "Total",
    "East total ",
    "mean",
    "sum",
    " a",
    "b ",
    "\"c\"",
    "\"d,;e\"",
    "5\"",
    "#f",
    "1.0",
    "\u{e9}",
    "a rather long label",
];
const LINES: [&str; 8] =
    ["", " ", "# a note", "// 1", "-----", "%", "\"\"", "Source: the survey of it"];

/// A table whose columns are numbers, labels or unused, with some share of odd fields and lines.
struct Case {
    delimiter: char,
    mark: Mark,
    uses: Vec<Option<Use>>,
    digits: usize,
    oddness: f64,
    badness: f64,
}

impl Case {
    fn line(&self, fields: impl Iterator<Item = String>) -> String {
        fields.collect::<Vec<_>>().join(&self.delimiter.to_string())
    }

    fn header(&self) -> String {
        self.line((0..self.uses.len()).map(|column| format!("c{column}")))
    }

    fn field(&self, kind: Option<Use>, random: &mut ChaCha8Rng) -> String {
        let text = match (kind, random.random_bool(self.oddness)) {
            _ if random.random_bool(self.badness) => BAD.choose(random).unwrap().to_string(),
            (Some(Use::Number), false) => decimal(random, self.digits),
            (Some(Use::Number), true) => ODD.choose(random).unwrap().to_string(),
            (_, false) => ["0", "1", "oak"].choose(random).unwrap().to_string(),
            (_, true) => TEXTS.choose(random).unwrap().to_string(),
        };
        text.replace('.', &self.mark.character().to_string())
    }

    fn row(&self, random: &mut ChaCha8Rng) -> String {
        let mut plain = || self.line(self.uses.iter().map(|&kind| self.field(kind, random)));
        let (row, other) = (plain(), plain());
        match random.random_bool(self.oddness).then(|| random.random_range(0..8)) {
            Some(0 | 1) => {
                LINES[..if self.badness > 0.0 { 8 } else { 7 }].choose(random).unwrap().to_string()
            }
            Some(2) => self.header(),
            Some(3) => format!("{row} # a note"),
            Some(4) if self.delimiter != ' ' => format!("{row}{}", self.delimiter),
            Some(5) if random.random_bool(0.1) => format!("{row}\r{other}"),
            Some(5) if random.random_bool(0.1) => format!("{row}\r"),
            Some(6) if random.random_bool(0.05) => format!("{row}{}", " ".repeat(WINDOW)),
            // What looks like a row lies inside a quoted field.
            Some(7) if self.uses[0] != Some(Use::Number) => {
                let rest = &row[row.find(self.delimiter).unwrap_or(row.len())..];
                format!("\"g\n{}\nh\"{rest}", other.replace('"', ""))
            }
            _ => row,
        }
    }
}

#[test]
fn the_plain_reader_changes_no_value_remark_or_error() {
    let (mut read, mut refused) = (0, 0);
    for seed in 0..400 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let delimiter = *[',', ',', ';', '\t', ' ', '|', '+', 'e'].choose(random).unwrap();
        let kinds = [Some(Use::Number), Some(Use::Number), Some(Use::Category), None];
        let kinds = &kinds[..if delimiter == ' ' { 1 } else { 4 }];
        let mut uses: Vec<_> =
            (0..random.random_range(0..6)).map(|_| *kinds.choose(random).unwrap()).collect();
        uses.insert(random.random_range(0..=uses.len()), Some(Use::Number));
        let mark = if delimiter != ',' && random.random() { Mark::Comma } else { Mark::Point };
        let digits = *[1, 7, 15, 20].choose(random).unwrap();
        let clean = Case { delimiter, mark, uses, digits, oddness: 0.0, badness: 0.0 };
        let options = ReadOptions {
            delimiter: Some(delimiter.to_string().parse().unwrap()),
            decimal: Some(mark),
            na: ["-200", "0"].map(String::from)[..random.random_range(0..3)].to_vec(),
            ..ReadOptions::default()
        };
        let top: Vec<String> = (0..20).map(|_| clean.row(random)).collect();
        let schema = schema(&format!("{}\n{}\n", clean.header(), top.join("\n")), &options);

        let oddness = *[0.0, 0.002, 0.02, 0.2].choose(random).unwrap();
        let case = Case { oddness, badness: *[0.0, 0.0, 0.002].choose(random).unwrap(), ..clean };
        let rows = *[3, 60, 60, 200, 200, 1500].choose(random).unwrap();
        let rows: Vec<String> = (0..rows).map(|_| case.row(random)).collect();
        let line_break = *["\n", "\n", "\r\n"].choose(random).unwrap();
        let block = rows.join(line_break) + if random.random() { line_break } else { "" };
        let in_use = |(column, kind): (usize, &Option<Use>)| Some((column, (*kind)?));
        let used: Vec<_> = case.uses.iter().enumerate().rev().filter_map(in_use).collect();
        let fast = Parser::new(&schema, &used, false);
        let careful = Parser::new(&schema, &used, false).without_plain_reader();
        let (fast, careful) = (fast.parse(block.as_bytes()), careful.parse(block.as_bytes()));
        *(if careful.is_ok() { &mut read } else { &mut refused }) += 1;
        // This form of a float tells any two apart.
        assert!(format!("{fast:?}") == format!("{careful:?}"), "seed {seed}");
    }
    assert!(read > 200 && refused > 40, "{read} were read and {refused} refused");
}

//! `ppigd constants`.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use serde_json::{Value, json};

use super::{CommandResult, Verdict, note, print, print_json};
use crate::bounds::certificate::{self, Constant, Entry, MAX_DEGREE, UNIT};
use crate::bounds::constants::CERTIFICATE;
use crate::exact::decimal::{Round, to_f64};
use crate::exact::ratio;
use crate::input::read_small_text;
use crate::output::{check_writable, is_standard_output, write_atomically};
use crate::report;

/// Check and print the certified sharp interpolation constants
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The highest degree
    #[arg(long, value_name = "N", default_value_t = MAX_DEGREE,
          value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_DEGREE as u64))]
    max_degree: usize,
    /// Check this certificate instead of the built-in one
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Search for a new certificate, check it, and write it to FILE
    #[arg(long, value_name = "FILE", conflicts_with = "certificate")]
    search: Option<PathBuf>,
    /// Also write a report with a plot, to DIR/constants
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

fn as_json(entry: &Entry) -> Value {
    let position = |units: i64| ratio(units, UNIT).to_string();
    let mut value = json!({
        "degree": entry.constant.degree(),
        "lower": to_f64(&entry.lower, Round::Down),
        "upper": to_f64(&entry.upper, Round::Up),
        "lower_exact": entry.lower.to_string(),
        "upper_exact": entry.upper.to_string(),
        "witness": { "point": position(entry.point) },
    });
    if let Constant::Peano { order, .. } = entry.constant {
        value["order"] = order.into();
        value["witness"]["sign_changes"] =
            entry.sign_changes.iter().copied().map(position).collect();
    }
    value
}

impl Arguments {
    pub(super) fn run(self, json: bool) -> CommandResult {
        let folder = self.out.map(|out| out.join("constants"));
        folder.iter().try_for_each(|folder| report::check_folder(folder, &["looseness.svg"]))?;
        self.search.iter().try_for_each(|path| check_writable(path))?;
        let text = match (&self.certificate, &self.search) {
            (Some(path), _) => read_small_text(path)?,
            (None, Some(_)) => certificate::search(self.max_degree),
            (None, None) => CERTIFICATE.to_owned(),
        };
        let entries = match certificate::checked(&text, self.max_degree) {
            Ok(entries) => entries,
            Err(rejection) => {
                let file = self
                    .certificate
                    .map_or_else(String::new, |path| format!("{}: ", path.display()));
                note(&format!("error: {file}{rejection}"));
                return Ok(Verdict::FailedCheck);
            }
        };
        let entries: Vec<&Entry> = entries.iter().collect();
        if let Some(path) = &self.search {
            write_atomically(path, text.as_bytes())?;
        }
        if let Some(folder) = folder {
            report::constants::report(&entries).write(&folder)?;
        }
        if self.search.is_some_and(|path| is_standard_output(&path)) {
            return Ok(Verdict::Success);
        }
        if json {
            let (peano, lebesgue): (Vec<_>, Vec<_>) =
                entries.into_iter().map(as_json).partition(|entry| entry.get("order").is_some());
            print_json(&json!({ "peano": peano, "lebesgue": lebesgue }))?;
        } else {
            print(&report::constants::table(&entries).aligned())?;
        }
        Ok(Verdict::Success)
    }
}

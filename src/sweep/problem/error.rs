//! Why a workload's table cannot be swept.

use std::path::PathBuf;

use crate::data::memory::OutOfMemory;
use crate::data::{TableError, TableErrorKind};
use crate::fit::{FitError, FitWarning};
use crate::message::Message;
use crate::sweep::spec::lookalikes::pointed_out;

#[derive(Debug)]
pub(crate) enum DatasetError {
    /// The file does not exist. Holds the workload's `source`, which says where to get it.
    Absent(PathBuf, String),
    /// The file was written by `compress`. Holds the number of rows that it was made from.
    Compressed(PathBuf, u64),
    /// Holds the path too if no such file exists, so that the message can point out a lookalike character in it.
    Unreadable(TableError, Option<String>),
    TooShortForLags(PathBuf),
    /// With the name of the table.
    NoRoomToMerge(String, OutOfMemory),
    /// With the name of the workload.
    NoRoomForLags(String, OutOfMemory),
    LinearModel(FitError),
    Separable(PathBuf),
}

impl DatasetError {
    pub(crate) fn message(&self) -> Message {
        match self {
            Self::Absent(path, source) => format!(
                "{} is not there. Get it from: {source} The built-in specs look in the folder that \
                 PPIGD_DATA names, or else in ./data; other specs look beside themselves.",
                path.display()
            )
            .into(),
            Self::Compressed(path, rows) => format!(
                "{} is a weighted table from `compress`, and a sweep weighs all rows alike: \
                 sweep the {rows} rows that it was made from, or give it to `ppigd fit`",
                path.display()
            )
            .into(),
            Self::Unreadable(error, absent) => {
                error.message()
                    + match error.kind() {
                        TableErrorKind::UnknownColumn(name) => pointed_out([name.as_str()]),
                        TableErrorKind::TooLarge => ", or fewer rows".to_owned(),
                        TableErrorKind::Other => pointed_out(absent.as_deref()),
                    }
            }
            Self::TooShortForLags(path) => format!(
                "{}: lagged regressors need at least 4 rows, and no missing value",
                path.display()
            )
            .into(),
            Self::NoRoomToMerge(table, cause) => format!("{table}: {cause}: use fewer rows").into(),
            Self::NoRoomForLags(workload, cause) => {
                format!("workload {workload:?}: {cause}").into()
            }
            Self::LinearModel(cause) => cause.to_string().into(),
            Self::Separable(path) => {
                Message::from(format!("{}: ", path.display()))
                    + FitWarning::Separable.describe(&[])
                    + ", to 0.001 say. A sweep measures the way to an optimum, and there is none"
            }
        }
    }
}

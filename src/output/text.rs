//! Text for files: CSV, and digests.

use std::borrow::Cow;

use sha2::{Digest, Sha256};

/// Users' text for a CSV field, behind an apostrophe where a spreadsheet would run it as a formula.
pub(crate) fn spreadsheet_safe(text: &str) -> Cow<'_, str> {
    if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        Cow::Owned(format!("'{text}"))
    } else {
        Cow::Borrowed(text)
    }
}

/// Rows of equal length as CSV.
pub(crate) fn csv_text(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.into_iter().for_each(|row| writer.write_record(&row).expect("rows are of equal length"));
    String::from_utf8(writer.into_inner().expect("writing to memory cannot fail"))
        .expect("the fields were text")
}

/// SHA-256, in hexadecimal.
pub(crate) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
#[test]
fn only_what_a_spreadsheet_would_run_gets_an_apostrophe() {
    for text in ["=a", "+a", "-a", "@a", "  =a", "\ta", "\ra"] {
        assert_eq!(spreadsheet_safe(text), format!("'{text}"));
    }
    for text in ["", "a=b", " a", "a\t"] {
        assert_eq!(spreadsheet_safe(text), text);
    }
}

//! What the blocks of a table add up to, wherever it is cut.

use super::corpus::Table;
use crate::data::rows::account::Account;
use crate::data::rows::parser::Parser;
use crate::data::{TableError, Use};

/// The rows and the notes of a table `n,a,b` whose lines come in blocks of this many.
fn in_blocks(body: &str, lines: usize) -> Result<String, TableError> {
    let (top, body) = (Table::new("n,a,b\nx,1,2"), Table::new(body));
    let schema = top.schema();
    let parser = Parser::new(&schema, &[(1, Use::Number), (2, Use::Number)], false);
    let all: Vec<&[u8]> = body.start().bytes.split_inclusive(|&byte| byte == b'\n').collect();
    let (mut account, mut rows) = (Account::below(3), Vec::new());
    for block in all.chunks(lines) {
        rows.extend(account.absorb(parser.parse(&block.concat()))?.rows);
    }
    account.close(&[]);
    let notes: Vec<String> = account.remarks.notes().map(|it| it.to_string()).collect();
    Ok(format!("{rows:?} {} {} {}", account.rows, account.skipped, notes.join("; ")))
}

#[test]
fn no_cut_between_blocks_changes_a_row_a_note_or_an_error() {
    for (body, expected) in [
        ("x,1,2\nx,NA,2\n\nx,3,4\nx,5,\nx,,\n", "[4, 7] 2 3 "),
        (
            "«14:x,@,7\n# note\n»",
            "left out 14 comment lines (rows 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27 and 2 more)",
        ),
        ("«19:x,@,3\n»x,190,57\n", "row 23 is the sum of the other rows"),
        ("\nx,190,57\n«19:x,@,3\n»", "row 5 is the sum of the other rows"),
        ("«9:x,@,3\n»Median,4,3\n«7:x,@,5\n»", "row 13 is labelled like a total or a mean"),
        ("«9:x,@,3\n»Median,4,3\n«8:x,@,5\n»", "21] 18 0 "),
        ("«3:x,@,3\n»min,1,3\n50%,2,3\nmax,3,3\n", "rows 7, 8, 9 are labelled like a total"),
        ("x,1,2\nx,3,4\nx,5,6\nthe end\nof it\n", "left out rows 7, 8 as a footer (\"the end\")"),
        ("x,1,2\nx,3,4\nx,5,6\nthe end\nx,7,8\n", "row 7: 1 field where the table has 3 columns"),
        ("x,1,2\nx,3,4\nx,5,6\nthe end\nx,7,y\n", "row 7: 1 field where the table has 3 columns"),
        ("x,1,2\nx,3,4\nx,5,6\nx,7,y\n", "row 7, column \"b\": \"y\" is not a number"),
        ("x,1,2\n«100:the end\n»", "and 88 more as a footer"),
        ("x,1,2\n«110:the end\n»", "row 5: 1 field where the table has 3 columns"),
    ] {
        let outcome = |lines| in_blocks(body, lines).unwrap_or_else(|error| error.to_string());
        let whole = outcome(1000);
        assert!(whole.contains(expected), "{body:?}: {whole}");
        assert_eq!(expected.ends_with(' '), whole.ends_with(' '), "{body:?}: {whole}");
        for lines in [1, 2, 3, 7] {
            assert_eq!(outcome(lines), whole, "{body:?} in blocks of {lines}");
        }
    }
}

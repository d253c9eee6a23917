use crate::data::tests::corpus::Table;

#[test]
fn a_survey_stops_for_each_column_when_it_has_seen_enough() {
    let columns = Table::new("a,b\n«7:3,\n»«1003:3,4\n»").schema().columns;
    assert_eq!([columns[0].tally.rows, columns[1].tally.rows], [1000, 1007]);
}

#[test]
fn a_survey_counts_only_rows_of_data() {
    for (top, line, counts) in [
        ("1,2", "3,4", true),
        ("1,2", "3,", true),
        ("1,2", "x,4", true),
        ("1,2", "3,4,5", false),
        ("1,2", "#3,4", false),
        ("1,2", "!3,4", false),
        ("1,2", "---,---", false),
        ("1,2", "The end,", false),
        ("1,2", "a,b", false),
        ("1,2", "Total,4", false),
        ("x,2", "Total,4", true),
        ("#f00,2", "#0f0,4", true),
    ] {
        let schema = Table::new(&format!("--comment ! :: a,b\n«4:{top}\n»{line}")).schema();
        assert_eq!(schema.columns[1].tally.rows, 4 + usize::from(counts), "{line} below {top}");
    }
}

#[test]
fn a_row_may_have_a_note_only_where_trailing_separators_leave_room() {
    for (table, row, expected) in [
        ("a,b\n1,2", "1", false),
        ("a,b\n1,2", "1,2,,", true),
        ("a,b\n1,2", "1,2,late", false),
        ("a,b,\n1,2,", "1,2", true),
        ("a,b,\n1,2,", "1,2,late", true),
        ("a,b,\n1,2,", "1,2,3", false),
        ("a,b,\n1,2,", "1,2,late,again", false),
    ] {
        let fields: Vec<&[u8]> = row.split(',').map(str::as_bytes).collect();
        assert_eq!(Table::new(table).schema().fits(&fields), expected, "{row} in {table:?}");
    }
}

use super::*;
use crate::data::sniff::reading::Reading;
use crate::data::tests::corpus::Table;
use crate::data::text::dialect::Delimiter;

fn layout(table: &Table) -> Layout<'_> {
    Reading::new(Delimiter::COMMA, table.start()).layout
}

#[test]
fn the_number_of_fields_goes_by_a_vote() {
    for (text, expected, why) in [
        ("«3:1,2,3\n»«2:1,2\n»", 2, "later rows count more"),
        ("«4:1,2,3\n»1,2", 3, "but one is not enough"),
        ("1,2\n1,2\n1,2\n1,x,y", 2, "nor is a row with one value"),
        ("1,2\n1,2\n1,2\n1,x,y\n1,x,y", 2, "which counts half"),
        ("1,2\n1,2\n1,2\n1,2,3\n1,2,3", 3, "where one with several counts in full"),
        ("1,2\n1,2\n1,2\n1,2,3\n1,x,y", 2, "10 votes against 9"),
        ("a,b,c\n1,2\n1,2\n1,2\n1,2,3\n1,x,y", 3, "the header adds 2"),
        ("1,2\n«3:# 1,2,3\n»", 2, "comments have no vote"),
        ("# 1,2,3", 3, "unless they are all there is"),
    ] {
        assert_eq!(layout(&Table::new(text)).fields, expected, "{why}");
    }
}

#[test]
fn the_later_rows_show_the_columns() {
    let table = Table::new("x,x,x,7,\n1,x,true,,\n2,y,false,,");
    let Layout { fields, width, numeric, .. } = layout(&table);
    assert_eq!((fields, width, numeric), (5, 3, vec![(0, false), (2, true)]));
}

#[test]
fn the_first_rows_may_end_in_a_note_after_a_column_of_numbers() {
    for (first, other, expected) in [
        ("1,2,first try", "3,4", 3),
        ("1,2,first,try", "3,4", 4),
        ("1,2,first,5", "3,4", 2),
        ("1,NA,first try", "3,4", 2),
        ("# 1,2,first try", "3,4", 2),
        ("1,x,first try", "3,y", 2),
    ] {
        let table = Table::new(&format!("{first}\n«4:{other}\n»"));
        assert_eq!(layout(&table).most_fields, expected, "{first}");
    }
}

#[test]
fn a_row_is_judged_by_the_columns_of_numbers() {
    let (numbers, named) = ("1,2,3", "x,2,3");
    for (row, data, expected) in [
        ("4,5,6", numbers, "data"),
        ("4,NA,", numbers, "data"),
        ("4,?,6", numbers, "data"),
        ("4,5,6,,", numbers, "data"),
        ("4,x,6", numbers, ""),
        ("4,5", numbers, ""),
        ("4,5,6,7", numbers, ""),
        ("a,b,c", numbers, "header"),
        (",b,c", numbers, "header"),
        ("Na,Na,Na", numbers, "header"),
        ("\nNa,Na,Na", numbers, "missing"),
        ("NA,NA,NA", numbers, "missing"),
        ("NA,,", numbers, "missing"),
        ("b,c", numbers, "short"),
        ("\"4\",\"5\"", numbers, "short"),
        ("b,c,", numbers, "header"),
        ("b,c,", "1,2,3,", "header short"),
        ("Survey", numbers, "title"),
        ("Survey,,", numbers, "title"),
        ("#b,c", numbers, "title comment"),
        ("#4,5,6", numbers, "title comment"),
        ("# a,b,c", numbers, "header title comment"),
        ("#f00,5,6", named, "data"),
        ("#f00,5", named, "title comment"),
        ("#f00,5,x", named, "title comment"),
        ("y,NA,NA", named, "missing"),
    ] {
        let table = Table::new(&format!("{row}\n«4:{data}\n»"));
        let Reading { layout, sample, .. } = Reading::new(Delimiter::COMMA, table.start());
        let first = &sample.rows[0];
        let kinds = [
            (layout.is_data(first), "data"),
            (layout.is_header(first), "header"),
            (layout.is_short_header(first), "short"),
            (layout.is_all_missing(first), "missing"),
            (layout.is_title(first), "title"),
            (layout.is_comment(first), "comment"),
        ];
        let kinds: Vec<&str> = kinds.iter().filter(|kind| kind.0).map(|kind| kind.1).collect();
        assert_eq!(kinds.join(" "), expected, "{row:?} above {data}");
    }
}

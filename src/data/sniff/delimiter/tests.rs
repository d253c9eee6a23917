//! Each heuristic on the table in its doc comment, and on near misses.

use super::*;
use crate::data::tests::corpus::Table;

/// The delimiter that is chosen, as `--delimiter` takes it.
fn chosen(text: &str) -> String {
    sniff(Table::new(text).start()).dialect.delimiter.word()
}

/// The delimiter that a note offers instead.
fn offered(text: &str) -> Option<String> {
    let notes = sniff(Table::new(text).start()).notes;
    notes
        .iter()
        .find_map(|note| Some(note.to_string().split_once("pass --delimiter ")?.1.to_owned()))
}

/// Whether this delimiter is among the candidates.
fn takes_part(text: &str, delimiter: char) -> bool {
    candidates(Table::new(text).start()).iter().any(|one| one.delimiter().character() == delimiter)
}

fn candidate(table: &Table, delimiter: char) -> Candidate<'_> {
    Candidate::new(Reading::new(delimiter.to_string().parse().unwrap(), table.start())).unwrap()
}

#[test]
fn the_first_line_may_settle_the_delimiter() {
    assert_eq!(chosen("sep=|\r\n1,2\n3,4"), "pipe");
    assert_eq!(chosen("sep=ab\n1,2\n3,4"), "comma");
    assert_eq!(chosen("--delimiter comma :: sep=|\n1|2\n3|4"), "comma");
    assert_eq!(excessive_in(&[b';'; 16_384]), Some(Delimiter::SEMICOLON));
    assert_eq!(excessive_in(&[b';'; 16_383]), None);
}

#[test]
fn a_small_table_in_the_preamble_does_not_count() {
    // The row `A;2019` has 7 bytes, and the rows with commas have 24, and then 21.
    assert_eq!(chosen("site;year\nA;2019\n1,2,3\n4,5,6\n7,8,9\n3,1,2\n"), "comma");
    assert!(takes_part("site;year\nA;2019\n10,2,3\n40,5,6\n70,8,9\n", ';'));
}

mod ranking {
    use super::{Table, candidate, chosen};

    #[test]
    fn quoted_fields_stay_whole() {
        assert_eq!(chosen("\"a;1;b\",2\n\"c;3;d\",4"), "comma");
        assert_eq!(chosen("a;1;b,2\nc;3;d,4"), "semicolon");
    }

    #[test]
    fn half_of_the_rows_may_have_a_lone_quote_or_a_tab() {
        assert!(candidate(&Table::new("a\",1\nb\tc,2\nd,3\ne\"f\",4"), ',').is_intact);
        assert!(!candidate(&Table::new("a\",1\nb\tc,2\nd,3"), ',').is_intact);
    }

    #[test]
    fn rows_of_one_width_beat_more_numbers() {
        assert_eq!(chosen("1;a,10,20,30\n2;b,10\n3;c,10,20\n4;d,10,20,30"), "semicolon");
        assert_eq!(chosen("1;a,10,20,30\n2;b,10\n3;c,10,20,30\n4;d,10,20,30"), "comma");
    }

    #[test]
    fn a_tenth_of_the_rows_and_one_more_may_misfit() {
        for (fitting, misfits, expected) in
            [(1, 1, true), (6, 2, false), (7, 2, true), (15, 3, false), (16, 3, true)]
        {
            let table = Table::new(&format!("1,2\n«{misfits}:x\n»«{fitting}:3,4\n»"));
            assert_eq!(candidate(&table, ',').is_consistent, expected, "{fitting} {misfits}");
        }
    }

    #[test]
    fn comments_and_footers_are_no_misfits() {
        let is_consistent = |text| candidate(&Table::new(text), ',').is_consistent;
        assert!(is_consistent("1,2\n«3:# note\n»«4:3,4\n»"));
        assert!(is_consistent("«5:1,2\n»page,1,end\npage,2,end"));
        assert!(!is_consistent("«5:1,2\n»1,2,3\n1,2,3,4"));
    }

    #[test]
    fn a_header_beats_more_numbers() {
        assert_eq!(chosen("id,list,v\n1,2;3;4,5\n6,7;8;9,1"), "comma");
        assert_eq!(chosen("1,2;3;4,5\n6,7;8;9,1"), "semicolon");
    }

    #[test]
    fn a_header_that_is_one_name_short_beats_more_numbers() {
        assert_eq!(chosen("list,v\nx,2;3;4,5\ny,7;8;9,1"), "comma");
        assert_eq!(chosen("x,2;3;4,5\ny,7;8;9,1"), "semicolon");
        // One name over two columns is more likely a title.
        assert_eq!(candidate(&Table::new("Title\nx,2\ny,7"), ',').short_header, None);
    }

    #[test]
    fn a_header_does_not_count_where_a_table_with_more_numbers_has_data() {
        assert_eq!(chosen("a;b,10\n1;c,20\n2;d,30"), "comma");
        assert_eq!(chosen("a;b,10\n100;c,20\n200;d,30"), "semicolon");
        assert_eq!(chosen("a;b\n1;c,20\n2;d,30"), "semicolon");
    }

    #[test]
    fn a_header_stands_near_the_data_but_for_clutter() {
        let header = |text, delimiter| candidate(&Table::new(text), delimiter).header;
        assert_eq!(header("Tree heights\n1 2", ' '), Some(1));
        assert_eq!(header("Tree heights\nas measured today\n1 2", ' '), None);
        assert_eq!(header("a b\nNA NA\n1 oops\n# a longer note\n«4:1 2\n»", ' '), Some(1));
        assert_eq!(header("a,b\n«2:note\n»1,2", ','), Some(1));
        assert_eq!(header("a,b\n«3:note\n»1,2", ','), None);
    }

    #[test]
    fn a_comment_is_a_header_only_without_values() {
        let header = |text| candidate(&Table::new(text), ' ').header;
        assert_eq!(header("# size name\n1 x\n2 y"), Some(1));
        assert_eq!(header("# run 7\n1 x\n2 y"), None);
    }

    #[test]
    fn a_sign_that_leaves_only_numbers_counts_as_usual_unless_times_or_dates_have_it() {
        assert_eq!(chosen("h~m,v\n10~30,1\n11~45,2"), "~");
        assert_eq!(chosen("h:m,v\n10:30,1\n11:45,2"), "comma");
        assert_eq!(chosen("d/m,v\n10/3,1\n11/4,2"), "comma");
        assert_eq!(chosen("h~m,v\n10~x,1\n11~y,2"), "comma");
    }

    #[test]
    fn more_bytes_in_numbers_win_and_then_the_earlier_delimiter() {
        assert_eq!(chosen("1,5|2,5\n3,5|4,5"), "pipe");
        assert_eq!(chosen("1|a,2\n3|b,4"), "comma");
    }
}

mod against_spaces {
    use super::chosen;

    #[test]
    fn more_numbers_are_not_enough() {
        assert_eq!(chosen("1 2 a,7\n3 4 b,8"), "comma");
        assert_eq!(chosen("Ann 2\t31\nBo 3\t47"), "tab");
    }

    #[test]
    fn tabs_are_a_rival_even_where_their_rows_are_ragged() {
        assert_eq!(chosen("a b c\t1\nd\te f 2\t\tx\ng\th\ti\t3\nj k l\t4\nm n o\t5"), "tab");
    }

    #[test]
    fn spaces_win_if_they_keep_quotes_whole() {
        assert_eq!(chosen("\"a,1,b\" 2\n\"c,3,d\" 4"), "spaces");
        assert_eq!(chosen("a,1,b 20\nc,3,d 40"), "comma");
    }

    #[test]
    fn spaces_beat_tabs_if_they_mend_the_header() {
        assert_eq!(chosen("a b c\td\n1\t2\t3\t4\n5\t6\t7\t9"), "spaces");
        assert_eq!(chosen("a b c d\n1\t2\t3\t4\n5\t6\t7\t9"), "tab");
        assert_eq!(chosen("a b\tc\td\n1\t2\t3\t4\n5\t6\t7\t9"), "tab");
    }

    #[test]
    fn spaces_beat_tabs_if_they_split_the_rest_into_numbers() {
        assert_eq!(chosen("1\t2 3\n4\t5 6"), "spaces");
        assert_eq!(chosen("1\t2 345\n4\t5 678"), "tab");
    }

    #[test]
    fn spaces_lose_if_they_are_padding() {
        assert_eq!(chosen("1, 2\n3, 4"), "comma");
        assert_eq!(chosen("1 ,2\n3 ,4"), "comma");
    }

    #[test]
    fn spaces_win_if_they_leave_the_rival_in_the_text_of_half_the_rows_at_most() {
        assert_eq!(chosen("1,5 2,5\n3,5 4,5"), "spaces");
        assert_eq!(chosen("10 20 a,7\n30 40 5,8"), "spaces");
        assert_eq!(chosen("10 20 a,7\n30 40 5,8\n50 60 b,9"), "comma");
    }

    #[test]
    fn spaces_win_if_they_have_the_only_header_and_enough_numbers() {
        assert_eq!(chosen("n x tags\n1 2 a,7\n3 4 b,8"), "spaces");
        assert_eq!(chosen("n x tags\n1 2 a,7,5,3\n3 4 b,8,6,2"), "spaces");
        assert_eq!(chosen("n tags\n1 a,7,5\n3 b,8,6"), "comma");
    }

    #[test]
    fn spaces_win_if_they_find_more_columns_than_a_rare_delimiter() {
        assert_eq!(chosen("1 2 a|7\n3 4 b|8"), "spaces");
        assert_eq!(chosen("10 a|7\n30 b|8"), "pipe");
        assert_eq!(chosen("1 2 a;7\n3 4 b;8"), "semicolon");
    }
}

mod unusual_signs {
    use super::{Delimiter, chosen, takes_part, unusual};

    #[test]
    fn those_in_half_of_the_later_lines_are_tried() {
        let signs = |text: &str| -> String {
            unusual::frequent_signs(text.as_bytes()).into_iter().map(Delimiter::character).collect()
        };
        assert_eq!(signs("1!\n1!\n1!\n1!\n1~^^\n1~\nno digit ^\n1&\r1& \"'.+-,;|()[]{}<>é"), "&~");
        assert_eq!(signs("1!#$%&*/:"), "!#$%&*");
        assert_eq!(
            signs(&["1!\n".repeat(100), "1~\n".repeat(100), "1^\n".repeat(400)].concat()),
            "~"
        );
    }

    #[test]
    fn a_sign_must_separate_fields_in_rows_of_one_width() {
        assert!(takes_part("10%1\n20%2", '%'));
        assert!(!takes_part("10%\n20%", '%'));
        assert!(!takes_part("1~2\n1~2~3\n1~2~3~4\n1~2\n1~2", '~'));
    }

    #[test]
    fn a_sign_beside_a_usual_delimiter_belongs_to_the_values() {
        assert_eq!(chosen("n,$\n1,$20\n3,$40"), "comma");
        assert_eq!(chosen("n,m$p\n1,5$20\n3,5$40"), "$");
    }

    #[test]
    fn a_sign_is_out_if_it_finds_fewer_columns_than_a_usual_delimiter() {
        assert_eq!(chosen("Site: north\n1:a,2,3\n4:b,5,6"), "comma");
        assert_eq!(chosen("Site: north\n1:a,2\n4:b,5"), ":");
    }

    #[test]
    fn without_a_header_a_sign_needs_the_whole_file_and_no_better_rival() {
        assert_eq!(chosen("1:2\n3:4"), ":");
        assert!(!takes_part("Title\n1:2\n3:4", ':'));
        assert!(!takes_part("1:2,7\n3:4,7", ':'));
        assert_eq!(chosen("1~2,7\n3~4,7"), "~");
    }

    #[test]
    fn underscores_split_only_under_a_header() {
        assert_eq!(chosen("a_b\n1_2\n3_4"), "_");
        assert!(!takes_part("1_000,2_500\n3_000,4_500", '_'));
        assert!(!takes_part("1_000\n3_000", '_'));
    }
}

mod notes {
    use super::{chosen, offered};

    #[test]
    fn an_equally_good_table_is_offered() {
        assert_eq!(offered("1;a,2\n3;b,4").as_deref(), Some("comma"));
        // Commas would lose the header, a column of numbers, and the quotes.
        assert_eq!(offered("k;v\n1;a,2\n3;b,4"), None);
        assert_eq!(offered("1;5;a,2\n3;6;b,4"), None);
        assert_eq!(offered("1;\"a,2,b\"\n3;\"c,4,d\""), None);
    }

    #[test]
    fn a_table_with_decimal_commas_is_offered() {
        assert_eq!(offered("id,list,v\n1,2;3;4,5\n6,7;8;9,1").as_deref(), Some("semicolon"));
        assert_eq!(offered("id,list,v\n1,x;3;4,5\n6,y;8;9,1"), None);
    }

    #[test]
    fn other_numbers_are_offered_unless_tabs_or_a_header_settle_it() {
        assert_eq!(offered("1 234,5\n2 345,6").as_deref(), Some("spaces"));
        assert_eq!(offered("1 234\t5\n2 345\t6"), None);
        assert_eq!(offered("a,b\n1 234,5\n2 345,6"), None);
    }

    #[test]
    fn spaces_that_could_not_win_are_offered_if_they_name_more_columns() {
        let named = "a b c,d\n1 2 x,7\n3 4 y,8";
        assert_eq!((&chosen(named)[..], offered(named).as_deref()), ("comma", Some("spaces")));
        assert_eq!(offered("1 2 x,7\n3 4 y,8"), None);
        assert_eq!(offered("a c,d\n1 x,7\n3 y,8"), None);
    }
}

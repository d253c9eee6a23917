//! The forms that tables come in, and the near misses that must not be taken for them.

use super::reading::{gives, read, refuses, said};

const CLEAN: &[&[f64]] = &[&[1.0, 3.0, 5.0], &[2.0, 9.0, 4.0]];

#[track_caller]
fn is_clean(text: &str, flags: &str, words: &str) {
    gives(text, flags, CLEAN);
    let notes = said(&read(text, flags));
    assert!(
        if words.is_empty() { notes.is_empty() } else { notes.contains(words) },
        "{text:?}: {notes}"
    );
}

#[test]
fn any_one_character_separates_fields() {
    let text = "x,y\n1,2\n3,9\n5,4\n";
    for delimiter in ["|", ":", "~", "^", "/", "¦", "，", "\u{1f}", ", ", " ,", " & "] {
        is_clean(&text.replace(',', delimiter), "", "");
    }
    for delimiter in [".", "e", "-", "§"] {
        is_clean(&text.replace(',', delimiter), &format!("--delimiter={delimiter}"), "");
    }
    assert_eq!(read(*b"x\xa7y\n1\xa72\n3\xa79\n5\xa74\n", "").unwrap().points.columns(), CLEAN);
    is_clean("Our survey\n----------\nx y\n1 2\n3 9\n5 4\n", "", "ignored 1 line");
    is_clean(
        "s\tx\tn\ty\n#a\t1\t\"b\nc\"\t2\n#d\t3\t\"e\nf\"\t9\n#g\t5\th\t4\n",
        "",
        "left out, as text",
    );
    is_clean("sep=:\nx:y\n1:2\n3:9\n5:4\n", "", "ignored 1 line");
    is_clean("t (h:m),x,y\n12:30,1,2\n12:45,3,9\n13:00,5,4\n", "", "left out");
    is_clean("x,y,codes\n1,2,11111;22222\n3,9,33333;44444\n5,4,55555;66666\n", "", "left out");
    is_clean("x y codes\n1 2 7,7,7\n3 9 8,8,8\n5 4 9,9,9\n", "", "left out");
    refuses("x%,y%\n1%,2%\n3%,9%\n", "", &["no rows of numbers"]);
}

#[test]
fn drawn_tables_keep_their_positions() {
    for text in [
        "| x | y |\n|--:|:-:|\n| 1 | 2 |\n| 3 | 9 |\n| 5 | 4 |\n",
        "x | y\n- | -\n1 | 2\n3 | 9\n5 | 4\n",
        "+---+---+\n| x | y |\n+---+---+\n| 1 | 2 |\n| 3 | 9 |\n| 5 | 4 |\n+---+---+\n",
        "┌───┬───┐\n│ x │ y │\n├───┼───┤\n│ 1 │ 2 │\n│ 3 │ 9 │\n│ 5 │ 4 │\n└───┴───┘\n",
        "x    y\n---  ---\n1    2\n3    9\n5    4\n",
        "```csv\nx,y\n1,2\n3,9\n5,4\n```\n",
    ] {
        is_clean(text, "--features 1 --target 2", "");
    }
    is_clean("|s|x|y|\n|-|-|-|\n|a\\|b|1|2|\n|c|3|9|\n|d|5|4|\n", "", "left out");
    is_clean(
        "| x | y |\n| 1 | 2 |\n| 3 | 9 |\n| 5 | 4 |\n3 rows in set (0.00 sec)\n",
        "",
        "row 5 as a footer",
    );
    gives(" x | y\n---+---\n t | 2\n f | 9\n   | 7\n(3 rows)\n", "", &[&[1.0, 0.0], &[2.0, 9.0]]);
}

#[test]
fn comments_and_footers_are_left_out_aloud() {
    is_clean(
        "x,y\n# in m, and kg\n1,2\n#7,7\n3,9\n  % note\n5,4\n",
        "",
        "3 comment lines (rows 2, 4, 6)",
    );
    is_clean("n,x,y\n1,1,2\n#2,7,7\n3,3,9\n4,5,4\n", "--features x", "1 comment line (row 3)");
    is_clean("x,y\n1,2 # odd\n3,9\n5,4\n", "", "after the values of row 2");
    is_clean("x,y\n1,2\nREM 7,7\n3,9\n5,4\n", "--comment REM", "1 comment line (row 3)");
    is_clean("x,y\n1,2\n3,9\n5,4\nTotal,15\n", "", "left out row 5");
    is_clean(
        "x,y\n1,2\n3,9\n5,4\n\nSource: ONS, 2024\nAll rights reserved\n",
        "",
        "rows 6, 7 as a footer",
    );
    is_clean("x y\n1 2\n3 9\n5 4\n3 rows were selected\n", "", "row 5 as a footer");
    is_clean("x,y\n1,2\n\u{feff}x,y\n3,9\n5,4\n", "", "row 3, where the header is repeated");
    is_clean("c,x,y\n#f00,1,2\n#0f0,3,9\n#00f,5,4\n", "--features x", "");
    is_clean("c,x,y\n#f00,1,2\nred,3,9\nblue,5,4\n", "--features x --comment none", "");
    refuses("x,y\n1,2\n3,9\n5,4\nor,so\n", "", &["row 5", "not a number"]);
    refuses("x,y\n1,2\ny,x\n9,3\n4,5\n", "", &["row 3", "not a number"]);
    refuses("s,x,y\na,1,2\nb,3,9\nc,5,4\nd,7\n", "", &["row 5", "2 fields"]);
    refuses("s,x,y\na,1,2\nb,3,9\nc,5,4\nd;7;8\n", "", &["row 5", "1 field"]);
    refuses("x,y\n1,2\n3,9\n".to_owned() + &"text\n".repeat(101), "", &["row 4", "1 field"]);
}

#[test]
fn values_come_in_many_forms() {
    gives("x,y\nTRUE,1.5D+01\nfalse,-2.5d-1\n,1\n", "", &[&[1.0, 0.0], &[15.0, -0.25]]);
    gives("True,y\n1,2\n3,9\n5,4\n", "", CLEAN);
    refuses("x,y\n1,2\n3,9\n(5),4\n", "", &["row 4", "write it plainly"]);
    refuses("x,y\n1,2\n3,9\n5,4\0\n", "", &["row 4", "zero byte"]);
    refuses("x,y\n1,2\n3,9\ntrue,4\n", "", &["row 4", "\"true\" is not a number"]);
    for text in ["3D4", "10.0.0.1", "192.168.100.101", "maybe"] {
        let first = if text == "maybe" { "True" } else { "192.168.100.102" };
        is_clean(&format!("s;x;y\n{first};1;2\n{text};3;9\n{text};5;4\n"), "", "column \"s\"");
    }
    gives("x;y\n1.234.567;2\n12.345.678;9\n", "", &[&[1_234_567.0, 12_345_678.0], &[2.0, 9.0]]);
    is_clean("x,y,\n1,2,check\n3,9,\n5,4,\n", "", "column \"3\"");
    for text in
        ["x,y,note\n1,2,check\n3,9\n5,4\n", "1 2 check this\n3 9\n5 4\n", "1,2,400\n3,9,\n5,4,\n"]
    {
        is_clean(text, "--target 2", "left out, as text");
    }
    refuses("x,y,note\n1,2,check\n5,4\n3,9,5\n6,6\n7,7\n", "", &["row 4", "3 fields"]);
    refuses("x,y,\n1,5,2\n3,9,\n5,4,\n", "", &["row 2", "3 fields"]);
}

#[test]
fn names_are_kept() {
    let names = |text: &str, flags| read(text, flags).unwrap().names;
    assert_eq!(names("# of rooms,y\n1,2\n3,4\n", "--features '# of rooms'"), ["# of rooms", "y"]);
    assert_eq!(names("\"# rooms\",y\n1,2\n3,4\n", ""), ["# rooms", "y"]);
    assert_eq!(names("# rooms,y\n1,2\n3,4\n", "--features '# rooms'"), ["rooms", "y"]);
    assert_eq!(names("Na,y\n1,2\n3,4\n", ""), ["Na", "y"]);
    assert_eq!(names("# by a, b\nx,y\n1,2\n3,4\n", "--header yes"), ["x", "y"]);
    for header in ["", "--header yes"] {
        is_clean("\"x\" \"y\"\n\"7\" 1 2\n\"4\" 3 9\n\"8\" 5 4\n", header, "names the row");
        is_clean("x\ty\nelm\t1\t2\noak\t3\t9\nash\t5\t4\n", header, "names the row");
        is_clean("x,y\n1,2,check\n3,9,\n5,4,again\n", header, "last column has no name");
    }
}

#[test]
fn two_labels_are_kept_as_typed() {
    let classes = |labels: &[&str]| {
        let rows: String = labels.iter().map(|label| format!("1,{label}\n")).collect();
        let table = read(format!("x,y\n{rows}"), "--binary").unwrap();
        (table.positive.unwrap(), table.points.column(1).to_vec(), table.notes.len())
    };
    for (larger, smaller) in [
        ("+1", "-1"),
        ("10", "9"),
        ("3+", "3"),
        ("Nan", "Na"),
        ("True", "False"),
        ("9007199254740993", "9007199254740992"),
    ] {
        assert_eq!(
            classes(&[larger, smaller, larger]),
            (larger.to_owned(), vec![1.0, 0.0, 1.0], 0)
        );
    }
    assert_eq!(classes(&["1.10", "1.1"]), ("1.10".to_owned(), vec![1.0, 0.0], 1));
    assert_eq!(classes(&["1", "0", "1.0"]), ("1".to_owned(), vec![1.0, 0.0, 1.0], 1));
}

#[test]
fn a_column_of_countless_labels_is_refused() {
    let rows = |x: &str| (0..3000).map(|label| format!("{x},{label}\n")).collect::<String>();
    refuses(format!("x,y\n{}", rows("1")), "--binary", &["row 4", "third label"]);
    refuses(
        format!("x,y\n1,0\n{}1,a\n", rows("")),
        "--binary --features x",
        &["row 3003", "limit of 1024"],
    );
}

#[test]
fn weights_are_never_a_feature() {
    let text = "Weight,x,y,w\n5,1,2,-0.5\n6,3,4,\n7,5,6,2\n";
    let table = read(text, "--weight w").unwrap();
    assert_eq!(
        (table.names.join(" "), table.weights),
        ("Weight x y".to_owned(), Some(vec![-0.5, 2.0]))
    );
    assert_eq!(table.called_weight.as_deref(), Some("Weight"));
    assert_eq!(read(text, "--weight 1").unwrap().called_weight, None);
    refuses(text, "--weight w --features w", &["named twice"]);
}

#[test]
fn one_line_says_how_a_file_was_read() {
    let reading = |text: &str| read(text, "--target 2").unwrap().reading;
    assert_eq!(
        reading("1 2\n3 4\n"),
        "t.csv: read 2 rows of 2 columns separated by spaces (no header)"
    );
    assert_eq!(
        reading("Title\nx;y\n---\n1,5;2\n"),
        "t.csv: read 1 row of 2 columns separated by semicolons (a header in row 2, decimal commas, 1 ruled line left out)"
    );
}

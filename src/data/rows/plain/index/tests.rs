use super::*;

/// The fields of each line that the index takes for a row of three columns.
fn rows(index: &mut FieldIndex, lines: &str) -> Vec<String> {
    index.split(lines.as_bytes(), b',', 3);
    for column in 0..3 {
        for (&row, Field { ending, lead, length }) in index.rows.iter().zip(index.column(column)) {
            let range = index.field(row, column);
            assert_eq!((lead, usize::from(length)), (lines.as_bytes()[range.start], range.len()));
            assert!([&[0; SHORT], &lines.as_bytes()[..range.end]].concat().ends_with(&ending));
        }
    }
    let fields = |&row: &u16| [0, 1, 2].map(|column| &lines[index.field(row, column)]).join("/");
    index.rows.iter().map(fields).collect()
}

#[test]
fn rows_are_the_lines_with_a_field_for_each_column() {
    let mut index = FieldIndex::new();
    let cases: [(&str, &[&str]); 8] = [
        ("a,bc,\n,¬-\u{b}\u{c},d\n", &["a/bc/", "/¬-\u{b}\u{c}/d"]),
        ("a,b\nc,d,e,f\ng,h,i\n", &["g/h/i"]),
        ("a,b,c\nd,e\nf,g,h,i\n", &["a/b/c"]),
        ("a,b,c\n\nd\ne,f,g\n", &["a/b/c", "e/f/g"]),
        ("a,b,c\nd,e,f,g,h,i\n", &["a/b/c"]),
        ("a,b,c\r\nd,e,f\r\n", &["a/b/c", "d/e/f"]),
        ("a,b,c,d\ne,f,g\r\nh,i,j\n", &["e/f/g"]),
        ("a,b,c\r\nd\re,f\r\n", &[]),
    ];
    for (lines, expected) in cases {
        assert_eq!(rows(&mut index, lines), expected, "{lines:?}");
    }
}

#[test]
fn a_full_window_may_have_any_density_of_fields() {
    let mut index = FieldIndex::new();
    for length in [0, 1, 3, 4, 5, 17, 70, 5000] {
        let line = vec!["7".repeat(length); 3].join(",");
        let count = WINDOW / (line.len() + 1);
        assert_eq!(
            rows(&mut index, &format!("{line}\n").repeat(count)),
            vec![line.replace(',', "/"); count]
        );
    }
}

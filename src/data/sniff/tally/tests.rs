use super::*;

fn tally(fields: &str) -> Tally {
    let (mut tally, notation) = (Tally::default(), Notation::new(None, &[]));
    fields.split(' ').for_each(|field| tally.add(field.as_bytes(), &notation, false));
    tally
}

#[test]
fn a_tally_knows_its_kind_of_column() {
    for (fields, values, filled, expected) in [
        ("NA NA", 0, 0, ""),
        ("3 4 5 x y z NA", 3, 6, "numbers"),
        ("3 4 5 w x y z", 3, 7, "text"),
        ("true false true 0 1 ?", 5, 6, "numbers boolean gap"),
        ("true false 0 1 x", 2, 5, "text"),
        ("true 0 7", 2, 3, "numbers"),
        ("0 1", 2, 2, "numbers"),
        ("? ? -", 0, 3, "text"),
        ("? 3 x", 1, 3, "text"),
        ("3.5 4", 2, 2, "numbers point"),
        ("1.234.567,5 4", 2, 2, "numbers comma"),
        ("1.234.567 4", 2, 2, "numbers"),
        ("1.234.567 2.345.678 ?", 2, 3, "numbers gap dotted evenly"),
        ("1.234.567 12.345.678", 2, 2, "numbers dotted"),
        ("1.234.567 12.345.678 x", 0, 3, "text dotted identifiers"),
        ("99.255.100.200 192.168.100.200", 0, 2, "text dotted identifiers"),
        ("99.256.100.200 192.168.100.200", 2, 2, "numbers dotted"),
        ("1.100.200 10.100.200", 2, 2, "numbers dotted"),
    ] {
        let tally = tally(fields);
        let kinds = [
            (tally.is_numbers(), "numbers"),
            (tally.is_text(), "text"),
            (tally.is_boolean(), "boolean"),
            (tally.only_placeholder() == Some("?"), "gap"),
            (tally.shows_point, "point"),
            (tally.shows_comma, "comma"),
            (tally.is_dotted(), "dotted"),
            (tally.is_dotted_evenly(), "evenly"),
            (tally.is_identifiers(), "identifiers"),
        ];
        let kinds: Vec<&str> = kinds.iter().filter(|kind| kind.0).map(|kind| kind.1).collect();
        let found = (tally.values(), tally.filled(), &kinds.join(" ")[..]);
        assert_eq!(found, (values, filled, expected), "{fields}");
    }
    assert_eq!(tally(&["?"; 1000].join(" ")).only_placeholder(), Some("?"));
}

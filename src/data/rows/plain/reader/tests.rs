//! A row that is left to the general parser gives the same values, only slowly. So these tests look at private state.

use super::*;
use crate::data::tests::corpus::Table;

fn schema(table: &str) -> Schema {
    Schema::of(Table::new(table).start()).ok().unwrap()
}

#[test]
fn most_tables_can_have_plain_rows() {
    for (table, texts, expected) in [
        ("a,b\n1,2", &[1][..], true),
        ("a b\n1 2", &[], true),
        ("a b\n1 2", &[1], false),
        ("|a|b|\n|1|2|", &[], false),
        ("a,b\n1,2,note\n3,4\n5,6\n7,8", &[2], false),
        ("--delimiter - :: a-b\n1-2", &[], false),
        ("a│b\n1│2", &[], false),
    ] {
        let (schema, used) = (schema(table), [(0, Use::Number)]);
        assert_eq!(
            PlainFormat::of(&schema, &used, texts, [false; 256]).is_some(),
            expected,
            "{table}"
        );
    }
}

#[test]
fn only_unusual_rows_are_doubted_and_only_some_of_those_are_left() {
    let schema = schema("--na 99 :: n,x,k,y,m\nn,1,k,2,m");
    let used = [(3, Use::Number), (2, Use::Category), (1, Use::Number), (4, Use::Category)];
    let suspect = std::array::from_fn(|byte| byte == usize::from(b'#'));
    let plain = PlainFormat::of(&schema, &used, &[0, 2, 4], suspect).unwrap();
    // Whether the last row is doubted, and whether it is taken.
    for (last, expected) in [
        ("!,-1234567.12345678,oak,5,elm", (false, true)),
        ("n,3e1,oak,5,elm", (true, true)),
        ("n,3,ash,5,elm", (true, true)),
        ("n,3,oak,5,oak", (true, true)),
        (",3,oak,5,elm", (false, true)),
        ("\u{c}n,3,oak,5,elm", (true, true)),
        ("n,3,oak,99,elm", (true, false)),
        ("n,3,NA,5,elm", (true, false)),
        ("#,3,oak,5,elm", (true, false)),
        ("total,3,oak,5,elm", (true, false)),
        ("\nn,3,oak,5,elm", (true, false)),
    ] {
        let block = format!("{}{last}\n", "n,3,oak,5,elm\n".repeat(3));
        let mut codes = used.map(|_| Codes::new(&schema.notation, true));
        assert_eq!([codes[1].of(b"oak"), codes[3].of(b"elm")], [Some(0.0); 2]);
        let (mut reader, mut records) = (
            PlainReader::new(&plain, block.as_bytes()),
            Records::new(block.as_bytes(), &schema.dialect),
        );
        let mut chunk = Chunk { columns: vec![Vec::new(); 4], ..Chunk::default() };
        reader.read(&mut records, &mut codes, &mut chunk);
        assert_eq!(reader.doubts, [false, false, false, expected.0], "{last}");
        assert_eq!(chunk.rows, [1, 2, 3, 4][..3 + usize::from(expected.1)], "{last}");
    }
}

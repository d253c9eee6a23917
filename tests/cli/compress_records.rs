//! What `compress` and `merge` print and write, on tables small enough to check by hand.

use sha2::{Digest, Sha256};

use crate::Sandbox;
use crate::transcript::Transcript;

fn sha256(text: &str) -> String {
    Sha256::digest(text).into_iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Four usable rows in each of `p.csv` and `q.csv`, with `a` from 0 to 8.
fn with_parts() -> Transcript {
    let record = Transcript::new();
    record.here.write("p.csv", "a,y\n0,no\n2,no\nNA,no\n8,yes\n2,no\n");
    record.here.write("q.csv", "a,y\n6,yes\n8,yes\n8,yes\n0,no\n");
    record
}

fn run_all(record: &mut Transcript, command: &str, lines: &[&str]) {
    lines.iter().for_each(|line| record.run(&format!("ppigd {command} {line}")));
}

/// Records a table and its description, whose digest must be the table's and is redacted.
fn show_with_description(record: &mut Transcript, name: &str) {
    let digest = sha256(&record.here.read(name));
    let description = record.here.read(&format!("{name}.json"));
    assert!(description.contains(&format!("\"sha256\": \"{digest}\"")), "{description}");
    let redacted = format!("{name}.json, redacted");
    record.here.write(&redacted, description.replace(&digest, "[of the table]"));
    record.show(name);
    record.show(&redacted);
}

#[test]
fn a_grid_is_written_with_its_description_and_warnings() {
    let mut record = with_parts();
    record.run("ppigd compress p.csv q.csv --degree 1 --nodes 3 --audit -o g.csv");
    show_with_description(&mut record, "g.csv");
    record.here.write("bare.csv", "3,4\n5,9\n");
    record.here.write("wider.csv", "7,1,x\n6,2,y\n");
    record.here.write(
        "odd.csv",
        "k;=x;j;weight;weight_input\n2,5;0,1;\"b,\"\"\";1;1\n1.000,5;0,1;-a;1;1\n-3;0,7;-a;1;1\n2,50;0,7;-a;1;1\n",
    );
    run_all(
        &mut record,
        "compress",
        &[
            "bare.csv --degree 2 --nodes 3 --range 1=0:8 --json -o w.csv",
            "odd.csv --discrete k,j --degree 1 --nodes 2 -o -",
            "bare.csv wider.csv --degree 1 --nodes 2 -o w.csv",
            "g.csv --columns a --degree 1 --nodes 2 -o w.csv",
        ],
    );
    record.check("compress_grids");
}

#[test]
fn a_constant_column_leaves_one_point_a_label() {
    let here = Sandbox::new();
    here.write("t.csv", "a,y\n7,no\n7,yes\n7,no\n7,no\n");
    let finished = here.run("ppigd compress t.csv --discrete y --degree 1 --nodes 2 --audit -o -");
    assert_eq!(finished.succeeded().stdout, "a,y,weight\n7,no,0.75\n7,yes,0.25\n");
}

#[test]
fn chosen_rows_are_written_with_their_sources_and_description() {
    let mut record = with_parts();
    record.run("ppigd compress p.csv q.csv --points 4 --row-numbers --audit -o m.csv");
    show_with_description(&mut record, "m.csv");
    // An empty object holds nothing that could be lost, so it may be overwritten.
    record.here.write("w.csv.json", "{}");
    record.run("ppigd compress p.csv --points 4 --discrete y --json -o w.csv");
    record.check("compress_rows");
}

#[test]
fn a_refusal_says_where_the_trouble_is_and_what_to_do() {
    let mut record = with_parts();
    record.here.write("bare.csv", "3,4\n5,9\n");
    record.here.write("vast.csv", "a b,c\n1e308,1\n-1e308,2\n");
    record.here.write(
        "text.csv",
        (0..1025).fold("k,a\n".to_owned(), |text, i| text + &format!("k{i},3\n")),
    );
    record.here.write("other.csv.json", "{\"format\": \"another\"}");
    run_all(
        &mut record,
        "compress",
        &[
            "bare.csv --range 1=3:3 --degree 1 --nodes 5000 -o w.csv",
            "bare.csv --degree 1 --nodes 5000 -o w.csv",
            "p.csv --range y=0:1 --discrete y --degree 1 --nodes 2 -o w.csv",
            "p.csv --range a=3:inf --degree 1 --nodes 2 -o w.csv",
            "p.csv bare.csv --degree 1 --nodes 2 -o w.csv",
            "bare.csv p.csv --degree 1 --nodes 2 -o w.csv",
            "p.csv - --degree 1 --nodes 2 -o w.csv",
            "vast.csv - --degree 1 --nodes 2 -o w.csv",
            "vast.csv --degree 1 --nodes 2 -o w.csv",
            "text.csv --discrete k --degree 1 --nodes 2 -o w.csv",
            "p.csv -o w.csv",
            "p.csv --points 2 --moments 2 -o w.csv",
            "p.csv --points 100001 -o w.csv",
            "p.csv --points 5 -o other.csv",
        ],
    );
    record.check("compress_refusals");
}

#[test]
fn parts_merge_only_with_their_like() {
    let mut record = with_parts();
    record.here.write("r.csv", "a,y\n2,1\n4,-2\n");
    record.here.write("s.csv", "a,y\n6,1.0\n4,-2\n");
    let grid = "--discrete y --range a=0:8 --degree 1 --nodes 2";
    for line in [
        &format!("r.csv {grid} -o g1.csv")[..],
        &format!("s.csv {grid} --keep-sparse -o g2.csv"),
        "r.csv --discrete y --degree 1 --nodes 2 -o g3.csv",
        "p.csv --points 4 --moments 2 --row-numbers -o m1.csv",
        "q.csv --points 3 --moments 1 --row-numbers -o m2.csv",
        "r.csv --points 9 --discrete y --row-numbers -o m3.csv",
        "s.csv --points 9 --discrete y -o m4.csv",
    ] {
        record.here.run(&format!("ppigd compress {line}")).succeeded();
    }
    record.run("ppigd merge g2.csv g1.csv -o g.csv");
    show_with_description(&mut record, "g.csv");
    record.run("ppigd merge m2.csv m1.csv -o m.csv");
    show_with_description(&mut record, "m.csv");
    run_all(
        &mut record,
        "merge",
        &[
            "m3.csv m4.csv -o -",
            "m1.csv --points 2 -o w.csv",
            "g1.csv g3.csv -o w.csv",
            "g1.csv --points 5 -o w.csv",
            "m3.csv g1.csv -o w.csv",
            "m1.csv m3.csv -o w.csv",
        ],
    );
    record.check("merge");
}

#[test]
fn a_part_that_was_edited_is_refused_with_the_cause() {
    let here = with_parts().here;
    here.run("ppigd compress p.csv q.csv --columns a --points 2 --row-numbers -o m.csv")
        .succeeded();
    let description: serde_json::Value = serde_json::from_str(&here.read("m.csv.json")).unwrap();
    let merge = |text: &str, vouched: &str, (key, value): (&str, u64)| {
        let mut description = description.clone();
        (description["sha256"], description[key]) = (sha256(vouched).into(), value.into());
        here.write("e.csv", text);
        here.write("e.csv.json", description.to_string());
        here.run("ppigd merge e.csv m.csv -o w.csv")
    };
    let (sound, same) = ("a,file,row,weight\n3,q.csv,5,1\n", ("version", 2));
    merge(&sound.replace('\n', "\r\n"), sound, same).succeeded();
    merge(&sound.replace('3', "4"), sound, same).says(2, &["it has changed since"]);
    for (edit, cause) in [
        (("version", 1), "neither version 1"),
        (("format", 1), "neither version 1"),
        (("rows", 0), "stands for no rows"),
        (("rows", u64::MAX), "too many rows"),
    ] {
        merge(sound, sound, edit).says(2, &[cause]);
    }
    for (text, cause) in [
        ("a,file,row,weight\n", "it has no points"),
        ("a,file,row,weight\n3,q.csv,5,0\n", "a weight that is no share"),
        ("a,file,row,weight\n3,q.csv,5,2.5\n", "a weight that is no share"),
        ("a,file,row,weight\ninf,q.csv,5,1\n", "a value that is not finite"),
        ("a,file,row,weight\n3,r.csv,5,1\n", "an unknown file"),
        ("a,row,weight\n3,5,1\n", "not those of its description"),
    ] {
        merge(text, text, same).says(2, &["e.csv", cause]);
    }
}

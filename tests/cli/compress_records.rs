//! All that `compress` and `merge` print and write, in each of their modes.

use crate::table;
use crate::transcript::Transcript;

fn with_parts() -> Transcript {
    let record = Transcript::new();
    record.here.write("p.csv", table(0..30) + "7,NA,no\n");
    record.here.write("q.csv", table(30..42) + "NA,7,no\nNA,7,no\n");
    record
}

/// Runs each line, and shows the files that it names after ` > `.
fn run_all(record: &mut Transcript, lines: &[&str]) {
    for line in lines {
        let (line, shown) = line.split_once(" > ").unwrap_or((line, ""));
        record.run(&format!("ppigd {line}"));
        shown.split_whitespace().for_each(|name| record.show(name));
    }
}

#[test]
fn grids_are_weighted_audited_and_refused() {
    let mut record = with_parts();
    let odd = "k;same;=x;j;weight;weight_input\n2,5;7;0,3;\"b,\"\"\";1;1\n1.000,5;7;0,1;-a;1;1\n2,5;7;0,7;-a;1;1\n-3;7;0,3;-a;1;1\n2,50;7;0,3;-a;1;1\n";
    record.here.write("odd.csv", odd);
    record.here.write("bare.csv", "3,4\n5,9\n");
    record.here.write("wider.csv", "7,1,x\n6,2,y\n");
    record.here.write("vast.csv", "a b,c\n1e308,1\n-1e308,2\n");
    record.here.write(
        "text.csv",
        (0..1025).fold("k,a\n".to_owned(), |text, i| text + &format!("k{i},3\n")),
    );
    run_all(
        &mut record,
        &[
            "compress p.csv q.csv --degree 2 --nodes 3 --audit -o g.csv > g.csv g.csv.json",
            "compress p.csv --columns b --discrete y --degree 1 --nodes 3 --range b=-50:50 --audit --json -o -",
            "compress q.csv --columns a --degree 3 --nodes 10 --keep-sparse --audit -o -",
            "compress bare.csv --degree 2 --nodes 3 --range 1=0:8 --json -o n.csv",
            "compress odd.csv --discrete k,j --degree 1 --nodes 2 -o -",
            "compress odd.csv --columns same --discrete j --degree 1 --nodes 2 --audit -o -",
            "compress bare.csv wider.csv --degree 1 --nodes 2 -o w.csv",
            "compress bare.csv bare.csv --degree 1 --nodes 2 -o w.csv",
            "compress g.csv --columns a --degree 1 --nodes 2 -o w.csv",
            "compress bare.csv --range 1=3:3 --degree 1 --nodes 5000 -o w.csv",
            "compress bare.csv --degree 1 --nodes 5000 -o w.csv",
            "compress p.csv --range a=0:90 --degree 1 --nodes 2 -o w.csv",
            "compress p.csv --range y=0:1 --discrete y --degree 1 --nodes 2 -o w.csv",
            "compress p.csv --range a=3:2 --degree 1 --nodes 2 -o w.csv",
            "compress p.csv --range a=3:inf --degree 1 --nodes 2 -o w.csv",
            "compress p.csv bare.csv --degree 1 --nodes 2 -o w.csv",
            "compress bare.csv p.csv --degree 1 --nodes 2 -o w.csv",
            "compress p.csv - --degree 1 --nodes 2 -o w.csv",
            "compress vast.csv - --degree 1 --nodes 2 -o w.csv",
            "compress vast.csv --degree 1 --nodes 2 -o w.csv",
            "compress text.csv --discrete k --degree 1 --nodes 2 -o w.csv",
            "compress p.csv -o w.csv",
        ],
    );
    record.check("compress_grids");
}

#[test]
fn rows_are_picked_audited_and_refused() {
    let mut record = with_parts();
    record.here.write("few.csv", "row,file\n3,4\n5,9\n3,4\n");
    record.here.write("vast.csv", "a\n1e308\n-1e308\n");
    record.here.write("other.csv.json", "{\"format\": \"another\"}");
    record.here.write("empty.csv.json", "{}");
    run_all(
        &mut record,
        &[
            "compress p.csv q.csv --points 6 --row-numbers --audit -o m.csv > m.csv m.csv.json",
            "compress p.csv --points 7 --moments 1 --discrete y --row-numbers --audit -o -",
            "compress p.csv --points 4 --columns a --json -o empty.csv > empty.csv",
            "compress few.csv --points 10 --row-numbers --audit -o -",
            "compress p.csv --points 5 --moments 2 -o w.csv",
            "compress p.csv --points 7 --moments 2 --discrete y -o w.csv",
            "compress p.csv --points 100001 -o w.csv",
            "compress vast.csv --points 5 -o w.csv",
            "compress p.csv --points 5 -o other.csv",
        ],
    );
    record.check("compress_rows");
}

#[test]
fn parts_merge_only_with_their_like() {
    let mut record = with_parts();
    record.here.write("r.csv", "a,y\n3,1\n5,-2\n");
    record.here.write("s.csv", "a,y\n7,1.0\n5,-2\n4,x\n");
    let grid = "--columns a --discrete y --range a=0:100 --degree 1 --nodes 2";
    for line in [
        &format!("r.csv {grid} -o g1.csv")[..],
        &format!("s.csv {grid} --keep-sparse -o g2.csv"),
        "r.csv --discrete y --degree 1 --nodes 2 -o g3.csv",
        "p.csv q.csv --points 6 --moments 2 --row-numbers -o m1.csv",
        "q.csv --points 4 --moments 1 --row-numbers -o m2.csv",
        "q.csv --points 7 -o m3.csv",
        "r.csv --points 9 --discrete y -o m4.csv",
        "s.csv --points 9 --discrete y -o m5.csv",
    ] {
        record.here.run(&format!("ppigd compress {line}")).succeeded();
    }
    run_all(
        &mut record,
        &[
            "merge g2.csv g1.csv -o g.csv > g.csv g.csv.json",
            "merge m2.csv m1.csv -o m.csv > m.csv m.csv.json",
            "merge m3.csv m1.csv --points 8 -o -",
            "merge m3.csv m2.csv --json -o m.csv",
            "merge m4.csv m5.csv -o -",
            "merge m1.csv --points 5 -o w.csv",
            "merge g1.csv g3.csv -o w.csv",
            "merge g1.csv --points 5 -o w.csv",
            "merge m4.csv g1.csv -o w.csv",
            "merge m1.csv m4.csv -o w.csv",
        ],
    );
    record.check("merge");
}

#[test]
fn a_part_that_was_edited_is_refused_with_the_cause() {
    use sha2::{Digest, Sha256};

    let here = with_parts().here;
    here.run("ppigd compress p.csv q.csv --columns a --points 2 --row-numbers -o m.csv")
        .succeeded();
    let description: serde_json::Value = serde_json::from_str(&here.read("m.csv.json")).unwrap();
    let merge = |text: &str, vouched: &str, (key, value): (&str, u64)| {
        let mut description = description.clone();
        let digest = Sha256::digest(vouched).into_iter().map(|byte| format!("{byte:02x}"));
        (description["sha256"], description[key]) =
            (digest.collect::<String>().into(), value.into());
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

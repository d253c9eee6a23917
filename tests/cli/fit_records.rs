//! What `fit` prints, on each route and for each source of weights.

use crate::table;
use crate::transcript::Transcript;

#[test]
fn the_report_names_the_route() {
    let mut record = Transcript::new();
    record.here.write("few.csv", "x,y,class\n0,1,no\n1,5,yes\n2,3,no\nNA,7,no\n3,7,yes\n");
    record.here.write("many.csv", table(0..3000));
    let wide =
        table(0..40_000).lines().skip(1).zip(0..).fold("c,a,b,y\n".to_owned(), |text, (row, i)| {
            text + &format!("{},{row}\n", i * 29 % 83)
        });
    record.here.write("wide.csv", wide);
    for line in [
        "few.csv --target y --loss ridge",
        "few.csv --target y --loss ridge --l2 2.5 --json",
        "many.csv --target y --loss logistic --features a",
        "wide.csv --target y --loss logistic",
    ] {
        record.run(&format!("ppigd fit {line}"));
    }
    record.check("fit_routes");
}

#[test]
fn trouble_is_told_with_the_names_of_its_columns() {
    let mut record = Transcript::new();
    let rows =
        "1,3,7,1,5,3,.1\n2,6,7,3,8,1,.2\n3,9,7,2,12,2,-.3\n4,12,7,1e30,14,5,0\n5,15,7,4,19,1,0\n";
    record.here.write("t.csv", format!("x,thrice,same,far,y,Weight,none\n{rows}"));
    record.here.write("vast.csv", "x,y,w\n1e-300,1e300,1\n2e-300,3e300,1\n");
    record.here.write("signed.csv", "x,y,w\n1,0,-1\n2,1,5\n3,0,-1\n");
    for line in [
        "t.csv --target y --loss ridge --features x,thrice,same",
        "t.csv --target y --loss ridge --features far,Weight",
        "t.csv --target y --loss ridge --features x --weight none",
        "signed.csv --target y --loss ridge --features x --weight w",
        "signed.csv --target y --loss logistic --features x --weight w",
        "vast.csv --target y --loss ridge --weight w",
    ] {
        record.run(&format!("ppigd fit {line}"));
    }
    record.check("fit_trouble");
}

#[test]
fn a_compressed_table_brings_its_weights_until_it_changes() {
    let mut record = Transcript::new();
    // The names are awkward on purpose: a number, and that of the column which `compress` adds.
    record.here.write("t.csv", "2020,weight\n0,1\n1,5\n1,5\n2,3\n");
    for line in [
        "compress t.csv --header yes --points 6 --moments 2 --row-numbers -o c.csv",
        "fit c.csv --target weight_input --loss ridge",
        "fit c.csv --target weight_input --loss ridge --weight 2020",
        "fit c.csv --target weight --loss ridge",
    ] {
        record.run(&format!("ppigd {line}"));
    }
    // Options for reading, and a weight that is asked for, override those of the description.
    let fit = |flags: &str| {
        record.here.run(&format!("ppigd fit c.csv --loss ridge --json {flags}")).json()
    };
    assert_eq!(fit("--target weight_input --header yes --drop 2")["rows"], 2);
    assert_eq!(fit("--target 2020 --features row --weight weight_input")["weight"], "weight_input");

    record.here.write("c.csv", record.here.read("c.csv") + "3,7,6,0.25\n");
    record.run("ppigd fit c.csv --target 2 --features 1 --loss ridge --header yes");
    record.check("fit_compressed");
}

//! All that `fit` prints, on each route and for each source of weights.

use crate::table;
use crate::transcript::Transcript;

#[test]
fn each_route_is_reported_as_text_and_as_json() {
    let mut record = Transcript::new();
    record.here.write("few.csv", table(0..30) + "7,NA,no\n");
    record.here.write("many.csv", table(0..3000));
    let wide =
        table(0..40_000).lines().skip(1).zip(0..).fold("c,a,b,y\n".to_owned(), |text, (row, i)| {
            text + &format!("{},{row}\n", i * 29 % 83)
        });
    record.here.write("wide.csv", wide);
    for line in [
        "few.csv --target a --loss ridge",
        "few.csv --target y --loss logistic --l2 30 --json",
        "many.csv --target y --loss logistic --features a",
        "many.csv --target y --loss logistic --features a --json",
        "many.csv --target y --loss logistic --features a --no-grid",
        "wide.csv --target y --loss logistic",
        "wide.csv --target 4 --loss logistic --json",
        "few.csv --target y --loss ridge",
    ] {
        record.run(&format!("ppigd fit {line}"));
    }
    record.check("fit_routes");
}

#[test]
fn trouble_is_told_with_the_names_of_its_columns() {
    let mut record = Transcript::new();
    let rows = "1,3,7,1,5,0,3,1,.1\n2,6,7,3,8,0,1,-1,.2\n3,9,7,2,12,1,2,1,-.3\n4,12,7,1e30,14,1,5,-1,0\n5,15,7,4,19,1,1,3,0\n";
    record
        .here
        .write("t.csv", format!("Title\nx,thrice,same,far,y,class,Weight,signed,none\n{rows}"));
    record.here.write("vast.csv", "x,y,w\n1e-300,1e300,1\n2e-300,3e300,1\n");
    record.here.write("signed.csv", "x,y,w,v\n1,0,-1,3\n2,1,5,1\n3,0,-1,-3\n");
    for line in [
        "t.csv --target y --loss ridge --features x,thrice,same",
        "t.csv --target y --loss ridge --features far,Weight",
        "t.csv --target y --loss ridge --features x --weight Weight --json",
        "t.csv --target class --loss logistic --features x --weight 7",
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
    record.here.write("t.csv", table(0..40).replacen("a,b", "2020,weight", 1));
    for line in [
        "compress t.csv --header yes --points 6 --moments 2 --row-numbers -o c.csv",
        "fit c.csv --target weight_input --loss ridge",
        "fit c.csv --target 2020 --loss ridge --features row --weight weight_input --header yes",
        "fit c.csv --target weight_input --loss ridge --weight 2020",
        "fit c.csv --target weight_input --loss ridge --header yes --drop 2",
        "fit c.csv --target weight --loss ridge",
    ] {
        record.run(&format!("ppigd {line}"));
    }
    record.here.write("c.csv", record.here.read("c.csv") + "3,4,5,0.25\n");
    record.run("ppigd fit c.csv --target 2 --features 1 --loss ridge --header yes");
    record.run("ppigd fit c.csv --target 2 --features 1 --loss ridge --header yes --weight 4");
    record.check("fit_compressed");
}

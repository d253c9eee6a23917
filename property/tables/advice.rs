//! Each piece of advice in an error or a warning, when followed, gives the reading that it promises.

use super::reading::{advice, gives, options, read, said};

/// Asserts the advice that `text` draws, in order, and the columns that each piece gives.
#[track_caller]
fn advises(text: &str, flags: &str, pieces: &[(&str, &[&[f64]])]) {
    let message = said(&read(text, flags));
    assert_eq!(
        advice(&message),
        pieces.iter().map(|piece| piece.0).collect::<Vec<_>>(),
        "{message}"
    );
    for (more, columns) in pieces.iter().filter(|piece| !piece.1.is_empty()) {
        gives(text, &format!("{flags} {more}"), columns);
    }
}

const CLEAN: &[&[f64]] = &[&[1.0, 3.0, 5.0], &[2.0, 9.0, 4.0]];

/// For advice on a case that the file is not.
const OTHERWISE: &[&[f64]] = &[];

#[test]
fn on_values() {
    advises("x,y\n1,2\n?,7\n3,9\n5,4\n", "", &[("--na '?'", CLEAN)]);
    advises("x,y\n1,2\n-inf,7\n3,9\n5,4\n", "", &[("--na -inf", CLEAN)]);
    advises("x,y\n#N/A,7\n1,2\n3,9\n5,4\n", "", &[("--na '#N/A'", CLEAN)]);
    advises("x,y\n1,2\n3,9\n5,4\nnot known,7\n", "", &[("--na 'not known'", CLEAN)]);
    advises("7,?\n8,?\n1,2\n3,9\n5,4\n", "--target 2", &[("--na '?'", CLEAN)]);
    advises("?,?\n1,2\n3,9\n5,4\n", "--target 2", &[("--na '?'", CLEAN)]);
    advises("x,y\n?,7\n?,7\n?,7\n?,7\n1,2\n3,9\n5,4\n", "", &[("--na '?'", CLEAN)]);
    advises("x,y\n1,0\n2,?\n3,1\n", "--binary", &[("--na '?'", &[&[1.0, 3.0], &[0.0, 1.0]])]);
    advises("x;y\n1,5;1\n2.500;2\n", "", &[("--decimal comma", &[&[1.5, 2500.0], &[1.0, 2.0]])]);
    advises(
        "x\ty\n950\t1\n2.500\t2\n",
        "",
        &[("--decimal comma", &[&[950.0, 2500.0], &[1.0, 2.0]])],
    );
    let dotted = "id;x;y\n100.200.300;1;2\n400.500.600;3;9\n700.800.900;5;4\n";
    advises(dotted, "", &[("--decimal point", CLEAN)]);
    let amounts: &[&[f64]] = &[&[100_200_300.0, 400_500_600.0, 700_800_900.0], &[2.0, 9.0, 4.0]];
    advises(&dotted.replace(';', ","), "--features id", &[("--decimal comma", amounts)]);
}

#[test]
fn on_rows() {
    advises("x,y\n1,2\n7\n3,9\n5,4\n", "", &[("--drop 3", CLEAN)]);
    advises(
        "7\n1,2\n3,9\n5,4\n",
        "--target 2",
        &[("--drop 1", CLEAN), ("--skip 1 --header no", CLEAN)],
    );
    advises("x,y\n1,2\n3,9\n5,4\n7", "", &[("--drop 5", CLEAN)]);
    advises("x,y\n1,2\n3,9\n5,4\n7;8\n", "", &[("--drop 5", CLEAN)]);
    advises("x,y\n1,2\nnext day\n3,9\n5,4\n", "", &[("--drop 3", CLEAN)]);
    advises(
        "x,y\nnext day\n1,2\n3,9\n5,4\n",
        "",
        &[("--drop 2", CLEAN), ("--skip 2 --header no", OTHERWISE)],
    );
    advises("s,x,y\na,1,2\n#b,7,7\nc,3,9\nd,5,4\n", "", &[("--comment '#'", CLEAN)]);
    advises("#s,x,y\na,1,2\n#b,7,7\nc,3,9\nd,5,4\n", "", &[("--drop 3", CLEAN)]);
    advises("s,x,y\na,1,2\nb,3,9\nMeaner,5,4\nMean,3,5\n", "", &[("--comment Mean", CLEAN)]);
    advises("s,x,y\nWorld,9,15\na,1,2\nb,3,9\nc,5,4\n", "", &[("--drop 2", CLEAN)]);
    let statistics = "s,x,y\na,1,2\nb,3,9\nc,5,4\nmean,3,5\n50%,3,4\nmax,5,9\n";
    advises(statistics, "", &[("--comment '50%' --comment max --comment mean", CLEAN)]);
    advises(
        "x,y,s\n1,2,a\n1,2,East Total\n3,9,b\n5,4,c\n8,13,West Total\n",
        "",
        &[("--drop 3,6", CLEAN)],
    );
    advises(
        "x,y\n1,2\n3,9\n5,4\n2,2\n11,17\n",
        "",
        &[("--drop 6", &[&[1.0, 3.0, 5.0, 2.0], &[2.0, 9.0, 4.0, 2.0]])],
    );
}

#[test]
fn on_headers() {
    advises(
        "x,y\nm,kg\n1,2\n3,9\n5,4\n",
        "--target 2",
        &[("--drop 2", CLEAN), ("--skip 1", CLEAN)],
    );
    let gaps = "7,low\n8,high\n1,2\n3,9\n5,4\n";
    let ways = [
        ("--header yes", OTHERWISE),
        ("--header no --na high --na low", CLEAN),
        ("--skip 2 --header no", CLEAN),
    ];
    advises(gaps, "--target 2", &ways);
    let ways = [("--na x", OTHERWISE), ("--skip 1", CLEAN), ("--drop 2", OTHERWISE)];
    advises("7,8\nx,y\n1,2\n3,9\n5,4\n", "--target 2", &ways);
    advises("10,20\n1,2\n3,9\n5,4\n", "--target 20", &[("--header yes", CLEAN); 2]);
    advises("100,200\n1,2\n3,9\n5,4\n", "--target 2", &[("--header yes", CLEAN)]);
    for header in ["site,4,3", "s,\"4\",\"3\""] {
        advises(
            &format!("{header}\na,1,2\nb,3,9\nc,5,4\n"),
            "--target 3",
            &[("--header yes", CLEAN)],
        );
    }
    let years: &[&[f64]] = &[&[2021.0, 1.0, 3.0, 5.0], &[2022.0, 2.0, 9.0, 4.0]];
    advises(
        "Sales\n2021,2022\n1,2\n3,9.0\n5,4\n",
        "--target 2",
        &[("--skip 1 --header no", years)],
    );
    advises(
        "site,year,year\n,2021,2022\na,1,2\nb,3,9\nc,5,4\n",
        "--target 3",
        &[("--skip 1 --header yes", CLEAN)],
    );
    let both = "x,y\n7,1,2\n7,3,9\n8,5,4\n";
    let from_the_left: &[&[f64]] = &[&[7.0, 7.0, 8.0], &[1.0, 3.0, 5.0]];
    let ways = [
        ("--row-names yes", CLEAN),
        ("--row-names no", from_the_left),
        ("--skip 1 --header no", OTHERWISE),
    ];
    advises(both, "--features x", &ways);
    advises(both, "--features x --header yes", &[("--row-names yes", CLEAN)]);
}

#[test]
fn on_delimiters_and_quotes() {
    advises("1,2,7;8;9\n3,9,7;8;9\n5,4,7;8;9\n", "--target 2", &[("--delimiter comma", CLEAN)]);
    let stray = "s,x,y\n\"a,1,2\nb,3,9\n5\",5,4\nd,6,6\n";
    advises(stray, "", &[("--quotes line", &[&[1.0, 3.0, 5.0, 6.0], &[2.0, 9.0, 4.0, 6.0]])]);
    advises(&stray.replace(',', "\t"), "", &[("--quotes multiline", &[&[5.0, 6.0], &[4.0, 6.0]])]);
    advises("s,x,y,t\na,1,2,b\n\",3,9,\"\nc,5,4,d\n", "", &[("--quotes none", CLEAN)]);
}

#[test]
fn options_are_written_as_the_flags_that_give_them() {
    let flags = "--skip 2 --header yes --delimiter '~' --decimal comma --quotes none --row-names no --na=-1 --comment '#' --drop 7";
    assert_eq!(options(flags).flags(), shlex::split(flags).unwrap());
    let spec: crate::data::ReadOptions =
        toml::from_str("delimiter = 'semicolon'\nrow_names = 'yes'\ndrop = [3]").unwrap();
    assert_eq!(spec.flags().join(" "), "--delimiter semicolon --row-names yes --drop 3");
}

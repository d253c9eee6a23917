//! `sweep`, on accuracy.

use crate::{Finished, Row, Sandbox, number, table};

const WORKLOAD: &str = "[[workload]]\nname = 'w'\ndata = 'linear'\nloss = 'ridge'\nn = 100\ndim = 2\nepsilon = 1e-6\nl2 = 0.1\n";

/// For a test that is not about the methods.
const TWO_METHODS: &str = "methods = ['ppi-gd', 'gd']\ndegrees = 2\nnodes = 3\n";

fn row<'a>(rows: &'a [Row], method: &str, epsilon: f64) -> &'a Row {
    rows.iter().find(|row| row["method"] == method && number(row, "epsilon") == epsilon).unwrap()
}

#[test]
fn reports_are_the_same_for_any_threads_and_instruction_set() {
    let here = Sandbox::with_fixtures();
    here.run("sweep small.toml --threads 3").succeeded();
    Finished::of(
        here.command("sweep small.toml --threads 1 --out again").env("PPIGD_SIMD", "scalar"),
    )
    .succeeded();
    let report = here.files("reports/small");
    assert_eq!(report, here.files("again/small"));
    assert!(report["results.csv"].starts_with(
        "workload,method,n,dim,degree,nodes,epsilon,seed,status,oracle_calls,risk,optimal_risk"
    ));
    assert!(
        report
            .keys()
            .filter(|name| name.ends_with(".svg"))
            .all(|name| report["README.md"].contains(&format!("]({name})")))
    );
    assert!(
        !report["index.html"].contains("src=")
            && report["index.html"].matches("<svg").count() == report.len() - 3
    );
    for row in
        here.rows("reports/small/results.csv").iter().filter(|row| row["workload"] != "non-convex")
    {
        assert_eq!(
            number(row, "risk") - number(row, "optimal_risk") <= number(row, "epsilon"),
            row["status"] == "reached",
            "{row:?}"
        );
    }
}

#[test]
fn check_shows_what_is_stale_and_writes_nothing() {
    let here = Sandbox::new();
    let spec = format!("{WORKLOAD}{TWO_METHODS}");
    here.write("s.toml", &spec);
    assert!(
        here.run("sweep s.toml --check").says(1, &[]).stdout.contains("results.csv cannot be read")
    );
    here.run("sweep s.toml").succeeded();
    here.write("reports/s/mine.svg", "<svg/>");
    here.run("sweep s.toml --check").succeeded();

    let before = here.files("reports/s");
    here.write("s.toml", spec.replace("'w'", "'v'"));
    let difference = here.run("sweep s.toml --check").says(1, &[]).stdout;
    assert!(
        ["\n-w,ppi-gd,100,", "\n+## v", "1-w-epsilon.svg is left over"]
            .iter()
            .all(|part| difference.contains(part)),
        "{difference}"
    );
    assert_eq!(here.files("reports/s"), before);
    here.run("sweep s.toml").succeeded();
    assert!(
        here.path("reports/s/mine.svg").exists()
            && !here.path("reports/s/1-w-epsilon.svg").exists()
    );
}

#[test]
fn bad_specs_and_tables_name_the_fault_and_leave_reports_alone() {
    let here = Sandbox::new();
    here.write("s.toml", format!("{WORKLOAD}{TWO_METHODS}"));
    here.run("sweep s.toml").succeeded();
    let before = here.files("reports/s");
    here.write("good.toml", format!("name = 's'\n{}", WORKLOAD.replace("100", "200")));
    let faults = [
        ("n = 100", "n = -5", "`n`"),
        ("n = 100", "n = 1e12", "`n`"),
        ("n = 100", "n = 100\nepsilom = 1", "epsilom"),
        ("n = 100", "n = 100\nmethods = ['adam']", "`methods`"),
        ("n = 100", "n = 100\ndegrees = [17]", "`degrees`"),
        ("n = 100", "n = 100\nseeds = 0", "`seeds`"),
        ("n = 100", "n = [100", "line"),
        ("dim = 2", "dim = 33", "`dim`"),
        ("1e-6", "nan", "`epsilon`"),
        ("l2 = 0.1", "l2 = -1", "`l2`"),
        ("loss = 'ridge'", "", "`loss`"),
        ("'ridge'", "'logistic'", "`data`"),
        ("[[", "version = 2\n[[", "`version`"),
        ("[[", "name = '../s'\n[[", "`name`"),
    ];
    for (from, to, key) in faults {
        here.write("bad.toml", WORKLOAD.replace(from, to));
        here.run("sweep good.toml bad.toml").says(2, &["bad.toml", key]);
    }
    here.write("t.csv", "x,y\n1,2\n2,three\n3,4\n");
    here.run("sweep --data t.csv --target y --loss ridge").says(2, &["t.csv, row 3, column \"y\""]);
    here.run("sweep nonesuch").says(2, &["nonesuch", "complexity"]);
    here.run("sweep paper-f16")
        .says(2, &["F16Data_FullMSine_Level5.csv", "doi:10.4121/12954911", "PPIGD_DATA"]);
    here.run("sweep paper --check").says(2, &["timed"]);
    here.run("sweep --target y").says(2, &["--data"]);
    assert_eq!((here.files("reports").len(), here.files("reports/s")), (1, before));
}

#[test]
fn a_run_that_diverges_is_recorded_and_the_sweep_goes_on() {
    let here = Sandbox::new();
    here.write("s.toml", format!("{WORKLOAD}methods = ['gd', 'ppi-gd', 'svrg']\nsteps = 50\n"));
    here.run("sweep s.toml").succeeded();
    let rows = here.rows("reports/s/results.csv");
    assert_eq!(
        ["gd", "ppi-gd", "svrg"].map(|method| &row(&rows, method, 1e-6)["status"]),
        ["diverged", "diverged", "reached"]
    );
}

#[test]
fn a_table_gets_the_comparison_and_its_names_stay_text() {
    let here = Sandbox::new();
    here.write("t.csv", table(0..2000).replacen("a,b", "<script>x</script>,[b](u)|*c*", 1));
    here.run("sweep --data t.csv --target y --loss logistic --l2 0.01 --epsilon 1e-2,1e-4")
        .succeeded();
    let rows = here.rows("reports/data/results.csv");
    let [ours, descent] =
        ["ppi-gd", "gd"].map(|method| number(row(&rows, method, 1e-4), "oracle_calls"));
    assert!(descent % 2000.0 == 0.0 && 50.0 * ours < descent);
    assert!(here.read("reports/data/README.md").contains(r"\<script>x\</script>, \[b\](u)\|\*c\*"));
    assert!(here.read("reports/data/index.html").contains("&lt;script&gt;x"));
    here.run("sweep --data reports/data/results.csv --target n --loss ridge")
        .says(2, &["overwrite an input"]);

    here.write("s.toml", WORKLOAD.replace("'w'", "'=<script>&'") + "methods = 'gd'");
    here.run("sweep s.toml").succeeded();
    let report = here.files("reports/s");
    assert!(
        report["results.csv"].contains("\n'=<script>&,gd")
            && report["1---script---epsilon.svg"].contains("=&lt;script&gt;&amp;")
    );
    assert!(!report["index.html"].contains("<script"));
}

#[test]
fn the_command_in_a_report_makes_that_report() {
    let here = Sandbox::new();
    let rows: String = (0..40).map(|i| format!("{i};1,{:03}\n", i * i % 17)).collect();
    here.write("my table.csv", format!("0;0\nx;-y $z\n{rows}7;-200\n"));
    let flags =
        "--loss ridge --skip 1 --header yes --delimiter semicolon --decimal comma --na -200";
    let mut command = here.command(&format!(
        "sweep {flags} --features x --l2 0.5 --methods ppi-gd,sgd --epsilon 1e-2"
    ));
    Finished::of(command.args(["--data", "my table.csv", "--target=-y $z"])).succeeded();
    let report = here.files("reports/data");
    let line = report["README.md"].lines().find_map(|line| line.strip_prefix("$ sweep ")).unwrap();
    Finished::of(here.command("sweep --out again").args(shlex::split(line).unwrap())).succeeded();
    assert_eq!(here.files("again/data"), report);
}

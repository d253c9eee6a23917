//! Small tables on which a careless judge gives a false verdict, each with its right values.

use crate::{Finished, Row, Sandbox, number};

/// A sweep of one of the tables in `tests/fixtures/verdicts`.
struct Swept {
    here: Sandbox,
    finished: Finished,
}

fn swept(table: &str, formula: &str, flags: &str) -> Swept {
    let here = Sandbox::new();
    here.copy_fixtures("verdicts", ".");
    let target = if table == "prices" { "price" } else { "y" };
    let mut command = here.command(&format!("sweep --data {table}.csv --target {target} {flags}"));
    Swept { finished: Finished::of(command.args(["--formula", formula])), here }
}

impl Swept {
    #[track_caller]
    fn says(self, code: i32, words: &[&str]) -> Self {
        Self { finished: self.finished.says(code, words), ..self }
    }

    /// A warning stands on standard error and in the report.
    #[track_caller]
    fn warns(self, words: &str) -> Self {
        assert!(self.here.read("reports/data/README.md").contains(words), "{:#?}", self.finished);
        self.says(0, &[words])
    }

    /// No run of any sweep beats its optimum, or has a negative error.
    #[track_caller]
    fn rows(&self) -> Vec<Row> {
        assert_eq!(self.finished.code, Some(0), "{:#?}", self.finished);
        let rows = self.here.rows("reports/data/results.csv");
        for row in
            rows.iter().filter(|row| !row["optimal_risk"].is_empty() && !row["risk"].is_empty())
        {
            assert!(number(row, "risk") >= number(row, "optimal_risk"), "{row:?}");
            assert!(!row["final_error"].starts_with('-'), "{row:?}");
        }
        rows
    }

    /// Every run has reached its accuracy, at these parameters to five digits.
    #[track_caller]
    fn reaches(self, expected: &[f64]) -> Self {
        assert!(self.rows().iter().all(|row| row["status"] == "reached"), "{:?}", self.rows());
        let found = self.here.rows("reports/data/parameters.csv");
        assert_eq!(found.len(), self.rows().len() * expected.len());
        for (row, expected) in found.iter().zip(expected.iter().cycle()) {
            assert!(
                (number(row, "value") / expected - 1.0).abs() < 2e-5,
                "{row:?}, not {expected}"
            );
        }
        self
    }

    #[track_caller]
    fn gives_no_verdict(self) -> Self {
        assert!(self.rows().iter().all(|row| row["status"] == "unjudged"), "{:?}", self.rows());
        assert!(self.here.read("reports/data/README.md").contains("**There is no verdict**"));
        let printed = &self.finished.stdout;
        assert!(printed.contains("no verdict") && !printed.contains("lbfgs"), "{printed}");
        self
    }
}

const BOTH: &str = "--unscaled --methods auto,lbfgs --epsilon 1e-6";
const CERTIFIED: &str = "--l2 0.01 --methods certified --epsilon 1e-8";

#[test]
fn a_proof_is_about_the_user_s_own_numbers_or_says_that_it_is_not() {
    let formula = "(t1*tanh(x1)-y)^2";
    let own = swept("fill", formula, &format!("--unscaled {CERTIFIED}")).reaches(&[1.16006]);
    assert!(own.rows()[0]["proof"] == "unconditional" && !own.finished.stderr.contains("merges"));
    swept("fill", formula, CERTIFIED).warns("merges distinct values, such as -1.0 and 1.0");
    let all = "ppi-lbfgs,moments-lbfgs,centroids-lbfgs,sample-lbfgs,gd,svrg";
    swept("fill", formula, &format!("--unscaled --l2 0.01 --epsilon 1e-12 --methods {all}"))
        .reaches(&[1.16006]);
}

#[test]
fn convexity_that_only_the_penalty_gives_carries_no_assumed_proof() {
    let (formula, flags) =
        ("1e-9*t1^4 - 0.5*t1^2 + 0.0001*y*t1", "--convex --start 1 --epsilon 1e-6");
    swept("pole", formula, &format!("{flags} --l2 1 --methods certified"))
        .says(2, &["certified cannot run", "curves downward at t1 = 1", "Leave out --convex"]);
    // Where the penalty proves enough, nothing rests on the assumption.
    let proved = swept("pole", formula, &format!("{flags} --l2 2 --methods certified"));
    assert_eq!(proved.rows()[0]["proof"], "unconditional");
    assert!(
        !swept("pole", formula, &format!("{flags} --l2 1 --methods lbfgs"))
            .says(0, &[])
            .finished
            .stderr
            .contains("curves")
    );
}

#[test]
fn a_proof_that_rests_on_an_assumption_is_marked_in_the_table_too() {
    let formula = "log(exp(t1*x1) + exp(t2*y) + exp(-t1 - t2))";
    let row = &swept("pole", formula, &format!("--convex {CERTIFIED}")).rows()[0];
    assert!(
        row["status"] == "reached" && row["proof"].starts_with("assumes that the formula"),
        "{row:?}"
    );
}

#[test]
fn a_polynomial_in_the_year_has_its_true_optimum_or_none() {
    // The risks are those of the normal equations in exact fractions.
    let polynomial = |degree: usize| {
        let terms: String =
            (1..=degree).map(|power| format!("+t{}*x^{power}", power + 1)).collect();
        swept("years", &format!("(t1{terms}-y)^2"), "--unscaled --methods auto,lbfgs --epsilon 0.1")
    };
    for (degree, risk, rounding) in [(3, 0.056_338_945, 1e-6), (4, 0.051_470_152, 1e-6)] {
        for row in polynomial(degree).rows() {
            assert!((number(&row, "optimal_risk") - risk).abs() < rounding, "{row:?}");
            assert_eq!(row["status"] == "reached", number(&row, "risk") < risk + 0.1, "{row:?}");
        }
    }
    polynomial(5).warns("rounding may have moved the optimal risk");
    polynomial(6).says(2, &["cannot be found in 64-bit numbers", "centre it"]);
}

#[test]
fn a_start_without_curvature_still_leads_to_the_minimum() {
    swept("pole", "(t2-y)^2 + t1^4 - t1", "--unscaled --methods auto,lbfgs --epsilon 1e-12")
        .reaches(&[0.62996, 3.0]);
}

#[test]
fn where_the_risk_falls_without_end_there_is_no_optimum_and_no_verdict() {
    for (formula, start) in [("t1+y/t1", "1500"), ("(t2-y)^2 - log(1+t1^2)", "1,3")] {
        let sweep = swept("pole", formula, &format!("{BOTH} --start {start}"));
        let rows = sweep.warns("no minimum was found").gives_no_verdict().rows();
        assert!(rows.iter().all(|row| row["optimal_risk"].is_empty()));
    }
    let near = swept("pole", "t1+y/t1", &format!("{BOTH} --start 1.5")).reaches(&[3_f64.sqrt()]);
    assert!((number(&near.rows()[0], "optimal_risk") - 12_f64.sqrt()).abs() < 1e-11);
}

/// Newton's method stays in the shallow well at 0.3. The first step of L-BFGS has length 1, and ends in the deep one.
const TWO_WELLS: &str = "y - exp(-20*(t1 - 0.3)^2) - 3*exp(-80*(t1 - 1.22)^2)";

#[test]
fn a_run_that_beats_the_optimum_replaces_it() {
    let flags = "--unscaled --start 0.25 --epsilon 1e-6 --methods lbfgs,gd";
    let sweep = swept("pole", TWO_WELLS, flags)
        .warns("found the way to a lower one")
        .warns("still well above the optimal one");
    assert!(
        sweep
            .rows()
            .iter()
            .all(|row| row["status"] == "reached" && number(row, "optimal_risk").abs() < 1e-6)
    );
    // A gap to the shallow well would have been a false one.
    let assumed = swept("pole", TWO_WELLS, &format!("{flags} --convex"));
    assumed.warns("curves downward").warns("So the loss is noisy or not convex").gives_no_verdict();
}

#[test]
fn shards_and_resumed_cells_are_held_to_each_other_s_runs() {
    let flags = "--unscaled --start 0.25 --epsilon 1e-6 --methods gd,lbfgs --convex";
    let Swept { here, .. } = swept("pole", TWO_WELLS, flags);
    for shard in ["1/2", "2/2"] {
        let line = format!(
            "sweep --data pole.csv --target y {flags} --resume cells --shard {shard} --out parts"
        );
        Finished::of(here.command(&line).args(["--formula", TWO_WELLS])).succeeded();
    }
    assert_eq!(here.files("parts/data"), here.files("reports/data"));
}

#[test]
fn a_long_gradient_is_no_divergence() {
    swept("diverged", "(t1*(1-exp(-t2*x))-y)^2", &format!("{BOTH} --start 4,2e-7"))
        .reaches(&[5.01457, 2.97445e-7]);
}

#[test]
fn an_epsilon_that_says_little_at_the_loss_s_scale_draws_a_warning() {
    let at = |epsilon: &str| {
        let flags = format!("--unscaled --methods auto,lbfgs --start 1e-3,1 --epsilon {epsilon}");
        swept("milli", "(t1*exp(-t2*x)-y)^2", &flags)
    };
    at("1e-3,5e-5").warns("epsilon = 1e-3, 5e-5 says little at this scale");
    at("1e-6").warns("epsilon = 1e-6 says little here");
    assert!(!at("1e-15").reaches(&[0.002_000_12, 0.700_03]).finished.stderr.contains("warning"));
}

#[test]
fn a_gap_below_the_risk_s_last_digit_is_not_missed() {
    let flags = "--unscaled --l2 0.01 --methods certified,lbfgs --epsilon 1e-6";
    let sweep = swept("prices", "(t1*x1+t2-y)^2", flags).warns("finer than the risk can resolve");
    let row = &sweep.rows()[0];
    assert!(row["status"] == "reached" && number(row, "final_error") <= number(row, "proved_gap"));
    // Nor is one hidden: a constant changes the risk's digits, and no gap.
    let gaps = ["", "1e17 + "].map(|constant| {
        let flags = "--unscaled --methods gd --epsilon 1e-3";
        let row = &swept("pole", &format!("{constant}(t1*x + t2 - y)^2"), flags).rows()[0];
        (row["status"].clone(), row["oracle_calls"].clone())
    });
    assert!(gaps[0] == gaps[1] && gaps[0].1 != "0", "{gaps:?}");
}

#[test]
fn a_dose_of_zero_or_a_pole_between_the_rows_stops_only_the_methods_that_leave_them() {
    for hill in [
        "t1*x^t3/(t2^t3+x^t3)",
        "t1/(1+(t2/x)^t3)",
        "t1-t1/(1+(x/t2)^t3)",
        "t1*sigmoid(t3*(log(x)-log(t2)))",
    ] {
        swept("dose0", &format!("({hill}-y)^2"), &format!("{BOTH} --start 90,2,1"))
            .reaches(&[99.4099, 3.92404, 1.31697]);
    }
    let with = |methods: &str| {
        swept("recip", "(t1/x-y)^2", &format!("--unscaled --l2 0 --epsilon 1e-6 {methods}"))
    };
    with("--methods auto,lbfgs,moments-gd,sample-lbfgs,saga").reaches(&[3.0]);
    for method in ["ppi-gd", "lpi-gd", "centroids-lbfgs", "certified"] {
        with(&format!("--methods gd,{method}"))
            .says(2, &["divisor", &format!("too for {method}."), "such as gd."]);
    }
    let usual = with("").warns("left out: ppi-gd, ppi-lbfgs, centroids-lbfgs").rows();
    assert!(
        usual.iter().any(|row| row["method"] == "auto")
            && usual.iter().all(|row| row["method"] != "ppi-gd")
    );
}

#[test]
fn a_row_at_which_the_formula_has_no_value_or_no_slope_is_still_refused() {
    for (formula, start, cause) in [
        ("(t1*sin(x)/x - y)^2", "1", "divisor is 0 at x1 = 0"),
        ("(t1*log(x) - y)^2", "1", "logarithm is 0 at x1 = 0"),
        ("(t1*sqrt(x - 1) - y)^2", "1", "root is negative at x1 = 0"),
        ("(x^t1 - y)^2", "0", "is 0 at x1 = 0"),
        ("sqrt(t1)^2*x - t1*y", "0", "root is 0 at t1 = 0"),
    ] {
        swept("dose0", formula, &format!("{BOTH} --start {start}")).says(2, &[cause]);
    }
}

#[test]
fn a_warning_names_its_size_unless_it_holds_at_all_of_them() {
    let here = Sandbox::new();
    let spec = "[[workload]]\nname = 'w'\ndata = 'linear'\nn = [20, 30]\ndim = 2\nmethods = 'lbfgs'\n\
        formula = '((t1 + t2)*x - y)^2'\nepsilon = [10, 1e-6]";
    here.write("s.toml", spec);
    let words = [
        "warning: at the optimum the risk is flat",
        "n = 20 and dim = 2, epsilon = 1e1",
        "n = 30 and dim = 2, epsilon = 1e1",
    ];
    assert_eq!(here.run("sweep s.toml").says(0, &words).stderr.lines().count(), 3);
}

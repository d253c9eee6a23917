//! `sweep`, against the clock. Nothing here depends on how fast the machine is.

use crate::{Sandbox, number};

#[test]
fn all_methods_train_a_network_and_the_report_names_its_hardware() {
    let here = Sandbox::new();
    let spec = "[defaults]\ndata = 'waves'\nn = 200\ndim = 3\nloss = 'leaky-relu-network'\ndepth = 2\nseconds = 0.01\nseeds = 2\ndegrees = [1, 2]\nnodes = 3\nmomentum = 0.5\n\
        [[workload]]\nname = 'all'\nmarks = 0.002\npublished = { ppi-gd = 1e3, gd = 0 }\n\
        methods = ['ppi-gd', 'lpi-gd', 'gd', 'sgd', 'msgd', 'svrg', 'msvrg', 'ppi-gd-momentum', 'ppi-gd-nesterov']\n\
        [[workload]]\nname = 'wild'\nmethods = 'gd'\nsteps = 1e30\n\
        [[workload]]\nname = 'grids'\nmethods = 'ppi-gd'\nseparate = 'grid'\nloss = 'tanh-network'\n";
    here.write("s.toml", spec);
    here.run("sweep s.toml --resume cells").succeeded();
    let (rows, report) = (here.rows("reports/s/results.csv"), here.files("reports/s"));
    assert_eq!(rows.len(), 2 * (9 + 1 + 2));
    for row in &rows {
        assert_eq!(
            row["status"],
            if row["workload"] == "wild" { "diverged" } else { "budget" },
            "{row:?}"
        );
        assert!(
            row["workload"] == "wild"
                || number(row, "seconds") >= 0.01 && number(row, "optimal_risk") < 0.125
        );
        assert_eq!(
            !row["seconds_to_published"].is_empty(),
            row["workload"] == "all" && row["method"] == "ppi-gd"
        );
    }
    assert!(
        ["1-all-time.svg", "1-all-calls.svg", "3-grids-grids.svg", "curves.csv"]
            .iter()
            .all(|name| report.contains_key(*name))
    );
    assert!(
        ["Timed on: ", " cores, ", "Table II", "| gd | never |"]
            .iter()
            .all(|part| report["README.md"].contains(part))
    );
    here.run("sweep s.toml --resume cells").succeeded();
    assert_eq!(here.files("reports/s"), report);
}

const IDENTIFICATION: &str = "[[workload]]\nname = 'i'\nloss = 'leaky-relu-network'\nseconds = 0.01\nseeds = 1\nmethods = 'ppi-gd'\ndegrees = 1\nnodes = 3\n";

fn linear_rmse(here: &Sandbox) -> f64 {
    here.run("sweep s.toml").succeeded();
    here.read("reports/s/README.md")
        .split_once("| linear, by least squares | ")
        .unwrap()
        .1
        .split(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap()
}

#[test]
fn a_linear_system_is_identified_from_its_lagged_regressors() {
    let here = Sandbox::new();
    let record = |frequency: f64, drift: f64| {
        let (mut last, mut before) = (0.0, 0.0);
        let line = |t: i32| {
            let u = (frequency * f64::from(t * t)).sin();
            (last, before) = (2.0 * u + 0.5 * last - 0.25 * before + 1.0, last);
            format!(
                "{},{u}\n",
                last + if (2..502).contains(&t) {
                    drift
                } else {
                    100.0 * drift * f64::from(t >= 502)
                }
            )
        };
        "y,u\n".to_owned() + &(0..600).map(line).collect::<String>()
    };
    // A free run never sees the drift, so it is the whole error; and later samples do not count.
    here.write("train.csv", record(0.3, 0.0));
    here.write("check.csv", record(0.7, 3.0));
    here.write("s.toml", format!("{IDENTIFICATION}file = 'train.csv'\nvalidation = 'check.csv'\ninput = 'u'\ntarget = 'y'"));
    assert_eq!(linear_rmse(&here), 3.0);
    assert_eq!(here.rows("reports/s/results.csv")[0]["n"], "598");
    here.write("train.csv", record(0.3, 0.0) + "NA,1\n2,2\n");
    here.run("sweep s.toml").says(2, &["train.csv", "missing"]);
}

#[test]
#[ignore = "needs published data: set PPIGD_DATA and pass --include-ignored"]
fn the_linear_model_of_the_f16_has_its_known_error() {
    let [training, validation] =
        ["F16Data_FullMSine_Level5.csv", "F16Data_FullMSine_Level4_Validation.csv"];
    let here = Sandbox::with_published(&[training, validation]);
    here.write("s.toml", format!("{IDENTIFICATION}file = '{training}'\nvalidation = '{validation}'\ninput = 'Force'\ntarget = 'Acceleration1'"));
    assert_eq!(
        (linear_rmse(&here), here.rows("reports/s/results.csv")[0]["n"].as_str()),
        (0.842, "73726")
    );
}

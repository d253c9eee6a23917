//! What a spec may say, on both sides of every limit.

use std::path::Path;

use super::changed;
use crate::sweep::spec::file::{Spec, check_name};
use crate::sweep::spec::lookalikes::{advice, pointed_out, retyped};
use crate::sweep::spec::syntax;

/// Each row has changes that are allowed, changes that are not, and how the refusal starts.
fn hold(start: &str, rows: &[(&str, &str, &str)]) {
    for (good, bad, words) in rows {
        assert_eq!(changed(&format!("{start}; {good}")).err(), None, "{good}");
        let refusal = changed(&format!("{start}; {bad}")).expect_err(bad);
        assert!(refusal.starts_with(words), "{bad}: {refusal}");
    }
}

#[test]
fn synthetic_data_and_models() {
    let formula = "-loss; formula = '(t1*x1 - y)^2'";
    hold(
        "",
        &[
            ("name = '.'", "name = ' '", "`name` is missing"),
            (formula, "-loss", "`loss` is missing"),
            (formula, "formula = 't1'", "`loss` and `formula` cannot"),
            ("", "-data", "`data` or `file`"),
            ("", "file = 't.csv'", "`data` or `file`"),
            ("", "target = 1", "`target` and"),
            ("", "input = 1", "`target` and"),
            ("", "validation = 'v.csv'", "`target` and"),
            ("", "features = 1", "`target` and"),
            ("dim = [32, 2]", "dim = 1", "`dim` must hold dimensions from 2 to 32"),
            ("n = 2", "n = 1", "`n` must hold"),
            (
                "dim = [8, 2]; n = 33554432",
                "dim = [8, 2]; n = 33554433",
                "`n` must hold sizes from 2 to 33554432",
            ),
            ("n = 2e3", "n = 2.5", "invalid type"),
            ("n = [5, 6]", "n = [5, 6, 5]", "`n` lists a value twice"),
            ("n = [5]", "n = []", "`n` must list 1 to 64"),
            ("loss = 'sigmoid'; data = 'waves'", "loss = 'sigmoid'", "`data` must have labels"),
            ("noise = 1e6", "noise = 1.1e6", "`noise`"),
            ("noise = 1e-300", "noise = 0", "`noise`"),
            ("l2 = 0", "l2 = -1e-9", "`l2` must be finite"),
            ("l2 = 1e300", "l2 = inf", "`l2` must be finite"),
            ("start = []", "start = 1", "`start` needs"),
            ("", "convex = false", "`convex` needs"),
            ("unscaled = false", "unscaled = true", "`unscaled` needs"),
            ("width = 32; depth = 2048", "width = 32; depth = 2049", "`depth` and `width`"),
        ],
    );
    hold(
        formula,
        &[
            ("start = [3, -4]", "start = [3, nan]", "`start` must hold finite"),
            ("convex = true", "unscaled = true", "`unscaled` needs"),
            ("n = [5, 6]", "dim = [2, 3]", "`dim` must be a single"),
        ],
    );
}

#[test]
fn searches_and_budgets() {
    let steps = |count: u32| format!("steps = {:?}", Vec::from_iter(1..=count));
    let plannable = "methods = ['gd', 'ppi-gd']; l2 = 0.1; theory_smoothness = 12";
    hold(
        "",
        &[
            (&steps(64), &steps(65), "`steps` must list 1 to 64"),
            ("steps = 1e-300", "steps = 0", "`steps` must hold"),
            ("stochastic_steps = 1e300", "stochastic_steps = inf", "`stochastic_steps`"),
            ("degrees = [1, 16]", "degrees = 0", "`degrees` must hold degrees from 1 to 16"),
            ("lpi_degrees = 4", "lpi_degrees = 17", "`lpi_degrees`"),
            ("nodes = 2", "nodes = [1, 5]", "`nodes` must hold counts"),
            (
                "degrees = [4, 9]; nodes = [2, 5]",
                "degrees = [5, 9]; nodes = [2, 5]",
                "`nodes` must hold a count above",
            ),
            ("lpi_nodes = 2", "lpi_degrees = 5", "`lpi_nodes` must hold a count above"),
            ("momentum = [0, 0.999]", "momentum = 1", "`momentum`"),
            ("points = [1, 1048576]", "points = 1048577", "`points`"),
            ("moment_degrees = [1, 16]", "moment_degrees = 17", "`moment_degrees`"),
            ("seeds = 1000", "seeds = 1001", "`seeds`"),
            ("batch = 1048576", "batch = 1048577", "`batch`"),
            ("epsilon = 1e-14", "epsilon = 9e-15", "`epsilon`"),
            ("epsilon = 1e300", "epsilon = inf", "`epsilon`"),
            ("focus = 1e-3", "focus = 1e-2", "`focus`"),
            ("max_iterations = 1e7", "max_iterations = 10000001", "`max_iterations`"),
            ("max_samples = 1099511627776", "max_samples = 1099511627777", "`max_samples`"),
            ("max_passes = 1", "max_passes = 0", "`max_passes`"),
            ("", "loss = 'tanh-network'", "`seconds` is needed"),
            ("", "tuning_seconds = 1", "`tuning_seconds` and"),
            ("", "marks = 1", "`tuning_seconds` and"),
            ("", "published = { gd = 1 }", "`tuning_seconds` and"),
        ],
    );
    hold(
        plannable,
        &[
            ("", "theory_smoothness = 13", "`theory_smoothness`"),
            ("theory_smoothness = 1", "l2 = 0", "`theory_smoothness`"),
            ("methods = 'ppi-gd'", "methods = 'ppi-lbfgs'", "`theory_smoothness`"),
            (
                "data = 'waves'; loss = 'logistic'",
                "data = 'waves'; loss = 'sigmoid'",
                "`theory_smoothness`",
            ),
        ],
    );
}

#[test]
fn the_clock_and_files() {
    let marks = |count: usize| format!("marks = {:?}", vec![1; count]);
    hold(
        "-epsilon; seconds = 3",
        &[
            ("seconds = 1e-3", "seconds = 9e-4", "`seconds` must be"),
            ("tuning_seconds = 1e6", "tuning_seconds = 1.1e6", "`tuning_seconds` must be"),
            ("marks = [1e-9, 3]", "marks = 0", "`marks`"),
            ("marks = 2", "marks = [1, 3.1]", "`marks`"),
            (&marks(64), &marks(65), "`marks`"),
            ("published = { gd = 1 }", "published = { gd = 1, sgd = 1 }", "`published` names"),
            ("", "n = [5, 6]", "`n` and `dim` must be single"),
            ("", "dim = [2, 3]", "`n` and `dim` must be single"),
            ("", "epsilon = 1", "`epsilon` and"),
            ("", "focus = 1", "`epsilon` and"),
            ("", "theory_smoothness = 1", "`epsilon` and"),
            ("loss = 'tanh-network'", "loss = 'tanh-network'; l2 = 1", "`l2` is not for networks"),
            ("", "loss = 'tanh-network'; start = 1", "`start` needs"),
        ],
    );
    let file = "-data; -n; -dim; file = 't.csv'; target = 2";
    hold(
        file,
        &[
            ("features = [1, 'b']", "-target", "`target` is missing"),
            ("", "n = 5", "`n` and `dim` come from"),
            ("", "dim = 5", "`n` and `dim` come from"),
            ("-loss; formula = 't1'; unscaled = true", "unscaled = true", "`unscaled` needs"),
        ],
    );
    hold(
        &format!(
            "{file}; -epsilon; seconds = 3; loss = 'tanh-network'; input = 1; validation = 'v.csv'"
        ),
        &[
            ("", "-input", "`input` and `validation` go"),
            ("-input; -validation", "-validation", "`input` and `validation` go"),
            ("", "loss = 'ridge'", "`input` needs"),
            ("", "-seconds", "`input` needs"),
            ("", "features = 3", "`input` needs"),
        ],
    );
}

#[test]
fn steps_have_defaults_of_their_kind_and_seeds_never_overlap() {
    for (changes, steps, stochastic) in [
        ("steps = 3", 3.0, &[0.125, 0.5, 0.031_25, 2.0, 0.007_812_5, 0.001_953_125][..]),
        ("stochastic_steps = 3", 1.0, &[3.0]),
        ("-epsilon; seconds = 1", 0.2, &[0.2]),
    ] {
        let workload = changed(changes).unwrap();
        assert_eq!(
            (&workload.search.steps[..], &workload.search.stochastic_steps[..]),
            (&[steps][..], stochastic)
        );
    }
    let workload = changed("seed = 40; seeds = 5").unwrap();
    assert_eq!([workload.reported_seeds(), workload.tuning_seeds()], [41..=45, 1041..=1043]);
    assert_eq!(workload.search.points, Vec::from_iter((2..16).map(|power| 2_usize.pow(power))));
}

#[test]
fn a_name_is_a_plain_one_of_up_to_100_bytes() {
    assert!(["a", "é 1-_.", &"x".repeat(100)].iter().all(|name| check_name(name).is_ok()));
    assert!(["", ".a", "a/b", &"x".repeat(101)].iter().all(|name| check_name(name).is_err()));
}

#[test]
fn every_lookalike_has_a_name_and_a_plain_form() {
    for (characters, name, plain) in [
        ("\u{a0}\u{2007}\u{202f}", "a no-break space", " "),
        ("\u{1680}\u{2000}\u{200a}\u{205f}\u{3000}", "a typographic space", " "),
        ("\u{200b}\u{2060}", "a zero-width space", ""),
        ("\u{200c}\u{200d}", "a zero-width character", ""),
        ("\u{feff}", "a zero-width byte-order mark", ""),
        ("\u{ad}", "a soft hyphen", ""),
        ("\u{200e}\u{200f}\u{202a}\u{202e}\u{2066}\u{2069}", "an invisible direction mark", ""),
        ("\u{85}\u{2028}\u{2029}", "a Unicode line separator", "\n"),
        ("“‟″«»＂", "a smart quote", "\""),
        ("‘‛′´", "a smart quote", "'"),
        ("‐―", "a typographic dash", "-"),
        ("−", "a typographic minus sign", "-"),
        ("＝", "a full-width equals sign", "="),
        ("，", "a full-width comma", ","),
    ] {
        for character in characters.chars() {
            assert!(advice(character).unwrap().starts_with(name), "{character:?}");
            assert_eq!(retyped(&format!("a{character}é")), format!("a{plain}é"));
        }
    }
    let remedies = ['\u{ad}', '\u{a0}', '\u{85}', '，'].map(|it| advice(it).unwrap());
    let expected = [
        "(U+00AD): delete it",
        "a plain space in its place",
        "a line break in its place",
        "a plain , in its place",
    ];
    assert!(
        remedies.iter().zip(expected).all(|(remedy, end)| remedy.ends_with(end)),
        "{remedies:?}"
    );
    assert_eq!(pointed_out(["é"]), "");
    assert_eq!(pointed_out(["é", "a\u{ad}"]), format!("; \"a\" holds {}", remedies[0]));
}

#[test]
fn only_the_lookalikes_that_a_line_needs_mended_are_blamed() {
    let error = |text: &str| syntax::parse::<toml::Table>(text).unwrap_err();
    let at =
        |column: usize, it: char| format!("line 2, column {column} holds {}", advice(it).unwrap());
    assert_eq!(
        error("a = 1\nb\u{a0}=\u{a0}−1 # it’s\nc = ?"),
        format!("{}; {}", at(2, '\u{a0}'), at(5, '−'))
    );
    assert!(!error("a = 1\nb\u{a0}= ?\nc = 1").contains("holds"));
}

#[test]
fn a_spec_of_several_workloads_shares_its_defaults_and_keeps_to_one_kind() {
    let folder = tempfile::tempdir().unwrap();
    let load = |rest: &str| {
        let defaults = "seed = 9\n[defaults]\nfile = 't.csv'\ntarget = 'y'\nloss = 'ridge'";
        let path = folder.path().join("s.toml");
        std::fs::write(
            &path,
            format!("{defaults}\n[[workload]]\nname = 'a'\nepsilon = 1\n[[workload]]\n{rest}"),
        )
        .unwrap();
        Spec::load(&path).map_err(|error| error.to_string())
    };
    let spec = load("name = 'b'\nepsilon = 1\nformula = 't1'\nseed = 4").unwrap();
    assert_eq!(
        Vec::from_iter(spec.workloads.iter().map(|it| (it.search.seed, it.loss().is_linear()))),
        [(9, true), (4, false)]
    );
    assert_eq!(spec.inputs(), ["t.csv", "t.csv", "s.toml"].map(|name| folder.path().join(name)));
    for (rest, end) in [
        ("name = 'a'\nepsilon = 1", "workload 2 (\"a\"): `name` is used twice"),
        ("name = 'b'\nseconds = 1", "`seconds` must be set in every workload or in none"),
        ("epsilon = 1", "workload 2: `name` is missing"),
    ] {
        assert!(load(rest).unwrap_err().ends_with(end), "{rest}");
    }
    let twice = Spec::load_all(&["skin".into(), "complexity".into(), "skin".into()]).unwrap_err();
    assert!(twice.to_string().starts_with("two specs have the `name` \"skin\""));
    assert!(Spec::load(Path::new("rule-cost")).unwrap().require_repeatable().is_err());
}

//! `sweep`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;

use super::{CommandResult, Verdict, note, penalty, print, warn};
use crate::bounds::loss_constants::ConvexLoss;
use crate::data::{ReadOptions, word};
use crate::report::{self, Folder};
use crate::sweep::{Execution, Finished, Method, Shard, Spec, Sweep, SweepError, TableSpec};

/// Compare PPI-GD and its extension with L-BFGS and the stochastic methods, and write the reports.
#[derive(clap::Parser)]
#[command(name = "sweep", version)]
#[command(group(clap::ArgGroup::new("table").multiple(true).requires("data")
    .args(["target", "loss", "formula", "start", "convex", "unscaled", "features", "l2", "name", "methods", "epsilon", "seed", "time_rules", "print_spec"])
    .args(["na", "skip", "header", "delimiter", "decimal", "comment", "drop", "quotes", "row_names"])))]
#[command(group(clap::ArgGroup::new("model").args(["loss", "formula"])))]
pub(super) struct Arguments {
    /// TOML files, or built-in specs: complexity, skin, rule-cost, paper, paper-grids, paper-bias, paper-f16
    #[arg(value_name = "SPEC", default_value = "complexity", conflicts_with = "data")]
    specs: Vec<PathBuf>,
    /// Each report goes to a folder of its name in here
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    threads: Option<usize>,
    /// Write nothing, and exit 1 where the stored reports differ from a fresh run
    #[arg(long, conflicts_with_all = ["resume", "shard"])]
    check: bool,
    /// Keep each finished cell in this folder, and reuse those that are there
    #[arg(long, value_name = "DIR")]
    resume: Option<PathBuf>,
    /// Run only slice K of N, from 1
    #[arg(long, value_name = "K/N", requires = "resume")]
    shard: Option<Shard>,
    /// Run the comparison on this table
    #[arg(long, value_name = "FILE", requires_all = ["target", "model"], help_heading = "Your own table")]
    data: Option<PathBuf>,
    /// The column to predict, by name or position
    #[arg(long, value_name = "COL", help_heading = "Your own table")]
    target: Option<String>,
    /// The loss of a linear model
    #[arg(long, help_heading = "Your own table")]
    loss: Option<ConvexLoss>,
    /// A loss of your own, in the features x1, x2, ..., the target y and the parameters t1, t2, ...
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true, help_heading = "Your own table")]
    formula: Option<String>,
    /// The formula's first parameters [default: all 0]
    #[arg(
        long,
        value_name = "T1,T2",
        value_delimiter = ',',
        allow_hyphen_values = true,
        help_heading = "Your own table"
    )]
    start: Vec<f64>,
    /// Assume that the formula's mean over the rows is convex without the penalty, so that epsilon bounds the gap and not the gradient
    #[arg(long, help_heading = "Your own table")]
    convex: bool,
    /// Give the formula the columns in the table's own units, and not scaled to [0, 1]
    #[arg(long, help_heading = "Your own table")]
    unscaled: bool,
    /// The columns to predict from [default: all others that hold numbers]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Your own table")]
    features: Vec<String>,
    /// Add (X/2) |theta|^2, intercept included, on columns scaled to [0, 1] [default: 0]
    #[arg(long, value_name = "X", value_parser = penalty, allow_negative_numbers = true, help_heading = "Your own table")]
    l2: Option<f64>,
    /// The name of the report's folder [default: data]
    #[arg(long, help_heading = "Your own table")]
    name: Option<String>,
    /// The methods to compare, each an optimiser or a rule and an optimiser, as in lbfgs,ppi-gd [default: the usual ones]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Your own table")]
    methods: Vec<Method>,
    /// The accuracies [default: 1e-2,1e-3,1e-4,1e-5,1e-6]
    #[arg(
        long,
        value_name = "X,Y",
        value_delimiter = ',',
        allow_negative_numbers = true,
        help_heading = "Your own table"
    )]
    epsilon: Vec<f64>,
    /// The stochastic methods' runs have the seeds after this one [default: 0]
    #[arg(long, value_name = "S", value_parser = clap::value_parser!(i64).range(0..), allow_negative_numbers = true, help_heading = "Your own table")]
    seed: Option<i64>,
    /// Put the time to build each rule in the report, which then differs from run to run
    #[arg(long, help_heading = "Your own table")]
    time_rules: bool,
    /// Run nothing, and print the spec of this comparison
    #[arg(long, conflicts_with_all = ["check", "resume"], help_heading = "Your own table")]
    print_spec: bool,
    #[command(flatten)]
    options: ReadOptions,
}

impl Arguments {
    fn table(&self) -> Option<TableSpec> {
        Some(TableSpec {
            file: self.data.clone()?,
            name: self.name.clone(),
            target: self.target.clone()?,
            loss: self.loss.and_then(word),
            formula: self.formula.clone(),
            start: self.start.clone(),
            convex: self.convex,
            unscaled: self.unscaled,
            l2: self.l2,
            features: self.features.clone(),
            methods: self.methods.clone(),
            epsilon: self.epsilon.clone(),
            seed: self.seed,
            time_rules: self.time_rules,
            read: self.options.clone(),
        })
    }

    fn specs(&self) -> Result<Vec<Spec>, SweepError> {
        match self.table() {
            Some(table) => Ok(vec![table.spec()?]),
            None => Spec::load_all(&self.specs),
        }
    }

    /// Everything that can be refused is refused before the first report is touched.
    fn sweeps(
        &self,
        execution: &Execution,
    ) -> Result<Vec<Sweep<'static>>, Box<dyn std::error::Error>> {
        let specs = self.specs()?;
        let inputs: Vec<PathBuf> = specs.iter().flat_map(Spec::inputs).collect();
        for spec in &specs {
            if self.check {
                spec.require_repeatable()?;
            } else {
                report::sweep::check_destination(spec, &self.out.join(&spec.name), &inputs)?;
            }
        }
        let mut sweeps = Vec::new();
        for spec in specs {
            let sweep = Sweep::new(spec)?;
            sweep.readings().into_iter().for_each(note);
            warn(&sweep.warnings());
            warn(&sweep.check(execution)?);
            sweeps.push(sweep);
        }
        Ok(sweeps)
    }

    pub(super) fn run(self) -> CommandResult {
        if let Some(table) = self.table().filter(|_| self.print_spec) {
            print(&table.printed()?)?;
            return Ok(Verdict::Success);
        }
        let threads = self
            .threads
            .and_then(NonZeroUsize::new)
            .or(std::thread::available_parallelism().ok())
            .unwrap_or(NonZeroUsize::MIN);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get());
        pool.build_global().map_err(SweepError::of_thread)?;
        let execution = Execution { threads, resume: self.resume.clone(), shard: self.shard };
        let (mut stale, mut printed) = (false, Ok(()));
        for sweep in self.sweeps(&execution)? {
            let (mut computed, directory) =
                (sweep.run(&execution)?, self.out.join(&sweep.spec.name));
            let summary = if self.check {
                let finished = computed.reviewed();
                let complaint = report::sweep::report(&sweep.spec, &finished).staleness(&directory);
                stale |= complaint.is_some();
                complaint.unwrap_or_else(|| format!("{} is up to date", directory.display()))
            } else {
                let mut finished = Finished::new();
                Folder::write_latest(&directory, || {
                    finished = computed.reviewed();
                    report::sweep::report(&sweep.spec, &finished)
                })?;
                warn(&sweep.warnings_of(&finished));
                let verdict = self.data.as_ref().map(|_| report::sweep::verdict(&finished));
                let page = directory.join("README.md");
                format!(
                    "{}wrote {}{}",
                    verdict.unwrap_or_default(),
                    page.display(),
                    gaps(&finished)
                )
            };
            // A full standard output must not cost the reports that are still to come.
            printed = printed.and(print(&summary));
        }
        printed?;
        Ok(Verdict::of(!stale))
    }
}

fn gaps(finished: &Finished<'_>) -> String {
    match finished.iter().filter(|(_, result)| result.is_none()).count() {
        0 => String::new(),
        missing => format!(", with {missing} of {} cells missing", finished.len()),
    }
}

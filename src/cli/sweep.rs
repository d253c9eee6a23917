//! `sweep`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;

use super::{Outcome, Verdict, penalty, print, warn};
use crate::bounds::loss_constants::ConvexLoss;
use crate::data::ReadOptions;
use crate::output::protect_inputs;
use crate::report;
use crate::sweep::{Execution, Loss, Shard, Spec, Sweep, SweepError, Workload, file_name};

/// Compare PPI-GD with GD, SGD and SVRG, and write the reports.
#[derive(clap::Parser)]
#[command(name = "sweep", version)]
#[command(group(clap::ArgGroup::new("table").multiple(true).requires("data")
    .args(["target", "loss", "features", "l2", "na", "skip", "header", "delimiter", "decimal"])))]
pub(super) struct Arguments {
    /// TOML files, or built-in specs: complexity, skin, paper, paper-grids, paper-bias, paper-f16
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
    #[arg(long, value_name = "FILE", requires_all = ["target", "loss"], help_heading = "Your own table")]
    data: Option<PathBuf>,
    /// The column to predict, by name or position
    #[arg(long, value_name = "COL", help_heading = "Your own table")]
    target: Option<String>,
    /// The loss of a linear model
    #[arg(long, help_heading = "Your own table")]
    loss: Option<ConvexLoss>,
    /// The columns to predict from [default: all others that hold numbers]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Your own table")]
    features: Vec<String>,
    /// Add (X/2) |theta|^2, intercept included, on columns scaled to [0, 1] [default: 0]
    #[arg(long, value_name = "X", value_parser = penalty, allow_negative_numbers = true, help_heading = "Your own table")]
    l2: Option<f64>,
    #[command(flatten)]
    options: ReadOptions,
}

/// A choice as it is typed.
fn word(choice: impl clap::ValueEnum) -> Option<String> {
    Some(choice.to_possible_value()?.get_name().to_owned())
}

impl Arguments {
    /// Every flag that bears on the report of a table, so that the report can say how to repeat it.
    fn table_flags(&self) -> Vec<String> {
        let flags = [
            ("--data", self.data.as_deref().map(file_name)),
            ("--target", self.target.clone()),
            ("--loss", self.loss.and_then(word)),
            ("--l2", self.l2.map(|l2| l2.to_string())),
            ("--features", Some(self.features.join(",")).filter(|list| !list.is_empty())),
        ];
        let words = |(flag, value): (&str, Option<String>)| match value {
            Some(value) if value.starts_with('-') => vec![format!("{flag}={value}")],
            Some(value) => vec![flag.to_owned(), value],
            None => Vec::new(),
        };
        flags.into_iter().flat_map(words).chain(self.options.flags()).collect()
    }

    fn specs(&self) -> Result<Vec<Spec>, SweepError> {
        if self.data.is_none() {
            return self.specs.iter().map(|argument| Spec::load(argument)).collect();
        }
        let loss = if self.loss == Some(ConvexLoss::Ridge) { Loss::Ridge } else { Loss::Logistic };
        let workload = Workload {
            loss: Some(loss),
            l2: self.l2.unwrap_or(0.0),
            file: self.data.clone(),
            target: self.target.clone(),
            features: self.features.clone(),
            read: self.options.clone(),
            ..Workload::default()
        };
        Ok(vec![Spec::for_table(workload, self.table_flags())?])
    }

    /// Everything that can be refused is refused before the first report is touched.
    fn sweeps(&self) -> Result<Vec<Sweep>, Box<dyn std::error::Error>> {
        let specs = self.specs()?;
        let inputs: Vec<PathBuf> = specs.iter().flat_map(Spec::inputs).collect();
        for (index, spec) in specs.iter().enumerate() {
            if specs[..index].iter().any(|earlier| earlier.name == spec.name) {
                return Err(format!(
                    "two specs have the `name` {:?}, and would write the same report",
                    spec.name
                )
                .into());
            }
            if self.check && spec.is_timed() {
                return Err(format!(
                    "{} is timed, so its report differs from run to run and cannot be checked",
                    spec.name
                )
                .into());
            }
            let folder = self.out.join(&spec.name);
            protect_inputs(
                &inputs,
                &["results.csv", "curves.csv", "README.md", "index.html"]
                    .map(|file| folder.join(file)),
            )?;
        }
        Ok(specs.into_iter().map(Sweep::new).collect::<Result<_, _>>()?)
    }

    pub(super) fn run(self) -> Outcome {
        let threads = self
            .threads
            .and_then(NonZeroUsize::new)
            .or(std::thread::available_parallelism().ok())
            .unwrap_or(NonZeroUsize::MIN);
        rayon::ThreadPoolBuilder::new().num_threads(threads.get()).build_global()?;
        let sweeps = self.sweeps()?;
        let execution = Execution { threads, resume: self.resume, shard: self.shard };
        let mut stale = false;
        for sweep in sweeps {
            warn(&sweep.notes());
            let finished = sweep.run(&execution)?;
            let (folder, directory) =
                (report::sweep::report(&sweep.spec, &finished), self.out.join(&sweep.spec.name));
            if self.check {
                let differences = folder.differences(&directory);
                stale |= !differences.is_empty();
                let verdict = if differences.is_empty() {
                    "is up to date"
                } else {
                    "is stale: run sweep without --check, and review the change"
                };
                print(
                    format!("{}\n{} {verdict}", differences.join("\n"), directory.display())
                        .trim_start(),
                )?;
            } else {
                folder.write(&directory)?;
                let missing = finished.iter().filter(|(_, result)| result.is_none()).count();
                let gaps = if missing > 0 {
                    format!(", with {missing} of {} cells missing", finished.len())
                } else {
                    String::new()
                };
                print(&format!("wrote {}{gaps}", directory.join("README.md").display()))?;
            }
        }
        Ok(Verdict::of(!stale))
    }
}

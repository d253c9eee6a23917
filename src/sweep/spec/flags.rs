//! The spec behind `sweep --data`. The flags are turned into a spec's keys, so that the printed spec runs the
//! same sweep.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::file::{Spec, check_name};
use super::keys::{table_of, workload_of};
use super::method::Method;
use crate::data::{ReadOptions, flag_words};
use crate::message::{Spelling, file_name};
use crate::sweep::error::SweepError;

/// The paper's method, the rivals that a referee would ask for, and the extension.
pub(crate) const USUAL_METHODS: &[&str] = &[
    "ppi-gd",
    "ppi-lbfgs",
    "moments-gd",
    "moments-lbfgs",
    "auto",
    "gd",
    "lbfgs",
    "centroids-lbfgs",
    "sgd",
    "msgd",
    "asgd",
    "svrg",
    "msvrg",
    "saga",
];
pub(crate) const USUAL_EPSILONS: &[f64] = &[1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
const MAX_SAMPLES: i64 = 2_000_000;

/// The flags of a comparison on one table. A field that is empty or `None` takes its default.
#[derive(Debug)]
pub(crate) struct TableSpec {
    pub(crate) file: PathBuf,
    pub(crate) name: Option<String>,
    pub(crate) target: String,
    pub(crate) loss: Option<String>,
    pub(crate) formula: Option<String>,
    pub(crate) start: Vec<f64>,
    pub(crate) convex: bool,
    pub(crate) unscaled: bool,
    pub(crate) l2: Option<f64>,
    pub(crate) features: Vec<String>,
    pub(crate) methods: Vec<Method>,
    pub(crate) epsilon: Vec<f64>,
    pub(crate) seed: Option<i64>,
    pub(crate) time_rules: bool,
    pub(crate) read: ReadOptions,
}

impl TableSpec {
    fn name(&self) -> &str {
        self.name.as_deref().unwrap_or("data")
    }

    fn title(&self) -> String {
        format!("Oracle calls on {}", file_name(&self.file))
    }

    /// The keys that were given. Each has a flag of the same name.
    fn given(&self) -> Vec<(&'static str, Value)> {
        fn list(values: Vec<impl Into<Value>>) -> Option<Value> {
            (!values.is_empty()).then(|| values.into())
        }
        let keys = [
            ("target", Some(self.target.as_str().into())),
            ("loss", self.loss.clone().map(Value::from)),
            ("formula", self.formula.clone().map(Value::from)),
            ("start", list(self.start.clone())),
            ("convex", self.convex.then_some(true.into())),
            ("unscaled", self.unscaled.then_some(true.into())),
            ("l2", self.l2.map(Value::from)),
            ("features", list(self.features.clone())),
            ("name", self.name.clone().map(Value::from)),
            ("methods", list(self.methods.iter().map(|method| method.name()).collect())),
            ("epsilon", list(self.epsilon.clone())),
            ("seed", self.seed.map(Value::from)),
            ("time_rules", self.time_rules.then_some(true.into())),
        ];
        keys.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
    }

    fn workload(&self, file: &Path) -> Table {
        let defaults = [
            ("name", self.name().into()),
            ("file", file.to_string_lossy().as_ref().into()),
            ("methods", USUAL_METHODS.to_vec().into()),
            ("epsilon", USUAL_EPSILONS.to_vec().into()),
            ("max_samples", MAX_SAMPLES.into()),
        ];
        let read = Some(self.read.keys())
            .filter(|keys| !keys.is_empty())
            .map(|keys| ("read", table_of(keys).into()));
        table_of(defaults.into_iter().chain(self.given()).chain(read))
    }

    /// Every flag that bears on the report, so that the report can say how to repeat it.
    fn arguments(&self) -> Vec<String> {
        fn typed(value: &Value) -> String {
            match value {
                Value::String(text) => text.clone(),
                Value::Float(number) => number.to_string(),
                Value::Array(values) => values.iter().map(typed).collect::<Vec<_>>().join(","),
                other => other.to_string(),
            }
        }
        let words = |(key, value): (&str, Value)| match (key.replace('_', "-"), value) {
            (flag, Value::Boolean(_)) => vec![format!("--{flag}")],
            (flag, value) => flag_words(&flag, typed(&value)),
        };
        let keys = [("data", file_name(&self.file).into())].into_iter().chain(self.given());
        keys.flat_map(words).chain(self.read.flags()).collect()
    }

    pub(crate) fn spec(&self) -> Result<Spec, SweepError> {
        let invalid = |cause| SweepError::Invalid { cause, spelling: Spelling::Flags };
        check_name(self.name()).map_err(invalid)?;
        let mut workload = workload_of(self.workload(&self.file)).map_err(invalid)?;
        // The TOML table holds only a lossy copy of a path that is not UTF-8.
        workload.data.file = Some(self.file.clone());
        Ok(Spec::of_one(self.name(), self.title(), self.arguments(), Spelling::Flags, workload))
    }

    /// The spec as TOML. It names the table by its whole path, so that it can be saved anywhere.
    pub(crate) fn printed(&self) -> Result<String, SweepError> {
        self.spec()?;
        let file = std::path::absolute(&self.file).ok().filter(|path| path.to_str().is_some());
        let file = file.ok_or_else(|| SweepError::PathNotUtf8(self.file.clone()))?;
        let spec = [
            ("version", 1.into()),
            ("name", self.name().into()),
            ("title", self.title().into()),
            ("workload", vec![self.workload(&file)].into()),
        ];
        Ok(table_of(spec).to_string())
    }
}

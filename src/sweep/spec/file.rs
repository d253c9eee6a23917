//! Sweep specs: TOML files, and the built-in ones.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::keys::{table_of, workload_of};
use super::lookalikes::pointed_out;
use super::syntax;
use super::workload::Workload;
use crate::input::read_small_text;
use crate::message::{Message, Spelling, file_name};
use crate::sweep::error::SweepError;

const BUILT_IN: [(&str, &str); 7] = [
    ("complexity", include_str!("../../../reports/complexity.toml")),
    ("skin", include_str!("../../../reports/skin.toml")),
    ("rule-cost", include_str!("../../../reports/rule-cost.toml")),
    ("paper", include_str!("../../../reports/paper.toml")),
    ("paper-grids", include_str!("../../../reports/paper-grids.toml")),
    ("paper-bias", include_str!("../../../reports/paper-bias.toml")),
    ("paper-f16", include_str!("../../../reports/paper-f16.toml")),
];

#[derive(Debug)]
pub(crate) struct Spec {
    /// The name of its report's folder.
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) description: String,
    /// The arguments of `sweep` that make its report.
    pub(crate) arguments: Vec<String>,
    /// The file that it was read from.
    pub(crate) path: Option<PathBuf>,
    /// A warning about the file as a whole, such as its encoding.
    pub(crate) warning: Option<String>,
    /// Whether the user wrote its keys, or gave the flags that stand for them.
    pub(crate) spelling: Spelling,
    pub(crate) workloads: Vec<Workload>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(rename = "version")]
    _version: Option<i64>,
    name: Option<String>,
    title: Option<String>,
    #[serde(default)]
    description: String,
    /// Short for the same key in `defaults`.
    seed: Option<toml::Value>,
    #[serde(default)]
    defaults: toml::Table,
    workload: Vec<toml::Table>,
}

pub(crate) fn built_in_names() -> String {
    BUILT_IN.map(|(name, _)| name).join(", ")
}

/// A warning if the file is neither UTF-8 nor UTF-16, which is recognised by its zero bytes. A pipe is not
/// checked, since it cannot be read a second time.
fn guessed_encoding(path: &Path) -> Option<String> {
    let bytes = path.is_file().then(|| std::fs::read(path).ok())??;
    let valid = str::from_utf8(&bytes).err().filter(|_| !bytes.contains(&0))?.valid_up_to();
    Some(format!(
        "{}: line {} is not UTF-8, so the file was read as Windows-1252: if its text comes out wrong, save it as UTF-8",
        path.display(),
        bytes[..valid].split(|&byte| byte == b'\n').count()
    ))
}

pub(crate) fn check_name(name: &str) -> Result<(), Message> {
    let plain = |c: char| c.is_alphanumeric() || "-_. ".contains(c);
    if name.is_empty() || name.len() > 100 || name.starts_with('.') || !name.chars().all(plain) {
        let rule = "`name` must be a plain folder name, of letters, digits, spaces and - _ .";
        return Err(Message::with_keys(rule) + pointed_out([name]));
    }
    Ok(())
}

impl Spec {
    /// A built-in spec by its name, or else a file.
    pub(crate) fn load(argument: &Path) -> Result<Self, SweepError> {
        let invalid = |cause: Message| SweepError::Invalid {
            cause: Message::from(format!("{}: ", argument.display())) + cause,
            spelling: Spelling::Keys,
        };
        if let Some((_, text)) = BUILT_IN.iter().find(|(name, _)| argument == Path::new(name)) {
            // Where the built-in specs look for published data.
            let folder =
                std::env::var_os("PPIGD_DATA").map_or_else(|| "data".into(), PathBuf::from);
            return Self::parse(text, argument, &folder).map_err(invalid);
        }
        let text = read_small_text(argument).map_err(SweepError::UnreadableSpec)?;
        let folder = argument.parent().unwrap_or(Path::new(""));
        let spec = Self::parse(&text, argument, folder).map_err(invalid)?;
        Ok(Self { path: Some(argument.to_owned()), warning: guessed_encoding(argument), ..spec })
    }

    /// Specs whose reports go side by side.
    pub(crate) fn load_all(arguments: &[PathBuf]) -> Result<Vec<Self>, SweepError> {
        let mut specs: Vec<Self> = Vec::new();
        for argument in arguments {
            let spec = Self::load(argument)?;
            if specs.iter().any(|earlier| earlier.name == spec.name) {
                return Err(SweepError::SameName(spec.name));
            }
            specs.push(spec);
        }
        Ok(specs)
    }

    /// Data files are looked for in `folder`.
    fn parse(text: &str, path: &Path, folder: &Path) -> Result<Self, Message> {
        let written: Written = syntax::parse(text)?;
        let name = written
            .name
            .unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
        check_name(&name)?;
        if !(1..=1000).contains(&written.workload.len()) {
            return Err(Message::with_keys("`workload` must be given 1 to 1000 times"));
        }
        let mut workloads: Vec<Workload> = Vec::new();
        for (position, own) in (1..).zip(written.workload) {
            let label = own.get("name").map_or_else(
                || format!("workload {position}"),
                |name| format!("workload {position} ({name})"),
            );
            let labelled = |cause: Message| Message::from(format!("{label}: ")) + cause;
            let seed = written.seed.iter().map(|seed| ("seed".to_owned(), seed.clone()));
            // A workload's own `formula` overrides a default `loss`, and the other way round.
            let is_replaced = |key: &str| {
                [("loss", "formula"), ("formula", "loss")]
                    .iter()
                    .any(|&(it, by)| key == it && own.contains_key(by))
            };
            let defaults =
                written.defaults.clone().into_iter().filter(|(key, _)| !is_replaced(key));
            let keys = table_of(seed.chain(defaults).chain(own.clone()));
            let mut workload = workload_of(keys).map_err(labelled)?;
            if workloads.iter().any(|earlier| earlier.name == workload.name) {
                return Err(labelled(Message::with_keys("`name` is used twice")));
            }
            if workloads.first().is_some_and(|first| first.is_timed() != workload.is_timed()) {
                return Err(labelled(Message::with_keys(
                    "`seconds` must be set in every workload or in none",
                )));
            }
            workload
                .data
                .file
                .iter_mut()
                .chain(&mut workload.data.validation)
                .for_each(|file| *file = folder.join(&*file));
            workloads.push(workload);
        }
        let title = written.title.unwrap_or_else(|| name.clone());
        Ok(Self {
            name,
            title,
            description: written.description,
            arguments: vec![file_name(path)],
            path: None,
            warning: None,
            spelling: Spelling::Keys,
            workloads,
        })
    }

    /// A spec that comes from no file.
    pub(crate) fn of_one(
        name: &str,
        title: String,
        arguments: Vec<String>,
        spelling: Spelling,
        workload: Workload,
    ) -> Self {
        let (name, description, workloads) = (name.to_owned(), String::new(), vec![workload]);
        Self { name, title, description, arguments, path: None, warning: None, spelling, workloads }
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.workloads.iter().any(Workload::is_timed)
    }

    /// Whether its report holds times, and so differs from run to run.
    pub(crate) fn shows_times(&self) -> bool {
        self.workloads.iter().any(Workload::shows_times)
    }

    /// Refuses a spec whose report holds times, since it cannot be compared with a stored report.
    pub(crate) fn require_repeatable(&self) -> Result<(), SweepError> {
        if self.shows_times() {
            return Err(SweepError::NotRepeatable(self.name.clone()));
        }
        Ok(())
    }

    /// An error in one workload, which names the file and the workload. A spec from flags needs neither name,
    /// since it has no file and only one workload.
    pub(crate) fn invalid(&self, workload: &str, cause: Message) -> SweepError {
        let file = self.path.as_ref().map_or(self.name.clone(), |path| path.display().to_string());
        let cause = match self.spelling {
            Spelling::Flags => cause,
            Spelling::Keys => Message::from(format!("{file}: workload {workload:?}: ")) + cause,
        };
        SweepError::Invalid { cause, spelling: self.spelling }
    }

    /// The files that it reads.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        let data = self
            .workloads
            .iter()
            .flat_map(|workload| workload.data.file.iter().chain(&workload.data.validation));
        data.chain(&self.path).cloned().collect()
    }
}

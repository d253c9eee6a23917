//! What some commands print and write, as a snapshot that a person can read.
//! It shows how a change looks to a user. It does not show that a result is right.

use std::fmt::Write;

use crate::{Finished, Sandbox};

pub(crate) struct Transcript {
    pub(crate) here: Sandbox,
    text: String,
}

impl Transcript {
    pub(crate) fn new() -> Self {
        Self { here: Sandbox::new(), text: String::new() }
    }

    /// Runs a line, which is split as a shell would, and records it with its output and exit code.
    pub(crate) fn run(&mut self, line: &str) {
        let words = shlex::split(line).expect("the quotes are balanced");
        let finished = Finished::of(self.here.command(&words[0]).args(&words[1..]));
        assert!(matches!(finished.code, Some(0..=2)), "{line}: {finished:#?}");
        writeln!(self.text, "$ {line}").unwrap();
        finished.stderr.lines().for_each(|line| writeln!(self.text, "! {line}").unwrap());
        self.text += &finished.stdout;
        if let Some(code @ 1..) = finished.code {
            writeln!(self.text, "(exit {code})").unwrap();
        }
        self.text.push('\n');
    }

    /// Records a file, but not the line of digests that seals a report.
    pub(crate) fn show(&mut self, name: &str) {
        let text = self.here.read(name);
        let unsealed = text.split_once("<!-- ppigd-report ").map_or(&text[..], |(page, _)| page);
        writeln!(self.text, "--- {name}\n{unsealed}").unwrap();
    }

    /// Compares the record with `tests/cli/snapshots/NAME.snap`.
    pub(crate) fn check(self, name: &str) {
        // The same record must come of Windows's paths and names.
        let text = self.text.replace('\\', "/").replace(".exe", "");
        let mut settings = insta::Settings::clone_current();
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(name, text));
    }
}

//! What `import` understood of a file, and which of that it guessed.

use std::fmt;

/// The order in which findings are listed.
const TOPICS: [&str; 13] = [
    "encoding", "band", "colour", "tiles", "size", "crop", "thinned", "grid", "cell", "units",
    "range", "no data", "gaps",
];

#[derive(Debug, Default)]
pub(crate) struct Report {
    findings: Vec<Finding>,
    /// Doubts that may leave the land very wrong. Each names the flag that settles it.
    pub warnings: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Finding {
    pub topic: &'static str,
    pub value: String,
    /// For a guess: why it was made, and the flag that settles it.
    pub guess: Option<String>,
}

impl Report {
    /// Records what a file or an option states.
    pub(super) fn state(&mut self, topic: &'static str, value: impl Into<String>) {
        self.findings.push(Finding { topic, value: value.into(), guess: None });
    }

    pub(super) fn guess(
        &mut self,
        topic: &'static str,
        value: impl Into<String>,
        why: &str,
        flag: &str,
    ) {
        let guess = Some(format!("{why}; set it with {flag}"));
        self.findings.push(Finding { topic, value: value.into(), guess });
    }

    pub(super) fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// In the order that a reader expects.
    pub fn findings(&self) -> Vec<&Finding> {
        let mut findings: Vec<_> = self.findings.iter().collect();
        findings.sort_by_key(|finding| TOPICS.iter().position(|&topic| topic == finding.topic));
        findings
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for Finding { topic, value, guess } in self.findings() {
            match guess {
                Some(guess) => writeln!(formatter, "{topic:9} {value} (guessed: {guess})")?,
                None => writeln!(formatter, "{topic:9} {value}")?,
            }
        }
        self.warnings.iter().try_for_each(|warning| writeln!(formatter, "warning: {warning}"))
    }
}

/// A number to at most two decimals, or to three figures if it is small.
pub(super) fn figure(number: f64) -> String {
    let decimals = if number.abs() < 0.1 { 4 } else { 2 };
    let text = format!("{number:.decimals$}");
    let text = text.trim_end_matches('0').trim_end_matches('.');
    if text == "-0" { "0" } else { text }.into()
}

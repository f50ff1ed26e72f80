//! Prints failures as they come, and holds a run to its floors.

use crate::generate::{self, Definition};
use crate::judge::{COMPARED, COMPARED_ONCE, RIGHTLY_REFUSED, UNDECIDED};
use crate::source;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Tally {
    pub definitions: usize,
    pub failed: Vec<u64>,
    pub kinds: BTreeMap<String, usize>,
    /// How many of the compared definitions had each feature.
    features: BTreeMap<&'static str, usize>,
}

impl Tally {
    pub fn add(&mut self, definition: &Definition, findings: &[(String, String)]) {
        self.definitions += 1;
        let mut failures = String::new();
        for (kind, evidence) in findings {
            *self.kinds.entry(kind.clone()).or_default() += 1;
            if kind == COMPARED {
                definition
                    .features
                    .iter()
                    .for_each(|feature| *self.features.entry(feature).or_default() += 1);
            } else if ![COMPARED_ONCE, RIGHTLY_REFUSED, UNDECIDED].contains(&kind.as_str()) {
                failures += &format!("seed {}: {kind}: {evidence}\n", definition.seed);
            }
        }
        if !failures.is_empty() {
            println!("{failures}{}\n    features: {:?}\n", source::describe(definition), definition.features);
            self.failed.push(definition.seed);
        }
    }

    pub fn assert_no_failures(&self) {
        let seeds: Vec<String> = self.failed.iter().map(u64::to_string).collect();
        assert!(
            seeds.is_empty(),
            "{} definitions failed; rerun with RVG_SEEDS={}",
            seeds.len(),
            seeds.join(",")
        );
    }

    /// What was tested too little for a pass to mean much.
    pub fn shortfalls(&self) -> Vec<String> {
        let kinds = [(COMPARED, 75), (COMPARED_ONCE, 5), (RIGHTLY_REFUSED, 5)]
            .map(|(kind, percent)| (kind, self.kinds.get(kind), self.definitions * percent / 100));
        let features = generate::features()
            .into_iter()
            .map(|name| (name, self.features.get(name), self.definitions / 250));
        let counts =
            kinds.into_iter().chain(features).map(|(name, count, floor)| (name, *count.unwrap_or(&0), floor));
        counts
            .filter(|row| row.1 < row.2)
            .map(|(name, count, floor)| format!("{name}: {count} of {floor}"))
            .collect()
    }
}

//! Prints failures as they come, and holds a run to its floors.

use crate::generate::{self, Definition, sweeps};
use crate::judge::auditor::KINDS;
use crate::judge::sweep::values::EDGES;
use crate::judge::sweep::{DECLINED, INVALID, RIGHT, ROUTES, UNJUDGED};
use crate::judge::{COMPARED, COMPARED_ONCE, REFUSED_ONCE, REFUSED_VALID, RIGHTLY_REFUSED, SAW, UNDECIDED};
use crate::scratch::DOES_NOT_COMPILE;
use crate::source;
use std::collections::BTreeMap;

const OF_SETS: [&str; 4] = [RIGHT, INVALID, DECLINED, UNJUDGED];
const HARMLESS: [&str; 4] = [COMPARED, COMPARED_ONCE, RIGHTLY_REFUSED, UNDECIDED];
/// So many failures of one definition are printed.
const SHOWN: usize = 4;

#[derive(Default)]
pub struct Tally {
    pub definitions: usize,
    swept: usize,
    failed: Vec<u64>,
    /// Those that failed only by a refusal, which misleads nobody.
    refused: Vec<u64>,
    pub kinds: BTreeMap<String, usize>,
    /// How many of the compared definitions had each feature: of those that are not swept, and of those that are.
    features: [BTreeMap<String, usize>; 2],
}

impl Tally {
    pub fn add(&mut self, definition: &Definition, findings: &[(String, String)]) {
        let is_swept = definition.sweep.is_some();
        self.definitions += 1;
        self.swept += usize::from(is_swept);
        let mut is_wrong = false;
        let (mut failures, features) = (Vec::new(), &mut self.features[usize::from(is_swept)]);
        let mut note = |feature: &str| *features.entry(feature.into()).or_default() += 1;
        for (kind, evidence) in findings {
            // The compiler refuses a literal at an edge as `new` would refuse a parameter.
            let is_refusal = kind == DOES_NOT_COMPILE
                && definition.features.contains(sweeps::EDGE_LITERAL)
                && !evidence.contains("panicked");
            let kind = if is_refusal { DECLINED } else { kind };
            if kind == SAW {
                note(evidence);
                continue;
            }
            *self.kinds.entry(kind.into()).or_default() += 1;
            if !HARMLESS.contains(&kind) && !OF_SETS.contains(&kind) {
                is_wrong |= ![REFUSED_VALID, REFUSED_ONCE].contains(&kind);
                failures.push(format!("seed {}: {kind}: {evidence}\n", definition.seed));
            }
        }
        if findings.iter().any(|(kind, _)| kind == COMPARED || kind == RIGHT) {
            definition.features.iter().for_each(|feature| note(feature));
        }
        if !failures.is_empty() {
            let (shown, text) =
                (failures[..failures.len().min(SHOWN)].concat(), source::describe(definition));
            println!("{shown}{text}\n    features: {:?}\n", definition.features);
            if is_wrong { &mut self.failed } else { &mut self.refused }.push(definition.seed);
        }
    }

    /// Up to a `share` of the definitions may be refused though valid.
    pub fn assert_no_failures(&self, share: f64) {
        let is_excess = self.refused.len() as f64 > share * self.definitions as f64;
        let failed = self.failed.iter().chain(self.refused.iter().filter(|_| is_excess));
        let seeds: Vec<String> = failed.map(u64::to_string).collect();
        assert!(
            seeds.is_empty(),
            "{} definitions failed; rerun with RVG_SEEDS={}",
            seeds.len(),
            seeds.join(",")
        );
    }

    fn count(&self, kind: &str) -> usize {
        self.kinds.get(kind).copied().unwrap_or(0)
    }

    /// What was tested too little for a pass to mean much.
    pub fn shortfalls(&self) -> Vec<String> {
        let (single, sets) =
            (self.definitions - self.swept, OF_SETS.map(|kind| self.count(kind)).iter().sum());
        let kinds = [
            (COMPARED, single, 75),
            (COMPARED_ONCE, single, 5),
            (RIGHTLY_REFUSED, single, 5),
            (RIGHT, sets, 40),
            (INVALID, sets, 2),
        ]
        .map(|(kind, all, percent)| (kind, self.count(kind), all * percent / 100));
        let of_sweeps = [&sweeps::features(), &ROUTES[..], &EDGES, &KINDS].concat();
        let floors = [(generate::features(), single / 250), (of_sweeps, 1 + self.swept / 500)];
        let features = floors.into_iter().zip(&self.features).flat_map(|((names, floor), counts)| {
            names.into_iter().map(move |name| (name, counts.get(name).copied().unwrap_or(0), floor))
        });
        let counts = kinds.into_iter().chain(features);
        counts
            .filter(|row| row.1 < row.2)
            .map(|(name, count, floor)| format!("{name}: {count} of {floor}"))
            .collect()
    }
}

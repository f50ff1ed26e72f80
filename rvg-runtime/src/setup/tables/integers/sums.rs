//! Lays out the running totals of masses.

use crate::draw::integers::sums::{Head, Run};
use crate::draw::inversion::panel::Panel;
use crate::draw::record::Record;
use crate::number::floats::word;
use crate::number::math::ln;
use crate::setup::integrate::summation::Part;
use alloc::vec::Vec;

/// Masses are summed in blocks of this many, so that rounding does not build up over millions.
const BLOCK: usize = 1024;
/// The most entries of a guide. Each is searched by bisection.
const MOST_GUIDE: usize = 1 << 16;

/// The parts of a sum, from left to right.
#[derive(Default)]
pub struct Totals {
    runs: Vec<Run>,
    totals: Vec<f64>,
    panels: Vec<Panel>,
}

impl Totals {
    #[inline]
    pub fn of_list(first: f64, masses: &[f64]) -> Self {
        let mut all = Self { totals: Vec::with_capacity(masses.len()), ..Self::default() };
        all.runs.push(Run { from: first - 0.5, piece: 0, panel: 0 });
        for block in masses.chunks(BLOCK) {
            let (before, mut within) = (all.total(), 0.0);
            all.totals.extend(block.iter().map(|mass| {
                within += mass;
                before + within
            }));
        }
        all
    }

    #[inline]
    pub fn total(&self) -> f64 {
        self.totals.last().copied().unwrap_or(0.0)
    }

    #[inline]
    pub fn add(&mut self, part: Part) {
        let (piece, before) = (self.totals.len(), self.total());
        match part {
            Part::One(k, mass) => {
                let goes_on = |run: &Run| run.panel == 0 && run.from + (piece - run.piece) as f64 == k - 0.5;
                if !self.runs.last().is_some_and(goes_on) {
                    self.runs.push(Run { from: k - 0.5, piece, panel: 0 });
                }
                self.totals.push(before + mass);
            }
            Part::Many(mut panel) => {
                panel.place.outside = [before, 0.0];
                self.totals.push(before + panel.mass);
                self.panels.push(panel);
                self.runs.push(Run { from: panel.end(0), piece, panel: self.panels.len() });
            }
        }
    }

    /// Appends the table, with a guide if it is to be searched often, and gives the logarithm of the sum.
    #[inline]
    pub fn append_to(self, words: &mut Vec<f64>, guided: bool) -> f64 {
        let (total, pieces) = (self.total(), self.totals.len());
        let guide = if guided { (4 * pieces).next_power_of_two().min(MOST_GUIDE) } else { 1 };
        Head { runs: self.runs.len(), pieces, guide }.append_to(words);
        self.runs.iter().for_each(|run| run.append_to(words));
        let start = words.len();
        words.extend(self.totals.iter().map(|part| part / total));
        for i in 0..=guide {
            let level = i as f64 / guide as f64;
            words.push(word(words[start..][..pieces].partition_point(|&total| total < level)));
        }
        for mut panel in self.panels {
            panel.normalise(panel.place.outside, total);
            panel.append_to(words);
        }
        ln(total)
    }
}

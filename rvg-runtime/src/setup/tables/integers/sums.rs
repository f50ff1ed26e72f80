//! Lays out the running totals of masses.

use crate::draw::integers::sums::{Head, Run};
use crate::draw::inversion::panel::Panel;
use crate::draw::storage::record::Record;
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
    fn total(&self) -> f64 {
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
        let total = self.total();
        append(words, &self.runs, self.totals.len(), guided, &|words| words.extend(&self.totals));
        for mut panel in self.panels {
            panel.normalise(panel.place.outside, total);
            panel.append_to(words);
        }
        ln(total)
    }
}

/// Appends the table to the masses that `words` hold, from the integer `first` on, and gives their sum.
#[inline]
pub fn append_to_list(words: &mut Vec<f64>, first: f64, guided: bool) -> f64 {
    let count = words.len();
    append(words, &[Run { from: first - 0.5, piece: 0, panel: 0 }], count, guided, &|words| {
        let (start, mut before) = (words.len(), 0.0);
        words.extend_from_within(..count);
        for block in words[start..].chunks_mut(BLOCK) {
            let mut within = 0.0;
            for slot in block {
                within += *slot;
                *slot = before + within;
            }
            before += within;
        }
    })
}

/// Appends all but the panels, and gives the last of the totals that `write` appends.
#[inline]
fn append(
    words: &mut Vec<f64>,
    runs: &[Run],
    pieces: usize,
    guided: bool,
    write: &dyn Fn(&mut Vec<f64>),
) -> f64 {
    let guide = if guided { (4 * pieces).next_power_of_two().min(MOST_GUIDE) } else { 1 };
    Head { runs: runs.len(), pieces, guide }.append_to(words);
    runs.iter().for_each(|run| run.append_to(words));
    let start = words.len();
    write(words);
    let total = words[start..].last().copied().unwrap_or(0.0);
    words[start..].iter_mut().for_each(|part| *part /= total);
    for i in 0..=guide {
        let level = i as f64 / guide as f64;
        words.push(word(words[start..][..pieces].partition_point(|&total| total < level)));
    }
    total
}

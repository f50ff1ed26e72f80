//! Fits boxes of equal area under a band, and steps over it.

use super::band::{Band, Strip, extremes};
use crate::draw::family::cell::{Head, PORTIONS, Tail};
use crate::draw::pick::quanta::QUANTA;
use crate::draw::storage::record::Record;
use crate::number::ShortArray;
use crate::number::math::exp;
use crate::setup::tables::flats::{Flat, Flats, append_quanta};
use alloc::vec::Vec;

/// Where the lower line changes by more than this over a box, a bare step wastes less.
const MOST_FALL: f64 = 0.9;
/// A bare step takes another strip as long as that wastes less than this part of a portion.
const FREE_SLACK: f64 = 0.04;
/// The hat's area grows at each attempt, so this many fail only if it is not a number.
const MOST_ATTEMPTS: usize = 12;
/// The portions that are lost to whole quanta and at the ends of runs.
const SPARE_PORTIONS: f64 = 1.0;
/// Covers the rounding of the areas.
const MARGIN: f64 = 1.0 + 1e-9;

/// The table of one cell.
pub struct Laid {
    pub words: Vec<f64>,
    /// How many of its steps reach to the last box.
    pub hot: usize,
    /// The part of the trials that falls within the band, which a smaller cell would lessen.
    pub loose: f64,
    /// The part of the trials that is cold.
    pub cold: f64,
    /// About how many trials a draw takes.
    pub trials: f64,
    /// A range of t that is about a deviation long.
    pub bulk: [f64; 2],
}

/// The next `f32` above.
fn above(value: f64) -> f64 {
    (value as f32).next_up().into()
}

/// A box of the area `portion` from `left`, which is in the first strip.
fn fit_box(strips: &[Strip], left: f64, portion: f64) -> Option<Flat> {
    let (start, end) = (extremes(strips, left, left)[0], strips[strips.len() - 1].ends[1]);
    let mut floor = start;
    while floor > start - MOST_FALL {
        let right = above(left + portion * MARGIN * exp(-floor));
        (right <= end).then_some(())?;
        let [least, most] = extremes(strips, left, right);
        if least >= floor {
            return (most < start + 3.0).then(|| Flat {
                ends: [left, right],
                cold: (exp(most) * MARGIN * (right - left) / portion - 1.0).max(0.0),
            });
        }
        // A lower box is wider, and so reaches lower still.
        floor = least - (floor - least) * (1.2 * (start - least) + 0.002) - 1e-5;
    }
    None
}

/// The steps that stand on boxes, and the others.
fn sweep(strips: &[Strip], portion: f64) -> [Vec<Flat>; 2] {
    let (mut boxes, mut bare, mut left, mut i) = (Vec::new(), Vec::<Flat>::new(), strips[0].ends[0], 0);
    while i < strips.len() {
        let right = strips[i].ends[1];
        if left >= right {
            i += 1;
        } else if let Some(step) =
            fit_box(&strips[i..], left, portion).filter(|step| step.cold < 1.5 || step.ends[1] <= right)
        {
            left = step.ends[1];
            boxes.push(step);
        } else {
            let height = exp(extremes(&strips[i..], left, right)[1]) * MARGIN / portion;
            let step = Flat { ends: [left, right], cold: height * (right - left) };
            let joined = |last: &Flat| height.max(last.cold / (left - last.ends[0])) * (right - last.ends[0]);
            match bare
                .last_mut()
                .filter(|last| last.ends[1] == left && joined(last) < last.cold + step.cold + FREE_SLACK)
            {
                Some(last) => *last = Flat { ends: [last.ends[0], right], cold: joined(last) * MARGIN },
                None => bare.push(step),
            }
            left = right;
        }
    }
    [boxes, bare]
}

fn packed([low, high]: [f64; 2]) -> f64 {
    f64::from_bits(u64::from((low as f32).to_bits()) | u64::from((high as f32).to_bits()) << 32)
}

/// The areas under the upper lines and under the lower ones.
fn areas(band: &Band) -> (f64, f64) {
    let area =
        |line: fn(&Strip) -> [f64; 2]| band.strips.iter().map(|strip| strip.area(line(strip))).sum::<f64>();
    (area(|strip| strip.upper) + band.tails[0].area + band.tails[1].area, area(|strip| strip.lower))
}

/// The part of the area under a band's upper lines that is above its lower ones.
pub fn looseness(band: &Band) -> f64 {
    let (hat, squeeze) = areas(band);
    1.0 - squeeze / hat
}

pub fn lay(band: &Band) -> Option<Laid> {
    let (hat, squeeze) = areas(band);
    (squeeze > 0.1 * hat && hat < f64::INFINITY).then_some(())?;
    // A step overshoots the band by half of what that rises or falls along it.
    let overshoot = |strip: &Strip| {
        (0.5 * (strip.upper[1] - strip.upper[0]).abs()).min(strip.area(strip.upper) / hat * PORTIONS as f64)
    };
    let mut portion = hat
        * (1.0 + (SPARE_PORTIONS + band.strips.iter().map(overshoot).sum::<f64>()) / PORTIONS as f64)
        / PORTIONS as f64;
    for _ in 0..MOST_ATTEMPTS {
        let [boxes, bare] = sweep(&band.strips, portion);
        let (mut flats, cold) = (Flats::on_boxes(&boxes), PORTIONS as f64 - boxes.len() as f64);
        bare.into_iter().for_each(|flat| flats.push(flat));
        let (tails, quantum) = (
            band.tails.mapped(|tail| Tail { area: tail.area / portion, ..tail }),
            cold.max(1.0) / f64::from(QUANTA),
        );
        let totals = flats.totals(quantum);
        let needed = (boxes.len() as f64 + tails[0].area + tails[1].area + totals.last()? * quantum)
            .max(flats.hot as f64);
        if !(needed < PORTIONS as f64) {
            portion *= (needed + SPARE_PORTIONS) / PORTIONS as f64;
            continue;
        }
        let mut words = Vec::new();
        Head {
            frame: band.frame,
            steps: totals.len(),
            anchor: band.anchor,
            portion,
            quantum,
            tails,
            is_tilted: band.is_tilted,
        }
        .append_to(&mut words);
        words.extend(flats.edges.chunks(2).map(|pair| packed([pair[0], pair[pair.len() - 1]])));
        append_quanta(&mut words, &totals);
        let trials = PORTIONS as f64 * portion / (0.5 * (hat + squeeze));
        let (loose, cold) = (looseness(band), cold / PORTIONS as f64);
        return Some(Laid { words, hot: flats.hot, loose, cold, trials, bulk: band.bulk });
    }
    None
}

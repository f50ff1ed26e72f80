//! The tables of `table`. One is right if its steps bound the density, and it picks every region in proportion to its area.

use super::Verdict;
use super::bounds::Bounds;
use rvg::__private::methods::table::{PORTIONS, Step};
use rvg::__private::methods::{CappedTable, Table};

/// The probability that may be misplaced over all steps.
const MISPLACED: f64 = 1e-9;
/// Where a step is looked at. A flat floor and a straight hat fail first at an end, or else in the middle.
const PARTS: [f64; 3] = [1e-6, 0.5, 1.0 - 1e-6];

pub fn audit(bounds: &Bounds, words: &[f64]) -> Verdict {
    let mut boxes: Vec<[f64; 2]> = Table::boxes(words).collect();
    boxes.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let steps: Vec<Step> = Table::steps(words).filter(|step| step.left < step.right).collect();
    // Probabilities are counted in portions, so that a box has 1.
    let portions = |step: &Step| (PORTIONS - boxes.len()) as f64 * step.chance;
    let likeliest =
        steps.iter().filter(|step| step.power == 0.0).max_by(|a, b| a.chance.total_cmp(&b.chance));
    let likeliest = likeliest.ok_or("there are no steps")?;
    let log_portion = likeliest.peak + likeliest.capacity.ln() - portions(likeliest).ln();
    let (mut misplaced, mut boxed) = (0.0, 0.0);
    for step in &steps {
        let (ends, width) = ([step.left, step.right], step.right - step.left);
        if step.power != 0.0 {
            bounds.check_pole(ends, step.power, log_portion + portions(step).ln())?;
            continue;
        }
        for x in places(ends) {
            let [hat, squeeze] = step.lines_at(x);
            bounds.check(
                x,
                width,
                [hat, squeeze.max(step.floor)].map(|height| step.peak + height.max(0.0).ln()),
            )?;
        }
        let area = |height: f64| height * (step.peak + width.ln() - log_portion).exp();
        let under = boxes[..boxes.partition_point(|ends| ends[0] <= step.left)].last();
        let of_box =
            under.filter(|ends| step.right <= ends[1]).map_or(0.0, |ends| width / (ends[1] - ends[0]));
        let room = step.lines_at(step.left)[0].midpoint(step.lines_at(step.right)[0]) - step.floor;
        // A step that is larger than its capacity is drawn from too seldom.
        let cold = if room > 0.0 { portions(step) * (room * width / step.capacity).min(1.0) } else { 0.0 };
        misplaced += (of_box - area(step.floor)).abs() + (cold - area(room)).abs();
        boxed += of_box;
    }
    misplaced += (boxes.len() as f64 - boxed).abs();
    // The logarithms of the heights are rounded too.
    if !(misplaced / PORTIONS as f64 <= MISPLACED + 16.0 * f64::EPSILON * log_portion.abs()) {
        return Err(format!("the chances and the areas differ by {:e}", misplaced / PORTIONS as f64));
    }
    bounds.audit_cover(steps.iter().map(|step| [step.left, step.right]).collect())
}

/// Here the heights follow from the chances, so only they can be wrong.
pub fn audit_capped(bounds: &Bounds, words: &[f64]) -> Verdict {
    let (log_portion, steps) = CappedTable::steps(words);
    let steps: Vec<_> = steps.filter(|step| step.ends[0] < step.ends[1]).collect();
    for step in &steps {
        let width = step.ends[1] - step.ends[0];
        if let Some((power, mass)) = step.pole {
            bounds.check_pole(step.ends, power, log_portion + mass.min(step.floor + step.cold).ln())?;
            continue;
        }
        let lines = [step.floor + step.cold, step.floor].map(|area| log_portion + area.ln() - width.ln());
        places(step.ends).try_for_each(|x| bounds.check(x, width, lines))?;
    }
    bounds.audit_cover(steps.iter().map(|step| step.ends).collect())
}

/// A step does not hold its right end, at which the next integer may start.
fn places([left, right]: [f64; 2]) -> impl Iterator<Item = f64> {
    PARTS.into_iter().map(move |part| left + part * (right - left)).filter(move |&x| x < right)
}

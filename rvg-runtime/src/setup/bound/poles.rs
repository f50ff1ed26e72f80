//! Stretches where the density cannot be bounded: poles, removable points and overflowing tails.
//!
//! Each is replaced by the power law that the density follows around it, if that law is steady enough.

use super::cell::{Cell, Kind};
use super::cover::{Cover, Ranked};
use super::tails;
use crate::error::{Fault, Part};
use crate::model::log_function::LogFunction;
use crate::model::{Evidence, LOG_ZERO, NOISE_LIMIT, Target};
use crate::number::floats::ulp;
use crate::number::math::{exp, ln};
use crate::number::stable::ln_add_exp;
use crate::number::{Interval, ShortArray};
use crate::setup::list::List;
use arrayvec::ArrayVec;

/// The logarithm of the share of the mass that one power law may leave in doubt: 10⁻⁶.
const LOG_DOUBT: f64 = -13.8;
/// A doubt so small that no other fit is tried: 10⁻¹³.
const LOG_NO_DOUBT: f64 = -30.0;

/// A density with more poles than this is refused, which bounds the work.
const MOST_RUNS: usize = 200;
/// Rounding in x can blind h over about this many floats around a pole or a removable point.
const POINT_FLOATS: f64 = 1024.0;
/// The fits to try: a cell's radius in lengths of the run, and the ratio between the distances that are looked
/// at. The widest come first, since rounding hurts them least.
const FITS: [(f64, f64); 5] = [(65536.0, 1e18), (65536.0, 16.0), (1024.0, 16.0), (16.0, 16.0), (2.0, 4.0)];
/// Mass that goes with a smaller power of the distance cannot be told from that of 1/x, which is infinite.
pub const LEAST_POWER: f64 = 1e-9;
/// How many floats from a pole its power is measured, and to what accuracy. Close up, 1 − x² is mostly rounding.
const LOOKS: [(f64, f64); 2] = [(4.0, LEAST_POWER), (4e6, 1e-4)];
/// Two powers within this of each other are one law.
const STEADY: f64 = 0.1;
/// How far the density may rise above a law within its cell, in logarithms: more than rounding in x can lift it.
const MOST_EXCESS: f64 = 1.0;

/// Replaces every run of blind cells that could hold visible mass.
pub fn model_blind_runs<S: List<Ranked>>(target: &dyn Target, cover: &mut Cover<S>) -> Result<(), Fault> {
    let [lower, upper] = target.numbers().range();
    let mut from = 0;
    for _ in 0..MOST_RUNS {
        let log_area = cover.log_area;
        let hides_mass = |cell: &Cell| cell.kind == Kind::Blind && cell.log_box() > log_area + LOG_DOUBT;
        let Some(start) = cover.cells().skip(from).position(hides_mass).map(|i| i + from) else {
            return Ok(());
        };
        let unbounded = start..start + cover.cells().skip(start).take_while(|cell| hides_mass(cell)).count();
        if target.numbers().layout.integrates && fades_into_zero(target, cover, &unbounded) {
            cover.replace(unbounded, &[]);
            from = start;
            continue;
        }
        let blurred = |cell: &&Cell| {
            (cell.kind == Kind::Blind || cell.noise() > NOISE_LIMIT) && cell.log_box() > log_area - 1000.0
        };
        let end = start + cover.cells().skip(start).take_while(blurred).count();
        let start = start - cover.cells().take(start).rev().take_while(blurred).count();
        let [start, end] = with_lost_tail(cover, [start, end]);
        let (left, right) = (cover.cell(start).left, cover.cell(end - 1).right);
        let centre = match () {
            () if left == lower => left,
            () if right == upper => right,
            () if left <= 0.0 && right >= 0.0 => 0.0,
            () => left + 0.5 * (right - left),
        };
        if !is_a_point(centre, right - left) {
            cover.evidence = Evidence::Checked;
        }
        let modelled = if centre.abs() == f64::MAX {
            drop_tail(target, cover, start..end, if centre < 0.0 { right } else { left }, centre)
        } else if target.is_stepped() {
            Err(Fault::Precision { x: centre })
        } else {
            model_pole(target, cover, centre, (centre - left).max(right - centre))
        };
        from = modelled.map_err(|fault| {
            let x = crate::number::floats::split(left, right).unwrap_or(left);
            let undefined = target.numbers().is_opaque() && target.h(x).is_nan();
            if undefined { Fault::Undefined { part: Part::Density, x, valid: None } } else { fault }
        })?;
    }
    Err(Fault::TooIntricate { x: cover.cell(from.saturating_sub(1)).right })
}

/// A run over octaves, with all of the tail beyond it if that stays lost in rounding. Its far part may have a bound.
fn with_lost_tail<S: List<Ranked>>(cover: &Cover<S>, [start, end]: [usize; 2]) -> [usize; 2] {
    let (left, right, count) = (cover.cell(start).left, cover.cell(end - 1).right, cover.cells().len());
    let is_lost = |cell: &Cell| cell.noise() > NOISE_LIMIT;
    if left > 0.0
        && right > 2.0 * left
        && cover.cell(count - 1).right == f64::MAX
        && cover.cells().skip(end).all(is_lost)
    {
        [start, count]
    } else if right < 0.0
        && left < 2.0 * right
        && cover.cell(0).left == f64::MIN
        && cover.cells().take(start).all(is_lost)
    {
        [0, end]
    } else {
        [start, end]
    }
}

/// Whether a run is the point zero, and the mass that leads up to it is none to speak of. So close to zero an integral
/// is only bounded, so that no law can be fitted.
fn fades_into_zero<S: List<Ranked>>(
    target: &dyn Target,
    cover: &Cover<S>,
    run: &core::ops::Range<usize>,
) -> bool {
    /// The logarithm of a share of the mass, for each unit of ln|x|, that is none.
    const LOG_NOTHING: f64 = -100.0;
    let ends = [cover.cell(run.start).left, cover.cell(run.end - 1).right];
    ends.into_iter().filter(|&end| end != 0.0).all(|end| {
        let [near, far] = [1e-290, 1e-250].mapped(|size: f64| target.at(size.copysign(end)).hi + ln(size));
        is_a_point(0.0, end) && near <= far && far < cover.log_area + LOG_NOTHING
    })
}

/// Whether a run is too short to hide anything but a pole or a removable point.
fn is_a_point(centre: f64, width: f64) -> bool {
    width.abs() <= POINT_FLOATS * ulp(centre).max(f64::MIN_POSITIVE)
}

/// Returns the index of the cell after the run.
fn drop_tail<S: List<Ranked>>(
    target: &dyn Target,
    cover: &mut Cover<S>,
    run: core::ops::Range<usize>,
    edge: f64,
    end: f64,
) -> Result<usize, Fault> {
    let outwards = edge * end.signum() > 1.0
        && target.numbers().confine(0.1 * edge) == 0.1 * edge
        && edge.abs() < f64::MAX;
    // Where two values of an integral have cancelled, the run may start so early that the density still rises there.
    let unless_lost = |fault| {
        if target.numbers().layout.integrates && target.at(4.0 * edge).lo == f64::NEG_INFINITY {
            Fault::Precision { x: edge }
        } else {
            fault
        }
    };
    if outwards
        && tails::beyond(target, 0.25 * edge).map_err(unless_lost)? < cover.log_area + tails::LOG_DROPPED
    {
        cover.replace(run.clone(), &[]);
        Ok(run.start)
    } else {
        Err(Fault::Precision { x: edge })
    }
}

/// Returns the index of the cell after the pole.
fn model_pole<S: List<Ranked>>(
    target: &dyn Target,
    cover: &mut Cover<S>,
    centre: f64,
    reach: f64,
) -> Result<usize, Fault> {
    let [lower, upper] = target.numbers().range();
    let mut cells = ArrayVec::<Cell, 4>::new();
    for (direction, end) in [(-1.0, lower), (1.0, upper)] {
        if centre != end {
            let law = steadiest_law(target, centre, direction * reach, cover.log_area)?;
            cells.push(law.cell);
            if law.log_doubt > ln_add_exp(cover.log_area, law.cell.log_box()) + LOG_DOUBT {
                return Err(Fault::Precision { x: centre });
            }
        }
    }
    let log_mass = cells.iter().map(Cell::log_box).fold(f64::NEG_INFINITY, ln_add_exp);
    cover.log_area = ln_add_exp(cover.log_area, log_mass);

    let (left, right) = (cells[0].left, cells[cells.len() - 1].right);
    let start = cover.cells().take_while(|cell| cell.right <= left).count();
    let end = cover.cells().take_while(|cell| cell.left < right).count();
    let (before, after) = (*cover.cell(start), *cover.cell(end - 1));
    if before.left < left {
        cells.insert(0, before.part(&target, before.left, left));
    }
    let next = start + cells.len();
    if right < after.right {
        cells.push(after.part(&target, right, after.right));
    }
    let crowded = cover.cells().take(end).skip(start).any(|cell| matches!(cell.kind, Kind::Pole { .. }));
    let unbounded = |cell: &Cell| cell.peak == f64::INFINITY && cell.kind != Kind::Blind;
    if crowded || cells.iter().any(unbounded) || cells[0].peak == f64::INFINITY {
        return Err(Fault::Precision { x: centre });
    }
    if cover.replace(start..end, &cells) { Ok(next) } else { Err(Fault::TooIntricate { x: centre }) }
}

struct Law {
    cell: Cell,
    /// The logarithm of the mass by which the law may be wrong.
    log_doubt: f64,
}

/// Fits a law on one side. A wide cell keeps clear of rounding, and a narrow one of the density's shape.
fn steadiest_law(target: &dyn Target, centre: f64, reach: f64, log_area: f64) -> Result<Law, Fault> {
    let least = reach.abs().max(f64::MIN_POSITIVE);
    let mut best = Err(Fault::Precision { x: centre });
    // Around a narrow cell the floats are too coarse for quadrature. That counts against it, but never so much that a
    // law is preferred which would be refused.
    let log_cost = |law: &Law| {
        let coarseness = law.cell.log_box() + 2.0 * ln(4.0 * ulp(centre) / law.cell.width());
        ln_add_exp(law.log_doubt, coarseness.min(log_area + LOG_DOUBT - 1.0))
    };
    for (radius, ratio) in FITS {
        let fitted = fit(target, centre, (least * radius).copysign(reach), ratio, log_area);
        let holds = |law: &Law| holds_inwards(target, &law.cell, centre, least.copysign(reach), log_area);
        match (fitted.filter(|law| law.as_ref().map_or(true, holds)), &best) {
            (Some(Ok(law)), Ok(earlier)) if log_cost(&law) >= log_cost(earlier) => {}
            (Some(Err(_)), Ok(_)) | (None, _) => {}
            // A steep fall around a long run says that the run hides a peak, and nothing of its mass.
            (Some(Err(_)), _) if !is_a_point(centre, reach) && !target.numbers().is_opaque() => {}
            (Some(Ok(law)), _)
                if law.cell.peak == f64::NEG_INFINITY
                    && !(is_a_point(centre, reach) || centre == 0.0 && reach.abs() < 1e-100) => {}
            (Some(result), _) => best = result,
        }
        if best.as_ref().is_ok_and(|law| law.log_doubt < log_area + LOG_NO_DOUBT) {
            break;
        }
    }
    best
}

/// Whether the density stays under the law of a cell, from its edge in to `reach` from the pole. A law is fitted
/// outside its cell, and must not wipe out mass that shows within it.
fn holds_inwards(target: &dyn Target, cell: &Cell, centre: f64, reach: f64, log_area: f64) -> bool {
    let Kind::Pole { power } = cell.kind else { return true };
    let distances = core::iter::successors(Some(reach), |distance| Some(4.0 * distance));
    distances.take_while(|distance| distance.abs() < cell.width()).all(|distance| {
        // Both are masses per unit of the logarithm of the distance.
        let seen = target.at(centre + distance).lo + ln(distance.abs());
        let by_law = cell.log_box() + ln(power.abs()) + power.abs() * ln(distance.abs() / cell.width());
        !(seen > by_law + MOST_EXCESS && seen > log_area + LOG_DOUBT)
    })
}

/// Names the cause of a fault that may come from a pole too strong to be fitted, at its witness, an end or zero.
pub fn explain(target: &dyn Target, fault: Fault) -> Fault {
    let (Fault::Precision { x } | Fault::TooIntricate { x }) = fault else { return fault };
    let [lower, upper] = target.numbers().support;
    let diverges = |&centre: &f64| {
        // Nothing rounds next to zero, so the first look has the last word there.
        let looks = &LOOKS[..if centre == 0.0 { 1 } else { 2 }];
        [-1.0, 1.0].into_iter().any(|side| looks.iter().any(|&look| diverges(target, centre, side, look)))
    };
    let pole = [lower, upper, 0.0, x].into_iter().filter(|x| x.is_finite()).find(diverges);
    pole.map_or(fault, |x| Fault::NotIntegrable { x: crate::number::round_to_digits(x, 12) })
}

/// Whether, over the last floats on one side of a point, the density rises at least as 1/distance does.
fn diverges(target: &dyn Target, centre: f64, side: f64, (floats, least_power): (f64, f64)) -> bool {
    let ([lower, upper], size) = (target.numbers().support, centre.abs());
    let distances =
        [1.0, 2.0, 4.0].mapped(|step| step * floats * (size.next_up() - size).max(f64::MIN_POSITIVE));
    let points = distances.mapped(|distance| centre + side * distance);
    if points.iter().any(|&x| !(x > lower && x < upper)) {
        return false;
    }
    // A peak that is too narrow for the floats has flanks like a pole's, but a top.
    if target.h_over(Interval::new(centre.min(points[0]), centre.max(points[0]))).hi < f64::INFINITY {
        return false;
    }
    let [near, middle, far] = [0, 1, 2].mapped(|i| target.at(points[i]) + Interval::point(ln(distances[i])));
    // The power of the mass, times ln 2. Taken so, any term of h that is linear in x drops out.
    let power = (middle - near) + (middle - near) - (far - middle);
    let overflows = near.lo > -LOG_ZERO && !target.at(centre).is_regular();
    overflows || (near.lo > far.hi - least_power && power.hi < least_power)
}

/// Fits a law to the density at three distances that grow by `ratio`, if they can be evaluated.
fn fit(
    target: &dyn Target,
    centre: f64,
    radius: f64,
    ratio: f64,
    log_area: f64,
) -> Option<Result<Law, Fault>> {
    let [lower, upper] = target.numbers().range();
    let points = [1.0, ratio, ratio * ratio].mapped(|step| centre + radius * step);
    if !(lower..=upper).contains(&points[2]) {
        return None;
    }
    let h = points.mapped(|x| target.at(x));
    let (left, right) = (centre.min(points[0]), centre.max(points[0]));
    let cell = |peak: f64, power: f64| Cell {
        left,
        right,
        ends: [[0.0; 2]; 2],
        peak,
        hat: [1.0; 2],
        squeeze: [1.0; 2],
        kind: Kind::Pole { power: power.copysign(radius) },
        noise: 0.0,
    };
    let vanishes = h[0].hi < (log_area - 2000.0).max(LOG_ZERO);
    let empty =
        vanishes.then(|| Ok(Law { cell: cell(f64::NEG_INFINITY, 1.0), log_doubt: f64::NEG_INFINITY }));
    if h.iter().any(|h| !(h.width() < 0.1 && h.is_bounded())) {
        return empty;
    }
    let logs = points.mapped(|x| ln((x - centre).abs()));
    let power = |i: usize| 1.0 + (h[i + 1].middle() - h[i].middle()) / (logs[i + 1] - logs[i]);
    let (near, far) = (power(0), power(1));
    if near < LEAST_POWER {
        let steady = (near - far).abs() < STEADY || near < far;
        // Such a pole has infinite mass however low the density is around it.
        let x = crate::number::round_to_digits(centre, 12);
        return if steady { Some(Err(Fault::NotIntegrable { x })) } else { empty };
    } else if vanishes && (near - far).abs() > STEADY * near {
        // A steady power is a law however low it is, as that of a likelihood of many rows is.
        return empty;
    }
    // The mass lies within about 1/power e-folds of the cell's edge, over which the power keeps drifting.
    let drift = ((near - far).abs() + 0.1 * h[0].width()) / ln(ratio);
    let cell = cell(h[0].middle() - ln(near), near);
    let doubt = drift * (1.0 + 1.0 / (near * near)) + exp(-36.0);
    Some(Ok(Law { cell, log_doubt: cell.log_box() + ln(doubt) }))
}

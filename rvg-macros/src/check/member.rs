//! Compares the standard shape of a family with the form as written, at some of its members.

use crate::eval::{Constants, Program};
use crate::ir::{Id, Node};
use crate::model::{Family, Model};
use crate::syntax::{Definition, Kind};
use rvg_runtime::{Fault, Interval, Real, ShortArray, Wide};

/// Values for parameters. No two are in a simple ratio, which could hide a wrong power.
const VALUES: [f64; 7] = [0.61, 1.37, 2.83, 4.19, 0.23, -0.79, 7.43];
/// Places on the standard shape, of which those in the member's support are compared.
const PLACES: [f64; 8] = [0.0931, 0.317, 0.871, 1.73, 3.11, -0.233, -0.907, -2.29];
/// The rounding of a member's numbers may move h this far, for each unit of its size.
const CLOSE: f64 = 1e-7;

/// The fault of a member whose form as written is not its standard shape, up to a constant.
pub fn compare(definition: &Definition, model: &Model, family: &Family) -> Result<(), Fault> {
    let value = |round: usize, place: usize| {
        let free = VALUES[(place * (1 + round / VALUES.len()) + round) % VALUES.len()];
        let range = definition.ranges().iter().find(|range| range.place == place);
        let value =
            range.map_or(free, |range| range.ends[0] + (range.ends[1] - range.ends[0]) * free.abs() / 8.0);
        if matches!(definition.parameters()[place].kind, Kind::Integer(_)) { value.ceil() } else { value }
    };
    // The first few that are members.
    let members = (0..3 * VALUES.len()).filter_map(|round| {
        let values: Vec<f64> = (0..definition.parameters().len()).map(|place| value(round, place)).collect();
        Some(Constants::new(&model.lowered.graph, &values))
            .filter(|constants| belongs(model, family, constants))
    });
    members.take(2).try_for_each(|constants| agrees(model, family, &constants, definition.keys.is_discrete))
}

/// Data and the user's own code count as NaN here, so a member that needs them is never found.
fn belongs(model: &Model, family: &Family, constants: &Constants) -> bool {
    let graph = &model.lowered.graph;
    let admits = |indicator: Option<Id>| indicator.is_none_or(|id| constants.get(id) > 0.0);
    family.positive.iter().chain([&family.scale]).all(|&id| constants.get(id) > 0.0)
        && family.finite.iter().chain([&family.shift]).all(|&id| constants.get(id).is_finite())
        && family.certificate.is_none_or(|id| constants.get(id) == 0.0)
        && model.given.clauses.iter().all(|clause| admits(clause.indicator))
        && !graph.has(model.derived.written, &|node| {
            matches!(node, Node::Element(..) | Node::Length(_) | Node::Call(..) | Node::Loop { .. })
        })
}

fn agrees(model: &Model, family: &Family, constants: &Constants, is_discrete: bool) -> Result<(), Fault> {
    let [standard, written] = [family.h, model.derived.written]
        .mapped(|root| Program::new(&model.lowered.graph, constants, &[root]));
    let ([shift, scale], [lower, upper]) = (
        [family.shift, family.scale].mapped(|id| constants.get(id)),
        model.given.support.mapped(|end| constants.get(end)),
    );
    let mut shared = Interval::ENTIRE;
    for z in PLACES {
        let z = if is_discrete { (3.0 * z).round() } else { z };
        let x = shift + scale * z;
        let near = |x: f64, size: f64| Wide::from(Interval::new(x - size, x + size));
        let blur = if is_discrete { 0.0 } else { 1e-12 * (x.abs() + shift.abs()) };
        let (ours, theirs): (Interval, Interval) =
            (standard.run(&[Wide::of(z)])(0).into(), written.run(&[near(x, blur)])(0).into());
        let (constant, is_inside) = (theirs - ours, z > family.support[0] && z < family.support[1]);
        if !(is_inside
            && x > lower
            && x < upper
            && constant.is_defined()
            && (constant.hi - constant.lo).is_finite())
        {
            continue;
        }
        let slack = CLOSE * (1.0 + ours.hi.abs() + theirs.hi.abs());
        shared = Interval::new(shared.lo.max(constant.lo - slack), shared.hi.min(constant.hi + slack));
        if shared.lo > shared.hi {
            return Err(Fault::NotAsWritten { x });
        }
    }
    Ok(())
}

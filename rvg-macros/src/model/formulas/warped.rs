//! The formulas with which `sample_once` draws from a density that is not known to be log-concave.

use crate::algebra::{Base, collected, derivative, nested};
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Jumps, Node};
use crate::prove::{Certificate, Prover, smooth, with_lost_breaks};
use crate::transform::{Warping, as_means, for_bounds, sharing_exponentials, tidied};
use rvg_runtime::formulas::{Fields, Values, WarpedCurvature, WarpedCurve, WarpedHeight, WarpedSlope};
use rvg_runtime::{Fused, ShortArray, Variable};

/// The variable of one draw, and a proof that its density is log-concave.
#[derive(Clone, Copy)]
pub struct Warp {
    pub variable: Variable,
    pub concave: Certificate,
}

/// `of_x` has the ranges for x in the support, and `of_t` those for any real.
pub fn derive(
    mut warping: Warping,
    variable: Variable,
    is_discrete: bool,
    of_x: &mut Signs,
    of_t: &mut Signs,
) -> (Warp, Vec<Values<Id>>) {
    let (h, support, graph) = (warping.log_density(variable), warping.support, warping.graph);
    let bounded = for_bounds(graph, h);
    let is_fused = graph.has(bounded, &|node| {
        matches!(node, Node::Binary(Binary::Fused(Fused::LnExpM1 | Fused::LnShift, _), ..))
    });
    let derive = |graph: &mut Graph, id: Id| {
        let slope = derivative(graph, id, Jumps::Marked);
        if variable == Variable::Plain { collected(graph, slope) } else { tidied(graph, slope) }
    };
    let slope = derive(graph, bounded);
    let curve = derive(graph, slope);
    let tight = as_means(graph, bounded, &derive).unwrap_or([slope, curve]);
    let base = if variable == Variable::Plain { Base::X } else { Base::Exponential };
    let [far_slope, far_curve] = tight.mapped(|id| nested(graph, id, base));
    let [far_curve, quick_curve] = [(far_curve, far_curve), (curve, h)]
        .mapped(|(root, beside)| sharing_exponentials(graph, root, beside));
    let line = [f64::NEG_INFINITY, f64::INFINITY].mapped(|end| graph.constant(end));
    let mut prover = if variable == Variable::Plain {
        Prover::new(graph, of_x, support)
    } else {
        Prover::new(graph, of_t, line)
    };
    let [far_slope, far_curve] = [(far_slope, tight[0], 0), (far_curve, tight[1], 1)]
        .mapped(|(far, plain, order)| with_lost_breaks(&mut prover, bounded, order, plain, far));
    let mut formulas =
        vec![WarpedSlope { slope: far_slope }.tagged(), WarpedCurvature { curve: far_curve }.tagged()];
    if variable != Variable::Plain {
        formulas.extend([WarpedHeight { h }.tagged(), WarpedCurve { h, slope, curve: quick_curve }.tagged()]);
    } else if is_discrete || !is_fused {
        // The sign rules have had their turn at h itself.
        return (Warp { variable, concave: None }, formulas);
    }
    let (sign, smooth) = (prover.sign(curve, false, false), smooth(&mut prover, &[h, slope, curve]));
    (Warp { variable, concave: prover.both(sign, smooth) }, formulas)
}

//! The formulas that bound a standard density over whole ranges of its parameters.

use super::Derivation;
use crate::algebra::{Base, Build, derivative, fully_expanded, nested, rebound, substitute};
use crate::ir::{Binary, Graph, Id, Jumps, Node, Unary, form};
use crate::prove::{Prover, with_lost_breaks};
use crate::transform::{Warping, for_bounds, tidied};
use rvg_runtime::{ShortArray, Variable};
use std::collections::HashMap;

/// The log-density g of the variable t, and its derivatives.
pub struct Surface {
    pub variable: Variable,
    pub g: Id,
    /// The same for plain floats, guarded against overflow.
    pub drawn: Id,
    pub slope: Id,
    pub curve: Id,
    /// For the tail on each side, the slope of g; or if t is z, that of the log-density of ln|z|.
    pub tails: [Id; 2],
    /// With t = centre + width·w, where both are lines in a parameter: g differentiated once by w and twice by that
    /// parameter, which `X` stands for. The others follow the definition's own, in the order of [`Extra`].
    pub mixed_partials: Vec<Id>,
}

/// The further parameters of a mixed partial derivative. The lines are measured from `Middle`.
pub enum Extra {
    W,
    Middle,
    Centre,
    CentreRate,
    Width,
    WidthRate,
}

impl Derivation<'_> {
    pub(super) fn surface(&mut self, h: Id, support: [f64; 2], known: &[usize]) -> Surface {
        let (mut signs, count) = (self.signs_on(support), self.definition.parameters().len());
        let mut of_t = self.signs_on([f64::NEG_INFINITY, f64::INFINITY]);
        let graph = &mut *self.graph;
        let support = support.mapped(|end| graph.constant(end));
        let mut warping = Warping { graph, h, support };
        let variable =
            if self.definition.keys.is_discrete { Variable::Plain } else { warping.variable(&mut signs) };
        let g = warping.log_density(variable);
        let slope = derivative(graph, g, Jumps::Marked);
        let slope = tidied(graph, slope);
        let curve = derivative(graph, slope, Jumps::Marked);
        let curve = tidied(graph, curve);
        let line = [f64::NEG_INFINITY, f64::INFINITY].mapped(|end| graph.constant(end));
        let (signs, range) =
            if variable == Variable::Plain { (&mut signs, support) } else { (&mut of_t, line) };
        let curve = with_lost_breaks(&mut Prover::new(graph, signs, range), g, 1, curve, curve);
        let tails = [-1.0, 1.0].mapped(|side| {
            if variable != Variable::Plain {
                return far_slope(graph, g);
            }
            let z = graph.x();
            let size = graph.scale(side, z);
            let h = substitute(graph, g, size);
            let by_log = Warping { graph, h, support }.log_density(Variable::Log);
            far_slope(graph, by_log)
        });
        let mixed_partials = known.iter().map(|&place| mixed_partial(graph, slope, place, count)).collect();
        Surface { variable, g, drawn: g, slope, curve, tails, mixed_partials }
    }
}

fn far_slope(graph: &mut Graph, g: Id) -> Id {
    let bounded = for_bounds(graph, g);
    let slope = derivative(graph, bounded, Jumps::Marked);
    let slope = tidied(graph, slope);
    let plain = nested(graph, slope, Base::Exponential);
    // (eᵗ − 1)²·e⁻ᵗ only shows its leading term when it is multiplied out.
    let Some(opened) = fully_expanded(graph, slope) else { return plain };
    let opened = tidied(graph, opened);
    let opened = nested(graph, opened, Base::Exponential);
    graph.binary(Binary::Meet, plain, opened)
}

fn mixed_partial(graph: &mut Graph, slope: Id, place: usize, count: usize) -> Id {
    let (x, parameter) = (graph.x(), graph.intern(Node::Parameter(place)));
    let extras = [Extra::W, Extra::Middle, Extra::Centre, Extra::CentreRate, Extra::Width, Extra::WidthRate];
    let [w, middle, centre, centre_rate, width, width_rate] =
        extras.map(|extra| graph.intern(Node::Parameter(count + extra as usize)));
    let distance = graph.sub(x, middle);
    let mut line = |level: Id, rate: Id, distance: Id| {
        let rise = graph.mul(rate, distance);
        graph.add(level, rise)
    };
    let (level, rate) = (line(centre, width, w), line(centre_rate, width_rate, w));
    let (t, width) = (line(level, rate, distance), line(width, width_rate, distance));
    let by_t = rebound(graph, slope, HashMap::from([(x, t), (parameter, x)]));
    let by_w = graph.mul(width, by_t);
    let once = derivative(graph, by_w, Jumps::Marked);
    let once = with_plain_mills_slopes(graph, once);
    derivative(graph, once, Jumps::Marked)
}

/// The same with each slope of an inverse Mills ratio M written out, so that it has a derivative: M′ is M·(M − 2u).
fn with_plain_mills_slopes(graph: &mut Graph, root: Id) -> Id {
    let mut written = HashMap::new();
    for id in graph.below(&[root]) {
        if let Node::Unary(Unary::InverseMillsSlope, u) = graph[id] {
            written.insert(id, graph.form(&form!(InverseMills(u) * InverseMills(u) + -2.0 * u), &[u]));
        }
    }
    if written.is_empty() { root } else { rebound(graph, root, written) }
}

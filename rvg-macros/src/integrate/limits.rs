//! The limits of an `integral`, and the range over which it must be tabulated.

use super::tabulate::{integral_to, signs_within, tabulated};
use crate::algebra::{Build, substitute};
use crate::ir::{Binary, Graph, Id, Node, Request, Unary};
use crate::source::{SourceId, Verbatim};
use rvg_runtime::{Fault, ShortArray};

/// A range of limits is widened by this part of its ends, so that it holds their rounding.
const MARGIN: f64 = 1e-9;

pub struct Limits {
    /// Where the table starts from.
    pub fixed: Id,
    /// The limits that move, each with its sign.
    moving: Vec<(f64, Id)>,
    /// A range that holds those, and one that holds the variable of the integrand.
    range: [Id; 2],
    pub inner: [Id; 2],
}

impl Limits {
    /// `whole` is the range of x, if that is known.
    pub fn new(graph: &mut Graph, limits: [SourceId; 2], whole: Option<[Id; 2]>) -> Self {
        let [from, to] = limits.mapped(SourceId::id);
        let whole =
            whole.unwrap_or_else(|| [f64::NEG_INFINITY, f64::INFINITY].mapped(|end| graph.constant(end)));
        let (fixed, moving) = match (graph.is_fixed(from), graph.is_fixed(to)) {
            (true, _) => (from, vec![(1.0, to)]),
            (_, true) => (to, vec![(-1.0, from)]),
            _ => {
                let inside = point_within(graph, whole);
                (substitute(graph, from, inside), vec![(1.0, to), (-1.0, from)])
            }
        };
        let ranges: Vec<[Id; 2]> = moving.iter().map(|&(_, limit)| range_over(graph, limit, whole)).collect();
        let mut hull = |more: &[Id]| {
            [(0, Binary::Min), (1, Binary::Max)].mapped(|(side, op)| {
                let ends: Vec<Id> =
                    ranges.iter().map(|range| range[side]).chain(more.iter().copied()).collect();
                graph.balanced(op, &ends)
            })
        };
        Self { range: hull(&[]), inner: hull(&[fixed]), fixed, moving }
    }

    pub fn integral(&self, graph: &mut Graph, integrand: SourceId) -> Result<SourceId, Fault> {
        let Self { fixed, range, .. } = *self;
        let table = tabulated(graph, Request { integrand: integrand.id(), fixed, range, is_hazard: false })?;
        let mut term = |&(sign, limit): &(f64, Id)| {
            let integral = SourceId::adopt(integral_to(graph, table, limit));
            if sign > 0.0 { integral } else { Verbatim::on(graph).scale(sign, integral) }
        };
        let terms: Vec<SourceId> = self.moving.iter().map(&mut term).collect();
        Ok(Verbatim::on(graph).join(Binary::Add, &terms))
    }
}

/// A range that holds an expression while x is in `range`.
fn range_over(graph: &mut Graph, id: Id, range: [Id; 2]) -> [Id; 2] {
    let ends = match graph[id] {
        Node::X => return range,
        _ if graph.is_fixed(id) => return [id; 2],
        _ if graph.is_linear(id) && graph.loops(id) == 0 => {
            let [a, b] = range.mapped(|end| substitute(graph, id, end));
            [graph.binary(Binary::Min, a, b), graph.binary(Binary::Max, a, b)]
        }
        _ => signs_within(graph, range).range(graph, id).ends().mapped(|end| graph.constant(end)),
    };
    [(ends[0], -MARGIN), (ends[1], MARGIN)].mapped(|(end, part)| {
        let size = graph.unary(Unary::Abs, end);
        let margin = graph.scale(part, size);
        graph.add(end, margin)
    })
}

/// A point well inside a range.
fn point_within(graph: &mut Graph, [lower, upper]: [Id; 2]) -> Id {
    let (one, width) = (graph.constant(1.0), graph.sub(upper, lower));
    let half = graph.scale(0.5, width);
    let step = graph.binary(Binary::Min, one, half);
    let (first, last) = (graph.add(lower, step), graph.sub(upper, step));
    let below = graph.binary(Binary::Min, one, last);
    graph.binary(Binary::Max, below, first)
}

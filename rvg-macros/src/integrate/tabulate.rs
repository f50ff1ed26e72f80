//! Integrals, which the runtime tabulates: in the compiler if nothing in them is left for run time.
//!
//! The node `X` stands for the variable of an integrand too, which therefore cannot hold x.

use super::period::period;
use crate::algebra::{Build, derivative, total_of_tables};
use crate::eval::{Constants, Cost, Program, Signs};
use crate::ir::{Binary, Fact, Flaws, Function, Graph, Id, Integral, Jumps, Node, Request};
use crate::source::{SourceId, Verbatim};
use crate::stabilise::{in_range, stable_form};
use rvg_runtime::{Fault, Integrand, ShortArray};

/// The node for the table of an integral.
pub fn tabulated(graph: &mut Graph, request: Request) -> Result<Id, Fault> {
    if let Some(known) = graph.tables.integrals.iter().find(|known| known.request == request) {
        return Ok(known.node);
    }
    let Request { integrand, fixed, range, is_hazard } = request;
    let ends = [graph.binary(Binary::Min, fixed, range[0]), graph.binary(Binary::Max, fixed, range[1])];
    let mut signs = signs_within(graph, ends);
    let (source, undefined) = (SourceId::adopt(integrand), graph.constant(f64::NAN));
    let flaws = Verbatim::on(graph).flaws(source, Flaws::Domains);
    let simple = stable_form(graph, &mut signs, source, false);
    let flaws = flaws.map(|test| stable_form(graph, &mut signs, test, test != source));
    let flaws = flaws.filter(|&test| !signs.is_nonnegative(graph, test));
    let value = flaws.map_or(simple, |test| graph.select(test, undefined, simple));
    let slope = derivative(graph, simple, Jumps::Marked);
    let derivatives =
        [value, slope, derivative(graph, slope, Jumps::Marked)].mapped(|root| in_range(graph, root));
    let knots = total_of_tables(graph, simple, rvg_runtime::Fact::Count);
    let never = graph.constant(f64::INFINITY);
    let mut repeats = || {
        period(graph, &mut signs, value).or_else(|| {
            // A remainder repeats only from zero on, and the start may be a parameter.
            let zero = graph.constant(0.0);
            let mut from_zero = signs_within(graph, [zero, ends[1]]);
            period(graph, &mut from_zero, value).map(|length| graph.select(ends[0], never, length))
        })
    };
    let period = if is_hazard { repeats() } else { None }.unwrap_or(never);
    let cost = Cost::new(graph, [&derivatives[..1], &derivatives, &[], &[]]);
    let varies = |id: Id| !graph.is_fixed(id);
    let inputs = graph.below_while(&derivatives, varies).into_iter().filter(|&id| !varies(id));
    let operands: Vec<Id> =
        [fixed, range[0], range[1], knots, period].into_iter().chain(cost.steps).chain(inputs).collect();
    let words = graph.are_known(&[&operands[..], &derivatives].concat(), &[]).then(|| {
        let constants = Constants::new(graph, &[]);
        let [value, all] =
            [&derivatives[..1], &derivatives].mapped(|roots| Program::new(graph, &constants, roots));
        let integrand = Integrand {
            value: &|t| value.run(&[t])(0),
            derivatives: &|t| [0, 1, 2].mapped(all.run(&[t])),
            knots: constants.get(knots),
            cost: cost.interpreted(&constants),
            period: constants.get(period),
            is_hazard,
        };
        integrand.words(constants.get(fixed), range.mapped(|end| constants.get(end)))
    });
    let array = words.transpose()?.map(|words| graph.tables.array(words));
    let index = graph.tables.integrals.len();
    let node =
        graph.intern(Node::Fact(Fact::Tabulated(index), if array.is_some() { Vec::new() } else { operands }));
    graph.tables.integrals.push(Integral { request, simple, derivatives, burden: cost.burden, array, node });
    Ok(node)
}

/// The integral from its fixed limit to `limit`.
pub fn integral_to(graph: &mut Graph, table: Id, limit: Id) -> Id {
    graph.build(match graph.on_x(limit) {
        true => Node::Apply(Function::Integral, limit, vec![table]),
        false => Node::Fact(Fact::Definite, vec![table, limit]),
    })
}

/// Ranges for a variable between two ends, as far as those are constants.
pub(super) fn signs_within(graph: &mut Graph, range: [Id; 2]) -> Signs {
    let (mut signs, x) = (Signs::default(), graph.x());
    for (side, sign) in [1.0, -1.0].into_iter().enumerate() {
        let end = Signs::default().range(graph, range[side]).ends()[side];
        let gap = graph.shift(x, -end);
        let fact = graph.scale(sign, gap);
        signs.assume(graph, fact, false);
    }
    signs
}

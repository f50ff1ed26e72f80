//! Restates a `hazard` as a density, and a `survival` as a CDF.

use super::Given;
use super::formulas::assumptions;
use crate::algebra::{Build, simplified, substitute};
use crate::errors::fail;
use crate::integrate::{Antiderivatives, integral_to, tabulated};
use crate::ir::{Binary, Fact, Graph, Id, Node, Request, Unary};
use crate::source::{SourceId, Verbatim};
use crate::syntax::{Definition, Key};
use rvg_runtime::{Fault, ShortArray};

/// Adds the density or the CDF to what is given, and the logarithm of the survival function.
pub fn restate(definition: &Definition, graph: &mut Graph, given: &mut Given) -> syn::Result<()> {
    if let Some(survival) = given.get(Key::Survival) {
        let mut verbatim = Verbatim::on(graph);
        let one = verbatim.constant(1.0);
        given.set(Key::Cdf, verbatim.sub(one, survival));
        given.survivors = Some(verbatim.unary(Unary::Ln, survival));
    } else if let Some(hazard) = given.get(Key::Hazard) {
        let (log, horizon) = match in_closed_form(definition, graph, given, hazard) {
            Some(log) => (log, None),
            None => by_table(graph, given.support, hazard)
                .or_else(|fault| fail(definition.keys.name(Key::Hazard), fault))?,
        };
        let (mut verbatim, log, horizon) =
            (Verbatim::on(graph), SourceId::adopt(log), horizon.map(SourceId::adopt));
        let [nothing, ln_nothing] = verbatim.constants([0.0, f64::NEG_INFINITY]);
        let survival = verbatim.unary(Unary::Exp, log);
        let [survival, log] = [(nothing, survival), (ln_nothing, log)]
            .mapped(|(beyond, within)| horizon.map_or(within, |test| verbatim.select(test, beyond, within)));
        given.set(Key::Density, verbatim.binary(Binary::Mul, hazard, survival));
        given.survivors = Some(log);
    }
    Ok(())
}

fn in_closed_form(definition: &Definition, graph: &mut Graph, given: &Given, hazard: SourceId) -> Option<Id> {
    let (mut signs, [start, _]) = (assumptions(definition, graph, given, given.support), given.support);
    let simple = simplified(graph, hazard, &mut signs);
    let total = Antiderivatives::find(graph, &mut signs, simple, start)?;
    let before = substitute(graph, total, start);
    graph.value(before).is_none_or(f64::is_finite).then(|| graph.sub(before, total))
}

/// The logarithm of the survival function, and a test that is below zero where no survivors are left.
fn by_table(graph: &mut Graph, support: [Id; 2], hazard: SourceId) -> Result<(Id, Option<Id>), Fault> {
    let table = tabulated(
        graph,
        Request { integrand: hazard.id(), fixed: support[0], range: support, is_hazard: true },
    )?;
    let (x, horizon) = (graph.x(), graph.build(Node::Fact(Fact::Horizon, vec![table])));
    let total = integral_to(graph, table, x);
    let test = (!graph.is(horizon, f64::MAX)).then(|| graph.sub(horizon, x));
    Ok((graph.neg(total), test))
}

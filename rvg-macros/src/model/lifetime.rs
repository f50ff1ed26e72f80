//! Restates a `hazard` as a density, and a `survival` as a CDF.

use super::Given;
use super::formulas::assumptions;
use crate::errors::fail;
use crate::graph::antiderive::Antiderivatives;
use crate::graph::integrals::Request;
use crate::graph::{Binary, Fact, Graph, Id, Unary};
use crate::syntax::{Definition, Key};
use rvg_runtime::{Fault, ShortArray};

/// Adds the density or the CDF to what is given, and the logarithm of the survival function.
pub fn restate(definition: &Definition, graph: &mut Graph, given: &mut Given) -> syn::Result<()> {
    if let Some(survival) = given.get(Key::Survival) {
        let mut typed = graph.typed();
        let one = typed.constant(1.0);
        given.set(Key::Cdf, typed.sub(one, survival));
        given.survivors = Some(typed.unary(Unary::Ln, survival));
    } else if let Some(hazard) = given.get(Key::Hazard) {
        let (log, horizon) = match in_closed_form(definition, graph, given, hazard) {
            Some(log) => (log, None),
            None => tabulated(graph, given.support, hazard)
                .or_else(|fault| fail(definition.keys.name(Key::Hazard), fault))?,
        };
        let mut typed = graph.typed();
        let [nothing, ln_nothing] = [0.0, f64::NEG_INFINITY].mapped(|value| typed.constant(value));
        let survival = typed.unary(Unary::Exp, log);
        let [survival, log] = [(nothing, survival), (ln_nothing, log)]
            .mapped(|(beyond, within)| horizon.map_or(within, |test| typed.select(test, beyond, within)));
        given.set(Key::Density, typed.binary(Binary::Mul, hazard, survival));
        given.survivors = Some(log);
    }
    Ok(())
}

fn in_closed_form(definition: &Definition, graph: &mut Graph, given: &Given, hazard: Id) -> Option<Id> {
    let (mut signs, [start, _]) = (assumptions(definition, graph, given, given.support), given.support);
    let simple = graph.simplified(hazard, &mut signs);
    let total = Antiderivatives::find(graph, &mut signs, simple, start)?;
    let before = graph.substitute(total, start);
    graph.value(before).is_none_or(f64::is_finite).then(|| graph.sub(before, total))
}

/// The logarithm of the survival function, and a test that is below zero where no survivors are left.
fn tabulated(graph: &mut Graph, support: [Id; 2], hazard: Id) -> Result<(Id, Option<Id>), Fault> {
    let table =
        graph.tabulated(Request { integrand: hazard, fixed: support[0], range: support, is_hazard: true })?;
    let (x, horizon) = (graph.x(), graph.fact(Fact::Horizon, vec![table]));
    let total = graph.integral_to(table, x);
    let test = (!graph.is(horizon, f64::MAX)).then(|| graph.sub(horizon, x));
    Ok((graph.neg(total), test))
}

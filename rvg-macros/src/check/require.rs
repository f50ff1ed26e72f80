//! Looks for parameter values that `require` admits and at which the density has the wrong shape.

use super::Interpreted;
use crate::errors::fail;
use crate::eval::Constants;
use crate::ir::{Graph, Node};
use crate::lower::Condition;
use crate::model::Model;
use crate::order::sort;
use crate::syntax::{Definition, Key, Kind};
use rvg_runtime::{Fault, Model as _, Plan, Shape, Short, verify, within_budget};
use rvg_runtime::{ShortArray, methods::Table};

/// Values that are worth trying whatever `require` says, the plainest first.
const USUAL: [f64; 11] = [1.0, 2.0, 0.5, 3.0, 0.0, -1.0, 10.0, 0.1, -0.5, 100.0, -10.0];
const MOST_ASSIGNMENTS: usize = 3000;
const MOST_PROOFS: usize = 24;

pub fn check(definition: &Definition, model: &Model) -> syn::Result<()> {
    let (shape, lowered) = ((model.method.shape)(&model.layout.options), &model.lowered);
    let clauses: Option<Vec<&Condition>> =
        model.given.clauses.iter().map(|clause| clause.condition.as_ref()).collect();
    let can_evaluate = !lowered.has_own_code()
        && lowered.slices.is_empty()
        && lowered.preconditions.is_empty()
        && lowered.graph.tables.is_empty();
    let proved =
        model.derived.t_concave.is_some_and(|id| lowered.graph.is(id, 0.0)) && shape != Shape::Monotone;
    let (Some(require), Some(clauses)) = (definition.keys.get(Key::Require), clauses) else { return Ok(()) };
    if shape == Shape::Any || !can_evaluate || proved {
        return Ok(());
    }
    let admitted = assignments(definition, &lowered.graph, &clauses).filter(|values| {
        let constants = Constants::new(&lowered.graph, values);
        clauses.iter().all(|clause| holds(clause, &constants))
    });
    let targets = admitted.map(|values| (Interpreted::new(model, &values), values));
    let doubtful = targets
        .take(10 * MOST_PROOFS)
        .filter(|(target, _)| shape == Shape::Monotone || !target.spec().t_concave);
    let mut spent = 0.0;
    for (target, values) in doubtful.take(MOST_PROOFS) {
        let verified = within_budget(&target, |target| {
            let verified = verify(target, shape);
            spent += 1.0 - target.budget_left();
            verified
        });
        match verified {
            // Values that give no density at all are for `new` to refuse.
            Err(fault @ (Fault::NotConcave { .. } | Fault::NotMonotone { .. }))
                if Plan::new::<Table, _>(&target).is_ok() =>
            {
                let pairs = definition.parameters().iter().zip(values);
                let values: Vec<String> = pairs
                    .map(|(parameter, value)| format!("{} = {:.12}", parameter.name, Short(value)))
                    .collect();
                return fail(
                    require,
                    format!("`require` admits {}, and should not: {fault}", values.join(", ")),
                );
            }
            // A search that ran out of budget would do so again, and slowly.
            Ok(proofs) if !proofs.is_complete() => break,
            // Together they have one budget, and leave the rest to `new`.
            _ if spent > 1.0 => break,
            _ => {}
        }
    }
    Ok(())
}

fn holds(condition: &Condition, constants: &Constants) -> bool {
    match condition {
        Condition::Negative(id) => constants.get(*id) < 0.0,
        Condition::Not(inner) => !holds(inner, constants),
        Condition::And(both, _) => both.iter().all(|part| holds(part, constants)),
    }
}

/// The numbers that `require` mentions, and numbers beside and between them.
fn landmarks(graph: &Graph, clauses: &[&Condition]) -> Vec<f64> {
    let (mut tests, mut pending) = (Vec::new(), clauses.to_vec());
    while let Some(condition) = pending.pop() {
        match condition {
            Condition::Negative(id) => tests.push(id.id()),
            Condition::Not(inner) => pending.push(inner),
            Condition::And(both, _) => pending.extend(both.iter()),
        }
    }
    let constants = graph.below(&tests).into_iter().filter(|&id| matches!(graph[id], Node::Constant(_)));
    let mut sizes: Vec<f64> =
        constants.filter_map(|id| graph.value(id)).filter(|value| value.is_normal()).map(f64::abs).collect();
    sort(&mut sizes, f64::lt);
    let between: Vec<f64> = sizes.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).collect();
    let beside = sizes.iter().flat_map(|size| [1.0, 1.001, 0.999, 2.0].mapped(|factor| size * factor));
    beside.chain(between).flat_map(|size| [size, -size]).collect()
}

/// Assignments of values to the parameters, those with the plainest values first.
fn assignments(
    definition: &Definition,
    graph: &Graph,
    clauses: &[&Condition],
) -> impl Iterator<Item = Vec<f64>> {
    let mut all = USUAL.to_vec();
    for value in landmarks(graph, clauses) {
        if !all.contains(&value) {
            all.push(value);
        }
    }
    let suits = |kind: Kind, value: f64| match kind {
        Kind::Integer(ty) => value.fract() == 0.0 && ty.bounds().contains(value),
        Kind::Bool => value == 0.0 || value == 1.0,
        _ => true,
    };
    let choices: Vec<Vec<f64>> = definition
        .parameters()
        .iter()
        .map(|parameter| all.iter().copied().filter(|&value| suits(parameter.kind, value)).collect())
        .collect();
    // Breadth first over the places in each parameter's list.
    let mut queue = std::collections::VecDeque::from([(vec![0; choices.len()], 0)]);
    let next = move || {
        let (places, first_free) = queue.pop_front()?;
        for parameter in (first_free..places.len()).filter(|&i| places[i] + 1 < choices[i].len()) {
            let mut places = places.clone();
            places[parameter] += 1;
            queue.push_back((places, parameter));
        }
        Some(places.iter().zip(&choices).map(|(&place, values)| values[place]).collect())
    };
    std::iter::from_fn(next).take(MOST_ASSIGNMENTS)
}

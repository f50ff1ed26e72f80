//! Proves that nothing in an expression breaks inside the support. A derivative's sign says nothing across a break.

use super::prover::{Certificate, Prover};
use crate::algebra::{Build, tally};
use crate::ir::{Binary, Function, Id, Node, Poles, form};
use rvg_runtime::{Fused, Special};
use std::collections::HashMap;

/// That nothing has a pole inside the support.
pub fn regular(prover: &mut Prover, roots: &[Id]) -> Certificate {
    everywhere(prover, roots, has_no_pole)
}

/// That no factor is infinite, which would turn a smooth rise into a step.
pub fn has_finite_factors(prover: &mut Prover, root: Id) -> Certificate {
    everywhere(prover, &[root], |prover, id| match prover.graph.parts(id) {
        (Some(factor), Some(_)) => {
            Some(prover.graph.form(&form!(UnlessNonnegative({ f64::MAX } + -1.0 * Abs(u))), &[factor]))
        }
        _ => prover.all(&[]),
    })
}

/// That `own` holds of every node on x under `roots`.
fn everywhere(prover: &mut Prover, roots: &[Id], own: fn(&mut Prover, Id) -> Certificate) -> Certificate {
    let zero = prover.graph.constant(0.0);
    let (mut outside_loops, mut inside) = (Vec::new(), HashMap::new());
    for id in prover.graph.below_while(roots, |id| prover.graph.on_x(id)) {
        let mut needed = if prover.graph.on_x(id) { own(prover, id)? } else { zero };
        for child in prover.graph[id].children() {
            needed = prover.both(Some(needed), Some(*inside.get(&child).unwrap_or(&zero)))?;
        }
        if let Node::Loop { depth, count, .. } = prover.graph[id] {
            needed = tally(prover.graph, depth, count, needed);
        }
        if prover.graph.loops(id) != 0 {
            inside.insert(id, needed);
        } else if !outside_loops.contains(&needed) {
            outside_loops.push(needed);
        }
    }
    Some(prover.graph.balanced(Binary::Add, &outside_loops))
}

/// Every kind of node is named here, so that a new one is not taken for harmless.
fn has_no_pole(prover: &mut Prover, id: Id) -> Certificate {
    let none = prover.all(&[]);
    match prover.graph[id] {
        Node::Unary(op, a) => match op.facts().poles {
            Poles::NoPole => none,
            Poles::AtZero => prover.nonzero(a),
            Poles::NotBetween(least, most) => is_between(prover, a, [least, most]),
            Poles::Periodic => None,
        },
        Node::Binary(Binary::Pow, a, b) if prover.graph.value(b).is_none_or(|n| n < 0.0) => prover.nonzero(a),
        Node::Binary(Binary::Div, _, b) if prover.graph.on_x(b) => prover.nonzero(b),
        Node::Binary(Binary::Fused(function, _), u, c) => {
            let sum = prover.graph.add(u, c);
            match function {
                Fused::LnRising | Fused::Compound | Fused::Stirling => {
                    prover.all(&[(u, true, true), (sum, true, true)])
                }
                Fused::LnShift | Fused::LnExpM1 => prover.nonzero(sum),
                Fused::LnSquare | Fused::LnErfcGap => prover.sign(c, true, true),
            }
        }
        Node::Apply(Function::Special(function, _), u, _) => match function {
            Special::BesselJ | Special::Jinc => none,
            Special::ScaledI | Special::ScaledK | Special::LnGammaP | Special::LnGammaQ => {
                prover.sign(u, true, true)
            }
            Special::LnBetaInc => is_between(prover, u, [0.0, 1.0]),
        },
        Node::Binary(
            Binary::Add | Binary::Mul | Binary::Div | Binary::Pow | Binary::LnAddExp | Binary::Meet,
            ..,
        ) => none,
        // The derivative marks the steps and kinks of these.
        Node::Binary(Binary::Max | Binary::Min, ..) | Node::Select(..) | Node::Element(..) => none,
        Node::Apply(Function::Table { .. } | Function::Integral, ..) => none,
        Node::Var(_) | Node::Loop { .. } | Node::Lift(_) | Node::Ranged(..) => none,
        Node::Constant(_) | Node::Parameter(_) | Node::Length(_) | Node::Index(_) => none,
        Node::Binary(Binary::Plain(_), ..) | Node::Call(..) | Node::Lost(..) | Node::Fact(..) => None,
    }
}

/// That `id` lies strictly between two numbers.
fn is_between(prover: &mut Prover, id: Id, ends: [f64; 2]) -> Certificate {
    let finite = ends.into_iter().zip([true, false]).filter(|(end, _)| end.is_finite());
    let claims: Vec<_> =
        finite.map(|(end, is_above)| (prover.graph.shift(id, -end), is_above, true)).collect();
    prover.all(&claims)
}

//! Proves that nothing in an expression breaks inside the support. A derivative's sign says nothing across a break.

use super::prover::{Certificate, Prover};
use crate::algebra::{Build, derivative, tally};
use crate::ir::{Binary, Domain, Function, Graph, Id, Jumps, Node, Pieces, Poles, Unary, form};
use rvg_runtime::{Fused, Special};
use std::collections::HashMap;

/// That nothing has a pole inside the support.
pub fn regular(prover: &mut Prover, roots: &[Id]) -> Certificate {
    everywhere(prover, roots, &has_no_pole)
}

/// That nothing has a pole there, or a root that vanishes: √(x² + d²) has a kink, but only at d = 0. The steps and kinks
/// that are there for all parameters are marked in the derivative instead.
pub fn smooth(prover: &mut Prover, roots: &[Id]) -> Certificate {
    everywhere(prover, roots, &|prover, id| {
        let (poles, cusps) = (has_no_pole(prover, id), has_no_cusp(prover, id));
        prover.both(poles, cusps)
    })
}

/// A form `far` of a derivative of `h`, made unbounded over any range where the derivative of this `order` before it may
/// break. Enclosures show a break by the negative power that is in `plain`, unless tidying has cancelled that, as it does in
/// the curvature of √(x²) and in the slope of atan(1/x).
pub fn with_lost_breaks(prover: &mut Prover, h: Id, order: u8, plain: Id, far: Id) -> Id {
    let slope = if order == 0 { h } else { derivative(prover.graph, h, Jumps::Marked) };
    let kept: Vec<Id> =
        prover.graph.varying(&[plain]).into_iter().filter_map(|id| divisor(prover.graph, id)).collect();
    let marks = everywhere(prover, &[h, slope], &|prover, id| {
        let lost = divisor(prover.graph, id).filter(|base| !kept.contains(base));
        let lost = lost.filter(|&base| prover.nonzero(base).is_none_or(|holds| !prover.graph.is(holds, 0.0)));
        let Some(base) = lost else { return prover.all(&[]) };
        let (at_zero, unknown) =
            (prover.graph.form(&form!(-1.0 * Dirac(u)), &[base]), prover.graph.unknown());
        let none = prover.graph.constant(0.0);
        Some(prover.graph.select(at_zero, unknown, none))
    });
    marks.map_or(far, |marks| prover.graph.add(far, marks))
}

/// The base of a power that may be negative.
fn divisor(graph: &Graph, id: Id) -> Option<Id> {
    let Node::Binary(Binary::Pow, base, exponent) = graph[id] else { return None };
    (graph.on_x(base) && graph.value(exponent).is_none_or(|n| n < 0.0)).then_some(base)
}

/// That no factor or exponent is infinite and no divisor zero, which would turn a smooth rise into a step.
pub fn has_finite_factors(prover: &mut Prover, root: Id) -> Certificate {
    everywhere(prover, &[root], &|prover, id| {
        let Node::Binary(op, a, b) = prover.graph[id] else { return prover.all(&[]) };
        let Some(number) = [a, b].into_iter().find(|&id| !prover.graph.on_x(id)) else {
            return prover.all(&[]);
        };
        match op {
            Binary::Div if number == b => prover.nonzero(b),
            Binary::Mul | Binary::Div | Binary::Pow | Binary::Fused(..) => {
                Some(prover.graph.form(&form!(UnlessNonnegative({ f64::MAX } + -1.0 * Abs(u))), &[number]))
            }
            Binary::Add | Binary::Max | Binary::Min | Binary::LnAddExp | Binary::Meet | Binary::Heeding => {
                prover.all(&[])
            }
            Binary::Plain(_) => None,
        }
    })
}

/// That `own` holds of every node on x under `roots`.
fn everywhere(
    prover: &mut Prover,
    roots: &[Id],
    own: &dyn Fn(&mut Prover, Id) -> Certificate,
) -> Certificate {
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
    match prover.graph[id].clone() {
        Node::Unary(Unary::Unknown, _) => None,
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
                Fused::ExpOver | Fused::LnAngle | Fused::LnExpOver => prover.all(&[]),
                Fused::LnOver => {
                    let line = prover.graph.form(&form!(1.0 + u * v), &[u, c]);
                    prover.sign(line, true, true)
                }
                Fused::LnSquare | Fused::LnErfcGap => prover.sign(c, true, true),
            }
        }
        Node::Apply(Function::Special(function, _), u, ref constants) => match function {
            Special::IByOrder | Special::KByOrder => prover.sign(constants[0], true, true),
            Special::BesselJ | Special::Jinc | Special::LnLandau | Special::LnVoigt => none,
            Special::ScaledI | Special::ScaledK | Special::LnGammaP | Special::LnGammaQ => {
                prover.sign(u, true, true)
            }
            Special::LnBetaInc => is_between(prover, u, [0.0, 1.0]),
        },
        Node::Binary(
            Binary::Add
            | Binary::Mul
            | Binary::Div
            | Binary::Pow
            | Binary::LnAddExp
            | Binary::Meet
            | Binary::Heeding,
            ..,
        ) => none,
        // The derivative marks the steps and kinks of these.
        Node::Binary(Binary::Max | Binary::Min, ..) | Node::Select(..) | Node::Element(..) => none,
        Node::Apply(Function::Table { .. } | Function::Grid(_) | Function::Integral, ..) => none,
        Node::Var(_) | Node::Loop { .. } | Node::Lift(_) | Node::Ranged(..) => none,
        Node::Constant(_) | Node::Parameter(_) | Node::Length(_) | Node::Index(_) => none,
        Node::Binary(Binary::Plain(_), ..) | Node::Call(..) | Node::Lost(..) | Node::Fact(..) => None,
    }
}

/// Only a root, and a function at the edge of its domain, can have an infinite slope where it is itself finite. The
/// arguments of all others are held within their domains by `has_no_pole`.
fn has_no_cusp(prover: &mut Prover, id: Id) -> Certificate {
    if let Node::Binary(Binary::Pow, base, exponent) = prover.graph[id]
        && prover.graph.value(exponent).is_some_and(|n| n > 0.0 && n < 1.0)
    {
        return prover.nonzero(base);
    }
    let Node::Unary(op, a) = prover.graph[id] else { return prover.all(&[]) };
    match (op.facts().pieces, op.facts().domain) {
        (Pieces::Cusp, _) => prover.nonzero(a),
        (Pieces::Smooth, Domain::Within(least, most)) if op.facts().poles == Poles::NoPole => {
            is_between(prover, a, [least, most])
        }
        (Pieces::Smooth | Pieces::Kink | Pieces::Steps | Pieces::Rounds, _) => prover.all(&[]),
    }
}

/// That `id` lies strictly between two numbers.
fn is_between(prover: &mut Prover, id: Id, ends: [f64; 2]) -> Certificate {
    let finite = ends.into_iter().zip([true, false]).filter(|(end, _)| end.is_finite());
    let claims: Vec<_> =
        finite.map(|(end, is_above)| (prover.graph.shift(id, -end), is_above, true)).collect();
    prover.all(&claims)
}

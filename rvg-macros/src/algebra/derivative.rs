//! Symbolic differentiation.

use super::Build;
use super::joins::joins;
use super::polynomial::fully_expanded;
use super::rewrite::substitute;
use crate::ir::{Binary, Fold, Function, Graph, Grid, Id, Jumps, Node, Unary, form};
use rvg_runtime::{Fused, Join, Order, Reading, ShortArray, Special};

/// The derivative by x.
pub fn derivative(graph: &mut Graph, root: Id, jumps: Jumps) -> Id {
    partial(graph, root, 0, jumps)
}

/// The derivative by the variable numbered `by`.
pub fn partial(graph: &mut Graph, root: Id, by: u8, jumps: Jumps) -> Id {
    let is_new = |graph: &Graph, id: Id| !graph.derivatives.contains_key(&(id, by, jumps));
    for id in graph.below_while(&[root], |id| graph.depends_on(id, by) && is_new(graph, id)) {
        if is_new(graph, id) {
            let slope = if graph.depends_on(id, by) {
                derive_node(graph, id, by, jumps)
            } else {
                graph.constant(0.0)
            };
            graph.derivatives.insert((id, by, jumps), slope);
        }
    }
    graph.derivatives[&(root, by, jumps)]
}

/// The children's derivatives are known.
fn derive_node(graph: &mut Graph, id: Id, by: u8, jumps: Jumps) -> Id {
    let slopes: Vec<Id> =
        graph[id].children().iter().map(|&child| graph.derivatives[&(child, by, jumps)]).collect();
    match graph[id].clone() {
        Node::Var(_) => graph.constant(1.0),
        Node::Unary(op, _) if op.facts().is_stepped() && jumps == Jumps::Ignored => graph.constant(0.0),
        Node::Element(..) if jumps == Jumps::Ignored => graph.constant(0.0),
        // It steps where its index does, by an amount that is not known.
        Node::Element(..) => {
            let size = graph.unary(Unary::Abs, slopes[0]);
            let (moves, unknown, none) = (graph.neg(size), graph.unknown(), graph.constant(0.0));
            graph.select(moves, unknown, none)
        }
        // The angle itself has a plain slope.
        Node::Unary(Unary::Exp, log)
            if matches!(graph[log], Node::Binary(Binary::Fused(Fused::LnAngle, Order::Value), ..)) =>
        {
            let u = graph[log].children()[0];
            let inner = partial(graph, u, by, jumps);
            graph.form(&form!(v * (1.0 + u ^ 2.0) ^ -1.0), &[u, inner])
        }
        Node::Unary(Unary::Exp, log) if matches!(graph[log], Node::Apply(..)) => {
            slope_of_incomplete(graph, log, by, jumps).unwrap_or_else(|| graph.mul(id, slopes[0]))
        }
        Node::Apply(Function::Grid(grid @ Grid { reading: Reading::Derivative(a, b), .. }), u, constants) => {
            let [first, second] = [(0, [a + 1, b]), (1, [a, b + 1])].mapped(|(axis, [a, b])| {
                let function = Function::Grid(Grid { reading: Reading::Derivative(a, b), ..grid });
                let outer = graph.build(Node::Apply(function, u, constants.clone()));
                graph.mul(outer, slopes[axis])
            });
            graph.add(first, second)
        }
        Node::Apply(function, u, constants) => {
            let outer = slope_of_function(graph, function, u, constants, jumps);
            graph.mul(outer, slopes[0])
        }
        Node::Unary(op, a) => {
            let outer = graph.form(&op.facts().slope, &[a, id]);
            graph.mul(outer, slopes[0])
        }
        Node::Binary(Binary::Pow, ..) if growth_rate(graph, id).is_some() => {
            growth_rate(graph, id).map_or(id, |rate| graph.mul(rate, id))
        }
        Node::Binary(op, a, b) => derive_binary(graph, op, [a, b], [slopes[0], slopes[1]]),
        Node::Select(test, below, otherwise) => {
            let smooth = graph.select(test, slopes[1], slopes[2]);
            if jumps == Jumps::Ignored || !graph.on_x(test) || joins(graph, test, below, otherwise) {
                return smooth;
            }
            let (step, dirac) = (graph.sub(otherwise, below), graph.unary(Unary::Dirac, test));
            // Under `select`, an infinite step gives no NaN at points.
            let size = graph.mul(step, slopes[0]);
            let (jump, none, away) = (graph.mul(dirac, size), graph.constant(0.0), graph.neg(dirac));
            let jump = graph.select(away, jump, none);
            graph.add(smooth, jump)
        }
        Node::Loop { fold: Fold::Sum, depth, count, .. } => graph.fold(Fold::Sum, depth, count, slopes[1]),
        Node::Loop { fold: Fold::Product, depth, count, body } => {
            let relative = graph.div(slopes[1], body);
            let sum = graph.fold(Fold::Sum, depth, count, relative);
            graph.mul(id, sum)
        }
        _ => graph.unknown(),
    }
}

fn derive_binary(graph: &mut Graph, op: Binary, [a, b]: [Id; 2], [da, db]: [Id; 2]) -> Id {
    match op {
        Binary::Add | Binary::Meet => graph.binary(op, da, db),
        Binary::Heeding => da,
        Binary::Mul => {
            let terms = [graph.mul(da, b), graph.mul(a, db)];
            graph.add(terms[0], terms[1])
        }
        Binary::Div if graph.on_x(b) => graph.unknown(),
        Binary::Div => graph.div(da, b),
        Binary::Pow => {
            let lower = graph.shift(b, -1.0);
            let power = graph.pow(a, lower);
            let outer = graph.mul(b, power);
            graph.mul(outer, da)
        }
        // The test is the one whose slope is the step in the slope, so a kink's term is a square.
        Binary::Max | Binary::Min => {
            let test = graph.sub(a, b);
            if op == Binary::Max { graph.select(test, db, da) } else { graph.select(test, da, db) }
        }
        Binary::LnAddExp => {
            let lead = graph.sub(a, b);
            let lag = graph.neg(lead);
            let terms = [(lead, da), (lag, db)].mapped(|(gap, slope)| {
                let weight = graph.unary(Unary::Sigmoid, gap);
                graph.mul(weight, slope)
            });
            graph.add(terms[0], terms[1])
        }
        // The density of a `cdf` has one derivative already.
        Binary::Fused(Fused::LnAngle, Order::Curve) => {
            let [slope, curve] = [Order::Slope, Order::Curve]
                .mapped(|order| graph.binary(Binary::Fused(Fused::LnAngle, order), a, b));
            let pull = graph.form(&form!(u * (1.0 + u ^ 2.0) ^ -1.0), &[a]);
            let rate = graph.form(&form!((1.0 + -1.0 * u ^ 2.0) * (1.0 + u ^ 2.0) ^ -2.0), &[a]);
            let [first, second] =
                [graph.form(&form!(u * v + w), &[curve, slope, pull]), graph.mul(slope, rate)];
            let outer = graph.form(&form!(-2.0 * u + v), &[first, second]);
            graph.mul(outer, da)
        }
        Binary::Fused(basis, order) => {
            // Along an exponential, the derivatives by ln u are bounded where those by u are not.
            let rate = growth_rate(graph, a).filter(|_| {
                matches!(
                    basis,
                    Fused::LnRising | Fused::Stirling | Fused::Compound | Fused::LnShift | Fused::LnExpM1
                )
            });
            let (next, inner) = match (order, rate) {
                (Order::Value, Some(rate)) => (Order::LogSlope, rate),
                (Order::LogSlope, Some(rate)) => (Order::LogCurve, rate),
                (Order::Value, None) => (Order::Slope, da),
                (Order::Slope, _) => (Order::Curve, da),
                _ => return graph.unknown(),
            };
            let outer = graph.binary(Binary::Fused(basis, next), a, b);
            graph.mul(outer, inner)
        }
        Binary::Plain(_) => graph.unknown(),
    }
}

/// The k for which a node is a multiple of e^(k·x).
pub fn growth_rate(graph: &mut Graph, id: Id) -> Option<Id> {
    match graph[id] {
        _ if !graph.on_x(id) => Some(graph.constant(0.0)),
        Node::Unary(Unary::Exp, line) if graph.is_linear(line) => {
            Some(derivative(graph, line, Jumps::Ignored))
        }
        Node::Binary(Binary::Mul, a, b) if graph.depth(id) < 64 => {
            let (a, b) = (growth_rate(graph, a)?, growth_rate(graph, b)?);
            Some(graph.add(a, b))
        }
        Node::Binary(Binary::Pow, base, exponent) => {
            growth_rate(graph, base).map(|rate| graph.mul(exponent, rate))
        }
        _ => None,
    }
}

/// The derivative of a function by its argument.
fn slope_of_function(graph: &mut Graph, function: Function, u: Id, constants: Vec<Id>, jumps: Jumps) -> Id {
    let next = match (function, constants.first().and_then(|&table| graph.integral(table))) {
        (Function::Special(function, Order::Value), _) => Function::Special(function, Order::Slope),
        (Function::Special(function, Order::Slope), _) => Function::Special(function, Order::Curve),
        (Function::Integral, Some(integral)) => return substitute(graph, integral.simple, u),
        (Function::Special(..) | Function::Integral | Function::Grid(_), _) => return graph.unknown(),
        (Function::Table { table, order, first_marked }, _) => {
            let order = order + 1;
            let first_marked = if jumps == Jumps::Marked { first_marked } else { order };
            if graph.tables.of_knots[table].join == Join::Level && first_marked > 0 {
                return graph.constant(0.0);
            }
            Function::Table { table, order, first_marked }
        }
    };
    graph.build(Node::Apply(next, u, constants))
}

/// The slope of e^`log` by x, if it is an incomplete function. The slope is a
/// density, whose logarithm is plain.
fn slope_of_incomplete(graph: &mut Graph, log: Id, by: u8, jumps: Jumps) -> Option<Id> {
    let Node::Apply(Function::Special(function, Order::Value), u, shapes) = graph[log].clone() else {
        return None;
    };
    let (negated, a) = (graph.neg(u), shapes[0]);
    let (rest, constant) = match function {
        Special::LnGammaP | Special::LnGammaQ => (graph.unary(Unary::Exp, negated), vec![(-1.0, a)]),
        Special::LnBetaInc => {
            let (room, exponent) = (graph.shift(negated, 1.0), graph.shift(shapes[1], -1.0));
            let room = uncancelled(graph, u, room);
            (graph.pow(room, exponent), vec![(1.0, graph.add(a, shapes[1])), (-1.0, a), (-1.0, shapes[1])])
        }
        _ => return None,
    };
    let constant = constant.into_iter().fold(graph.constant(0.0), |sum, (weight, shape)| {
        let log = graph.unary(Unary::LnGamma, shape);
        let term = graph.scale(weight, log);
        graph.add(sum, term)
    });
    let exponent = graph.shift(a, -1.0);
    let factors = [graph.unary(Unary::Exp, constant), graph.pow(u, exponent), rest];
    let density = graph.balanced(Binary::Mul, &factors);
    let density = graph.scale(if function == Special::LnGammaQ { -1.0 } else { 1.0 }, density);
    let inner = partial(graph, u, by, jumps);
    let inner = uncancelled(graph, u, inner);
    Some(graph.mul(density, inner))
}

/// The complement or the slope of `u`. For a quotient such as x / (1 + x) each is a difference that cancels far
/// out, unless it is put over one denominator.
fn uncancelled(graph: &mut Graph, u: Id, difference: Id) -> Id {
    let is_divisor = |id: Id| {
        matches!(graph[id], Node::Binary(Binary::Pow, sum, power)
            if graph.is(power, -1.0) && graph.on_x(sum) && graph.is_sum(sum))
    };
    let is_quotient =
        graph.flatten(Binary::Mul, u, 64).is_some_and(|factors| factors.into_iter().any(is_divisor));
    if is_quotient { fully_expanded(graph, difference).unwrap_or(difference) } else { difference }
}

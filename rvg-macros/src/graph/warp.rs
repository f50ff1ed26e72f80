//! Changes the variable from x to a t in which the ends of the support are far away, and poles and heavy tails are
//! straight lines. The node `X` stands for t in what comes out.

use super::algebra::identical;
use super::sign::Signs;
use super::{Binary, Graph, Id, Jumps, Node, Unary};
use rvg_runtime::{Fused, Order, ShortArray, Variable};
use std::collections::HashMap;

/// An expression that h takes a logarithm or a root of, or divides by.
struct Singular {
    /// The node of h that is singular where `argument` is zero.
    node: Id,
    argument: Id,
}

/// h, with its support.
pub struct Warping<'a> {
    pub graph: &'a mut Graph,
    pub h: Id,
    pub support: [Id; 2],
}

impl Warping<'_> {
    /// The variable that straightens the singular points of h at the ends of its support.
    pub fn variable(&mut self, signs: &mut Signs) -> Variable {
        let (singular, x) = (self.singular(), self.graph.x());
        let at_ends = [0, 1].mapped(|side| singular.iter().any(|found| self.vanishes(found.argument, side)));
        let at_zero = singular.iter().any(|found| self.graph.term(found.argument).kernel == x);
        match at_ends {
            [true, true] => Variable::Logit,
            [true, false] if !self.graph.is(self.support[0], 0.0) => Variable::LogAbove,
            [true, false] => Variable::Log,
            [false, true] => Variable::LogBelow,
            _ if at_zero && signs.is_nonnegative(self.graph, x) => Variable::Log,
            _ => Variable::Plain,
        }
    }

    fn singular(&mut self) -> Vec<Singular> {
        let graph = &mut *self.graph;
        let mut found = Vec::new();
        for node in graph.below_while(&[self.h], |id| graph.on_x(id)) {
            let argument = match graph[node] {
                _ if !graph.on_x(node) => continue,
                Node::Unary(
                    Unary::Ln | Unary::LnAbs | Unary::LnGamma | Unary::LnAbsExpM1 | Unary::Cbrt,
                    a,
                ) => a,
                Node::Unary(Unary::Ln1p, a) => graph.shift(a, 1.0),
                Node::Binary(Binary::Fused(Fused::LnRising | Fused::Stirling | Fused::Compound, _), a, _) => {
                    a
                }
                Node::Binary(Binary::Pow, a, power) if graph.whole(power).is_none_or(|n| n < 0.0) => a,
                _ => continue,
            };
            found.push(Singular { node, argument });
        }
        found
    }

    /// Whether algebra shows that an expression is zero at a finite end.
    fn vanishes(&mut self, id: Id, side: usize) -> bool {
        let (end, zero) = (self.support[side], self.graph.constant(0.0));
        self.graph.value(end).is_none_or(f64::is_finite) && {
            let value = self.graph.substitute(id, end);
            identical(self.graph, value, zero)
        }
    }

    /// The log-density of t. Its constant is that of h + ln|dx/dt|, less ln(upper − lower) for the logit.
    pub fn log_density(&mut self, variable: Variable) -> Id {
        let (t, [lower, upper]) = (self.graph.x(), self.support);
        let (growth, back) = (self.graph.unary(Unary::Exp, t), self.graph.neg(t));
        let shares = [t, back].mapped(|t| self.graph.unary(Unary::Sigmoid, t));
        let width = self.graph.sub(upper, lower);
        let [above, below] = shares.mapped(|share| self.graph.mul(width, share));
        let (x, distances, stretch) = match variable {
            Variable::Plain => return self.h,
            Variable::Log => (growth, [None, None], growth),
            Variable::LogAbove => (self.graph.add(lower, growth), [Some(growth), None], growth),
            Variable::LogBelow => (self.graph.sub(upper, growth), [None, Some(growth)], growth),
            Variable::Logit => (
                self.graph.add(lower, above),
                [Some(above), Some(below)],
                self.graph.mul(shares[0], shares[1]),
            ),
        };
        let mut replacements = HashMap::from([(t, x)]);
        for Singular { node, argument } in self.singular() {
            let Some(exact) = self.by_distances(argument, distances) else { continue };
            if matches!(self.graph[node], Node::Unary(Unary::Ln1p, _)) {
                replacements.insert(node, self.graph.unary(Unary::Ln, exact));
            } else {
                replacements.insert(argument, exact);
            }
        }
        let graph = &mut *self.graph;
        let (h, log_stretch) = (graph.replaced(self.h, replacements), graph.unary(Unary::Ln, stretch));
        let g = graph.add(h, log_stretch);
        let g = tidied(graph, g);
        let mut terms = graph.terms(g);
        for term in &mut terms {
            term.kernel = graph.shares_as_exponentials(term.kernel).unwrap_or(term.kernel);
        }
        let g = graph.sum_of(&terms);
        graph.collected(g)
    }

    /// A line or a parabola as a multiple of the distances from the ends at which it is zero, so that it keeps its
    /// digits there.
    fn by_distances(&mut self, id: Id, distances: [Option<Id>; 2]) -> Option<Id> {
        let factors = [0, 1].mapped(|side| distances[side].filter(|_| self.vanishes(id, side)));
        let (mut product, mut derivative) = (self.graph.constant(1.0), id);
        for (distance, sign) in factors.into_iter().zip([1.0, -1.0]) {
            let Some(distance) = distance else { continue };
            let order = if derivative == id { 1.0 } else { 2.0 };
            let factor = self.graph.scale(sign / order, distance);
            (product, derivative) =
                (self.graph.mul(product, factor), self.graph.derive(derivative, Jumps::Marked));
        }
        (!self.graph.on_x(derivative)).then(|| self.graph.mul(derivative, product))
    }
}

/// A function of t with its exponentials taken out of logarithms and joined in products, and its like terms joined.
pub fn tidied(graph: &mut Graph, id: Id) -> Id {
    let straight = graph.rewrite(id, straightened);
    graph.collected(straight)
}

fn straightened(graph: &mut Graph, node: &Node) -> Option<Id> {
    match *node {
        Node::Unary(Unary::Ln | Unary::LnAbs, a) if graph.on_x(a) => split_logarithm(graph, a),
        // ln Γ(u) is ln Γ(u + 1) − ln u, whose derivatives do not cancel as u goes to zero.
        Node::Unary(Unary::LnGamma, a) if graph.on_x(a) => {
            let (log, next) = (split_logarithm(graph, a)?, graph.shift(a, 1.0));
            let smooth = graph.unary(Unary::LnGamma, next);
            Some(graph.sub(smooth, log))
        }
        // A multiple of eᵗ reaches zero in floats, which would make its inverse look like a pole.
        Node::Binary(Binary::Pow, base, power) if graph.whole(power).is_some_and(|n| n.abs() <= 4.0) => {
            let term = graph.term(base);
            matches!(graph[term.kernel], Node::Unary(Unary::Exp, line) if graph.is_linear(line))
                .then_some(())?;
            let [weight, growth] = [term.weight, term.kernel].mapped(|factor| graph.pow(factor, power));
            Some(graph.mul(weight, growth))
        }
        Node::Binary(Binary::Mul, a, b) if graph.on_x(a) && graph.on_x(b) => {
            let (mut exponents, mut others) = (Vec::new(), Vec::new());
            for factor in [a, b].into_iter().flat_map(|id| graph.factors(id)) {
                match graph[factor] {
                    Node::Unary(Unary::Exp, line) if graph.is_linear(line) => exponents.push(line),
                    _ => others.push(factor),
                }
            }
            let exponent = (exponents.len() > 1).then(|| graph.balanced(Binary::Add, &exponents))?;
            let exponent = graph.all_terms(exponent);
            let exponent = graph.sum_of(&exponent);
            others.push(graph.unary(Unary::Exp, exponent));
            Some(graph.balanced(Binary::Mul, &others))
        }
        _ => None,
    }
}

/// ln|id|, if it is a product of exponentials, sigmoids and their powers.
fn split_logarithm(graph: &mut Graph, id: Id) -> Option<Id> {
    match graph[id] {
        _ if !graph.on_x(id) => {
            let size = graph.unary(Unary::Abs, id);
            Some(graph.unary(Unary::Ln, size))
        }
        Node::Unary(Unary::Exp, exponent) => Some(exponent),
        Node::Unary(Unary::Sigmoid, t) => {
            let back = graph.neg(t);
            let softplus = graph.unary(Unary::Softplus, back);
            Some(graph.neg(softplus))
        }
        Node::Binary(Binary::Pow, base, power) => {
            split_logarithm(graph, base).map(|log| graph.mul(power, log))
        }
        Node::Binary(Binary::Mul, ..) => {
            let factors = Some(graph.factors(id)).filter(|factors| factors.len() > 1)?;
            let logs: Option<Vec<Id>> =
                factors.into_iter().map(|factor| split_logarithm(graph, factor)).collect();
            Some(graph.balanced(Binary::Add, &logs?))
        }
        _ => None,
    }
}

/// An expression with the same derivatives as `g`, in which the logarithms of a constant plus an exponential or a
/// square are kernels. The enclosures of those are as tight as can be.
pub fn for_bounds(graph: &mut Graph, g: Id) -> Id {
    let mut terms = graph.terms(g);
    for term in &mut terms {
        term.kernel = match graph[term.kernel].clone() {
            Node::Loop { fold: fold @ super::Fold::Sum, depth, count, body } => {
                let body = for_bounds(graph, body);
                graph.fold(fold, depth, count, body)
            }
            Node::Unary(Unary::Ln | Unary::LnAbs, sum) => log_kernel(graph, sum).unwrap_or(term.kernel),
            Node::Unary(Unary::Ln1p, small) => {
                let sum = graph.shift(small, 1.0);
                log_kernel(graph, sum).unwrap_or(term.kernel)
            }
            Node::Select(test, a, b) if !graph.on_x(test) && graph.depth(term.kernel) < 24 => {
                let [a, b] = [a, b].mapped(|branch| for_bounds(graph, branch));
                graph.select(test, a, b)
            }
            Node::Unary(Unary::LnAbsExpM1, u) if graph.growth_rate(u).is_some() => {
                let unused = graph.constant(0.0);
                graph.binary(Binary::Fused(Fused::LnExpM1, Order::Value), u, unused)
            }
            Node::Unary(Unary::Softplus, line) if graph.is_linear(line) => {
                let (growth, one) = (graph.unary(Unary::Exp, line), graph.constant(1.0));
                graph.binary(Binary::Fused(Fused::LnShift, Order::Value), growth, one)
            }
            _ => term.kernel,
        };
    }
    graph.sum_of(&terms)
}

/// ln|sum| as a kernel, up to a constant.
fn log_kernel(graph: &mut Graph, sum: Id) -> Option<Id> {
    let (varying, fixed): (Vec<_>, Vec<_>) =
        graph.terms(sum).into_iter().partition(|term| graph.on_x(term.kernel));
    let ([term], constant) = (&varying[..], graph.sum_of(&fixed)) else { return None };
    let (kernel, u, c) = match graph[term.kernel].clone() {
        _ if graph.growth_rate(term.kernel).is_some() => {
            (Fused::LnShift, graph.mul(term.weight, term.kernel), constant)
        }
        Node::Binary(Binary::Pow, line, power) if graph.is(power, 2.0) && graph.is_linear(line) => {
            (Fused::LnSquare, line, graph.div(constant, term.weight))
        }
        _ => return None,
    };
    Some(graph.binary(Binary::Fused(kernel, Order::Value), u, c))
}

/// An expression in which e^(2u) is the square of an eᵘ that it has anyway, which saves a call for each row of data.
pub fn sharing_exponentials(graph: &mut Graph, root: Id, beside: Id) -> Id {
    let (present, mut rebuilt) = (graph.below(&[root, beside]), HashMap::new());
    for id in graph.below(&[root]) {
        let half = match graph[id] {
            Node::Unary(Unary::Exp, exponent) if graph.on_x(id) => {
                let half = graph.scale(0.5, exponent);
                Some(graph.unary(Unary::Exp, half)).filter(|half| present.binary_search(half).is_ok())
            }
            _ => None,
        };
        let node = match half {
            Some(half) => Node::Binary(Binary::Pow, half, graph.constant(2.0)),
            None => graph[id].map_children(&mut |child| rebuilt[&child]),
        };
        rebuilt.insert(id, graph.intern(node));
    }
    rebuilt[&root]
}

//! Where parameters make an expression 0 / 0, 0 × ∞ or ∞ − ∞ over a whole stretch of x, as a width of zero does.
//!
//! That is NaN in Rust, and a rewrite may well make a number of it. Zeros and infinities are followed from the parameters
//! up, and are never read from a value that may have overflowed or underflowed.

use super::SourceId;
use crate::eval::Signs;
use crate::ir::{Binary, Fold, Graph, Id, Node, Plain, Sign, Unary, form};
use std::collections::{BTreeSet, HashMap};

/// A node that is −1 where something holds, and otherwise 1. Nothing if it never holds.
type Test = Option<Id>;

/// Tests that are below zero for a degenerate expression.
pub struct Degeneracy {
    /// Free of x: it may be NaN somewhere.
    pub possible: Id,
    /// It is NaN at x.
    pub at_x: Id,
}

/// Nothing if no parameters make it so. Data and infinite parameters are looked at only if `root` can lose a term: if it
/// `is_size`, or has the logarithm of a mixture. Elsewhere in a sum of logarithms they leave an h that is not finite.
pub fn degeneracy(graph: &mut Graph, signs: &mut Signs, root: SourceId, is_size: bool) -> Option<Degeneracy> {
    let logarithms =
        graph.varying(&[root.0]).into_iter().filter(|&id| matches!(graph[id], Node::Unary(Unary::Ln, _)));
    let may_lose_terms = is_size || has_component(graph, &logarithms.collect::<Vec<_>>());
    let mut walk = Walk { graph, signs, may_lose_terms, tests: HashMap::new(), sides: HashMap::new() };
    let at_x = walk.is(Is::Undefined, root.0)?;
    let possible = walk.is(Is::Possible, at_x)?;
    Some(Degeneracy { possible, at_x: walk.choose(possible, Some(at_x), None)? })
}

/// Whether there is a part with a width or a weight of its own under `roots`.
fn has_component(graph: &Graph, roots: &[Id]) -> bool {
    let is_given = |id: Id| !graph.on_x(id) && graph.value(id).is_none();
    let is_exponential = |id: Id| graph.on_x(id) && matches!(graph[id], Node::Unary(Unary::Exp, _));
    let parts = graph.varying(roots);
    parts.iter().any(|&id| is_exponential(id))
        && parts.iter().any(|&id| match graph[id] {
            Node::Binary(Binary::Div, _, b) => is_given(b),
            Node::Binary(Binary::Mul, a, b) => {
                (is_given(a) && is_exponential(b)) || (is_given(b) && is_exponential(a))
            }
            _ => false,
        })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Is {
    Zero,
    Infinite,
    Undefined,
    /// Of a test: it may hold at some x.
    Possible,
}

/// A sign, as a product of nodes that are ±1. Those that come twice cancel.
#[derive(Clone, Default)]
struct Side {
    is_flipped: bool,
    factors: BTreeSet<Id>,
}

struct Walk<'a> {
    graph: &'a mut Graph,
    signs: &'a mut Signs,
    may_lose_terms: bool,
    tests: HashMap<(Is, Id), Test>,
    sides: HashMap<Id, Side>,
}

impl Walk<'_> {
    fn is(&mut self, what: Is, id: Id) -> Test {
        if let Some(&known) = self.tests.get(&(what, id)) {
            return known;
        }
        let test = match (what, self.graph[id].clone()) {
            (Is::Possible, _) => self.possible(id),
            (_, Node::Binary(Binary::Plain(Plain::Either), a, _)) if what != Is::Zero => self.is(what, a),
            (_, Node::Select(test, a, b)) => {
                // An infinity that is a branch of its own is the user's way to write a gap.
                let [a, b] = [a, b].map(|branch| match self.graph.value(branch) {
                    Some(_) if what == Is::Infinite => None,
                    _ => self.is(what, branch),
                });
                self.choose(test, a, b)
            }
            (Is::Zero, node) => self.zero(id, node),
            (Is::Infinite, node) => self.infinite(id, node),
            (Is::Undefined, node) => self.undefined(id, node),
        };
        self.tests.insert((what, id), test);
        test
    }

    fn zero(&mut self, id: Id, node: Node) -> Test {
        match node {
            Node::Constant(_) => self.known(self.graph.is(id, 0.0)),
            Node::Binary(Binary::Mul, a, b) => self.any([(Is::Zero, a), (Is::Zero, b)]),
            Node::Binary(Binary::Div, a, b) => self.any([(Is::Zero, a), (Is::Infinite, b)]),
            Node::Binary(Binary::Pow, base, exponent) => self.power([Is::Zero, Is::Infinite], base, exponent),
            Node::Unary(Unary::Exp, a) => self.tends(a, -1.0),
            Node::Unary(op, a) if op.facts().keeps_zeros() => self.is(Is::Zero, a),
            _ if self.is_read(id) && !self.signs.range(self.graph, id).nonzero => self.equals_zero(id),
            Node::Binary(Binary::Add, a, b) => self.both((Is::Zero, a), (Is::Zero, b)),
            Node::Binary(op @ (Binary::Max | Binary::Min), a, b) => {
                let [first, second] = [[a, b], [b, a]].map(|[kept, other]| {
                    let kept = self.is(Is::Zero, kept)?;
                    let loses = self.tends(other, if op == Binary::Max { -1.0 } else { 1.0 });
                    let ties = self.is(Is::Zero, other);
                    let yields = self.or(loses, ties);
                    self.and(Some(kept), yields)
                });
                self.or(first, second)
            }
            Node::Loop { fold: Fold::Sum, depth, count, body } if self.graph.on_x(id) => {
                let each = self.is(Is::Zero, body)?;
                Some(self.over_rows(depth, count, each, true))
            }
            _ => None,
        }
    }

    fn infinite(&mut self, id: Id, node: Node) -> Test {
        match node {
            Node::Constant(bits) => self.known(f64::from_bits(bits).is_infinite()),
            Node::Parameter(_) | Node::Element(..) if self.may_lose_terms && self.is_read(id) => {
                self.signs.range(self.graph, id).ends().iter().any(|end| end.is_infinite()).then_some(())?;
                let room = self.form(&form!({ f64::MAX } + -1.0 * Abs(u)), id);
                self.below_zero(room)
            }
            Node::Binary(Binary::Add, a, b) => self.any([(Is::Infinite, a), (Is::Infinite, b)]),
            Node::Binary(Binary::Mul, a, b) => {
                let [first, second] = [[a, b], [b, a]].map(|[large, other]| {
                    let large = self.is(Is::Infinite, large)?;
                    self.unless_zero(Some(large), other)
                });
                self.or(first, second)
            }
            Node::Binary(Binary::Div, a, b) => self.any([(Is::Infinite, a), (Is::Zero, b)]),
            Node::Binary(Binary::Pow, base, exponent) => self.power([Is::Infinite, Is::Zero], base, exponent),
            Node::Unary(Unary::Exp, a) => self.tends(a, 1.0),
            Node::Unary(Unary::Ln | Unary::Log2 | Unary::Log10, a) => {
                self.any([(Is::Zero, a), (Is::Infinite, a)])
            }
            Node::Unary(Unary::Abs | Unary::Cosh | Unary::Sinh | Unary::Ln1p, a) => self.is(Is::Infinite, a),
            Node::Loop { fold: Fold::Sum, depth, count, body } if self.graph.on_x(id) => {
                let each = self.is(Is::Infinite, body)?;
                Some(self.over_rows(depth, count, each, false))
            }
            _ => None,
        }
    }

    fn undefined(&mut self, id: Id, node: Node) -> Test {
        let (a, b, own) = match node {
            Node::Binary(Binary::Add, a, b) => {
                let is_seen = !self.may_lose_terms && self.is_logarithmic(a, 0) && self.is_logarithmic(b, 0);
                let both = self.both((Is::Infinite, a), (Is::Infinite, b)).filter(|_| !is_seen);
                let differ = both.and_then(|_| self.has_sign(&[a, b], -1.0));
                (a, b, self.and(both, differ))
            }
            Node::Binary(Binary::Mul, a, b) => {
                let [first, second] = [[a, b], [b, a]].map(|[small, large]| {
                    self.both((Is::Infinite, large), (Is::Zero, small))
                        .filter(|_| !self.is_logarithmic(large, 0))
                });
                (a, b, self.or(first, second))
            }
            Node::Binary(Binary::Div, a, b) => {
                let (bottom, mut top) = (self.is(Is::Zero, b), self.is(Is::Zero, a));
                // An integer at which the top is zero counts, as a lone real does not.
                if self.graph.is_discrete && self.graph.on_x(a) && !self.graph.on_x(b) {
                    top = self.equals_zero(a);
                }
                let (zeros, infinities) =
                    (self.and(bottom, top), self.both((Is::Infinite, a), (Is::Infinite, b)));
                (a, b, self.or(zeros, infinities))
            }
            Node::Binary(Binary::Pow, base, exponent) => {
                let base = self.is(Is::Undefined, base)?;
                return self.unless_zero(Some(base), exponent);
            }
            Node::Unary(Unary::Validity, _) => return None,
            Node::Unary(_, a) | Node::Apply(_, a, _) => return self.is(Is::Undefined, a),
            Node::Loop { depth, count, body, .. } if self.graph.on_x(id) => {
                let each = self.is(Is::Undefined, body)?;
                return Some(self.over_rows(depth, count, each, false));
            }
            // `max` and `min` pass over NaN, and the user's own code may.
            _ => return None,
        };
        let inner = self.any([(Is::Undefined, a), (Is::Undefined, b)]);
        self.or(inner, own)
    }

    /// A test, with each part that depends on x taken to hold.
    fn possible(&mut self, test: Id) -> Test {
        match self.graph[test].clone() {
            _ if !self.graph.on_x(test) => Some(test).filter(|&test| !self.graph.is(test, 1.0)),
            Node::Binary(Binary::Max, a, b) => self.both((Is::Possible, a), (Is::Possible, b)),
            Node::Binary(Binary::Min, a, b) => self.any([(Is::Possible, a), (Is::Possible, b)]),
            Node::Select(test, a, b) if !self.graph.on_x(test) => {
                let [a, b] = [a, b].map(|branch| self.is(Is::Possible, branch));
                self.choose(test, a, b)
            }
            Node::Select(_, a, b) => self.any([(Is::Possible, a), (Is::Possible, b)]),
            _ => self.known(true),
        }
    }

    /// That `each` holds in a row, or with `in_all` in every one.
    fn over_rows(&mut self, depth: u32, count: Id, each: Id, in_all: bool) -> Id {
        let [holds, fails, zero] = [-1.0, 1.0, 0.0].map(|value| self.graph.constant(value));
        let body =
            if in_all { self.graph.select(each, zero, holds) } else { self.graph.select(each, holds, zero) };
        let rows = self.graph.intern(Node::Loop { fold: Fold::Sum, depth, count, body });
        let rows = self.form(&form!(u + 0.5), rows);
        let test = if in_all {
            self.graph.select(rows, fails, holds)
        } else {
            self.graph.select(rows, holds, fails)
        };
        if self.graph.on_x(each) {
            let possible = self.is(Is::Possible, each).unwrap_or(fails);
            let possible = self.over_rows(depth, count, possible, in_all);
            self.tests.insert((Is::Possible, test), Some(possible));
        }
        test
    }

    /// Whether its value is free of x, quick to compute, and cannot have left the range of the floats.
    fn is_read(&self, id: Id) -> bool {
        let is_plain = |id: Id| match self.graph[id] {
            Node::Binary(op, ..) => op != Binary::Pow,
            Node::Unary(op, _) => !op.facts().saturates(),
            Node::Element(..) | Node::Index(_) => self.may_lose_terms,
            Node::Loop { fold, .. } => self.may_lose_terms && fold != Fold::Product,
            Node::Apply(..) | Node::Fact(..) => false,
            _ => true,
        };
        !self.graph.on_x(id) && self.graph.below(&[id]).into_iter().all(is_plain)
    }

    /// Whether an infinite value would be that of a logarithm, which a factor of zero takes to zero.
    fn is_logarithmic(&self, id: Id, depth: usize) -> bool {
        match self.graph[id] {
            Node::Unary(Unary::Ln | Unary::Log2 | Unary::Log10 | Unary::Ln1p, _) => true,
            Node::Binary(Binary::Add | Binary::Mul, ..) | Node::Select(..) | Node::Loop { .. } => {
                depth < 6
                    && self.graph[id].children().into_iter().any(|part| self.is_logarithmic(part, depth + 1))
            }
            _ => false,
        }
    }

    /// That the base is the first under a positive exponent, or the second under a negative one.
    fn power(&mut self, of_base: [Is; 2], base: Id, exponent: Id) -> Test {
        let [rising, falling] = [(of_base[0], 1.0), (of_base[1], -1.0)].map(|(what, sign)| {
            let fits = self.has_sign(&[exponent], sign)?;
            let base = self.is(what, base);
            self.and(base, Some(fits))
        });
        let either = self.or(rising, falling);
        self.unless_zero(either, exponent)
    }

    /// That it is the infinity of this sign.
    fn tends(&mut self, id: Id, sign: f64) -> Test {
        let infinite = self.is(Is::Infinite, id)?;
        let fits = self.has_sign(&[id], sign);
        self.and(Some(infinite), fits)
    }

    /// That a product has this sign.
    fn has_sign(&mut self, factors: &[Id], sign: f64) -> Test {
        let mut side = self.side_of_product(factors);
        side.is_flipped ^= sign > 0.0;
        Some(self.written_out(&side)).filter(|&test| !self.graph.is(test, 1.0))
    }

    fn side_of_product(&mut self, factors: &[Id]) -> Side {
        factors.iter().fold(Side::default(), |product, &factor| {
            let Side { is_flipped, factors } = self.side(factor);
            Side { is_flipped: product.is_flipped ^ is_flipped, factors: &product.factors ^ &factors }
        })
    }

    fn written_out(&mut self, side: &Side) -> Id {
        let start = self.graph.constant(if side.is_flipped { -1.0 } else { 1.0 });
        side.factors
            .iter()
            .fold(start, |product, &factor| self.graph.intern(Node::Binary(Binary::Mul, product, factor)))
    }

    /// The sign of a node. That of an infinity is taken from its parts, since it has no enclosure.
    fn side(&mut self, id: Id) -> Side {
        if let Some(known) = self.sides.get(&id) {
            return known.clone();
        }
        let (range, [minus, plus]) =
            (self.signs.range(self.graph, id), [-1.0, 1.0].map(|sign| self.graph.constant(sign)));
        let by_value = |graph: &mut Graph| match graph.on_x(id) {
            true => graph.select(id, minus, plus),
            false => graph.intern(Node::Unary(Unary::Signum, id)),
        };
        let one = |factor: Id| Side { is_flipped: false, factors: [factor].into() };
        let side = match self.graph[id].clone() {
            Node::Constant(bits) => {
                Side { is_flipped: f64::from_bits(bits).is_sign_negative(), ..Side::default() }
            }
            Node::Binary(Binary::Mul | Binary::Div, a, b) => self.side_of_product(&[a, b]),
            _ if range.has(1.0, false) || range.has(-1.0, false) => {
                Side { is_flipped: !range.has(1.0, false), ..Side::default() }
            }
            Node::Unary(op, a) if op.facts().sign == Sign::OfArgument => self.side(a),
            Node::Binary(Binary::Pow, base, exponent) if self.graph.value(exponent).is_some() => {
                if self.graph.whole(exponent).is_some_and(|n| n % 2.0 != 0.0) {
                    self.side(base)
                } else {
                    Side::default()
                }
            }
            Node::Unary(Unary::Ln, a) => {
                let (otherwise, zero) = (by_value(self.graph), self.is(Is::Zero, a));
                one(zero.map_or(otherwise, |zero| self.graph.select(zero, minus, otherwise)))
            }
            Node::Binary(Binary::Add, a, b) => {
                let finite = by_value(self.graph);
                one([a, b].into_iter().fold(finite, |otherwise, term| {
                    let Some(infinite) = self.is(Is::Infinite, term) else { return otherwise };
                    let side = self.side(term);
                    let side = self.written_out(&side);
                    self.graph.select(infinite, side, otherwise)
                }))
            }
            _ => one(by_value(self.graph)),
        };
        self.sides.insert(id, side.clone());
        side
    }

    fn form(&mut self, form: &crate::ir::Form, id: Id) -> Id {
        super::Verbatim::on(self.graph).form(form, &[SourceId(id)]).0
    }

    fn known(&mut self, holds: bool) -> Test {
        holds.then(|| self.graph.constant(-1.0))
    }

    fn below_zero(&mut self, id: Id) -> Test {
        let holds = self.known(true);
        self.choose(id, holds, None)
    }

    fn equals_zero(&mut self, id: Id) -> Test {
        let (size, holds) = (self.form(&form!(-1.0 + -1.0 * Abs(u)), id), self.known(true));
        // The first is below zero unless it is NaN.
        let (is_number, opposite) = (self.below_zero(size), self.form(&form!(-1.0 * Abs(u)), id));
        let zero = self.choose(opposite, None, holds);
        if self.graph.risks_nan(id) { self.and(is_number, zero) } else { zero }
    }

    fn unless_zero(&mut self, test: Test, id: Id) -> Test {
        match self.is(Is::Zero, id) {
            Some(zero) => self.choose(zero, None, test),
            None => test,
        }
    }

    fn choose(&mut self, test: Id, below: Test, otherwise: Test) -> Test {
        below.or(otherwise)?;
        let fails = self.graph.constant(1.0);
        Some(self.graph.select(test, below.unwrap_or(fails), otherwise.unwrap_or(fails)))
            .filter(|&id| id != fails)
    }

    fn any(&mut self, claims: [(Is, Id); 2]) -> Test {
        let [a, b] = claims.map(|(what, id)| self.is(what, id));
        self.or(a, b)
    }

    fn both(&mut self, first: (Is, Id), second: (Is, Id)) -> Test {
        let first = self.is(first.0, first.1)?;
        let second = self.is(second.0, second.1);
        self.and(Some(first), second)
    }

    fn and(&mut self, a: Test, b: Test) -> Test {
        Some(match (a?, b?) {
            (a, b) if a == b || self.graph.is(b, -1.0) => a,
            (a, b) if self.graph.is(a, -1.0) => b,
            (a, b) => self.graph.intern(Node::Binary(Binary::Max, a, b)),
        })
    }

    fn or(&mut self, a: Test, b: Test) -> Test {
        Some(match (a, b) {
            (Some(a), Some(b)) if a == b || self.graph.is(a, -1.0) => a,
            (Some(_), Some(b)) if self.graph.is(b, -1.0) => b,
            (Some(a), Some(b)) => self.graph.intern(Node::Binary(Binary::Min, a, b)),
            _ => return a.or(b),
        })
    }
}

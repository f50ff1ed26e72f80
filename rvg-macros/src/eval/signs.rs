//! The range of each node, for every x in the open support and all parameters that `require` admits.

use crate::ir::{Binary, Fold, Function, Graph, Id, Node, Plain, Sign};
use crate::order::sort;
use rvg_runtime::{Interval, Order, Real, Special};

const INFINITY: f64 = f64::INFINITY;

#[derive(Clone, Copy)]
pub struct Range {
    lo: f64,
    hi: f64,
    pub nonzero: bool,
}

impl Range {
    const ANY: Self = Self { lo: -INFINITY, hi: INFINITY, nonzero: false };

    /// Whether every value has this `sign`, or is zero if that is not ruled out by `strict`.
    pub fn has(self, sign: f64, strict: bool) -> bool {
        (if sign > 0.0 { self.lo >= 0.0 } else { self.hi <= 0.0 }) && (self.nonzero || !strict)
    }

    pub fn ends(self) -> [f64; 2] {
        [self.lo, self.hi]
    }

    fn interval(self) -> Interval {
        Interval::new(self.lo, self.hi)
    }

    fn of(interval: Interval, nonzero: bool) -> Self {
        Self { lo: interval.lo, hi: interval.hi, nonzero }
    }
}

/// A constant and multiples of a few nodes.
#[derive(Clone)]
struct Linear(f64, Vec<(Id, f64)>);

impl Linear {
    fn of(graph: &Graph, root: Id) -> Option<Self> {
        let (mut linear, mut stack) = (Self(0.0, Vec::new()), vec![(root, 1.0)]);
        for _ in 0..16 {
            let Some((id, weight)) = stack.pop() else {
                sort(&mut linear.1, |a, b| a.0 < b.0);
                return Some(linear);
            };
            match (graph.coefficient(id), &graph[id]) {
                ((value, None), _) => linear.0 += weight * value,
                (_, &Node::Binary(Binary::Add, a, b)) => stack.extend([(a, weight), (b, weight)]),
                (_, &Node::Binary(Binary::Plain(Plain::Either), a, _)) => stack.push((a, weight)),
                ((factor, Some(rest)), _) if rest != id => stack.push((rest, weight * factor)),
                _ => linear.1.push((id, weight)),
            }
        }
        None
    }
}

/// Ranges under a set of facts.
#[derive(Default)]
pub struct Signs {
    /// Expressions that are not negative, and whether they are also not zero.
    facts: Vec<(Linear, bool)>,
    ranges: Vec<Range>,
}

impl Signs {
    /// Takes `id` to be at least zero, or above it if `strict`.
    pub fn assume(&mut self, graph: &Graph, id: Id, strict: bool) {
        self.facts.extend(Linear::of(graph, id).filter(|fact| fact.0.is_finite()).map(|fact| (fact, strict)));
        self.ranges.clear();
    }

    /// The same facts, to add others to.
    pub fn branched(&self) -> Self {
        Self { facts: self.facts.clone(), ranges: Vec::new() }
    }

    pub fn range(&mut self, graph: &Graph, id: Id) -> Range {
        while self.ranges.len() <= id.0 {
            let next = Id(self.ranges.len());
            let mut range = self.by_rule(graph, next);
            self.apply_facts(graph, next, &mut range);
            range.nonzero |= range.lo > 0.0 || range.hi < 0.0;
            self.ranges.push(if range.lo <= range.hi { range } else { Range::ANY });
        }
        self.ranges[id.0]
    }

    pub fn is_nonnegative(&mut self, graph: &Graph, id: Id) -> bool {
        self.range(graph, id).has(1.0, false)
    }

    fn by_rule(&self, graph: &Graph, id: Id) -> Range {
        let of = |id: Id| self.ranges[id.0];
        match graph[id] {
            Node::Constant(bits) => {
                Range { lo: f64::from_bits(bits), hi: f64::from_bits(bits), nonzero: false }
            }
            Node::Length(_) | Node::Index(_) => Range { lo: 0.0, ..Range::ANY },
            Node::Unary(op, a) if op.facts().sign == Sign::NotNegativeFromZero && of(a).lo >= 0.0 => {
                Range { lo: 0.0, ..Range::ANY }
            }
            Node::Binary(Binary::Plain(op), a, b)
                if op.facts().keeps_plus && of(a).lo.min(of(b).lo) >= 0.0 =>
            {
                Range { lo: 0.0, ..Range::ANY }
            }
            Node::Binary(Binary::Plain(Plain::Wrap), _, bits) if of(bits).lo > 0.0 => {
                Range { lo: 0.0, ..Range::ANY }
            }
            Node::Unary(op, a) => {
                let (is_positive, keeps) =
                    (op.facts().sign == Sign::Positive, op.facts().keeps_zeros() && of(a).nonzero);
                let range = Range::of(op.apply(of(a).interval()), is_positive || keeps);
                Range { lo: if is_positive { range.lo.max(0.0) } else { range.lo }, ..range }
            }
            // Rounding to nearest is monotone, so it needs no widening and keeps k − 1 ≥ 0 for k ≥ 1.
            Node::Binary(Binary::Add, a, b) => {
                let alike = |sign| of(a).has(sign, false) && of(b).has(sign, false);
                let nonzero = (alike(1.0) || alike(-1.0)) && (of(a).nonzero || of(b).nonzero);
                Range {
                    lo: (of(a).lo + of(b).lo).max(-INFINITY),
                    hi: (of(a).hi + of(b).hi).min(INFINITY),
                    nonzero,
                }
            }
            Node::Binary(Binary::Mul, a, b) if graph.value(a).is_some_and(f64::is_normal) => {
                let ends = [of(a).lo * of(b).lo, of(a).lo * of(b).hi];
                Range { lo: ends[0].min(ends[1]), hi: ends[0].max(ends[1]), nonzero: of(b).nonzero }
            }
            Node::Binary(Binary::Pow, a, b) if graph.is(b, 2.0) => {
                let size = of(a).interval().abs();
                Range { lo: (size.lo * size.lo).min(f64::MAX), hi: size.hi * size.hi, nonzero: of(a).nonzero }
            }
            Node::Binary(Binary::Pow, a, b) => match graph.value(b) {
                Some(exponent) => Range::of(of(a).interval().pow(exponent), of(a).nonzero),
                None if of(a).lo >= 0.0 => Range { lo: 0.0, hi: INFINITY, nonzero: of(a).nonzero },
                None => Range::ANY,
            },
            Node::Binary(op, a, b) => {
                let nonzero = matches!(op, Binary::Mul | Binary::Div) && of(a).nonzero && of(b).nonzero;
                Range::of(op.apply(of(a).interval(), of(b).interval()), nonzero)
            }
            Node::Select(_, a, b) => Range {
                lo: of(a).lo.min(of(b).lo),
                hi: of(a).hi.max(of(b).hi),
                nonzero: of(a).nonzero && of(b).nonzero,
            },
            Node::Loop { fold, body, .. } => Range {
                lo: if of(body).lo >= 0.0 { 0.0 } else { -INFINITY },
                hi: if of(body).hi <= 0.0 && fold != Fold::Product { 0.0 } else { INFINITY },
                nonzero: fold == Fold::Product && of(body).nonzero,
            },
            Node::Apply(Function::Special(function, order), ..) => match (function, order) {
                (Special::LnGammaP | Special::LnGammaQ | Special::LnBetaInc, Order::Value)
                | (Special::LnGammaQ, Order::Slope)
                | (Special::IByOrder, Order::Slope | Order::Curve)
                | (Special::LnGammaP, Order::Curve) => Range { hi: 0.0, ..Range::ANY },
                (Special::LnGammaP | Special::LnBetaInc, Order::Slope)
                | (Special::KByOrder, Order::Curve) => Range { lo: 0.0, ..Range::ANY },
                _ => Range::ANY,
            },
            _ => Range::ANY,
        }
    }

    /// Narrows a node that is a multiple of a fact, plus a constant.
    fn apply_facts(&self, graph: &Graph, id: Id, range: &mut Range) {
        let Some(Linear(constant, terms)) = Linear::of(graph, id).filter(|linear| !linear.1.is_empty())
        else {
            return;
        };
        for (Linear(known_constant, known), strict) in
            self.facts.iter().filter(|(fact, _)| fact.1.len() == terms.len())
        {
            let ratio = terms[0].1 / known[0].1;
            if terms.iter().zip(known).all(|(term, known)| term.0 == known.0 && term.1 == ratio * known.1) {
                let bound = constant - ratio * known_constant;
                if ratio > 0.0 {
                    range.lo = range.lo.max(bound)
                } else {
                    range.hi = range.hi.min(bound)
                }
                range.nonzero |= *strict && bound == 0.0;
            }
        }
    }
}

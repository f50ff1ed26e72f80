//! Writes a sum so that its enclosure over a tail is led by the term that grows fastest.
//!
//! Over 5..∞, x − x³ is enclosed by ∞ − ∞. Nested as x·(1 − x²), it is plainly negative.

use super::terms::Term;
use super::{Binary, Graph, Id, Node, Unary};
use crate::order::sort;
use rvg_runtime::ShortArray;

/// What powers are taken of.
#[derive(Clone, Copy, PartialEq)]
pub enum Base {
    X,
    Exponential,
}

/// A term, as a power of the base times the rest.
struct Grown {
    power: f64,
    rest: Id,
}

impl Graph {
    /// A sum in Horner's form, for its positive and its negative powers apart.
    pub fn nested(&mut self, sum: Id, base: Base) -> Id {
        let terms = self.terms(sum);
        let mut grown: Vec<Grown> = terms.into_iter().map(|term| self.grown(term, base)).collect();
        sort(&mut grown, |a, b| a.power.abs() > b.power.abs());
        let sides = [1.0, -1.0].mapped(|side| {
            let (mut inner, mut reached) = (self.constant(0.0), 0.0);
            for term in grown.iter().filter(|term| term.power * side > 0.0) {
                let step = self.power_of(base, reached - term.power);
                let scaled = self.mul(step, inner);
                (inner, reached) = (self.add(scaled, term.rest), term.power);
            }
            let step = self.power_of(base, reached);
            self.mul(step, inner)
        });
        let level: Vec<Id> =
            grown.iter().filter(|term| term.power == 0.0).map(|term| term.rest).chain(sides).collect();
        self.balanced(Binary::Add, &level)
    }

    fn power_of(&mut self, base: Base, power: f64) -> Id {
        let x = self.x();
        if base == Base::X {
            return self.powc(x, power);
        }
        let exponent = self.scale(power, x);
        self.unary(Unary::Exp, exponent)
    }

    fn grown(&mut self, term: Term, base: Base) -> Grown {
        let (x, mut power, mut rest) = (self.x(), 0.0, vec![term.weight]);
        for factor in self.factors(term.kernel) {
            // Between finite ends, a negative power of x does not grow, and a root may be of a negative x.
            let own = match (base, &self[factor]) {
                (Base::X, Node::X) => Some(1.0),
                (Base::X, &Node::Binary(Binary::Pow, a, n)) if a == x => self.whole(n).filter(|&n| n > 0.0),
                (Base::Exponential, &Node::Unary(Unary::Exp, line)) => match self.coefficient(line) {
                    (rate, Some(variable)) if variable == x && (4.0 * rate).fract() == 0.0 => Some(rate),
                    _ => None,
                },
                _ => None,
            };
            power += own.unwrap_or(0.0);
            rest.extend(own.is_none().then_some(factor));
        }
        Grown { power, rest: self.balanced(Binary::Mul, &rest) }
    }
}

//! Algebra on the graph. Each result equals what it was made from, as real numbers, wherever that is defined.

mod build;
mod derivative;
mod horner;
mod joins;
mod polynomial;
mod rewrite;
mod rule;
mod rules;
mod simplify;
mod solve;
mod sums;
mod telescope;
mod terms;

pub use derivative::{derivative, growth_rate, partial};
pub use horner::{Base, nested};
pub use polynomial::{fully_expanded, identical, multiplied_out, with_expansion};
pub use rewrite::{rebound, replaced, rewrite, substitute};
pub use rule::{Holes, Rule, by_rules};
pub use rules::SUMS;
#[cfg(test)]
pub use rules::*;
pub use simplify::{simplest, simplified};
pub use solve::solve;
pub use sums::{tally, total_of_tables};
pub use telescope::telescoped;
pub use terms::{
    Term, all_terms_of, apart, collected, difference, line_of, merge, root_of, sum_of, term_of, terms_of,
};

use crate::ir::{Binary, Fold, Form, Id, Node, Unary, form};

/// Constructors that simplify as they build. Every pass makes its nodes with these.
pub trait Build {
    /// Adds a node in its simplest form.
    fn build(&mut self, node: Node) -> Id;
    fn add(&mut self, a: Id, b: Id) -> Id;
    /// `c * a`.
    fn scale(&mut self, c: f64, a: Id) -> Id;
    fn mul(&mut self, a: Id, b: Id) -> Id;

    fn unary(&mut self, op: Unary, a: Id) -> Id {
        self.build(Node::Unary(op, a))
    }

    fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        self.build(Node::Binary(op, a, b))
    }

    /// A form, with these expressions in its holes.
    fn form(&mut self, form: &Form, holes: &[Id]) -> Id {
        Node::of_form(form, holes, &mut |node| self.build(node))
    }

    fn sub(&mut self, a: Id, b: Id) -> Id {
        let negated = self.neg(b);
        self.add(a, negated)
    }

    fn neg(&mut self, a: Id) -> Id {
        self.scale(-1.0, a)
    }

    /// `a + c`.
    fn shift(&mut self, a: Id, c: f64) -> Id {
        let c = self.build(Node::Constant(c.to_bits()));
        self.add(a, c)
    }

    fn div(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Div, a, b)
    }

    fn pow(&mut self, base: Id, exponent: Id) -> Id {
        self.binary(Binary::Pow, base, exponent)
    }

    fn powc(&mut self, base: Id, exponent: f64) -> Id {
        let exponent = self.build(Node::Constant(exponent.to_bits()));
        self.pow(base, exponent)
    }

    /// ln|a|, of a number that is free of x.
    fn ln_size(&mut self, a: Id) -> Id {
        self.form(&form!(Ln(Abs(u))), &[a])
    }

    fn fold(&mut self, fold: Fold, depth: u32, count: Id, body: Id) -> Id {
        self.build(Node::Loop { fold, depth, count, body })
    }

    /// NaN at points, and anything over intervals.
    fn unknown(&mut self) -> Id {
        self.form(&form!(Unknown(x)), &[])
    }

    /// Joins terms pairwise, which keeps the tree shallow.
    fn balanced(&mut self, op: Binary, terms: &[Id]) -> Id {
        match *terms {
            [] => self.form(if op == Binary::Mul { &form!(1.0) } else { &form!(0.0) }, &[]),
            [only] => only,
            _ => {
                let (front, back) = terms.split_at(terms.len() / 2);
                let (front, back) = (self.balanced(op, front), self.balanced(op, back));
                self.binary(op, front, back)
            }
        }
    }
}

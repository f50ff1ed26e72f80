//! The roundings and remainders of reals. On x they are all written with `floor`, whose steps the proofs know.

use super::{SourceId, Verbatim};
use crate::ir::{Binary, Id, Node, Plain, Unary};
use rvg_runtime::Operation;

impl Verbatim<'_> {
    pub fn ceil(&mut self, a: SourceId) -> SourceId {
        if !self.on_x(a) {
            return self.unary(Unary::Ceil, a);
        }
        self.mirrored(a, |verbatim, a| verbatim.unary(Unary::Floor, a))
    }

    pub fn trunc(&mut self, a: SourceId) -> SourceId {
        if !self.on_x(a) {
            return self.unary(Unary::Trunc, a);
        }
        self.odd(a, |verbatim, a| verbatim.unary(Unary::Floor, a))
    }

    /// Halves are rounded away from zero.
    pub fn round(&mut self, a: SourceId) -> SourceId {
        if !self.on_x(a) {
            return self.unary(Unary::Round, a);
        }
        self.odd(a, |verbatim, a| {
            let half = verbatim.constant(0.5);
            let raised = verbatim.add(a, half);
            verbatim.unary(Unary::Floor, raised)
        })
    }

    pub fn fract(&mut self, a: SourceId) -> SourceId {
        let one = self.constant(1.0);
        self.rem(a, one)
    }

    /// `a % b`, which has the sign of `a`.
    pub fn rem(&mut self, a: SourceId, b: SourceId) -> SourceId {
        if !self.on_x(a) && !self.on_x(b) {
            return self.binary(Binary::Plain(Plain::Rem), a, b);
        }
        self.odd(a, |verbatim, a| verbatim.rem_euclid(a, b))
    }

    pub fn rem_euclid(&mut self, a: SourceId, b: SourceId) -> SourceId {
        let (size, zero) = (self.unary(Unary::Abs, b), self.constant(0.0));
        if !self.on_x(a) && !self.on_x(b) {
            let rest = self.rem(a, b);
            let raised = self.add(rest, size);
            return self.select(rest, raised, rest);
        }
        if self.is_count(a) && self.whole(size).is_some_and(|size| size > 0.0 && size < 1e9) {
            return self.unsigned_division(Operation::Rem, a, size);
        }
        let ratio = self.binary(Binary::Div, a, size);
        let times = self.unary(Unary::Floor, ratio);
        let covered = self.binary(Binary::Mul, times, size);
        let rest = self.sub(a, covered);
        // Across a step, an enclosure of the difference reaches beyond what a remainder can be.
        self.clamp(rest, zero, size)
    }

    /// Whether it is a floor or its negative, whose remainder an enclosure can have exactly.
    fn is_count(&self, a: SourceId) -> bool {
        let is_floor = |id: Id| matches!(self.0[id], Node::Unary(Unary::Floor, _));
        match self.0[a] {
            Node::Binary(Binary::Mul, a, b) => {
                (self.is(a, -1.0) && is_floor(b)) || (self.is(b, -1.0) && is_floor(a))
            }
            _ => is_floor(a.id()),
        }
    }

    /// −f(−a).
    fn mirrored(&mut self, a: SourceId, f: impl Fn(&mut Self, SourceId) -> SourceId) -> SourceId {
        let negated = self.scale(-1.0, a);
        let value = f(self, negated);
        self.scale(-1.0, value)
    }

    /// The odd function that is `f` above zero.
    fn odd(&mut self, a: SourceId, f: impl Fn(&mut Self, SourceId) -> SourceId) -> SourceId {
        let (below, above) = (self.mirrored(a, &f), f(self, a));
        self.select(a, below, above)
    }
}

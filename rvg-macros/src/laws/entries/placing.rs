//! From the law of t, or of a growth in t, to the law of x.

use super::matching::{Growth, Matcher};
use crate::algebra::Build;
use crate::ir::{Binary, Id, Node, Unary};
use crate::laws::amounts::Test;
use crate::laws::law::{Algorithm, Field, Law};
use crate::laws::reading::Kind;

/// A sum over rows is rounded by at most their count over this, in parts of its size, and that may be 0.1% of a scale.
const SUMMED_DIGITS: f64 = 1e13;

/// location + direction·scale·z.
#[derive(Clone, Copy)]
pub struct Line {
    pub location: Id,
    pub scale: Id,
    pub direction: f64,
}

impl Matcher<'_, '_> {
    /// x = shift + direction·scale·z.
    pub fn placed(&mut self, law: Algorithm, Line { location, scale, direction }: Line) -> Algorithm {
        let direction = self.number(direction);
        let mut placed =
            law.within("Placed", &[("shift", location), ("scale", scale), ("direction", direction)]);
        // A comparison with an infinity is compiled to a slow test of the bits.
        let support = self.reader.variable.support.map(|end| match self.graph.value(end) {
            Some(end) => self.number(end.clamp(f64::MIN, f64::MAX)),
            None => end,
        });
        placed.fields.push(("support", Field::Numbers(support.to_vec())));
        placed
    }

    /// The law of x itself.
    pub fn as_it_stands(&mut self, law: Algorithm) -> Algorithm {
        let line = Line { location: self.number(0.0), scale: self.number(1.0), direction: 1.0 };
        self.placed(law, line)
    }

    /// eᵗ = scale·z.
    pub fn of_distance(&mut self, law: Algorithm, scale: Id) -> Algorithm {
        let (variable, scale) = (self.reader.variable, self.unlogged(scale));
        let law = if variable.kind == Kind::Folded { law.within("Folded", &[]) } else { law };
        self.placed(law, Line { location: variable.shift, scale, direction: variable.direction })
    }

    /// t is a line in z.
    pub fn of_t(&mut self, law: Algorithm, line: Line) -> Option<Algorithm> {
        self.assume_digits(line)?;
        if !self.reader.variable.is_logarithmic() {
            let location = self.located(line.location);
            return Some(self.placed(law, Line { location, ..line }));
        }
        let ([scale, level], direction) = (self.exp_apart(line.location), self.number(line.direction));
        let numbers = [("level", level), ("rate", line.scale), ("direction", direction)];
        Some(self.of_distance(law.within("Exponentiated", &numbers), scale))
    }

    /// A place in t as people would give it: in x, if t is only a shift of that.
    pub fn located(&mut self, location: Id) -> Id {
        let shift = self.reader.variable.shift;
        if self.reader.variable.is_logarithmic() {
            return location;
        }
        let sum = self.add(location, shift);
        self.shortest(sum)
    }

    fn assume_digits(&mut self, Line { location, scale, .. }: Line) -> Option<()> {
        let count = |id: Id| if let Node::Loop { count, .. } = self.graph[id] { Some(count) } else { None };
        let counts = self.graph.below(&[location]).into_iter().filter_map(count);
        let Some(rows) =
            counts.filter(|&count| self.graph.loops(count) == 0).collect::<Vec<_>>().first().copied()
        else {
            return Some(());
        };
        let graph = &mut *self.graph;
        let (size, allowed) = (graph.unary(Unary::Abs, location), graph.scale(SUMMED_DIGITS, scale));
        let rounding = graph.mul(rows, size);
        let margin = graph.sub(allowed, rounding);
        self.assume(Test::NotNegative, margin)
    }

    /// The line that t is in the logarithm of a growth.
    pub fn line_of(&mut self, Growth { factor, rate }: Growth) -> Option<Line> {
        self.assume_positive(factor)?;
        let (direction, log) = (self.apparent_sign(rate), self.ln(factor));
        let (size, ratio) = (self.scale(direction, rate), self.ratio(log, rate));
        Some(Line { location: self.scale(-1.0, ratio), scale: self.inverse(size), direction })
    }

    /// The eᵗ at which a growth is 1.
    pub fn scale_of(&mut self, Growth { factor, rate }: Growth) -> Option<Id> {
        // The algorithm tests the scale, which has the sign of the factor only for an odd power.
        if self.graph.value(rate).is_none_or(|rate| rate.abs() != 1.0) {
            self.assume_positive(factor)?;
        }
        let exponent = Some(self.inverse(rate)).map(|inverse| self.scale(-1.0, inverse))?;
        let scale = self.power(factor, exponent)?;
        Some(self.unlogged(scale))
    }

    /// A growth has a law above zero.
    pub fn of_growth(&mut self, law: Algorithm, growth: Growth) -> Option<Algorithm> {
        if !self.reader.variable.is_logarithmic() {
            let line = self.line_of(growth)?;
            return self.of_t(law.within("Log", &[]), line);
        }
        let (scale, sign) = (self.scale_of(growth)?, self.apparent_sign(growth.rate));
        let direction = self.number(sign);
        let numbers = [("exponent", self.div(direction, growth.rate)), ("direction", direction)];
        let law = if self.graph.is(growth.rate, 1.0) { law } else { law.within("Power", &numbers) };
        Some(self.of_distance(law, scale))
    }

    /// x less the shift, in the direction of the variable.
    fn distance(&mut self) -> Id {
        let (variable, graph) = (self.reader.variable, &mut *self.reader.amounts.graph);
        let x = graph.x();
        let distance = if variable.direction < 0.0 {
            graph.sub(variable.shift, x)
        } else {
            graph.sub(x, variable.shift)
        };
        if variable.kind == Kind::Folded { graph.unary(Unary::Abs, distance) } else { distance }
    }

    /// Says that it is t which has a law, whose place has been [`located`](Self::located).
    pub fn named_in_t(&mut self, mut law: Law) -> Law {
        if self.reader.variable.is_logarithmic() {
            let distance = self.distance();
            law.variable = Some(self.graph.unary(Unary::Ln, distance));
        }
        law
    }

    /// Says that it is e^(rate·t) which has a law.
    pub fn named_in_growth(&mut self, mut law: Law, rate: Id) -> Law {
        let (distance, is_logarithmic) = (self.distance(), self.reader.variable.is_logarithmic());
        let graph = &mut *self.graph;
        let variable = match is_logarithmic {
            true if graph.is(rate, 1.0) => distance,
            true => graph.intern(Node::Binary(Binary::Pow, distance, rate)),
            false => {
                Some(graph.mul(rate, distance)).map_or(distance, |exponent| graph.unary(Unary::Exp, exponent))
            }
        };
        law.variable = Some(variable).filter(|&variable| graph[variable] != Node::X);
        law
    }

    /// Says that it is the distance from the shift which has a law.
    pub fn named_in_distance(&mut self, law: Law) -> Law {
        let one = self.number(1.0);
        self.named_in_growth(law, one)
    }
}

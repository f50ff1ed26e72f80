//! Rust's arithmetic on integers, done in floats. It is exact unless they are wide, so it is simplified as it is built.

use super::{SourceId, Verbatim};
use crate::algebra::{Build, derivative, substitute, tally};
use crate::ir::{Binary, Form, Graph, Id, Jumps, Node, Plain, Unary, form};
use rvg_runtime::{Operation, ShortArray};

impl Verbatim<'_> {
    /// An operation on integers.
    pub fn operate(&mut self, operation: Operation, a: SourceId, b: SourceId) -> SourceId {
        SourceId(rounded(self.0, operation, a.0, b.0))
    }

    /// A form whose operations are all exact, or which only a test reads.
    pub fn exact(&mut self, form: &Form, holes: &[SourceId]) -> SourceId {
        SourceId(Node::of_form(form, &holes.iter().map(|hole| hole.0).collect::<Vec<_>>(), &mut |node| {
            self.0.build(node)
        }))
    }

    /// An integer plus a whole number or a half.
    pub fn offset(&mut self, a: SourceId, by: f64) -> SourceId {
        SourceId(self.0.shift(a.0, by))
    }

    /// The sum of small whole numbers over a loop.
    pub fn tally(&mut self, depth: u32, count: SourceId, body: SourceId) -> SourceId {
        SourceId(tally(self.0, depth, count.0, body.0))
    }

    /// The slope of an integer that is a line in x, if it is a constant.
    pub fn constant_slope(&mut self, id: SourceId) -> Option<f64> {
        let slope = self.is_linear(id).then(|| derivative(self.0, id.0, Jumps::Marked))?;
        self.value(slope)
    }

    /// The value of an integer where x is zero.
    pub fn at_zero(&mut self, id: SourceId) -> SourceId {
        let zero = self.0.constant(0.0);
        SourceId(substitute(self.0, id.0, zero))
    }

    /// `/` or `%` of integers that step with x and are not negative. Each is exact over a stretch with no step.
    pub fn unsigned_division(&mut self, operation: Operation, a: SourceId, b: SourceId) -> SourceId {
        let (graph, a, b) = (&mut *self.0, a.0, b.0);
        let top = graph.shift(a, 0.5);
        let ratio = graph.div(top, b);
        let times = graph.unary(Unary::Floor, ratio);
        if operation == Operation::Div {
            return SourceId(times);
        }
        let (covered, zero, most) = (graph.mul(times, b), graph.constant(0.0), graph.shift(b, -1.0));
        // Rounding it again takes back the widening of an enclosure.
        let rest = graph.form(&form!(Floor((u + -1.0 * v) + 0.5)), &[a, covered]);
        let raised = graph.binary(Binary::Max, rest, zero);
        SourceId(graph.binary(Binary::Min, raised, most))
    }
}

/// The quotient of two integers, rounded towards zero.
fn quotient(graph: &mut Graph, a: Id, b: Id) -> Id {
    if !graph.on_x(a) && !graph.on_x(b) {
        return graph.binary(Binary::Plain(Plain::Quotient), a, b);
    }
    // The half keeps an enclosure of the ratio clear of the step.
    let ([top, bottom], signs) =
        ([a, b].mapped(|id| graph.unary(Unary::Abs, id)), [a, b].mapped(|id| graph.unary(Unary::Sign, id)));
    let top = graph.shift(top, 0.5);
    let ratio = graph.div(top, bottom);
    let size = graph.unary(Unary::Floor, ratio);
    graph.balanced(Binary::Mul, &[signs[0], signs[1], size])
}

fn rounded(graph: &mut Graph, operation: Operation, a: Id, b: Id) -> Id {
    let on_x = graph.on_x(a) || graph.on_x(b);
    match operation {
        Operation::Add => graph.add(a, b),
        Operation::Sub => graph.sub(a, b),
        Operation::Mul => graph.mul(a, b),
        Operation::Min => graph.binary(Binary::Min, a, b),
        Operation::Max => graph.binary(Binary::Max, a, b),
        Operation::Div => quotient(graph, a, b),
        Operation::Rem if on_x => {
            let times = quotient(graph, a, b);
            let covered = graph.mul(times, b);
            let (rest, size) = (graph.sub(a, covered), graph.unary(Unary::Abs, b));
            // Over many steps, or far out, the difference alone has no useful bounds.
            let most = graph.shift(size, -1.0);
            let (least, sign, zero) = (graph.neg(most), graph.shift(a, 0.5), graph.constant(0.0));
            // It has the sign of `a`, which a cast to an unsigned type needs to know.
            let (least, most) = (graph.select(sign, least, zero), graph.select(sign, zero, most));
            let raised = graph.binary(Binary::Max, rest, least);
            graph.binary(Binary::Min, raised, most)
        }
        Operation::Rem => graph.binary(Binary::Plain(Plain::Rem), a, b),
        Operation::Wrap if on_x => {
            let bits = graph.value(b).unwrap_or(64.0);
            let modulus = rvg_runtime::math::powf(2.0, bits.abs());
            let (inside, half_turn) = (graph.shift(a, 0.5), if bits < 0.0 { 0.5 } else { 0.0 });
            let turns = graph.scale(1.0 / modulus, inside);
            let turns = graph.shift(turns, half_turn);
            let turns = graph.unary(Unary::Floor, turns);
            let covered = graph.scale(modulus, turns);
            graph.sub(a, covered)
        }
        Operation::Wrap => graph.binary(Binary::Plain(Plain::Wrap), a, b),
    }
}

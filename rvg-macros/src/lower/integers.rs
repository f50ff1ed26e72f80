//! Rust's integer arithmetic. A number keeps it beside its value as a real, for the places that need an integer.

use super::Lowering;
use super::exact::Exact;
use super::value::{Integer, Number};
use crate::graph::{Binary, Graph, Id, Node, Plain, Unary};
use crate::syntax::IntegerType;
use rvg_runtime::{Interval, Operation, Real, ShortArray};

/// Every integer below this size is a float, and no other is rounded to one of those.
const EXACT_BELOW: f64 = (1u64 << 53) as f64;

fn reaches(bounds: Interval, size: f64) -> bool {
    bounds.lo <= -size || bounds.hi >= size
}

impl Integer {
    pub(super) fn is_wide(&self) -> bool {
        reaches(self.bounds, EXACT_BELOW)
    }

    /// All of its digits, unless it varies with x.
    pub(super) fn digits(&self, graph: &Graph) -> Option<Exact> {
        self.exact.clone().or_else(|| Exact::of_rounded(graph, self.value))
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

/// `/` or `%` of integers that step with x and are not negative. Each is exact over a stretch with no step.
fn unsigned_division(graph: &mut Graph, operation: Operation, a: Id, b: Id) -> Id {
    let top = graph.shift(a, 0.5);
    let ratio = graph.div(top, b);
    let times = graph.unary(Unary::Floor, ratio);
    if operation == Operation::Div {
        return times;
    }
    let (covered, zero, most) = (graph.mul(times, b), graph.constant(0.0), graph.shift(b, -1.0));
    let rest = graph.sub(a, covered);
    // Rounding it again takes back the widening of an enclosure.
    let rest = graph.shift(rest, 0.5);
    let rest = graph.unary(Unary::Floor, rest);
    let raised = graph.binary(Binary::Max, rest, zero);
    graph.binary(Binary::Min, raised, most)
}

/// An operation on integers as floats, which is exact unless they are wide.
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
            let least = graph.neg(most);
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

fn bounds_of(operation: Operation, a: Interval, b: Interval) -> Interval {
    let result = match operation {
        Operation::Add => a + b,
        Operation::Sub => a - b,
        Operation::Mul => a * b,
        Operation::Min => -Real::max(-a, -b),
        Operation::Max => Real::max(a, b),
        Operation::Rem if a.lo >= 0.0 && b.lo >= 1.0 && b.hi < EXACT_BELOW => {
            Interval::new(0.0, a.hi.min(b.hi - 1.0))
        }
        _ if a.lo >= 0.0 && b.lo >= 0.0 => Interval::new(0.0, a.hi),
        _ => Interval::new(-a.abs().hi, a.abs().hi),
    };
    // This takes back the widening.
    Interval::new(result.lo.ceil(), result.hi.floor())
}

/// An operation on reals, as typed.
fn on_reals(graph: &mut Graph, operation: Operation, a: Id, b: Id) -> Id {
    let mut typed = graph.typed();
    match operation {
        Operation::Add => typed.add(a, b),
        Operation::Sub => typed.sub(a, b),
        Operation::Mul => typed.binary(Binary::Mul, a, b),
        Operation::Div => typed.binary(Binary::Div, a, b),
        Operation::Min => typed.extreme(Binary::Min, a, b),
        Operation::Max => typed.extreme(Binary::Max, a, b),
        Operation::Rem => typed.rem(a, b),
        Operation::Wrap => rounded(graph, operation, a, b),
    }
}

impl Lowering<'_> {
    pub(super) fn whole_constant(&mut self, value: i128) -> Number {
        let (id, rounded) = (self.out.graph.constant(value as f64), value as f64);
        let bounds = match rounded.abs() < EXACT_BELOW {
            true => Interval::point(rounded),
            false => Interval::new(rounded.next_down(), rounded.next_up()),
        };
        Number::integer(id, bounds, Some(Exact::literal(value)))
    }

    /// `a operation b`, both as reals and, if both may be integers, as Rust would have it.
    pub(super) fn operate(&mut self, operation: Operation, a: &Number, b: &Number) -> Number {
        let as_reals = on_reals(&mut self.out.graph, operation, a.real, b.real);
        let (Some(m), Some(n)) = (&a.integer, &b.integer) else { return Number::real(as_reals) };
        let (graph, bounds) = (&self.out.graph, bounds_of(operation, m.bounds, n.bounds));
        let exact = m.digits(graph).zip(n.digits(graph)).and_then(|(m, n)| m.apply(operation, &n));
        let divides =
            matches!(operation, Operation::Div | Operation::Rem) && m.bounds.lo >= 0.0 && n.bounds.lo >= 0.0;
        let mut value = match divides && (graph.on_x(m.value) || graph.on_x(n.value)) {
            true => unsigned_division(&mut self.out.graph, operation, m.value, n.value),
            false => rounded(&mut self.out.graph, operation, m.value, n.value),
        };
        let loses_digits = match operation {
            // The terms may cancel, or the sum be small enough to pass for exact.
            Operation::Add | Operation::Sub => {
                let may_cancel = [m, n].iter().all(|term| reaches(term.bounds, 0.5 * EXACT_BELOW));
                (m.is_wide() || n.is_wide()) && (may_cancel || !reaches(bounds, EXACT_BELOW))
            }
            Operation::Div | Operation::Rem | Operation::Wrap => m.is_wide(),
            Operation::Mul | Operation::Min | Operation::Max => false,
        };
        if let Some(exact) = exact.as_ref().filter(|_| loses_digits) {
            value = self.exactly(value, exact);
        }
        let unless = self.out.graph.either_flaw(m.unless, n.unless);
        let one_reading =
            unless.is_none() && operation != Operation::Div && (a.real, b.real) == (m.value, n.value);
        let integer = Integer { value, unless, bounds, exact };
        Number { real: if one_reading { value } else { as_reals }, integer: Some(integer) }
    }

    pub(super) fn negate(&mut self, number: &Number) -> Number {
        let zero = self.whole_constant(0);
        let Number { integer, .. } = self.operate(Operation::Sub, &zero, number);
        match integer {
            Some(integer) if number.is_plain_integer() => {
                Number { real: integer.value, integer: Some(integer) }
            }
            integer => Number { real: self.out.graph.typed().scale(-1.0, number.real), integer },
        }
    }

    /// The value that Rust gives a number: rounded quotients, if it is an integer.
    pub(super) fn as_in_rust(&mut self, number: &Number) -> Id {
        match &number.integer {
            Some(Integer { value, unless: Some(test), .. }) => {
                self.out.graph.select(*test, number.real, *value)
            }
            Some(integer) => integer.value,
            None => number.real,
        }
    }

    /// `number as f64`.
    pub(super) fn cast_to_real(&mut self, number: &Number) -> Id {
        let mut number = number.clone();
        if let Some(integer) = number.integer.as_mut().filter(|integer| integer.bounds.lo < 0.0) {
            // An integer has no −0.
            let zero = self.out.graph.constant(0.0);
            let is_leaf = matches!(self.out.graph[integer.value], Node::Parameter(_) | Node::Call(..));
            integer.value =
                if is_leaf { integer.value } else { self.out.graph.typed().add(integer.value, zero) };
        }
        self.as_in_rust(&number)
    }

    /// `number as ty`: an integer wraps round, and a real is rounded towards zero and held within the type.
    pub(super) fn cast_to_integer(&mut self, number: &Number, ty: IntegerType) -> Number {
        let bounds = ty.bounds();
        let wrapped = number.integer.as_ref().map(|integer| {
            let rust = Number::integer(integer.value, integer.bounds, integer.exact.clone());
            if integer.bounds.lo >= bounds.lo && integer.bounds.hi <= bounds.hi
                || self.is_count_cast(integer.value, integer.bounds.lo, ty)
            {
                return rust;
            }
            let bits = self.whole_constant(if ty.signed { -i128::from(ty.bits) } else { ty.bits.into() });
            let wrapped = self.operate(Operation::Wrap, &rust, &bits);
            Number::integer(wrapped.real, bounds, wrapped.integer.and_then(|integer| integer.exact))
        });
        let unless = match (&wrapped, number.integer.as_ref().and_then(|integer| integer.unless)) {
            (Some(wrapped), None) => return wrapped.clone(),
            (_, unless) => unless,
        };
        let mut typed = self.out.graph.typed();
        let [least, most, zero] = [bounds.lo, bounds.hi, 0.0].mapped(|value| typed.constant(value));
        // Below zero, an unsigned type holds either rounding at zero.
        let is_floor = !ty.signed && typed.graph.on_x(number.real);
        let whole = if is_floor { typed.unary(Unary::Floor, number.real) } else { typed.trunc(number.real) };
        let raised = typed.binary(Binary::Max, whole, least);
        let held = typed.binary(Binary::Min, raised, most);
        let held = typed.is_nan(number.real).map_or(held, |test| typed.select(test, zero, held));
        let of_real = Exact::of_cast(typed.graph, number.real, ty);
        match wrapped.zip(unless) {
            Some((wrapped, test)) => {
                let exact = of_real.zip(wrapped.integer.and_then(|integer| integer.exact));
                let exact = exact.and_then(|(real, whole)| Exact::select(typed.graph, test, real, whole));
                Number::integer(typed.select(test, held, wrapped.real), bounds, exact)
            }
            None => Number::integer(held, bounds, of_real),
        }
    }

    /// `base.powi(exponent)` for an exponent that steps with x, where the base may be negative.
    pub(super) fn stepped_power(&mut self, base: Id, exponent: Id) -> Id {
        let graph = &mut self.out.graph;
        let [one, two] = [1.0, 2.0].mapped(|value| graph.constant(value));
        let parity = rounded(graph, Operation::Rem, exponent, two);
        let parity = graph.unary(Unary::Abs, parity);
        let flip = graph.scale(-2.0, parity);
        let of_negative = graph.shift(flip, 1.0);
        let mut typed = graph.typed();
        let (sign, size) = (typed.select(base, of_negative, one), typed.unary(Unary::Abs, base));
        let power = typed.pow(size, exponent);
        typed.binary(Binary::Mul, sign, power)
    }
}

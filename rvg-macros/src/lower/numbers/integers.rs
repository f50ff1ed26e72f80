//! Rust's integer arithmetic. A number keeps it beside its value as a real, for the places that need an integer.

use super::rounding::EXACT_BELOW;
use crate::ir::{Binary, Graph, Node, Unary, form};
use crate::lower::Lowering;
use crate::lower::exact::Exact;
use crate::lower::output::Harm;
use crate::lower::value::{Integer, Number};
use crate::source::{SourceId, Verbatim};
use crate::syntax::IntegerType;
use rvg_runtime::{Interval, Operation, Real};

fn reaches(bounds: Interval, size: f64) -> bool {
    bounds.lo <= -size || bounds.hi >= size
}

impl Integer {
    pub fn is_wide(&self) -> bool {
        reaches(self.bounds, EXACT_BELOW)
    }

    /// All of its digits, unless it varies with x.
    pub fn digits(&self, graph: &Graph) -> Option<Exact> {
        self.exact.clone().or_else(|| Exact::of_rounded(graph, self.value))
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
        Operation::Rem if b.lo >= 1.0 && b.hi < EXACT_BELOW => Interval::new(1.0 - b.hi, b.hi - 1.0),
        _ if a.lo >= 0.0 && b.lo >= 0.0 => Interval::new(0.0, a.hi),
        _ => Interval::new(-a.abs().hi, a.abs().hi),
    };
    // This takes back the widening.
    Interval::new(result.lo.ceil(), result.hi.floor())
}

/// An operation on reals, as written.
fn on_reals(graph: &mut Verbatim, operation: Operation, a: SourceId, b: SourceId) -> SourceId {
    let verbatim = graph;
    match operation {
        Operation::Add => verbatim.add(a, b),
        Operation::Sub => verbatim.sub(a, b),
        Operation::Mul => verbatim.binary(Binary::Mul, a, b),
        Operation::Div => verbatim.binary(Binary::Div, a, b),
        Operation::Min => verbatim.extreme(Binary::Min, a, b),
        Operation::Max => verbatim.extreme(Binary::Max, a, b),
        Operation::Rem => verbatim.rem(a, b),
        Operation::Wrap => verbatim.operate(operation, a, b),
    }
}

impl Lowering<'_> {
    pub fn whole_constant(&mut self, value: i128) -> Number {
        let (id, rounded) = (self.out.verbatim().constant(value as f64), value as f64);
        let bounds = match rounded.abs() < EXACT_BELOW {
            true => Interval::point(rounded),
            false => Interval::new(rounded.next_down(), rounded.next_up()),
        };
        Number::integer(id, bounds, Some(Exact::literal(value)))
    }

    /// `a operation b`, both as reals and, if both may be integers, as Rust would have it.
    pub fn operate(&mut self, operation: Operation, a: &Number, b: &Number) -> Number {
        let as_reals = on_reals(&mut self.out.verbatim(), operation, a.real, b.real);
        let (Some(m), Some(n)) = (&a.integer, &b.integer) else { return Number::real(as_reals) };
        let (graph, bounds) = (&self.out.graph, bounds_of(operation, m.bounds, n.bounds));
        let exact = m.digits(graph).zip(n.digits(graph)).and_then(|(m, n)| m.apply(operation, &n));
        let divides =
            matches!(operation, Operation::Div | Operation::Rem) && m.bounds.lo >= 0.0 && n.bounds.lo >= 0.0;
        let mut value = match divides && (graph.on_x(m.value) || graph.on_x(n.value)) {
            true => self.out.verbatim().unsigned_division(operation, m.value, n.value),
            false => self.out.verbatim().operate(operation, m.value, n.value),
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
        match operation {
            Operation::Rem | Operation::Wrap => self.needs_digits(m, Harm::Total),
            Operation::Div => self.needs_digits(m, Harm::Quotient(self.step_of(value))),
            _ if loses_digits => {
                [m, n].into_iter().for_each(|term| self.needs_digits(term, Harm::Difference))
            }
            _ => {}
        }
        let unless = self.out.verbatim().either_flaw(m.unless, n.unless);
        let one_reading =
            unless.is_none() && operation != Operation::Div && (a.real, b.real) == (m.value, n.value);
        let integer = Integer { value, unless, bounds, exact };
        Number { real: if one_reading { value } else { as_reals }, integer: Some(integer) }
    }

    pub fn negate(&mut self, number: &Number) -> Number {
        let zero = self.whole_constant(0);
        let Number { integer, .. } = self.operate(Operation::Sub, &zero, number);
        match integer {
            Some(integer) if number.is_plain_integer() => {
                Number { real: integer.value, integer: Some(integer) }
            }
            integer => Number { real: self.out.verbatim().scale(-1.0, number.real), integer },
        }
    }

    /// The value that Rust gives a number: rounded quotients, if it is an integer.
    pub fn as_in_rust(&mut self, number: &Number) -> SourceId {
        match &number.integer {
            Some(Integer { value, unless: Some(test), .. }) => {
                self.out.verbatim().select(*test, number.real, *value)
            }
            Some(integer) => integer.value,
            None => number.real,
        }
    }

    /// `number as f64`.
    pub fn cast_to_real(&mut self, number: &Number) -> SourceId {
        let mut number = number.clone();
        if let Some(integer) = number.integer.as_mut().filter(|integer| integer.bounds.lo < 0.0) {
            // An integer has no −0.
            let zero = self.out.verbatim().constant(0.0);
            let is_leaf = matches!(self.out.graph[integer.value], Node::Parameter(_) | Node::Call(..));
            integer.value =
                if is_leaf { integer.value } else { self.out.verbatim().add(integer.value, zero) };
        }
        self.as_in_rust(&number)
    }

    /// `number as ty`: an integer wraps round, and a real is rounded towards zero and held within the type.
    pub fn cast_to_integer(&mut self, number: &Number, ty: IntegerType) -> Number {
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
        let mut verbatim = self.out.verbatim();
        let [least, most, zero] = verbatim.constants([bounds.lo, bounds.hi, 0.0]);
        // Below zero, an unsigned type holds either rounding at zero.
        let is_floor = !ty.signed && verbatim.on_x(number.real);
        let whole =
            if is_floor { verbatim.unary(Unary::Floor, number.real) } else { verbatim.trunc(number.real) };
        let raised = verbatim.binary(Binary::Max, whole, least);
        let held = verbatim.binary(Binary::Min, raised, most);
        let held = verbatim.is_nan(number.real).map_or(held, |test| verbatim.select(test, zero, held));
        let of_real = Exact::of_cast(&verbatim, number.real, ty);
        match wrapped.zip(unless) {
            Some((wrapped, test)) => {
                let exact = of_real.zip(wrapped.integer.and_then(|integer| integer.exact));
                let exact = exact.and_then(|(real, whole)| Exact::select(&verbatim, test, real, whole));
                Number::integer(verbatim.select(test, held, wrapped.real), bounds, exact)
            }
            None => Number::integer(held, bounds, of_real),
        }
    }

    /// `base.powi(exponent)` for an exponent that steps with x, where the base may be negative.
    pub fn stepped_power(&mut self, base: SourceId, exponent: SourceId) -> SourceId {
        let mut verbatim = self.out.verbatim();
        let [one, two] = verbatim.constants([1.0, 2.0]);
        let parity = verbatim.operate(Operation::Rem, exponent, two);
        let of_negative = verbatim.exact(&form!((-2.0 * Abs(u)) + 1.0), &[parity]);
        let (sign, size) = (verbatim.select(base, of_negative, one), verbatim.unary(Unary::Abs, base));
        let power = verbatim.pow(size, exponent);
        verbatim.binary(Binary::Mul, sign, power)
    }
}

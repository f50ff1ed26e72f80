//! The methods of Rust's integers.

use crate::ir::{Unary, form};
use crate::lower::Lowering;
use crate::lower::value::{Integer, Number, Value};
use rvg_runtime::{Interval, Operation};

/// A constant power of an integer up to this is multiplied out, which keeps all of its digits.
const MOST_MULTIPLIED: f64 = 4.0;

impl<'a> Lowering<'a> {
    /// What a function that integers have too makes of them.
    pub fn on_integers(&mut self, name: &str, arguments: &[Number]) -> Option<Integer> {
        arguments.iter().all(|argument| argument.integer.is_some()).then_some(())?;
        match (name, arguments) {
            ("clamp", [a, least, most]) => {
                let raised = self.operate(Operation::Max, a, least);
                self.operate(Operation::Min, &raised, most).integer
            }
            ("rem_euclid", [a, b]) => {
                let size = Number { integer: self.on_integers("abs", std::slice::from_ref(b)), ..b.clone() };
                let mut rest = self.operate(Operation::Rem, a, &size);
                if a.integer.as_ref()?.bounds.lo < 0.0 {
                    let raised = self.operate(Operation::Add, &rest, &size);
                    rest = self.operate(Operation::Rem, &raised, &size);
                }
                rest.integer.map(|rest| Integer { bounds: Interval::new(0.0, rest.bounds.hi), ..rest })
            }
            ("min", [a, b]) => self.operate(Operation::Min, a, b).integer,
            ("max", [a, b]) => self.operate(Operation::Max, a, b).integer,
            ("signum", [a]) => {
                let ends = [a.clone(), self.whole_constant(-1), self.whole_constant(1)];
                self.on_integers("clamp", &ends)
            }
            ("abs", [a]) => {
                let negated = self.negate(a);
                let size = self.operate(Operation::Max, a, &negated).integer?;
                let value = self.out.verbatim().exact(&form!(Abs(u)), &[a.integer.as_ref()?.value]);
                Some(Integer { value, bounds: Interval::new(0.0, size.bounds.hi), ..size })
            }
            ("pow", [base, exponent]) => {
                let (whole, times) = (base.integer.as_ref()?, exponent.integer.as_ref()?);
                if let Some(times @ 1.0..=MOST_MULTIPLIED) = self.out.graph.value(times.value) {
                    return (1..times as usize)
                        .fold(base.clone(), |power, _| self.operate(Operation::Mul, &power, base))
                        .integer;
                }
                let value = match self.out.graph.on_x(times.value) {
                    true => self.stepped_power(whole.value, times.value),
                    false => self.out.verbatim().exact(&form!(u ^ v), &[whole.value, times.value]),
                };
                let unless = self.out.verbatim().either_flaw(whole.unless, times.unless);
                Some(Integer { value, unless, bounds: Interval::ENTIRE, exact: None })
            }
            _ => None,
        }
    }

    /// `is_multiple_of`, or else the distance between two integers.
    pub fn integer_method(&mut self, name: &str, a: &Number, b: &Number) -> Value<'a> {
        if name == "is_multiple_of" {
            // Only zero is a multiple of zero.
            let (zero, one) = (self.whole_constant(0), self.whole_constant(1));
            let divisor = self.operate(Operation::Max, b, &one);
            let rest = self.operate(Operation::Rem, a, &divisor);
            let is_allowed = self.equal(b, &zero).and(self.equal(a, &zero).not()).not();
            return Value::Condition(self.equal(&rest, &zero).and(is_allowed));
        }
        let gap = self.operate(Operation::Sub, a, b);
        let integer = self.on_integers("abs", std::slice::from_ref(&gap));
        Value::Number(Number { real: self.out.verbatim().unary(Unary::Abs, gap.real), integer })
    }
}

//! The variable and the support of a distribution on the integers.

use crate::algebra::{Build, simplified};
use crate::eval::Signs;
use crate::ir::{Id, Node};
use crate::lower::Lowering;
use crate::lower::value::Number;
use crate::source::SourceId;
use crate::syntax::IntegerType;
use rvg_runtime::{Interval, ShortArray};
use syn::{ExprRange, RangeLimits};

impl<'a> Lowering<'a> {
    /// The reals within half a unit of the integers of a range. It also notes what the variable may be.
    pub fn integer_support(&mut self, range: &'a ExprRange) -> [Id; 2] {
        self.out.graph.is_discrete = true;
        let ty = IntegerType::named(&self.definition.variable_type().to_string());
        let least = if ty.is_some_and(|ty| !ty.signed) { 0.0 } else { f64::NEG_INFINITY };
        let mut bounds = [least, f64::INFINITY];
        let shifts = [-0.5, if let RangeLimits::Closed(_) = range.limits { 0.5 } else { -0.5 }];
        let support = [0, 1].mapped(|side| {
            let Some(end) = [&range.start, &range.end][side] else {
                return self.out.graph.constant(bounds[side] - 0.5);
            };
            let number = self.operand(end, &self.root.clone());
            match &number.integer {
                Some(integer) => bounds[side] = [integer.bounds.lo, integer.bounds.hi][side],
                None if self.errors.is_empty() => {
                    self.errors
                        .at(end, "the support of a `pmf` is a range of integers, as in `0..` or `1..=6`");
                }
                None => {}
            }
            let end = self.as_in_rust(&number);
            let end = simplified(&mut self.out.graph, end, &mut Signs::default());
            self.out.graph.shift(end, shifts[side])
        });
        self.variable = Some(Interval::new(bounds[0], bounds[1].max(bounds[0])));
        support
    }

    /// x, which is an integer in a `pmf`.
    pub fn the_variable(&mut self) -> Number {
        let (x, is_real) = (self.out.verbatim().node(Node::X), self.definition.variable_type() == "f64");
        match self.variable.filter(|_| !is_real) {
            Some(bounds) => Number::integer(x, bounds, None),
            None => Number::real(x),
        }
    }

    /// Whether a cast to `ty` is one such as `k as i32` or `(n - k) as i32`, which `powi` asks for. It is taken not to
    /// wrap, or an endless support would come round to negative powers.
    pub fn is_count_cast(&mut self, value: SourceId, least: f64, ty: IntegerType) -> bool {
        let may_be = self.variable.is_some() && ty.bits >= 32 && (ty.signed || least >= 0.0);
        may_be && self.out.verbatim().constant_slope(value).is_some_and(|slope| slope.abs() <= 2.0)
    }
}

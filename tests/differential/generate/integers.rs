//! Integer expressions. Each knows every value that it can take, so that none overflows.

use super::{Generator, Real, Scope, fill};
use crate::judge::own;

pub const FEATURES: &[&str] = &[
    "integer / and %",
    "integer method",
    "integer cast",
    "integer beyond 2^53",
    "own integer",
    "integer if",
    "integer if on x",
    "integer sum",
    "cast of a float",
    "rounding",
    "powi of an integer",
];

#[derive(Clone)]
pub struct Integer {
    pub text: String,
    pub ty: &'static str,
    pub values: Vec<i128>,
}

/// Names, with least and greatest values.
const TYPES: &[(&str, i128, i128)] = &[
    ("u8", 0, u8::MAX as i128),
    ("i8", i8::MIN as i128, i8::MAX as i128),
    ("u16", 0, u16::MAX as i128),
    ("i32", i32::MIN as i128, i32::MAX as i128),
    ("u32", 0, u32::MAX as i128),
    ("i64", i64::MIN as i128, i64::MAX as i128),
    ("u64", 0, u64::MAX as i128),
    ("usize", 0, usize::MAX as i128),
];

const OWN: &[(&str, &str, i128)] = &[
    ("COUNT", "usize", own::COUNT as i128),
    ("OFFSET", "i32", own::OFFSET as i128),
    ("triple(OFFSET / 2)", "i32", 3 * (own::OFFSET / 2) as i128),
    ("BYTE", "u8", own::BYTE as i128),
    ("LARGE", "u64", own::LARGE as i128),
    ("WIDE", "i64", own::WIDE as i128),
    ("SIDES", "u32", own::SIDES as i128),
];

type Operation = (&'static str, &'static str, fn(i128, i128) -> Option<i128>);

const OPERATIONS: &[Operation] = &[
    ("integer arithmetic", "(#0 + #1)", i128::checked_add),
    ("integer arithmetic", "(#0 - #1)", i128::checked_sub),
    ("integer arithmetic", "(#0 * #1)", i128::checked_mul),
    ("integer / and %", "(#0 / #1)", i128::checked_div),
    ("integer / and %", "(#0 / 2)", |a, _| Some(a / 2)),
    ("integer / and %", "(#0 / 3 * 2)", |a, _| Some(a / 3 * 2)),
    ("integer / and %", "(#0 % #1)", |a, b| a.checked_rem(b).filter(|_| b != -1)),
    ("integer / and %", "(#0 % 3)", |a, _| Some(a % 3)),
    ("integer method", "#0.min(#1)", |a, b| Some(a.min(b))),
    ("integer method", "(#0.max(#1) / 2)", |a, b| Some(a.max(b) / 2)),
    ("integer method", "#0.pow(2)", |a, _| a.checked_mul(a)),
    ("integer method", "#0.clamp(1, 5)", |a, _| Some(a.clamp(1, 5))),
    // The rest need a sign.
    ("integer method", "#0.abs()", |a, _| Some(a.abs())),
    ("integer method", "#0.signum()", |a, _| Some(a.signum())),
    ("integer arithmetic", "(-#0)", |a, _| Some(-a)),
];

/// A float that is free of x, on or beside a step, and the values to try it with.
type Step = (&'static str, &'static [f64], fn(f64) -> f64);

const STEPS: &[Step] = &[
    ("#0", &[2.7, -2.7, 3.0, -0.5, 300.7, -1e30, 1e30], |a| a),
    ("#0.log10()", &[1000.0, 100.0, 1e15, 0.001, 999.0], f64::log10),
    ("#0.log2()", &[8.0, 0.125, 536_870_912.0, 10.0], f64::log2),
    ("#0.sqrt()", &[49.0, 50.0, 9.0], f64::sqrt),
    ("(#0 / 0.1)", &[0.3, 0.5, 0.6, 0.7], |a| a / 0.1),
    ("(#0 / 49.0)", &[49.0, 98.0, -147.0], |a| a / 49.0),
    ("(#0 * 10.0 + 1.0)", &[0.7, 0.3, -0.6], |a| a * 10.0 + 1.0),
    ("(#0 % 0.1 * 30.0)", &[1.0, 0.75, -0.5], |a| a % 0.1 * 30.0),
    ("(#0 % 3.0)", &[7.5, -7.5, 6.0, 1e17], |a| a % 3.0),
];

fn limits(ty: &str) -> (i128, i128) {
    TYPES.iter().find(|entry| entry.0 == ty).map(|entry| (entry.1, entry.2)).unwrap()
}

impl Integer {
    pub fn new(text: String, ty: &'static str, values: impl IntoIterator<Item = i128>) -> Self {
        let mut values: Vec<i128> = values.into_iter().collect();
        values.sort_unstable();
        values.dedup();
        Self { text, ty, values }
    }

    fn cast(&self, ty: &'static str) -> Self {
        if ty == self.ty {
            return self.clone();
        }
        let (least, most) = limits(ty);
        let wrapped = self.values.iter().map(|value| (value - least).rem_euclid(most - least + 1) + least);
        Self::new(format!("({} as {ty})", self.text), ty, wrapped)
    }

    pub fn real(&self) -> Real {
        Real::spanning(format!("({} as f64)", self.text), self.values.iter().map(|&value| value as f64))
    }
}

impl Generator {
    pub(super) fn any_integer(&mut self, scope: &Scope, depth: u32) -> Integer {
        let ty = self.pick(TYPES).0;
        self.integer(scope, ty, depth)
    }

    /// A `usize` from 0 to `most`.
    pub(super) fn index(&mut self, scope: &Scope, most: usize) -> String {
        let integer = self.integer(scope, "usize", 1);
        match integer.values.iter().all(|&value| value <= most as i128) {
            true => integer.text,
            false if self.chance(0.5) => format!("{}.min({most})", integer.text),
            false => format!("({} % {})", integer.text, most + 1),
        }
    }

    fn integer(&mut self, scope: &Scope, ty: &'static str, depth: u32) -> Integer {
        let integer = self.integer_of_any_size(scope, ty, depth);
        // One that depends on the variable of a `pmf` is said to be rounded.
        if self.out.variable.is_some() && integer.is_rounded() { self.whole(ty, 3) } else { integer }
    }

    fn integer_of_any_size(&mut self, scope: &Scope, ty: &'static str, depth: u32) -> Integer {
        let Some(depth) = depth.checked_sub(1) else { return self.integer_leaf(scope, ty) };
        match self.below(14) {
            0 | 1 => {
                self.note("integer cast");
                self.any_integer(scope, depth).cast(ty)
            }
            2 => {
                self.note("integer if");
                let condition = self.condition(&scope.without_x(), 0);
                let (yes, no) = (self.integer(scope, ty, depth), self.integer_leaf(scope, ty));
                let text = format!("(if {condition} {{ {} }} else {{ {} }})", yes.text, no.text);
                Integer::new(text, ty, [yes.values, no.values].concat())
            }
            3 => {
                self.note("integer sum");
                let (n, name) = (self.below(5) as i128 + 1, self.fresh());
                let count = self.whole(ty, n).text;
                let (template, value) = self.pick(&[
                    ("((0..#0).map(|#1| #1 / 2).sum::<#2>())", (0..n).map(|i| i / 2).sum::<i128>()),
                    ("((1..=#0).sum::<#2>() / 2)", n * (n + 1) / 4),
                    ("((1..=#0).product::<#2>() / 4)", (1..=n).product::<i128>() / 4),
                ]);
                Integer::new(fill(template, &[&count, &name, ty]), ty, [value])
            }
            4 => {
                self.note("cast of a float");
                let (text, value) = match self.chance(0.15) {
                    true => (format!("{}.sqrt()", self.given(-4.0)), f64::NAN),
                    false => self.step(),
                };
                let (least, most) = limits(ty);
                Integer::new(format!("({text} as {ty})"), ty, [(value as i128).clamp(least, most)])
            }
            5 => {
                self.note("integer beyond 2^53");
                let wide = self.pick(&["u64", "i64"]);
                let start =
                    self.pick(&[1 << 53, 1_700_000_000_000_000_000, (1 << 63) - 100]) + self.below(9) as i128;
                let gap = self.below(9) as i128 + 1;
                let (end, start) = (self.whole(wide, start + gap), self.whole(wide, start));
                Integer::new(format!("({} - {})", end.text, start.text), wide, [gap]).cast(ty)
            }
            _ => self.operation(scope, ty, depth),
        }
    }

    fn operation(&mut self, scope: &Scope, ty: &'static str, depth: u32) -> Integer {
        let (least, most) = limits(ty);
        let (a, b) = (self.integer(scope, ty, depth), self.integer_leaf(scope, ty));
        let (feature, template, apply) =
            self.pick(&OPERATIONS[..OPERATIONS.len() - if least < 0 { 0 } else { 3 }]);
        let results = a.values.iter().flat_map(|&a| b.values.iter().map(move |&b| apply(a, b)));
        let fitting = results.map(|result| result.filter(|result| (least..=most).contains(result)));
        let Some(values) = fitting.collect::<Option<Vec<i128>>>() else { return a };
        self.note(feature);
        Integer::new(fill(template, &[&a.text, &b.text]), ty, values)
    }

    fn integer_leaf(&mut self, scope: &Scope, ty: &'static str) -> Integer {
        if !scope.integers.is_empty() && self.chance(0.6) {
            let integer = self.pick(&scope.integers).cast(ty);
            if self.out.variable.is_none() || !integer.is_rounded() {
                return integer;
            }
        }
        let constants: Vec<_> = OWN.iter().filter(|entry| entry.1 == ty).collect();
        if !self.out.baked && !constants.is_empty() && self.chance(0.25) {
            self.note("own integer");
            let &(name, _, value) = self.pick(&constants);
            return Integer::new(name.into(), ty, [value]);
        }
        let (least, most) = limits(ty);
        let size =
            if self.chance(0.1) { most.min(1000) - self.below(9) as i128 } else { self.below(10) as i128 };
        let value = if least < 0 && self.chance(0.4) { -size } else { size };
        self.whole(ty, value)
    }

    /// A parameter or a literal.
    pub(super) fn whole(&mut self, ty: &'static str, value: i128) -> Integer {
        let text = match self.out.baked || self.chance(0.3) {
            true if value < 0 => format!("({value}{ty})"),
            true => format!("{value}{ty}"),
            false => self.parameter(ty, value.to_string()),
        };
        Integer::new(text, ty, [value])
    }

    fn step(&mut self) -> (String, f64) {
        let (template, values, function) = self.pick(STEPS);
        let value = self.pick(values);
        (fill(template, &[&self.given(value)]), function(value))
    }

    /// A real expression that an integer or a rounding enters.
    pub(super) fn with_integer(&mut self, scope: &Scope, depth: u32) -> Real {
        let factor = match self.below(10) {
            0 => {
                self.note("powi of an integer");
                let (base, exponent) =
                    (self.real(scope, depth).within(0.6, 1.6), self.integer(scope, "i32", 2));
                let is_small = exponent.values.iter().all(|value| value.abs() <= 4);
                let (name, rest) = (&exponent.text, if is_small { "" } else { " % 5" });
                return Real::new(format!("{}.powi({name}{rest})", base.text), 0.1, 7.8);
            }
            1 => {
                self.note("integer if on x");
                let template = self.pick(&[
                    "(((if #0 { #1 } else { 4 }) / 2) as f64)",
                    "((7 / if #0 { #1 } else { 2 }) as f64)",
                    "((((#0) as i32 + #1) / 2) as f64)",
                ]);
                let (condition, odd) = (self.condition(scope, 0), self.pick(&[3, 5, 7]));
                Real::new(fill(template, &[&condition, &self.whole("i32", odd).text]), 1.0, 4.0)
            }
            2 => {
                self.note("rounding");
                let (text, value) = self.step();
                let (name, value) =
                    self.pick(&[("floor", value.floor()), ("ceil", value.ceil()), ("trunc", value.trunc())]);
                Real::new(format!("{text}.{name}()"), value, value)
            }
            _ => self.any_integer(scope, 2).real(),
        };
        let (a, b) = (factor.within(-4.0, 4.0), self.real(scope, depth).within(-4.0, 4.0));
        let corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
        Real::spanning(format!("({} * {})", a.text, b.text), corners)
    }
}

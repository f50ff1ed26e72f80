//! Whole definitions on the integers.

use super::{Form, Generator, Integer, Real, Scope, fill};

pub const FEATURES: &[&str] =
    &["pmf", "log_pmf", "few integers", "many integers", "endless integers", "holes"];

/// Up to this size, an integer that depends on the variable is exact through products and casts.
const EXACT: i128 = 1 << 26;
/// The masses fall by a factor of e over so many integers, if they are endless.
const FALLS: &[f64] = &[2.0, 30.0, 300.0];

/// Conditions on the variable `#0`, with `#1` in the support and `#2` small. Most hold at lone points of the reals.
const GATES: &[&str] = &[
    "#0 != #1",
    "#0 % #2 == 0",
    "#0 % #2 != 1",
    "(#0 as f64) != #1 as f64",
    "(#0 as f64 - #1 as f64).abs() > 0.0",
    "#0 <= #1",
    "(#0 as f64) >= #1 as f64",
    "!(#1..#1 + #2).contains(&#0)",
    "match #0 % 5 { 0 | 3 => false, 1..=2 => true, _ => #0 != #1 }",
];

impl Integer {
    pub(super) fn is_rounded(&self) -> bool {
        self.values.iter().any(|value| value.abs() > EXACT)
    }
}

impl Generator {
    pub(super) fn masses(&mut self) {
        let ty = self.pick(&["u8", "i8", "u16", "i32", "u32", "i64", "u64", "usize"]);
        let first = self.below(4) as i128 - if ty.starts_with('i') { self.below(9) as i128 } else { 0 };
        let kind = if ty.ends_with('8') { 0 } else { self.below(4) };
        let fall = (kind == 3).then(|| self.pick(FALLS));
        let (feature, count) = match fall {
            Some(fall) => ("endless integers", 50 * fall as i128),
            None if kind == 2 => ("many integers", self.pick(&[400, 9000])),
            None => ("few integers", self.below(20) as i128 + 4),
        };
        self.note(feature);
        let last = first + count - 1;
        (self.out.variable, self.out.window) = (Some(ty), (first as f64, last as f64));
        self.out.once = self.chance(0.4);
        self.out.method = self.chance(0.3).then_some("inverse");
        self.out.ends[0] = self.whole(ty, first).text;
        self.out.ends[1] = match fall {
            Some(_) => String::new(),
            None if self.chance(0.5) => self.whole(ty, last + 1).text,
            None => format!("={}", self.whole(ty, last).text),
        };
        let scope = self.scope_of_counts(ty, first, last, fall.is_some());
        let parts = [self.any_integer(&scope, 2).real(), self.real(&scope, 2)];
        let envelope = fall.map_or("0.0f64".into(), |fall| format!("(-($x as f64) / {fall:?})"));
        let is_logarithm = self.chance(0.5);
        let [a, b] = parts.map(|part| part.within(if is_logarithm { -2.0 } else { 0.2 }, 3.0).text);
        let (feature, form, template, nothing) = match is_logarithm {
            true => ("log_pmf", Form::LogDensity, "#0 + #1 + #2", "f64::NEG_INFINITY"),
            false => {
                ("pmf", Form::Density, self.pick(&["#0 * #1 * #2.exp()", "(#0 + #1) * #2.exp()"]), "0.0")
            }
        };
        self.note(feature);
        (self.out.form, self.out.body) = (form, fill(template, &[&a, &b, &envelope]));
        if self.chance(0.5) {
            self.note("holes");
            let (place, period) = (first + 1 + self.below(2) as i128, self.below(2) as i128 + 2);
            let gate = fill(self.pick(GATES), &["$x", &self.whole(ty, place).text, &period.to_string()]);
            self.out.body = format!("if {gate} {{ {} }} else {{ {nothing} }}", self.out.body);
        }
        let cap = if fall.is_some() { ".min(9.0)" } else { "" };
        self.out.body = format!("{{ let t = ($x as f64){cap}; {} }}", self.out.body);
    }

    /// An integer knows each of its values, so over a long support the variable comes in forms that have few. As a real it is `t`.
    fn scope_of_counts(&mut self, ty: &'static str, first: i128, last: i128, is_endless: bool) -> Scope {
        let of = |text: &str, function: fn(i128) -> i128| {
            Integer::new(text.into(), ty, (first..=last).map(function))
        };
        let mut integers = vec![of("($x % 3)", |k| k % 3), of("$x.min(6)", |k| k.min(6))];
        if last - first < 30 {
            integers = vec![of("$x", |k| k)];
        } else if !is_endless {
            integers.push(of("($x / 350)", |k| k / 350));
        }
        let t = Real::new("t", first as f64, if is_endless { 9.0 } else { last as f64 });
        Scope { varying: vec![t], integers, ..Scope::default() }
    }
}

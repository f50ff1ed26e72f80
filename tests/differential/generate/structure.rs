//! Names, own functions and the fragments of `macro_rules!`.

use super::{Generator, Integer, Real, Scope, fill};

pub const FEATURES: &[&str] =
    &["let", "shadowing", "tuple", "closure", "own function", "own function of x", "fragment", "hygiene"];

impl Generator {
    pub(super) fn structure(&mut self, scope: &Scope, depth: u32) -> Real {
        match self.below(10) {
            0 | 1 => self.tuple(scope, depth),
            2 | 3 => self.closure(scope, depth),
            4..7 if !self.out.baked => self.own(scope, depth),
            _ => self.binding(scope, depth),
        }
    }

    /// The scope after `name` is bound to something that was made in `scope`.
    fn declare(scope: &Scope, name: &str, value: &Real) -> Scope {
        let mut inner = scope.clone();
        // An item of a loop may be an expression in the name.
        let is_hidden = |real: &Real| {
            real.text.split(|c: char| !c.is_alphanumeric() && c != '$').any(|word| word == name)
        };
        inner.varying.retain(|real| !is_hidden(real));
        inner.fixed.retain(|real| !is_hidden(real));
        if scope.varying.is_empty() { &mut inner.fixed } else { &mut inner.varying }.push(value.named(name));
        inner
    }

    fn binding(&mut self, scope: &Scope, depth: u32) -> Real {
        self.note("let");
        let value = self.real(scope, depth);
        let name = if !scope.varying.is_empty() && self.out.fragments.is_none() && self.chance(0.5) {
            self.note("shadowing");
            self.pick(&scope.varying).text
        } else {
            self.fresh()
        };
        let rest = self.real(&Self::declare(scope, &name, &value), depth.max(1));
        rest.named(format!("({{ let {name} = {}; {} }})", value.text, rest.text))
    }

    fn tuple(&mut self, scope: &Scope, depth: u32) -> Real {
        self.note("tuple");
        let (a, b, value, integer) =
            (self.fresh(), self.fresh(), self.real(scope, depth), self.any_integer(scope, 1));
        let mut inner = Self::declare(scope, &a, &value);
        inner.integers.push(Integer { text: b.clone(), ..integer });
        let rest = self.with_integer(&inner, depth.saturating_sub(1));
        let template = self.pick(&[
            "({ let (#0, #1) = (#2, #3); #4 })",
            "({ let #1 = (#3, (#2, 1.0)); let (#0, _) = #1.1; let #1 = #1.0; #4 })",
        ]);
        rest.named(fill(template, &[&a, &b, &value.text, &integer.text, &rest.text]))
    }

    fn closure(&mut self, scope: &Scope, depth: u32) -> Real {
        self.note("closure");
        let (name, argument) = (self.fresh(), self.fresh());
        let (a, b) = (self.real(scope, depth), self.leaf(scope));
        let body = self.real(&Self::declare(scope, &argument, &a.either(&b, String::new())), depth.max(1));
        let template = "({ let #0 = |#1: f64| #2; #0(#3) + 0.5 * #0(#4) })";
        Real::new(
            fill(template, &[&name, &argument, &body.text, &a.text, &b.text]),
            1.5 * body.low,
            1.5 * body.high,
        )
    }

    pub(super) fn own(&mut self, scope: &Scope, depth: u32) -> Real {
        let scope = if scope.own_of_x { scope.clone() } else { scope.without_x() };
        self.note(if scope.varying.is_empty() { "own function" } else { "own function of x" });
        let (a, b) = (self.real(&scope, depth).within(-3.0, 3.0), self.leaf(&scope));
        let (template, reach) = self.pick(&[
            ("bend(#0)", 0.5),
            ("blend(#0, #1)", 1.5),
            ("(if is_large(#0) { bend(#1) } else { 0.25 })", 0.5),
        ]);
        Real::new(fill(template, &[&a.text, &b.text]), -reach, reach)
    }

    /// An `$e` that stands for a sum without parentheses.
    pub(super) fn fragment(&mut self, a: &Real, b: &Real) -> Real {
        self.note("fragment");
        let fragments = self.out.fragments.get_or_insert_default();
        fragments.push(format!("{} + {}", a.text, b.text));
        Real::new(format!("$e{}", fragments.len() - 1), a.low + b.low, a.high + b.high)
    }

    /// A term whose meaning rests on the grouping or the hygiene of `macro_rules!`.
    pub(super) fn wrapped(&mut self, scope: &Scope) -> Real {
        let x = scope.varying[0].clone().within(-2.0, 2.0);
        if self.chance(0.4) {
            self.note("hygiene");
            let value = self.between(0.5, 1.5);
            let passed = if self.out.baked || self.chance(0.3) { "$x".into() } else { self.given(value) };
            let template = self.pick(&[
                "({ let #1 = 0.3f64; #1 * #2 + (#0 * #2).sin() })",
                "({ let f = |#1: f64| (#0 * #1).sin(); f(0.7 * #2) })",
                "[0.2f64, 0.9].iter().map(|&#1| (#0 * #2 + #1).sin()).sum::<f64>()",
            ]);
            return Real::new(fill(template, &[&passed, &passed[1..], &x.text]), -2.0, 2.0);
        }
        let is_opaque = !self.out.baked && self.chance(0.5);
        let inner = if is_opaque { scope.without_x() } else { scope.clone() };
        let [a, b] = [1, 0].map(|depth| self.real(&inner, depth).within(-1.0, 1.0));
        let template = match is_opaque {
            true => self.pick(&["(4.0 * bend(#0 * 2.0) * #1)", "(blend(1.0 - #0, -#0) * #1)"]),
            false => self.pick(&["(#0 * #1)", "(#1 - #0)", "#0.powi(2)", "(-#0)"]),
        };
        Real::new(fill(template, &[&self.fragment(&a, &b).text, &x.text]), -4.0, 4.0)
    }
}

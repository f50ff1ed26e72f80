//! Conditions and `if`.

use super::{Generator, Real, Scope, fill};

pub const FEATURES: &[&str] =
    &["if", "&&, || and !", "comparison of integers", "comparison of NaN", "contains"];

pub const COMPARISONS: &[&str] = &["<", "<=", ">", ">=", "<", "<=", ">", ">=", "==", "!="];

impl Generator {
    pub(super) fn condition(&mut self, scope: &Scope, depth: u32) -> String {
        let operator = self.pick(COMPARISONS);
        match self.below(10) {
            0 | 1 => {
                self.note("&&, || and !");
                let parts = [0, 1].map(|_| self.condition(scope, depth.saturating_sub(1)));
                let template = self.pick(&["(#0 && #1)", "(#0 || #1)", "!(#0 && #1)", "(!(#0) || #1)"]);
                fill(template, &[&parts[0], &parts[1]])
            }
            2 | 3 => {
                self.note("comparison of integers");
                let integer = self.any_integer(scope, 2);
                format!("{} {operator} {}", integer.text, self.pick(&integer.values))
            }
            4..7 => {
                self.note("comparison of NaN");
                let partial = self.partial(scope, depth, false);
                self.comparison(&partial, operator)
            }
            _ => {
                let real = self.real(scope, depth);
                self.comparison(&real, operator)
            }
        }
    }

    pub(super) fn comparison(&mut self, real: &Real, operator: &str) -> String {
        let ends = [self.threshold(real), self.threshold(real)];
        let [low, high] = [ends[0].min(ends[1]), ends[0].max(ends[1])].map(|end| format!("{end:?}"));
        let template = if self.chance(0.25) {
            self.note("contains");
            self.pick(&["(#1..#2)", "(#1..=#2)", "(#1..)", "(..#2)", "!(..=#2)"]).to_string()
                + ".contains(&#0)"
        } else {
            self.pick(&["#0 #3 #1", "#0 #3 #1", "#1 #3 #0", "!(#0 #3 #1)"]).to_string()
        };
        fill(&template, &[&real.text, &low, &high, operator])
    }

    pub(super) fn branch(&mut self, scope: &Scope, depth: u32) -> Real {
        self.note("if");
        let condition = self.condition(scope, depth.min(1));
        let (yes, no) = (self.real(scope, depth), self.real(scope, depth.saturating_sub(1)));
        yes.either(&no, format!("(if {condition} {{ {} }} else {{ {} }})", yes.text, no.text))
    }
}

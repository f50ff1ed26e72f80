//! Assignment, loops, exits, `match`, items and steps.

use super::{Generator, Real, Scope, fill};

pub const FEATURES: &[&str] = &["assignment", "exit", "recurrence", "match", "item", "step", "typed data"];

/// A feature, a template, and the size of its value. `#0` and `#1` are within ±1, `#2` is a condition, `#3` and `#4`
/// are fresh names, and `#5` is a slice of `(u8, f32, bool)`.
const TEMPLATES: &[(&str, &str, f64)] = &[
    ("assignment", "{ let mut #3 = #0; if #2 { #3 *= 0.5; #3 -= #1; } #3 }", 2.0),
    (
        "assignment",
        "{ let #3: f64; let mut #4 = (#0, 1.0f64); if #2 { #3 = #1; #4.1 = #4.0; } else { #3 = 0.5 } #3 * #4.1 }",
        1.0,
    ),
    ("assignment", "{ let mut #3 = [#0; 2]; let #4 = move || #3[1]; #3[1] = #1; #4() - 0.5 * #3[1] }", 1.5),
    (
        "assignment",
        "{ let mut #3 = 7i32; if #2 { #3 /= 2; } else { #3 %= 4; #3 -= 8; } (#3 / 2) as f64 * #0 }",
        2.0,
    ),
    (
        "exit",
        "{ let #3 = |#4: f64| { if #2 { return 0.5 * #4; } if #4 > 0.2137 { return #1; } -#4 }; #3(#0) }",
        1.0,
    ),
    (
        "exit",
        "{ let mut #3 = 0.0f64; for #4 in 0..3 { if #4 == 1 && #2 { continue; } if #3 > 0.3137 { break; } #3 += #0; } #3 }",
        3.0,
    ),
    ("exit", "{ let mut #3 = 0; loop { #3 += 1; if #3 == 3 { break #3 as f64 * #0; } } }", 3.0),
    (
        "recurrence",
        "{ let (mut #3, mut #4) = (#0, #1); for _ in 0..3 { (#3, #4) = (#4, 0.5 * (#3 + #4)); } #3 }",
        1.0,
    ),
    ("recurrence", "[0.3f64, -0.5, 0.2].iter().fold(#1, |#3, #4| #3 * #0 + #4)", 2.0),
    (
        "match",
        "match #0 { ..-0.2137 => #1, #3 @ 0.1137..=0.6137 => 1.0 - #3, #3 if #2 => #3, _ => 0.25 }",
        1.0,
    ),
    (
        "match",
        "match (#2, (2.0 * #0 + 0.0137) as i32) { (true, 0) => #1, (_, -2 | 1) => 0.5f64, (false, #3) => 0.5 * #3 as f64, _ => -1.0 }",
        1.0,
    ),
    (
        "item",
        "{ const N: i32 = -7 / 2; fn #3(t: f64, n: i32) -> f64 { if t < 0.1137 { return t; } t * (n / 2) as f64 } #3(#0, N) }",
        1.0,
    ),
    ("step", "(2.0 * #0 + 0.0137).floor() + (#1 + 0.0137).ceil()", 4.0),
    ("step", "(2.0 * #0 + 0.0137).round() - (2.0 * #1 + 0.0137).trunc()", 4.0),
    ("step", "(#0 + 0.0137) % 0.7 + (#1 + 0.0137).rem_euclid(-0.9) - (#0 + 0.0137).fract()", 3.0),
    ("step", "[0.5f64, -1.0, 0.25][(3.0 * #0 + 2.0137) as usize % 3] * #1", 1.0),
    (
        "typed data",
        "{ let mut #3 = 0.0f64; for &(k, w, on) in #5 { if !on { continue; } #3 += (k / 2) as f64 * #0 - w as f64; } #3 }",
        4.0,
    ),
    ("typed data", "#5.iter().filter(|#3| #3.0 > 1).map(|#3| f64::from(#3.1) * #0).sum::<f64>()", 1.0),
    ("typed data", "#5[(#0 + 1.5137) as usize].1 as f64 + #1", 2.0),
];

impl Generator {
    pub(super) fn statement(&mut self, scope: &Scope, depth: u32) -> Real {
        let (feature, template, size) = self.pick(TEMPLATES);
        if self.out.baked && template.contains("#5") {
            return self.leaf(scope);
        }
        self.note(feature);
        let a = self.real(scope, depth.min(1)).within(-0.95, 0.95).text;
        let b =
            if template.contains("#1") { self.leaf(scope).within(-0.95, 0.95).text } else { String::new() };
        let condition = if template.contains("#2") { self.condition(scope, 0) } else { String::new() };
        let data = match template.contains("#5") {
            true => self.parameter(
                "&[(u8, f32, bool)]",
                "&[(3, 0.1, true), (0, -0.4, false), (5, 0.7, true)]".into(),
            ),
            false => String::new(),
        };
        let parts = [a, b, condition, self.fresh(), self.fresh(), data];
        Real::new(format!("({})", fill(template, &parts.each_ref().map(String::as_str))), -size, size)
    }

    /// The sum or the product of what an iterator gives, in one of its spellings. `step` is `+` or `*`.
    pub(super) fn joined(&mut self, iterator: &str, step: &str) -> String {
        let (start, method) = if step == "+" { ("0.0f64", "sum") } else { ("1.0f64", "product") };
        let template = self.pick(&[
            "#0.#3::<f64>()",
            "#0.#3::<f64>()",
            "#0.fold(#2, |total, term| total #1 term)",
            "({ let mut total = #2; for term in #0 { total #1= term; } total })",
        ]);
        fill(template, &[iterator, step, start, method])
    }
}

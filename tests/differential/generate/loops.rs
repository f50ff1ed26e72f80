//! Sums and products over slices, arrays and ranges.

use super::{Generator, Integer, Real, Scope, fill};
use crate::judge::own;

pub const FEATURES: &[&str] = &[
    "sum",
    "product",
    "nested loops",
    "slice",
    "computed bound",
    "large offsets",
    "range",
    "constant range",
];

/// The start of a loop up to its body. `#0` and `#1` are slices of one length, `#2` is at most that length,
/// and the loop binds `#3` and `#4` to data and `#5` to an index.
const OVER_SLICES: &[&str] = &[
    "#0.iter().map(|&#3|",
    "#0.iter().copied().rev().map(|#3|",
    "#0.iter().zip(#1).map(|(&#3, &#4)|",
    "#0.iter().zip(#1.iter().rev()).map(|(&#3, &#4)|",
    "#0.iter().zip(&#0[1..]).map(|(&#3, &#4)|",
    "#0.iter().zip(#0.iter().skip(#2)).map(|(&#3, &#4)|",
    "#0.iter().enumerate().map(|(#5, &#3)|",
    "#0.iter().enumerate().skip(#2).map(|(#5, &#3)|",
    "#0.iter().rev().enumerate().take(#2).map(|(#5, &#3)|",
    "#0.iter().skip(1).take(#2).rev().map(|&#3|",
    "#0.iter().zip(#1).enumerate().rev().map(|(#5, (&#3, &#4))|",
    "#0.iter().map(|t| 1.0 - t).map(|#3|",
    "#0[..#2].iter().map(|&#3|",
    "#0[#2..].iter().enumerate().map(|(#5, &#3)|",
    "(0..#0.len()).map(|i| (i, #0[i], #1[i / 2])).map(|(#5, #3, #4)|",
    "(1..#2).map(|i| (#0[i], #0[i - 1])).map(|(#3, #4)|",
    "#0[#0.len() / 2..].iter().map(|&t| if #1[..#2].is_empty() { t } else { #1[0] }).map(|#3|",
];

/// As above, with `#0` for start times, `#1` for end times and `#2` for an origin, and then a short time.
const OVER_TIMES: &[(&str, &str)] = &[
    ("#0.iter().zip(#1).map(|(&#3, &#4)|", "(#4 - #3)"),
    ("#0.iter().zip(#1).map(|(#3, #4)|", "(#4 - #3)"),
    ("#0.iter().map(|&#3|", "(#3 - #2)"),
    ("#1.iter().map(|&#3|", "(#3 - #0[0])"),
    ("(0..#0.len()).map(|#5|", "(#1[#5] - #0[#5])"),
];

impl Generator {
    pub(super) fn reduction(&mut self, scope: &Scope, depth: u32) -> Real {
        let mut inner = Scope { loops: scope.loops + 1, ..scope.clone() };
        if scope.loops > 0 {
            self.note("nested loops");
        }
        let most = 3 + self.below(if scope.loops > 0 || self.out.baked { 2 } else { 8 });
        let (start, item) = match self.below(10) {
            3..8 if !self.out.baked => self.over_slices(scope, &mut inner, most),
            8.. if !self.out.baked => self.over_times(most),
            0 => self.over_array(),
            _ => self.over_range(scope, &mut inner, most.min(4)),
        };
        inner.fixed.push(item.clone());
        let (term, count) = (self.real(&inner, depth).within(-3.0, 3.0), most.max(4) as f64);
        let joined = match self.below(4) {
            0 => Real::new(
                format!("({} - {})", term.text, item.text),
                term.low - item.high,
                term.high - item.low,
            ),
            _ => {
                let corners = [term.low, term.high].map(|end| [end * item.low, end * item.high]);
                Real::spanning(format!("({} * {})", term.text, item.text), corners.concat())
            }
        };
        if self.chance(0.25) {
            self.note("product");
            let text = self.joined(&format!("{start} {})", joined.within(0.7, 1.2).text), "*");
            return Real::new(text, 0.7f64.powf(count), 1.2f64.powf(count));
        }
        self.note("sum");
        let text = self.joined(&format!("{start} {})", joined.text), "+");
        Real::new(text, count * joined.low.min(0.0), count * joined.high.max(0.0))
    }

    fn over_slices(&mut self, scope: &Scope, inner: &mut Scope, length: usize) -> (String, Real) {
        self.note("slice");
        let template = self.pick(OVER_SLICES);
        let [y, z] = ["#0", "#1"].map(|place| {
            let values: Vec<f64> = (0..length).map(|_| self.between(-1.0, 2.0)).collect();
            if template.contains(place) { self.data(&values) } else { String::new() }
        });
        let mut bound = String::new();
        if template.contains("#2") {
            self.note("computed bound");
            bound = self.index(scope, length);
        }
        let [a, b, i] = [0; 3].map(|_| self.fresh());
        if template.contains("#4") {
            inner.fixed.push(Real::new(&b, -1.0, 2.0));
        }
        if template.contains("#5") {
            inner.integers.push(Integer::new(i.clone(), "usize", 0..length as i128));
        }
        (fill(template, &[&y, &z, &bound, &a, &b, &i]), Real::new(a, -1.0, 2.0))
    }

    fn over_times(&mut self, length: usize) -> (String, Real) {
        self.note("large offsets");
        let origin = self.pick(&[1.7e15, 1.7e15, 1.7e12, 1.7e9, -4e14]);
        let starts: Vec<f64> = (0..length).map(|_| origin + self.between(0.0, 2.0)).collect();
        let ends: Vec<f64> = starts.iter().map(|start| start + self.between(0.25, 2.0)).collect();
        let parts = [
            self.data(&starts),
            self.data(&ends),
            self.given(origin),
            self.fresh(),
            self.fresh(),
            self.fresh(),
        ];
        let (parts, (start, time)) = (parts.each_ref().map(String::as_str), self.pick(OVER_TIMES));
        (fill(start, &parts), Real::new(fill(time, &parts), -2.0, 4.0))
    }

    fn over_array(&mut self) -> (String, Real) {
        let name = self.fresh();
        if !self.out.baked && self.chance(0.5) {
            return (format!("WEIGHTS.iter().map(|&{name}|"), Real::spanning(name, own::WEIGHTS));
        }
        let values = [0; 3].map(|_| self.between(-1.0, 2.0));
        let items = values.map(|value| self.given(value)).join(", ");
        (format!("[{items}].iter().map(|&{name}|"), Real::spanning(name, values))
    }

    fn over_range(&mut self, scope: &Scope, inner: &mut Scope, most: usize) -> (String, Real) {
        let (name, is_constant) = (self.fresh(), self.chance(0.5));
        self.note(if is_constant { "constant range" } else { "range" });
        let end = if is_constant { format!("{most}usize") } else { self.index(scope, most) };
        let range = fill(self.pick(&["(0..#0)", "(1..=#0)", "(0..#0).rev()", "(#0 / 2..#0)"]), &[&end]);
        inner.integers.push(Integer::new(name.clone(), "usize", 0..=most as i128));
        let item = match self.below(3) {
            0 => Real::new(format!("({name} as f64)"), 0.0, 4.0),
            1 => Real::new(format!("(({name} / 2) as f64)"), 0.0, 2.0),
            _ => Real::new(format!("(if {name} / 2 == 1 {{ 1.5f64 }} else {{ 0.5 }})"), 0.5, 1.5),
        };
        (format!("{range}.map(|{name}|"), item)
    }
}

//! Definitions that are drawn in parts: sums of laws, and any other definition with atoms beside it.

use super::Frame;
use super::masses::POISSON;
use super::standard::REALS;
use super::terms::Domain::{Line, Positive};
use super::terms::Shape::Any;
use super::terms::{Term, term};
use crate::generate::Generator;

const WRITTEN: &str = "a mixture written out";
const OVER_DATA: &str = "a mixture over data";
const OF_COUNTS: &str = "a mixture of counts";
pub const FEATURES: &[&str] = &[WRITTEN, OVER_DATA, OF_COUNTS];

const COUNTS: &[Term] = &[
    term(Positive, [3.5, 0.0], Any, "Z * A.ln(); -A; -ln_gamma(Z + 1.0)").holds("A != 0.0"),
    POISSON,
    term(Positive, [0.3, 0.0], Any, "A.ln(); Z * (1.0 - A).ln()")
        .density("A * (1.0 - A).powf(Z)")
        .holds("A < 1.0 && A > 1e-11"),
    term(Positive, [2.5, 0.3], Any, "ln_gamma(Z + A); -ln_gamma(A); -ln_gamma(Z + 1.0); -B * Z")
        .holds("A > 0.0"),
];

/// The part of a row, whose numbers are `A` and `B`. A narrower one could lie between the places that the judge looks at.
const ROWS: &[Term] = &[
    term(Line, [0.8, 0.7], Any, "-((Z - A) / B).powi(2) / 2.0; -B.ln()")
        .density("(-0.5 * ((Z - A) / B).powi(2)).exp() / B")
        .holds("B == 0.0 || B > 1e-11 * (1.0 + A.abs())"),
    term(Line, [0.8, 0.7], Any, "B.ln(); -2.0 * (Z - A).hypot(B).ln()")
        .density("B / ((Z - A).powi(2) + B * B)")
        .holds("B > 1e-11 * (1.0 + A.abs())"),
    term(Line, [0.8, 1.5], Any, "-B * (Z - A).abs()"),
    term(Positive, [2.5, 1.5], Any, "(A - 1.0) * Z.ln(); -B * Z").density("Z.powf(A - 1.0) * (-B * Z).exp()"),
];

fn density(term: &Term) -> String {
    term.density
        .map_or_else(|| format!("({}).exp()", term.twin.replace(';', " +")), |text| format!("({text})"))
}

impl Generator {
    pub(super) fn swept_composed(&mut self) {
        let turn = (self.out.seed / 8) as usize;
        match self.out.seed % 8 {
            0 | 1 => self.mixture_of_reals(),
            2 => self.mixture_over_data(),
            3 => self.mixture_of_counts(),
            4 => self.swept_density(turn),
            5 => self.swept_law(turn),
            6 => self.swept_masses(),
            _ => self.swept_standard(),
        }
        if self.out.seed % 8 > 3 || self.chance(0.15) {
            self.atoms();
        }
    }

    /// Makes a part of the terms that the twin has gained, and gives its weight.
    fn weighted(&mut self, weight: String) -> String {
        let mut part = std::mem::take(&mut self.sweep().twin);
        part.push(format!("{weight}.ln()"));
        self.sweep().parts.push(part);
        self.sweep().holds.push(format!("{weight} >= 0.0"));
        weight
    }

    fn sum_of(&mut self, frame: &Frame, laws: &[Term]) -> String {
        let part = |(law, ordinary): (&Term, f64)| {
            // Equal parts would be one law.
            let law = Term { ordinary: law.ordinary.map(|number| number * (0.7 + ordinary)), ..*law };
            let names = self.bind(frame, &law);
            // The rate of a Gumbel part moves it by its logarithm, where another part may hide it from the judge.
            for (_, name) in names.0.iter().filter(|name| matches!(name.0, 'A' | 'B')) {
                self.sweep().landmarks.push(frame.place(&format!("{name}.ln()")));
                self.sweep().landmarks.push(frame.place(&format!("-{name}.ln()")));
            }
            let typed = names.fill(&density(&law));
            let weight = self.slot(ordinary);
            format!("{} * {typed}", self.weighted(weight))
        };
        laws.iter().zip([0.3, 0.6, 0.1]).map(part).collect::<Vec<_>>().join(" + ")
    }

    fn state(&mut self, sum: &str, [plain, log]: [&'static str; 2]) {
        match self.chance(0.3) {
            true => self.key(log, format!("|$x| ({sum}).ln()")),
            false => self.key(plain, format!("|$x| {sum}")),
        }
    }

    fn mixture_of_reals(&mut self) {
        self.note(WRITTEN);
        let domain = self.pick(REALS).0.domain;
        let alike: Vec<_> = REALS.iter().filter(|law| law.0.domain == domain).copied().collect();
        let mut laws = Vec::new();
        for _ in 0..2 + self.below(2) {
            let (law, spellings) = self.pick(&alike);
            laws.push(law.density(self.pick(spellings)));
        }
        // A part that is no law leaves the sum to the general routes.
        if self.chance(0.1) {
            laws[0] = term(Line, [1.5, 0.7], Any, "-A * Z.powi(4); -B * Z * Z");
        }
        let frame = self.frame(domain, false, false);
        let sum = self.sum_of(&frame, &laws);
        self.state(&sum, ["density", "log_density"]);
    }

    fn mixture_of_counts(&mut self) {
        self.note(OF_COUNTS);
        let (ty, first) = (self.pick(&["u32", "u64", "i64"]), self.pick(&[0, 0, 1]));
        self.integers(ty, [&first.to_string(), ""], [&format!("{first}.0"), "f64::INFINITY"]);
        let laws: Vec<_> = (0..2 + self.below(2)).map(|_| self.pick(COUNTS)).collect();
        let sum = self.sum_of(&Frame::of_counts(""), &laws);
        self.state(&sum, ["pmf", "log_pmf"]);
    }

    /// The judge moves the numbers of the first two rows. Over eight rows, `new` builds no boxes.
    fn mixture_over_data(&mut self) {
        self.note(OVER_DATA);
        let (law, count) = (self.pick(ROWS), self.pick(&[2, 3, 10]));
        let frame = self.frame(law.domain, false, false);
        let mut columns = [Vec::new(), Vec::new(), Vec::new()];
        for row in 0..count {
            let ordinary =
                [law.ordinary[0] + 0.5 * f64::from(row), law.ordinary[1], 1.0 + f64::from(row % 3)];
            let [a, b, weight] =
                ordinary.map(|number| if row < 2 { self.slot(number) } else { format!("{number:?}f64") });
            let names = frame.names([('A', a.clone()), ('B', b.clone())]);
            self.sweep().landmarks.extend(["0.0f64", &a].map(|z| frame.place(z)));
            self.add_to_twin(&names, &law);
            let numbers = [a, b, self.weighted(weight)];
            columns.iter_mut().zip(numbers).for_each(|(column, number)| column.push(number));
        }
        let [a, b, weights] =
            columns.map(|column| self.parameter("&[f64]", format!("&[{}]", column.join(", "))));
        let sum = match self.chance(0.5) {
            true => {
                let part =
                    frame.names([('A', format!("{a}[i]")), ('B', format!("{b}[i]"))]).fill(&density(&law));
                format!("(0..{a}.len()).map(|i| {weights}[i] * {part}).sum::<f64>()")
            }
            false => {
                let part = frame.names([('A', "a".into()), ('B', "b".into())]).fill(&density(&law));
                format!("{a}.iter().zip({b}).zip({weights}).map(|((&a, &b), &w)| w * {part}).sum::<f64>()")
            }
        };
        self.state(&sum, ["density", "log_density"]);
    }

    fn atoms(&mut self) {
        let mut typed = Vec::new();
        for (value, probability) in
            [(0.0, 0.25), (3.0, 0.125), (1.0, 0.5)].into_iter().take(1 + self.below(3))
        {
            let value = self.slot_of(self.out.variable.unwrap_or("f64"), value);
            let probability = self.slot(probability);
            let drawn = if self.sweep().is_single { "f32" } else { "f64" };
            self.sweep().atoms.push(format!("({value} as {drawn} as f64, {probability})"));
            typed.push(format!("({value}, {probability})"));
        }
        let mut list = format!("[{}]", typed.join(", "));
        if self.out.variable.is_none() && self.chance(0.3) {
            list = self.parameter("&[(f64, f64)]", format!("&{list}"));
        }
        self.key("atoms", list);
    }
}

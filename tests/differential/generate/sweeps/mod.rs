//! Definitions that are judged at many sets of parameters. Between them they have every key, method and route.

mod composed;
mod laws;
mod masses;
mod methods;
mod standard;
mod terms;

use super::{FIRST_COMPOSED, FIRST_HIDDEN, FIRST_LAW, Generator};
use laws::LAWS;
use terms::{BASES, Domain, FACTORS, GAMMA, HIDDEN, INTEGRAL, KINKS, OWN, STUDENT, Shape, Term};

const KEYS: &[&str] = &[
    "log_density",
    "density",
    "cdf",
    "quantile",
    "survival",
    "hazard",
    "pmf",
    "log_pmf",
    "require",
    "derivative",
    "proposal",
    "proposal_density",
    "proposal_log_density",
    "envelope",
    "start",
    "mode",
    "area",
    "cdf_at_mode",
    "atoms",
];
pub const EDGE_LITERAL: &str = "an edge as a literal";
pub const OWN_DENSITY: &str = "own density";
const OTHERS: &[&str] = &["baked", "a baked range", "f32", OWN_DENSITY, EDGE_LITERAL];

/// Values that the macro's algebra may treat apart, and whether they are tame.
const LITERALS: &[(f64, bool)] =
    &[(0.0, true), (1.0, true), (1.0, true), (-1.0, true), (2.0, true), (1e-15, false), (1e15, false)];

#[derive(Default)]
pub struct Sweep {
    /// The keys but for `support`.
    pub keys: Vec<(&'static str, String)>,
    pub bake: Option<String>,
    pub is_single: bool,
    /// The terms of the log-density, in a form that keeps its digits.
    pub twin: Vec<String>,
    /// Such terms for each part of a mixture, which then has no others.
    pub parts: Vec<Vec<String>>,
    /// Each as `(value, probability)`, in `f64`.
    pub atoms: Vec<String>,
    /// The conditions under which the twin is right.
    pub holds: Vec<String>,
    pub support: [String; 2],
    pub landmarks: Vec<String>,
    /// The usual values of the slots `v[0]`, `v[1]`, … that the parameters are made from.
    pub ordinary: Vec<f64>,
    /// The fields of `Hints` that are passed as parameters.
    pub hints: Vec<&'static str>,
    /// A bit for each term of the twin that may fall to zero at once.
    pub gaps: u32,
    /// Whether it may be refused at its ordinary values.
    pub is_odd: bool,
    pub is_wild: bool,
}

/// Everything that a run must have compared.
pub fn features() -> Vec<&'static str> {
    [KEYS, OTHERS, composed::FEATURES, &methods::names()].concat()
}

/// How the variable of a term comes from x.
struct Frame {
    z: String,
    /// The x at which z is `#`.
    place: String,
    /// dz/dx.
    slope: String,
    count: String,
}

impl Frame {
    fn new(z: &str, place: &str, slope: &str) -> Self {
        Self { z: z.into(), place: place.into(), slope: slope.into(), count: String::new() }
    }

    fn of_counts(count: &str) -> Self {
        Self { count: count.into(), ..Self::new("($x as f64)", "#", "1.0") }
    }

    fn place(&self, z: &str) -> String {
        self.place.replace('#', z)
    }

    fn names(&self, others: impl IntoIterator<Item = (char, String)>) -> Names {
        let own =
            [('Z', self.z.clone()), ('K', "$x".into()), ('N', self.count.clone()), ('S', self.slope.clone())];
        Names(own.into_iter().chain(others).collect())
    }
}

/// The names that stand for the capital letters of a term.
struct Names(Vec<(char, String)>);

impl Names {
    fn fill(&self, template: &str) -> String {
        let letters: Vec<char> = template.chars().collect();
        let is_word = |i: usize| letters.get(i).is_some_and(|&c| c.is_alphanumeric() || c == '_');
        let name = |(i, letter): (usize, &char)| match self.0.iter().find(|name| name.0 == *letter) {
            Some((_, name)) if !is_word(i.wrapping_sub(1)) && !is_word(i + 1) => name.clone(),
            _ => letter.to_string(),
        };
        letters.iter().enumerate().map(name).collect()
    }
}

impl Generator {
    pub(super) fn swept(&mut self) {
        self.out.sweep = Some(Sweep::default());
        // Each kind and each method has its turn, so that a short run meets them all.
        let (turn, kind) = (self.out.seed / 8, self.out.seed % 8);
        self.out.baked = kind < 7 && self.out.seed < FIRST_LAW && self.chance(0.04);
        match kind {
            _ if self.out.seed >= FIRST_HIDDEN => self.swept_hidden(self.out.seed as usize),
            _ if self.out.seed >= FIRST_COMPOSED => self.swept_composed(),
            _ if self.out.seed >= FIRST_LAW => self.swept_standard(),
            0..4 => self.swept_density((4 * turn + kind) as usize),
            4..6 => self.swept_law((2 * turn + kind - 4) as usize),
            6 => self.swept_masses(),
            _ => self.swept_rarity(turn as usize),
        }
        let keys: Vec<_> = self.sweep().keys.iter().map(|key| key.0).collect();
        let others = [("baked", self.out.baked), ("f32", self.sweep().is_single)];
        let others = others.into_iter().filter_map(|(name, has)| has.then_some(name));
        self.out.features.extend(keys.into_iter().chain(others).chain(self.out.method));
    }

    fn sweep(&mut self) -> &mut Sweep {
        self.out.sweep.as_mut().unwrap()
    }

    fn key(&mut self, key: &'static str, value: impl Into<String>) {
        self.sweep().keys.push((key, value.into()));
    }

    /// A number that the judge moves, or else a literal.
    fn slot(&mut self, ordinary: f64) -> String {
        if self.out.baked || self.sweep().bake.is_some() || !self.chance(0.06) {
            return self.slot_of("f64", ordinary);
        }
        self.note(EDGE_LITERAL);
        let (value, is_tame) = self.pick(LITERALS);
        self.sweep().is_odd = true;
        self.sweep().is_wild |= !is_tame;
        format!("({value:?}f64)")
    }

    fn slot_of(&mut self, ty: &'static str, ordinary: f64) -> String {
        if self.out.baked {
            return format!("({ordinary}{ty})");
        }
        self.sweep().ordinary.push(ordinary);
        let place = self.sweep().ordinary.len() - 1;
        self.parameter(ty, format!("v[{place}] as {ty}"))
    }

    /// Chooses how z comes from x, and the support. A law holds only within its domain.
    fn frame(&mut self, domain: Domain, is_bounded: bool, is_law: bool) -> Frame {
        let (frame, scale) = match self.below(5) {
            0..2 => (Frame::new("$x", "#", "1.0"), None),
            2 => {
                let rate = self.slot(1.25);
                (Frame::new(&format!("({rate} * $x)"), &format!("(# / {rate})"), &rate), Some(rate))
            }
            _ => {
                let (shift, scale) = (self.slot(0.5), self.slot(2.0));
                let (z, place) = (format!("(($x - {shift}) / {scale})"), format!("({shift} + {scale} * #)"));
                (Frame::new(&z, &place, &format!("(1.0 / {scale})")), Some(scale))
            }
        };
        let whole =
            [(domain != Domain::Line).then_some("0.0f64"), (domain == Domain::Unit).then_some("1.0f64")];
        let ordinary = if domain == Domain::Unit { [0.125, 0.875] } else { [0.25, 3.0] };
        for side in 0..2 {
            let is_cut = (is_bounded && whole[side].is_none()) || self.chance(0.15);
            let z = if is_cut { Some(self.slot(ordinary[side])) } else { whole[side].map(String::from) };
            if let Some((z, end)) = z.as_ref().zip(whole[side]).filter(|_| is_cut) {
                self.sweep().holds.push(format!("{z} {} {end}", [">=", "<="][side]));
            }
            let end = z.map(|z| frame.place(&z));
            self.sweep().support[side] =
                end.clone().unwrap_or(["-f64::INFINITY", "f64::INFINITY"][side].into());
            self.out.ends[side] = end.unwrap_or_default();
        }
        self.sweep().holds.extend(scale.filter(|_| is_law).map(|scale| format!("{scale} > 0.0")));
        self.sweep().is_single = self.chance(0.08);
        frame
    }

    /// Gives a term its parameters, and adds it to the twin.
    fn bind(&mut self, frame: &Frame, term: &Term) -> Names {
        let mut names = frame.names([]);
        self.sweep().landmarks.extend(["0.0f64", "1.0f64"].map(|z| frame.place(z)));
        for (letter, ordinary) in ['A', 'B'].into_iter().zip(term.ordinary).filter(|slot| slot.1 != 0.0) {
            let name = self.slot(ordinary);
            self.sweep().landmarks.push(frame.place(&name));
            names.0.push((letter, name));
        }
        for (letter, values) in ['W', 'Y'].into_iter().zip(term.data).filter(|data| !data.1.is_empty()) {
            let name = self.parameter("&[f64]", names.fill(values));
            names.0.push((letter, name));
        }
        self.add_to_twin(&names, term);
        names
    }

    fn add_to_twin(&mut self, names: &Names, term: &Term) {
        self.sweep().gaps |= u32::from(term.has_gaps) << self.sweep().twin.len();
        self.sweep().twin.extend(term.twin.split(';').map(|part| names.fill(part)));
        self.sweep().holds.push(names.fill(term.holds));
    }

    /// Types the product of some terms, or its logarithm.
    fn product(&mut self, frame: &Frame, terms: &[Term]) {
        let is_log = self.chance(0.5);
        let typed = |term: &Term| {
            let log = term.log.map_or_else(|| term.twin.replace(';', " +"), String::from);
            let density =
                term.density.map_or_else(|| format!("({log}).exp()"), |density| format!("({density})"));
            self.bind(frame, term).fill(if is_log { &log } else { &density })
        };
        let body = terms.iter().map(typed).collect::<Vec<_>>().join(if is_log { " + " } else { " * " });
        let keys = if self.out.variable.is_some() { ["pmf", "log_pmf"] } else { ["density", "log_density"] };
        self.key(keys[usize::from(is_log)], format!("|$x| {body}"));
    }

    /// One of `terms` that the compiler can bake if it must, and mostly one of this shape.
    fn term(&mut self, terms: &[Term], shape: Shape) -> Term {
        let is_free = shape == Shape::Any || (!self.out.baked && self.chance(0.25));
        let fits =
            |term: &&Term| (is_free || term.shape == shape) && (!self.out.baked || term.data == [""; 2]);
        let term = self.pick(&terms.iter().filter(fits).copied().collect::<Vec<_>>());
        self.sweep().is_odd |= shape != Shape::Any && term.shape != shape;
        term
    }

    fn swept_density(&mut self, turn: usize) {
        let method = methods::of_density(turn);
        self.out.baked &= method.always_suits;
        let mut terms = vec![self.term(BASES, method.shape)];
        // A factor may leave a heavy tail with no finite mass, which only `new` can refuse.
        let may_bend = method.shape != Shape::Pole && (!self.out.baked || terms[0].shape == Shape::Concave);
        if may_bend && self.chance(0.45) {
            terms.push(self.term(FACTORS, method.shape));
        }
        let frame = self.frame(terms[0].domain, method.is_bounded, false);
        self.product(&frame, &terms);
        self.equip(&method, &frame);
    }

    fn swept_hidden(&mut self, turn: usize) {
        let term = HIDDEN[turn % HIDDEN.len()];
        let frame = self.frame(term.domain, false, false);
        self.product(&frame, &[term]);
        self.out.method = self.pick(&[None, Some("pinv"), Some("hinv"), Some("table(kib = 4)")]);
    }

    fn swept_law(&mut self, turn: usize) {
        let (keys, method) = methods::of_law(turn);
        let typed = |law: &laws::Law, key: &str| match key {
            "cdf" => Some(format!(
                "|$x| {}",
                law.cdf.map_or_else(|| format!("1.0 - ({})", law.survival), String::from)
            )),
            "survival" => Some(format!("|$x| {}", law.survival)),
            "hazard" => law.hazard.map(|hazard| format!("|$x| S * ({hazard})")),
            "quantile" => law.quantile.map(String::from),
            _ => Some(format!("|$x| {}", law.term.twin.replace(';', " +"))),
        };
        // Only the twin has the helpers of some densities.
        let is_typable = |law: &&laws::Law| {
            !keys.contains(&"log_density")
                || !law.term.twin.contains("_add(") && !law.term.twin.contains("_exp(")
        };
        let laws =
            LAWS.iter().filter(is_typable).filter(|law| keys.iter().all(|key| typed(law, key).is_some()));
        let law = self.pick(&laws.copied().collect::<Vec<_>>());
        let frame = self.frame(law.term.domain, false, true);
        let mut names = self.bind(&frame, &law.term);
        names.0.push(('U', "u".into()));
        for &key in keys {
            let text = names.fill(&typed(&law, key).unwrap());
            self.key(
                key,
                if key == "quantile" { format!("|u| {}", frame.place(&format!("({text})"))) } else { text },
            );
        }
        self.out.method = method;
    }

    /// What needs a definition of its own kind.
    fn swept_rarity(&mut self, turn: usize) {
        match turn % 8 {
            0 => self.swept_own(true),
            3 | 5 | 6 => self.swept_own(false),
            1 if turn % 32 == 9 => {
                let frame = self.frame(INTEGRAL.domain, false, false);
                self.product(&frame, &[INTEGRAL]);
            }
            4 => {
                let frame = self.frame(Domain::Line, false, false);
                self.product(&frame, &[KINKS[turn / 8 % 2]]);
                self.out.method = [None, Some("ars"), Some("tdr")][turn / 8 % 3];
                self.sweep().is_odd |= self.out.method.is_some();
            }
            1 | 7 => self.swept_masses(),
            _ => self.swept_family(turn / 8),
        }
    }

    fn swept_own(&mut self, has_derivative: bool) {
        self.note(OWN_DENSITY);
        let term = if has_derivative { OWN[0] } else { self.pick(OWN) };
        let frame = self.frame(term.domain, false, false);
        if has_derivative {
            let names = self.bind(&frame, &term);
            self.key("log_density", names.fill("|$x| A * parabola(Z)"));
            self.key("derivative", names.fill("|$x| -A * Z * S"));
            self.out.method = Some(self.pick(&["ars", "tdr"]));
        } else {
            self.product(&frame, &[term]);
            self.out.method = self.pick(&[None, None, Some("ars"), Some("tdr"), Some("hinv")]);
        }
    }

    fn swept_family(&mut self, turn: usize) {
        self.note("a baked range");
        let (term, range) =
            [(GAMMA, "0.9..=3.0"), (masses::POISSON, "0.9..=4.0"), (STUDENT, "0.9..=4.0")][turn % 3];
        self.sweep().bake = Some(format!("p0 = {range}"));
        let frame = if turn % 3 == 1 {
            self.integers("u64", ["0", ""], ["0.0", "f64::INFINITY"]);
            Frame::of_counts("")
        } else {
            let is_line = term.domain == Domain::Line;
            self.out.ends[0] = if is_line { "" } else { "0.0" }.into();
            self.sweep().support =
                [if is_line { "-f64::INFINITY" } else { "0.0" }, "f64::INFINITY"].map(String::from);
            Frame::new("$x", "#", "1.0")
        };
        self.product(&frame, &[term]);
        let positive: Vec<_> =
            self.out.parameters.iter().map(|parameter| format!("{} > 0.0", parameter.name)).collect();
        self.key("require", positive.join(" && "));
    }
}

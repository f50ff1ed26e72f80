//! Makes a definition from a seed.
//!
//! Every expression carries its range, so that each function gets arguments on which it is well conditioned.
//! The variable and the parameters are written `$x` and `$p0`; the `$` stays only under `macro_rules!`.

mod conditions;
mod edges;
mod extremes;
mod functions;
mod integers;
mod loops;
mod masses;
mod real;
mod shapes;
mod statements;
mod structure;
pub mod sweeps;

use crate::judge::reference::Form;
use integers::Integer;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use real::Real;
use std::collections::BTreeSet;

/// The seeds from this one on give distributions on the integers.
pub const FIRST_PMF: u64 = 1_000_000;
/// Those from this one on give definitions that are judged at many sets of parameters.
pub const FIRST_SWEEP: u64 = 2_000_000;
/// From here on, they are standard laws and near misses.
pub const FIRST_LAW: u64 = 3_000_000;
/// And from here on, mixtures of laws and definitions with atoms.
pub const FIRST_COMPOSED: u64 = 4_000_000;
/// From here on, densities in which an overflow would be hidden.
pub const FIRST_HIDDEN: u64 = 5_000_000;

pub struct Parameter {
    pub name: String,
    pub ty: &'static str,
    pub value: String,
}

pub struct Definition {
    pub seed: u64,
    pub form: Form,
    /// The type of the variable, if it is an integer. The window then runs from the first to the last that counts.
    pub variable: Option<&'static str>,
    pub body: String,
    /// The log-density, where plain Rust would overflow in `body`.
    pub twin: Option<String>,
    pub support: (f64, f64),
    /// The ends of the support as written.
    pub ends: [String; 2],
    pub window: (f64, f64),
    pub method: Option<&'static str>,
    pub require: Option<String>,
    pub proposal: Option<String>,
    pub parameters: Vec<Parameter>,
    /// The `$e0`, `$e1`, … of the `macro_rules!` that wraps the definition, if one does.
    pub fragments: Option<Vec<String>>,
    pub baked: bool,
    pub once: bool,
    pub infinite_mass: bool,
    pub sweep: Option<sweeps::Sweep>,
    pub features: BTreeSet<&'static str>,
}

/// What an expression may use.
#[derive(Clone, Default)]
struct Scope {
    /// The names that may depend on x.
    varying: Vec<Real>,
    fixed: Vec<Real>,
    integers: Vec<Integer>,
    loops: usize,
    /// `require` runs as written, so it has only Rust's functions.
    only_rust: bool,
    own_of_x: bool,
}

impl Scope {
    fn without_x(&self) -> Self {
        Self { varying: Vec::new(), ..self.clone() }
    }
}

struct Generator {
    rng: Xoshiro256PlusPlus,
    out: Definition,
    names: usize,
}

/// Everything that a run must have compared.
pub fn features() -> Vec<&'static str> {
    let lists = [
        conditions::FEATURES,
        edges::FEATURES,
        extremes::FEATURES,
        integers::FEATURES,
        loops::FEATURES,
        masses::FEATURES,
        shapes::FEATURES,
        statements::FEATURES,
        structure::FEATURES,
    ];
    lists.concat().into_iter().chain(functions::names()).collect()
}

pub fn definition(seed: u64) -> Definition {
    let out = Definition {
        seed,
        form: Form::LogDensity,
        variable: None,
        body: String::new(),
        twin: None,
        support: (f64::NEG_INFINITY, f64::INFINITY),
        ends: Default::default(),
        window: (0.0, 1.0),
        method: None,
        require: None,
        proposal: None,
        parameters: Vec::new(),
        fragments: None,
        baked: false,
        once: false,
        infinite_mass: false,
        sweep: None,
        features: BTreeSet::new(),
    };
    let mut generator = Generator { rng: Xoshiro256PlusPlus::seed_from_u64(seed), out, names: 0 };
    match seed {
        ..FIRST_PMF => generator.shape(),
        FIRST_PMF..FIRST_SWEEP => generator.masses(),
        FIRST_SWEEP.. => generator.swept(),
    }
    generator.out
}

/// Puts texts in the places of `#0`, `#1`, ….
fn fill(template: &str, parts: &[&str]) -> String {
    parts.iter().enumerate().fold(template.into(), |text, (i, part)| text.replace(&format!("#{i}"), part))
}

impl Generator {
    fn below(&mut self, n: usize) -> usize {
        self.rng.random_range(0..n)
    }

    fn chance(&mut self, p: f64) -> bool {
        self.rng.random_bool(p)
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// A number of two decimals.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        (self.rng.random_range(low..=high) * 100.0).round() / 100.0
    }

    fn note(&mut self, feature: &'static str) {
        self.out.features.insert(feature);
    }

    fn fresh(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn parameter(&mut self, ty: &'static str, value: String) -> String {
        let name = format!("$p{}", self.out.parameters.len());
        self.out.parameters.push(Parameter { name: name.clone(), ty, value });
        name
    }

    /// A parameter where there can be one, and otherwise a literal.
    fn given(&mut self, value: f64) -> String {
        if self.out.baked { Real::literal(value).text } else { self.parameter("f64", format!("{value:?}")) }
    }

    fn data(&mut self, values: &[f64]) -> String {
        self.parameter("&[f64]", format!("&{values:?}"))
    }
}

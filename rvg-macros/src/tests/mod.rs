//! Seeded property tests of the front end and the mathematics.

mod derivation;
mod expansion;
mod facts;
mod laws;
mod routes;
mod rules;
mod targets;

use crate::errors::Errors;
use crate::model::Model;
use crate::syntax::Definition;
use rand::rngs::Xoshiro256PlusPlus as Generator;
use std::cell::Cell;

thread_local! {
    /// Makes the simplifier take cosh for exp.
    pub static WRONG_REWRITE: Cell<bool> = const { Cell::new(false) };
}

fn model(keys: &str) -> Model {
    let (tokens, mut errors) = (format!("struct S(p: f64) {{ {keys} }}").parse().unwrap(), Errors::default());
    Model::new(&Definition::parse(tokens, &mut errors).unwrap(), &mut errors).expect(keys)
}

fn is_close(a: f64, b: f64, tolerance: f64) -> bool {
    a == b || (a - b).abs() <= tolerance * (1.0 + a.abs().max(b.abs()))
}

//! The ways to draw beside `sample`, the types of a draw, small tables, and what a sampler tells of itself.

#[path = "../common/mod.rs"]
mod common;

mod atoms;
mod bulk;
mod capped;
mod inspect;
mod moments;
mod one_draw;
mod singles;
mod solved;

use rvg::sampler;

sampler! {
    struct Normal { support: .., log_density: |x| -x * x / 2.0 }
    struct Moved(mean: f64, sd: f64) { require: sd > 0.0, support: .., log_density: |x| -((x - mean) / sd).powi(2) / 2.0 }
    struct Gamma(shape: f64) { require: shape > 0.0, support: 0.0.., log_density: |x| (shape - 1.0) * x.ln() - x }
}

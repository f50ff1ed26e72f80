//! The routes of `sample_once` that the macro foresees.

use super::model;
use crate::model::{Hindrance, Route};

#[test]
fn each_kind_of_formula_has_its_route() {
    for (keys, route) in [
        ("support: 0.0.., quantile: |u| p * u / (1.0 - u)", Route::Formula),
        ("support: 0.0.., cdf: |x| 1.0 - (-p * x).exp()", Route::Formula),
        ("support: 0.0.., cdf: |x| 1.0 - (1.0 + x) * (-p * x * x - x).exp()", Route::Root),
        ("support: 0.0..2.0, cdf: |x| if x < 1.0 { p * x } else { x }", Route::Table(Hindrance::Jumps)),
        ("support: .., log_density: |x| p * x - x.cosh()", Route::Tangents),
        (
            "support: .., log_density: |x| (p * x).sin() - x.abs() + if x < p { 1.0 } else { 0.0 }",
            Route::Raised,
        ),
        ("support: 0.0.., log_density: |x| -p * x.floor()", Route::Staircase(Hindrance::Steps)),
        ("support: .., log_density: |x| own(x, p)", Route::Table(Hindrance::OwnCode)),
        ("support: .., log_density: |x| own(p) * x - x.cosh()", Route::Tangents),
        ("support: 0.0.., hazard: |t| (p * t * t).sin() + 2.0", Route::Table(Hindrance::Integral)),
        ("support: 0.., pmf: |k| sigmoid(k as f64 + 1.0 - p) - sigmoid(k as f64 - p)", Route::Search),
        ("support: 0.., pmf: |k| sigmoid(k as f64 + 2.0 - p) - sigmoid(k as f64 - p)", Route::Tangents),
        ("support: 0.., pmf: |k| p.powi(k as i32) + 0.5f64.powi(k as i32)", Route::Raised),
        ("support: 0..9, pmf: |k| p + (k % 2) as f64", Route::Walk),
        ("support: 0..p as i64, pmf: |k| p + (k % 2) as f64", Route::WalkIfShort),
        ("support: 0..900, pmf: |k| p + (k % 2) as f64", Route::Staircase(Hindrance::Jumps)),
        ("support: 0..900, pmf: |k| own(k, p)", Route::Walk),
        ("support: 0.., pmf: |k| own(k, p)", Route::Table(Hindrance::OwnCode)),
    ] {
        assert_eq!(model(keys).route, route, "{keys}");
    }
}

//! What `new` and `sample_once` refuse. The same at compile time is in `ui/`.

use crate::common::{assert_says, generator};
use crate::edges::{Gammas, Ring, Simplex};
use crate::shapes::{Correlated, Dirichlet, Ridge, Student};
use rvg::sampler;

sampler! {
    struct Plane(level: f64, top: f64) { support: (0.0..top, 0.0..1.0), density: |x, y| level - x - y }
    struct Root(shift: f64) { support: (0.0..1.0, 0.0..1.0), density: |x, y| (x + y - shift).sqrt() }
    struct Valley(curve: f64) { support: (.., ..), log_density: |x, y| -(x - y).powi(2) - curve * x * x }
    struct Corner(edge: f64) { support: (0.0..1.0, 0.0..1.0), density: |x, y| if x + y > edge { 1.0 } else { 0.0 } }
    struct Dent(depth: f64) { support: (0.0..1.0, 0.0..1.0), density: |x, y| 1.0 - depth * (-1e12 * ((x - 0.3).powi(2) + (y - 0.6).powi(2))).exp() }
    struct Branch(a: f64) { support: (0.0..1.0, 0.0..1.0), density: |x, y| if x < 0.001 && y < 0.001 { a.sqrt() } else if x > 0.5 { 1.0 } else { 0.0 } }
    struct Mixture(width: f64) { support: (.., ..), density: |x, y| (-x * x - y * y).exp() + (-(x * x + y * y) / width).exp() / width }
    struct Far(power: f64) -> [f32; 2] { support: (1.0.., 0.0..1.0), density: |x, _| x.powf(-power) }
    #[method(table(kib = 1))]
    struct Cramped() { support: (.., .., ..), density: |x, y, z| (1.0 + x * x + y * y + z * z).powi(-2) }
    #[proved]
    struct Touching() { support: (0.0..1.0, 0.0..1.0), density: |x, y| x.exp() - y.exp() * (1.0 + x - y) }
}

#[test]
fn bad_parameters_are_named() {
    assert_says(Correlated::new(0.0, 1.0, 1.0), &["rho.abs() < 1.0"]);
    assert_says(Plane::new(f64::NAN, 1.0), &["level", "NaN"]);
    assert_says(Plane::new(3.0, -1.0), &["support", "empty"]);
}

#[test]
fn what_is_no_density_is_refused_at_a_point() {
    assert!(Plane::new(2.0, 1.0).unwrap().report().is_proved());
    assert_says(Plane::new(2.0 - 1e-9, 1.0), &["negative at (0.99999", ", 0.99999"]);
    assert_says(Plane::sample_once(&mut generator("once"), 1.99, 1.0), &["negative at (0.99"]);
    assert_says(Root::new(1e-6), &["undefined (NaN) at ("]);
    assert!(Dent::new(0.9).is_ok());
    assert_says(Dent::new(1.5), &["negative at (0."]);
    assert_says(Branch::new(-1.0), &["undefined (NaN)"]);
    assert!(Mixture::new(0.1).unwrap().report().is_proved());
    assert_says(Mixture::new(0.0), &["undefined (NaN)"]);
    assert_says(Corner::new(3.0), &["zero"]);
    assert_says(Corner::new(2.0), &["zero"]);
}

#[test]
fn mass_that_is_not_finite_is_refused() {
    assert!(Valley::new(1e-3).is_ok());
    for curve in [0.0, -1e-3] {
        assert_says(Valley::new(curve), &["not integrable", "ridge without end"]);
    }
    assert_says(Dirichlet::new(0.0, 1.0, 1.0), &["pole", "(0, "]);
    assert_says(Far::new(1.0), &["mass"]);
}

#[test]
fn what_is_beyond_the_method_is_refused_by_name() {
    assert_says(Dirichlet::new(1.0, 1.0, 0.5), &["pole"]);
    // A thousandth of its mass is beyond the floats.
    assert_says(Student::new(0.01), &["does not die out"]);
    assert!(Far::new(2.0).is_ok());
    assert_says(Far::new(1.1), &["largest `f32`"]);
    assert_says(Ring::new(1e-8), &["thin"]);
    assert_says(Ridge::new(1e-14), &["precision"]);
    assert_says(Simplex::new(0.1), &["pole", "(0, "]);
    assert_says(Gammas::new(0.1), &["pole", "(0, "]);
    assert_says(Correlated::new(1e15, 1.0, 0.0), &["precision"]);
    assert_says(Cramped::new(), &["kib"]);
    assert_says(Touching::new(), &["#[proved]"]);
}

//! A list of lists as a parameter, which the second release left to the compiler.

use rvg::rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

fn weight(y: &f64) -> f64 {
    1.0 + y.abs()
}

rvg::sampler! {
    struct Slope(z: &[Vec<f64>], y: &[f64]) {
        support: ..,
        log_density: |b| -z.iter().zip(y).map(|(row, y)| weight(y) * (y - b * row[1]).powi(2)).sum::<f64>(),
    }
}

#[test]
fn a_number_of_a_row_is_passed_as_a_reference() {
    let (z, y) = ([vec![1.0, 20.0], vec![1.0, 40.0], vec![1.0, 50.0]], [60.0, 120.0]);
    let b = Slope::sample_once(&mut Xoshiro256PlusPlus::seed_from_u64(1), &z, &y).unwrap();
    assert!((b - 3.0).abs() < 0.02, "{b}");
}

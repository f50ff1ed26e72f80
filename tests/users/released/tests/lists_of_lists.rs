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

rvg::sampler! {
    struct Level(z: &[Vec<f64>]) {
        support: ..,
        log_density: |b| -z.iter().map(|row| (row[0] - b).powi(2)).sum::<f64>(),
    }

    struct Row(z: &[Vec<f64>], i: usize) { support: 0.0..2.0, density: |x| rvg::math::interp(x, &z[0], &z[i]) }
}

#[test]
fn its_default_method_inverts() {
    let z = [vec![0.0, 2.0], vec![3.0, 3.0]];
    assert!((Level::new(&z).unwrap().quantile(0.5) - 1.5).abs() < 1e-8);
    assert!((Row::new(&z, 1).unwrap().cdf(0.5) - 0.25).abs() < 1e-8);
}

#[test]
fn a_number_of_a_row_is_passed_as_a_reference() {
    let (z, y) = ([vec![1.0, 20.0], vec![1.0, 40.0], vec![1.0, 50.0]], [60.0, 120.0]);
    let b = Slope::sample_once(&mut Xoshiro256PlusPlus::seed_from_u64(1), &z, &y).unwrap();
    assert!((b - 3.0).abs() < 0.02, "{b}");
}

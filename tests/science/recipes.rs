//! The recipes for measured data and line shapes.

use rand::RngExt;
use rvg::sampler;

/// Data in single precision is read as it is:
#[test]
fn single_precision() -> Result<(), rvg::Error> {
    sampler! {
        struct Bins(edges: &[f32], heights: &[f32]) {
            support: edges[0] as f64..edges[edges.len() - 1] as f64,
            density: |x| rvg::math::histogram(x, edges, heights),
        }
    }
    let bins = Bins::new(&[0.0, 1.0, 1.5, 4.0], &[1.0, 8.0, 0.5])?;
    assert!(rand::rng().sample(&bins) < 4.0);
    Ok(())
}

/// Thousands of small tables take at most 32 bytes a knot each, and are inverted exactly:
#[test]
fn small_tables() -> Result<(), rvg::Error> {
    sampler! {
        #[method(inverse)]
        struct Angle(mu: &[f64], ys: &[f64]) { support: -1.0..1.0, density: |x| rvg::math::interp(x, mu, ys) }
    }
    let angle = Angle::new(&[-1.0, 0.0, 1.0], &[0.0, 1.0, 2.0])?;
    assert_eq!(angle.quantile(0.25), 0.0);
    assert!(angle.report().table_bytes() < 200);
    Ok(())
}

/// Between the tables for two energies, with a new energy at every draw, the cost is a pass over the knots:
#[test]
fn between_tables() -> Result<(), rvg::Error> {
    sampler! {
        use rvg::math::interp;

        struct Scatter(i: usize, t: f64, mu: &[f64], rows: &[Vec<f64>]) {
            support: -1.0..1.0,
            density: |x| (1.0 - t) * interp(x, mu, &rows[i]) + t * interp(x, mu, &rows[i + 1]),
        }
    }
    let rows = [vec![1.0, 1.0, 1.0], vec![0.2, 0.6, 2.6]];
    let mu = Scatter::sample_once(&mut rand::rng(), 0, 0.3, &[-1.0, 0.0, 1.0], &rows)?;
    assert!(mu.abs() < 1.0);
    Ok(())
}

/// A spectral line, and the energy that a particle loses in a thin layer:
#[test]
fn line_shapes() -> Result<(), rvg::Error> {
    sampler! {
        use rvg::math::{landau, voigt};

        struct HAlpha { support: 656.0..656.6, density: |nm| voigt(nm - 656.28, 0.02, 0.005) }
        struct Loss(shift: f64, xi: f64) { support: 0.0..500.0, density: |kev| landau((kev - shift) / xi) }
    }
    assert!(HAlpha.report().is_proved());
    assert!(Loss::sample_once(&mut rand::rng(), 80.0, 5.3)? < 500.0 && rand::rng().sample(HAlpha) > 656.0);
    Ok(())
}

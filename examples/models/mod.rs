//! What the three Gibbs examples share: running a chain, and printing it beside the published posterior.

/// A parameter's name, and its published posterior mean and standard deviation.
pub type Published = (&'static str, f64, f64);

/// The posterior mean and standard deviation of each parameter, from `sweep`s of a chain after a burn-in.
pub fn summarise<const N: usize>(
    sweeps: usize,
    mut sweep: impl FnMut() -> Result<[f64; N], rvg::Error>,
) -> Result<[(f64, f64); N], rvg::Error> {
    let chain = (0..sweeps + sweeps / 10).map(|_| sweep()).collect::<Result<Vec<_>, _>>()?;
    let mean =
        |of: &dyn Fn(&[f64; N]) -> f64| chain[sweeps / 10..].iter().map(of).sum::<f64>() / sweeps as f64;
    Ok(std::array::from_fn(|i| {
        let centre = mean(&|state| state[i]);
        (centre, mean(&|state| (state[i] - centre).powi(2)).sqrt())
    }))
}

pub fn print(found: &[(f64, f64)], published: &[Published]) {
    println!("{:8}{:>22}{:>22}", "", "posterior mean (sd)", "published");
    for ((mean, deviation), (name, their_mean, their_deviation)) in found.iter().zip(published) {
        println!(
            "{name:8}{:>22}{:>22}",
            format!("{mean:.4} ({deviation:.4})"),
            format!("{their_mean} ({their_deviation})")
        );
    }
}

/// Asserts that means and deviations are within `tolerance` deviations of the expected ones.
#[cfg(test)]
pub fn assert_close(found: &[(f64, f64)], expected: &[(f64, f64)], tolerance: f64) {
    for (found, expected) in found.iter().zip(expected) {
        approx::assert_abs_diff_eq!(found.0, expected.0, epsilon = tolerance * expected.1);
        approx::assert_abs_diff_eq!(found.1, expected.1, epsilon = tolerance * expected.1);
    }
}

//! A test of draws whose level holds at any sample size.

/// The chance that right draws fail.
const SIGNIFICANCE: f64 = 1e-9;
/// What the quadrature may be off by, in probability.
const SLACK: f64 = 2e-4;

/// Tests the count in every run of bins by Chernoff's bound on the binomial, and describes the worst misfit.
pub fn misfit(edges: &[(f64, f64)], draws: &[f64]) -> Option<String> {
    misfit_within(0.0, edges, draws)
}

/// The same, for edges whose probabilities may be off by `blur` more.
pub fn misfit_within(blur: f64, edges: &[(f64, f64)], draws: &[f64]) -> Option<String> {
    let edges = [&[(f64::NEG_INFINITY, 0.0)], edges, &[(f64::INFINITY, 1.0)]].concat();
    let mut counts = vec![0usize; edges.len()];
    for &x in draws {
        counts[edges.partition_point(|edge| edge.0 < x)] += 1;
    }
    let (n, mut worst) = (draws.len() as f64, None);
    let mut limit = ((edges.len() * edges.len()) as f64 / SIGNIFICANCE).ln();
    for (i, from) in edges.iter().enumerate() {
        let mut count = 0;
        for (to, added) in edges.iter().zip(&counts).skip(i + 1) {
            count += added;
            let (seen, due) = (count as f64 / n, to.1 - from.1);
            let surprise = n * divergence(seen, seen.clamp(due - SLACK - blur, due + SLACK + blur));
            if surprise > limit {
                (limit, worst) = (surprise, Some((seen, due, from.0, to.0)));
            }
        }
    }
    worst.map(|(seen, due, from, to)| format!("{seen:.4} of {n} draws are in {from:?}..{to:?}, not {due:.4}"))
}

/// The Kullback–Leibler divergence between two coins.
fn divergence(seen: f64, due: f64) -> f64 {
    let term = |a: f64, b: f64| if a == 0.0 { 0.0 } else { a * (a / b).ln() };
    term(seen, due) + term(1.0 - seen, 1.0 - due)
}

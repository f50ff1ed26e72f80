//! Conditionals at the edges of their arguments: open intervals, zero bases, distant rates and vague priors.

use crate::common::{assert_fits, assert_says, generator, reference};
use libm::lgamma as ln_gamma;
use rand::distr::Distribution;

const INF: f64 = f64::INFINITY;

fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z / std::f64::consts::SQRT_2)
}

/// Both ways of drawing must fit the log-density after `=>`, for each list of arguments.
macro_rules! fit {
    ($($name:ident ($($parameter:ident),*) on $support:expr, $key:ident: |$x:ident| $written:expr => $plain:expr, $lists:expr;)*) => {$(
        mod $name {
            rvg::sampler! { pub struct S($($parameter: f64),*) { support: $support, $key: |$x| $written } }
        }

        #[test]
        fn $name() {
            for [$($parameter),*] in $lists {
                let label = format!("{}{:?}", stringify!($name), [$($parameter),*]);
                let built = $name::S::new($($parameter),*).expect(&label);
                let points = reference(built.support().into(), &|$x: f64| $plain);
                assert_fits(&label, &points, 50_000, &mut |rng| built.sample(rng));
                assert_fits(&label, &points, 1000, &mut |rng| $name::S::sample_once(rng, $($parameter),*).unwrap());
            }
        }
    )*};
}

fit! {
    normal_window(lo, hi) on .., log_density: |x| (normal_cdf(hi - x) - normal_cdf(lo - x)).ln() - x * x / 2.0
        => (normal_cdf(hi - x) - normal_cdf(lo - x)).ln() - x * x / 2.0,
        [[0.0, 1e18], [-1e18, 1.0], [0.0, INF], [-INF, 1.0], [1.0, f64::MAX], [-1.0, 18.0], [-1.0, 19.0]];
    cauchy_window(lo, hi) on .., log_density: |x| ((hi - x).atan() - (lo - x).atan()).ln() - x * x / 50.0
        => ((hi - x).atan() - (lo - x).atan()).ln() - x * x / 50.0,
        [[0.0, INF], [-INF, 0.0], [0.0, 1.0]];
    gumbel_window(lo, hi) on .., log_density: |x| ((-(x - hi).exp()).exp() - (-(x - lo).exp()).exp()).ln() - x * x / 8.0
        => ((-(x - hi).exp()).exp() - (-(x - lo).exp()).exp()).ln() - x * x / 8.0,
        [[0.0, 1.0]];
    exponential_window(lo, hi) on 0.0.., log_density: |x| ((-x * lo).exp() - (-x * hi).exp()).ln() - x
        => ((-x * lo).exp() - (-x * hi).exp()).ln() - x,
        [[1.0, 2.0], [0.0, 2.0], [1.0, INF]];
    weibull_window(lo, hi) on 0.0..30.0, log_density: |x| ((-lo.powf(x)).exp() - (-hi.powf(x)).exp()).ln() - x
        => ((-f64::powf(lo, x)).exp() - (-f64::powf(hi, x)).exp()).ln() - x,
        [[0.0, 2.0], [0.5, INF], [2.0, 3.0]];
    cutpoint(below, m) on below.., log_density: |x| (normal_cdf(x - m) - normal_cdf(below - m)).ln() + normal_cdf(1.0 - x).ln()
        => (normal_cdf(x - m) - normal_cdf(below - m)).ln() + normal_cdf(1.0 - x).ln(),
        [[0.0, 0.4]];
    zero_base(a) on 0.0..5.0, log_density: |x| -a.powf(x) - x => -f64::powf(a, x) - x, [[0.0], [2.0]];
    distant_rates(a, b) on 0.0.., density: |x| ((-a * x).exp() - (-b * x).exp()) / (b - a)
        => ((-a * x).exp() - (-b * x).exp()).abs().ln(),
        [[1e17, 1.0], [1.0, 1e17], [2.0, 1.0]];
    entropy(n) on 0.0..1.0, log_density: |x| -n * (x * x.ln() + (1.0 - x) * (1.0 - x).ln())
        => -n * (x * x.ln() + (1.0 - x) * (1.0 - x).ln()),
        [[10.0], [-1000.0]];
    tail_that_overflows(c, w) on .., log_density: |x| (c + w * (2.0 * x).exp()).ln() - 0.5 * x * x
        => (c + w * (2.0 * x).min(600.0).exp()).ln() - 0.5 * x * x,
        [[1.0, 1.0]];
    standardised_freedom(y) on 2.0.., log_density: |v| ln_gamma((v + 1.0) / 2.0) - ln_gamma(v / 2.0) - 0.5 * (v - 2.0).ln() - (v + 1.0) / 2.0 * (y * y / (v - 2.0)).ln_1p() - 2.0 * v.ln()
        => ln_gamma((v + 1.0) / 2.0) - ln_gamma(v / 2.0) - 0.5 * (v - 2.0).ln() - (v + 1.0) / 2.0 * (y * y / (v - 2.0)).ln_1p() - 2.0 * v.ln(),
        [[1.9]];
    separated_logistic(n) on .., log_density: |b| n * b - n * softplus(b) - (b * b).ln_1p()
        => -n * (-b).exp().ln_1p() - (b * b).ln_1p(),
        [[7.0]];
    log_dispersion(y) on .., log_density: |t| ln_gamma(y + t.exp()) - ln_gamma(t.exp()) + t.exp() * (t.exp() / (t.exp() + 4.0)).ln() - y * (t.exp() + 4.0).ln() - t * t / 2.0
        => if t.abs() > 15.0 { -INF } else { ln_gamma(y + t.exp()) - ln_gamma(t.exp()) - t.exp() * (4.0 / t.exp()).ln_1p() - y * (t.exp() + 4.0).ln() - t * t / 2.0 },
        [[11.0]];
    difference_of_logarithms(k) on 0.0.., density: |x| ((x + k).ln() - x.ln()) / (1.0 + x)
        => (k / x).ln_1p().ln() - x.ln_1p(),
        [[0.5]];
}

mod refused {
    use super::{assert_says, generator};

    rvg::sampler! {
        struct Vague(a: f64) { support: 0.0.., log_density: |v| -(a + 1.0) * v.ln() - a / v }
        struct Atom(s: f64) { support: .., cdf: |x| 0.5 * normal_cdf(x) + 0.5 * normal_cdf((x - 3.0) / s) }
        struct Improper(c: f64) { support: -1.0..1.0, log_density: |x| 0.5 * (1.0 - x * x).ln() + c * (1.0 + x).ln() }
    }

    #[test]
    fn each_with_its_true_cause() {
        let rng = &mut generator("refused");
        for _ in 0..20 {
            assert_says(Vague::sample_once(rng, 0.001), &["beyond the largest float"]);
        }
        assert_says(Atom::new(0.0), &["continuous"]);
        assert_says(Atom::sample_once(rng, 0.0), &["continuous"]);
        assert_says(Improper::new(-1.5), &["not integrable", "x = -1"]);
    }
}

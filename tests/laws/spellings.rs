//! Laws in other spellings and variables, and formulas that only look like them, against their own text as plain Rust.

use crate::common::{assert_fits, reference};
use rvg::SamplerExt;
use std::f64::consts::PI;
use std::ops::{Bound, RangeBounds};

fn ends(range: &impl RangeBounds<f64>) -> [f64; 2] {
    let end = |bound: Bound<&f64>, sign: f64| match bound {
        Bound::Included(&end) | Bound::Excluded(&end) => end,
        Bound::Unbounded => sign * f64::INFINITY,
    };
    [end(range.start_bound(), -1.0), end(range.end_bound(), 1.0)]
}

/// A test for each: the law that its report names, or `""` if none serves; then its arguments, support and density.
macro_rules! densities {
    ($($name:ident $law:literal ($($parameter:ident: $ty:ty = $value:expr),*) [$($support:tt)*] |$x:ident| $density:expr;)*) => {$(
        #[test]
        fn $name() {
            rvg::sampler! { struct S($($parameter: $ty),*) { support: $($support)*, density: |$x| $density } }
            $(let $parameter: $ty = $value;)*
            let (sampler, density) = (S::new($($parameter),*).unwrap(), |$x: f64| -> f64 { $density });
            let report = sampler.report().to_string();
            let law = report.lines().find_map(|line| line.strip_prefix("  law:      ")).unwrap_or_default();
            assert_eq!(law.split(',').next(), Some($law), "{report}");
            let rows = reference(ends(&($($support)*)), &|x| density(x).ln());
            let n = if $law.is_empty() { 5_000 } else { 100_000 };
            assert_fits(stringify!($name), &rows, n, &mut |rng| S::sample_once(rng, $($parameter),*).unwrap());
            let ([from, below, _], [to, above, _]) = (rows[rows.len() / 3], rows[rows.len() / 2]);
            let mass = (0..1000).map(|i| sampler.pdf(from + (to - from) * (f64::from(i) + 0.5) / 1e3)).sum::<f64>() * (to - from) / 1e3;
            assert!((mass / (above - below) - 1.0).abs() < 1e-3, "the density has a mass of {mass} for {}", above - below);
        }
    )*};
}

const DATA: &[f64] = &[0.3, 1.4, 0.9, 2.2, 0.05, 1.1];
const DOSES: &[f64] = &[-1.0, 0.5, 0.0, 2.0, 1.5, -0.2];

densities! {
    normal_by_its_natural_parameters "normal" (a: f64 = -3.0, b: f64 = 0.7) [..] |x| (a * x - b * x * x).exp();
    normal_with_a_negative_factor "normal" (a: f64 = -3.0) [..] |x| (-(1.0 + a * x).powi(2)).exp();
    log_normal_in_decibels "normal" (m: f64 = 3.0, s: f64 = 4.0) [0.0..] |x| (-(10.0 * x.log10() - m).powi(2) / (2.0 * s * s)).exp() / x;
    log_normal_below_a_bound "normal" (top: f64 = 2.0, m: f64 = 3.0) [..top] |x| (-((top - x) / m).ln().powi(2)).exp();
    exponential_reflected "exponential" (end: f64 = -2.0, rate: f64 = 3.0) [..end] |x| (rate * x).exp();
    exponential_cut_steeply "cut exponential" (r: f64 = 40.0, lo: f64 = 1.0, hi: f64 = 1.1) [lo..hi] |x| (-r * x).exp();
    exponential_cut_rising "cut exponential" (r: f64 = -0.5, lo: f64 = -1.0, hi: f64 = 1.0) [lo..hi] |x| (-r * x).exp();
    exponential_cut_level "cut exponential" (r: f64 = 0.03, lo: f64 = -1.0, hi: f64 = 1.0) [lo..hi] |x| (-r * x).exp();
    gamma_reflected "gamma" (k: f64 = 2.5, top: f64 = 3.0) [..top] |x| (top - x).powf(k - 1.0) * (x - top).exp();
    inverse_gamma "gamma" (a: f64 = 3.5, b: f64 = 2.0) [0.0..] |x| x.powf(-a - 1.0) * (-b / x).exp();
    generalised_gamma "gamma" (a: f64 = 2.0, d: f64 = 0.9, p: f64 = 1.7) [0.0..] |x| x.powf(d - 1.0) * (-(x / a).powf(p)).exp();
    generalised_gamma_upside_down "" (a: f64 = 2.0, d: f64 = -3.0, p: f64 = -1.7) [0.0..] |x| x.powf(d - 1.0) * (-(x / a).powf(p)).exp();
    log_gamma "gamma" (k: f64 = 0.6, s: f64 = 2.0) [..] |x| (k * x - (x / s + 1.0).exp()).exp();
    generalised_normal "gamma" (m: f64 = 1.0, a: f64 = 2.0, b: f64 = 3.0) [..] |x| (-((x - m).abs() / a).powf(b)).exp();
    gumbel_of_minima "Gumbel of minima" (c: f64 = 3.0, b: f64 = 0.5) [..] |x| (b * x - c * (b * x).exp()).exp();
    extreme_value "Fréchet" (m: f64 = 1.0, s: f64 = 2.0, xi: f64 = 0.2) [m - s / xi..] |x| {
        let t = (1.0 + xi * (x - m) / s).powf(-1.0 / xi);
        t.powf(xi + 1.0) * (-t).exp()
    };
    laplace_by_cases "Laplace" (m: f64 = 1.0, b: f64 = 0.5) [..] |x| if x < m { ((x - m) / b).exp() } else { ((m - x) / b).exp() };
    logistic_by_cosh "logistic" (m: f64 = -1.0, s: f64 = 0.5) [..] |x| 1.0 / ((x - m) / (2.0 * s)).cosh().powi(2);
    hyperbolic_secant "beta prime" (m: f64 = -1.0, s: f64 = 0.5) [..] |x| (0.3 * m * x).exp() / (x / s).cosh();
    breit_wigner "Cauchy" (m: f64 = 9.0, w: f64 = 2.5) [..] |e| w / ((e - m) * (e - m) + w * w / 4.0);
    student_with_a_scale "Student" (n: f64 = 3.0, m: f64 = 2.0, s: f64 = -0.5) [..] |x| (n + ((x - m) / s).powi(2)).powf(-(n + 1.0) / 2.0);
    semicircle "beta" (r: f64 = 2.0) [-r..r] |x| (r * r - x * x).sqrt();
    kumaraswamy "beta" (a: f64 = 2.5, b: f64 = 0.8) [0.0..1.0] |x| x.powf(a - 1.0) * (1.0 - x.powf(a)).powf(b - 1.0);
    generalised_exponential "beta" (a: f64 = 2.5, l: f64 = 0.8) [0.0..] |x| (1.0 - (-l * x).exp()).powf(a - 1.0) * (-l * x).exp();
    burr "beta prime" (c: f64 = 2.0, k: f64 = 0.9) [0.0..] |x| x.powf(c - 1.0) / (1.0 + x.powf(c)).powf(k + 1.0);
    generalised_pareto "beta prime" (m: f64 = 1.0, s: f64 = 2.0, xi: f64 = 0.3) [m..] |x| (1.0 + xi * (x - m) / s).powf(-1.0 / xi - 1.0);
    power_from_zero "power law" (a: f64 = 0.6, top: f64 = 3.0) [0.0..top] |x| x.powf(a - 1.0);
    power_falling "power law" (g: f64 = 2.7, lo: f64 = 1.0, hi: f64 = 50.0) [lo..hi] |x| x.powf(-g);
    power_rising "power law" (g: f64 = -1.5, lo: f64 = 0.0, hi: f64 = 50.0) [lo..hi] |x| x.powf(-g);
    power_without_end "power law" (g: f64 = 3.5, lo: f64 = 2.0, hi: f64 = f64::INFINITY) [lo..hi] |x| x.powf(-g);
    triangle_by_min "triangular" (a: f64 = 1.0, c: f64 = 1.5, b: f64 = 4.0) [a..b] |x| ((x - a) / (c - a)).min((b - x) / (b - c));
    triangle_on_the_line "triangular" (m: f64 = 1.0, w: f64 = 2.0) [..] |x| (1.0 - (x - m).abs() / w).max(0.0);
    trapezium "straight pieces" (b: f64 = 0.2, c: f64 = 1.4) [0.0..2.0] |x| if x < b { x / b } else if x < c { 1.0 } else { (2.0 - x) / (2.0 - c) };
    trapezium_out_of_order "" (b: f64 = 1.4, c: f64 = 0.2) [0.0..2.0] |x| if x < b { x / b } else if x < c { 1.0 } else { (2.0 - x) / (2.0 - c) };
    slope "straight pieces" (a: f64 = -0.7) [-1.0..1.0] |x| 1.0 + a * x;
    reciprocal_inverse_gaussian "inverse Gaussian" (a: f64 = 2.0, b: f64 = 0.5) [0.0..] |x| (-a * x - b / x).exp() / x.sqrt();
    von_mises_across_the_seam "von Mises" (m: f64 = 9.0, k: f64 = 3.0) [-PI..PI] |x| (k * (x - m).cos()).exp();
    von_mises_repelled "von Mises" (m: f64 = 1.0, k: f64 = -0.4) [0.0..360.0] |x| (k * (m - x * PI / 180.0).cos()).exp();
    von_mises_by_parts "von Mises" (a: f64 = -30.0, b: f64 = 12.0) [0.0..2.0 * PI] |x| (a * x.cos() + b * x.sin()).exp();
    rice "non-central chi-squared" (v: f64 = 3.0, s: f64 = 1.5) [0.0..] |x| x * (-(x * x + v * v) / (2.0 * s * s)).exp() * rvg::math::bessel_i(0, x * v / (s * s));
    rice_with_no_signal "non-central chi-squared" (v: f64 = 0.0, s: f64 = 1.5) [0.0..] |x| x * (-(x * x + v * v) / (2.0 * s * s)).exp() * rvg::math::bessel_i(0, x * v / (s * s));
    weibull_cut "closed-form inverse" (k: f64 = 1.5, lo: f64 = 0.5, hi: f64 = 2.0) [lo..hi] |x| x.powf(k - 1.0) * (-x.powf(k)).exp();
    frechet_cut "closed-form inverse" (k: f64 = 2.5, hi: f64 = 2.0) [0.0..hi] |x| x.powf(-k - 1.0) * (-x.powf(-k)).exp();
    gompertz "closed-form inverse" (b: f64 = 0.3, e: f64 = 0.1) [0.0..] |x| (e + b * x - e * (b * x).exp()).exp();
    henyey_greenstein "closed-form inverse" (g: f64 = 0.8) [-1.0..1.0] |c| (1.0 + g * g - 2.0 * g * c).powf(-1.5);
    henyey_greenstein_backwards "closed-form inverse" (g: f64 = -0.3) [-1.0..1.0] |c| (1.0 + g * g - 2.0 * g * c).powf(-1.5);
    logistic_cut "closed-form inverse" (m: f64 = 1.0, lo: f64 = 0.0, hi: f64 = 4.0) [lo..hi] |x| (m - x).exp() / (1.0 + (m - x).exp()).powi(2);
    cauchy_cut "closed-form inverse" (m: f64 = 1.0, w: f64 = 0.3, lo: f64 = 0.0) [lo..] |e| 1.0 / ((e - m).powi(2) + w * w);
    angle_on_a_sphere "closed-form inverse" (k: f64 = 4.0, top: f64 = 2.0) [0.0..top] |t| (k * t.cos()).exp() * t.sin();
    latitude "closed-form inverse" (k: f64 = 2.0, lo: f64 = -1.0) [lo..1.5] |t| (k * t.sin()).exp() * t.cos();
    regression_slope "normal" (y: &[f64] = DATA, d: &[f64] = DOSES, a: f64 = 0.4) [..] |b| (-b * b - y.iter().zip(d).map(|(y, d)| (y - a - b * d).powi(2)).sum::<f64>()).exp();
    mean_of_no_data "normal" (y: &[f64] = &[], m: f64 = 0.4) [..] |x| (-(x - m).powi(2)).exp() * y.iter().map(|y| (-(y - x).powi(2)).exp()).product::<f64>();
    scale_of_data "gamma" (y: &[f64] = DATA, m: f64 = 0.4) [0.0..] |s| y.iter().map(|y| (-0.5 * ((y - m) / s).powi(2)).exp() / s).product::<f64>();
    rate_of_censored_data "gamma" (t: &[f64] = DATA, d: &[f64] = DOSES) [0.0..] |l| t.iter().zip(d).map(|(t, d)| if *d > 0.0 { l * (-l * t).exp() } else { (-l * t).exp() }).product::<f64>();
    chance_of_flags "beta" (y: &[bool] = &[true, false, true, true]) [0.0..1.0] |p| y.iter().map(|&y| if y { p } else { 1.0 - p }).product::<f64>();
    a_choice_of_two_spellings "gamma" (heavy: bool = true, k: f64 = 2.0) [0.0..] |x| if heavy { x.powf(k) * (-x).exp() } else { (-k * x).exp() };
    exponential_set_to_zero "exponential" (l: f64 = 2.0) [..] |x| if x >= 0.0 { l * (-l * x).exp() } else { 0.0 };
    pareto_set_to_zero "Pareto" (m: f64 = 2.0, a: f64 = 5.0) [..] |x| if x < m { 0.0 } else { x.powf(-a - 1.0) };
    sides_of_two_weights "" (p: f64 = 0.9) [..] |x| if x >= 0.0 { p * (-x).exp() } else { (1.0 - p) * x.exp() };
    sides_of_two_levels "" (a: f64 = 2.0) [..] |x| (-x * x + if x > 0.0 { a } else { 0.0 }).exp();
    a_sign_known_of_the_first_rows_alone "gamma" (y: &[f64] = &[1.0, 2.0, 3.0, -4.0], m: usize = 2) [0.0..] |x| ((0..m).map(|i| y[i].ln() + x.ln()).sum::<f64>() - x * y.iter().map(|y| y.abs()).sum::<f64>()).exp();
    loops_in_a_triangle "gamma" (y: &[f64] = DATA) [0.0..] |x| (0..y.len()).map(|i| (0..i).map(|j| y[j].ln() + x.ln() - x * y[j]).sum::<f64>()).sum::<f64>().exp();
    a_kink_in_each_row "" (y: &[f64] = DATA) [0.0..1.0] |x| y.iter().map(|y| (x - y).abs()).sum::<f64>();
    an_end_from_wide_integers "" (from: u64 = 1 << 60, to: u64 = (1 << 60) + 200) [0.0..(to - from) as f64] |x| 1.0 + x;
    beta_cut_short "" (a: f64 = 2.5, b: f64 = 3.0) [0.0..0.5] |x| x.powf(a - 1.0) * (1.0 - x).powf(b - 1.0);
    normal_on_half_of_the_line "" (m: f64 = 0.5) [0.0..] |x| (-(x - m).powi(2)).exp();
    laplace_with_two_scales "" (a: f64 = 0.5, b: f64 = 2.0) [..] |x| if x < 0.0 { (a * x).exp() } else { (-b * x).exp() };
    pareto_with_a_negative_slope "" (xi: f64 = -0.1) [0.0..] |x| (1.0 - xi * x).powf(1.0 / xi - 1.0) * (-x * x).exp();
    von_mises_short_of_a_turn "" (k: f64 = 0.5) [-3.0..3.0] |x| (k * x.cos()).exp();
}

/// The same for masses, which are summed up to `last`.
macro_rules! masses {
    ($($name:ident $law:literal ($($parameter:ident: $ty:ty = $value:expr),*) [$($support:tt)*] $range:expr, |$k:ident| $mass:expr;)*) => {$(
        #[test]
        fn $name() {
            rvg::sampler! { struct S($($parameter: $ty),*) -> i64 { support: $($support)*, pmf: |$k| $mass } }
            $(let $parameter: $ty = $value;)*
            let report = S::new($($parameter),*).unwrap().report().to_string();
            let law = report.lines().find_map(|line| line.strip_prefix("  law:      ")).unwrap_or_default();
            assert_eq!(law.split(',').next(), Some($law), "{report}");
            let (mass, mut below) = (|$k: i64| -> f64 { $mass }, 0.0);
            let total: f64 = ($range).map(mass).sum();
            let rows: Vec<_> = ($range).map(|k| [k as f64 + 0.5, { below += mass(k) / total; below }, f64::NAN]).collect();
            let n = if $law.is_empty() { 5_000 } else { 100_000 };
            assert_fits(stringify!($name), &rows, n, &mut |rng| S::sample_once(rng, $($parameter),*).unwrap() as f64);
        }
    )*};
}

masses! {
    poisson_from_three "Poisson" (eta: f64 = 3.0) [3..] 3..200, |k| (eta * k as f64 - rvg::math::ln_factorial(k - 3)).exp();
    poisson_without_zero "" (m: f64 = 1.5) [1..] 1..99, |k| m.powi(k as i32) / rvg::math::ln_factorial(k).exp();
    poisson_with_a_negative_base_squared "Poisson" (m: f64 = -1.5) [0..] 0..99, |k| (m * m).powi(k as i32) / rvg::math::ln_factorial(k).exp();
    binomial_by_log_odds "binomial" (n: i64 = 90, eta: f64 = 0.8) [0..=n] 0..=90, |k| (rvg::math::ln_choose(n, k) + eta * k as f64).exp();
    binomial_cut_short "" (n: i64 = 20, most: i64 = 9) [0..=most] 0..=9, |k| rvg::math::ln_choose(n, k).exp();
    trials_until_successes "negative binomial" (r: i64 = 4, p: f64 = 0.2) [r..] 4..400, |k| rvg::math::ln_choose(k - 1, r - 1).exp() * (1.0 - p).powi((k - r) as i32);
    overdispersed "negative binomial" (r: f64 = 0.4, l: f64 = 0.1) [0..] 0..900, |k| (rvg::math::ln_choose(k as f64 + r - 1.0, k) - l * k as f64).exp();
    geometric_cut "geometric" (r: f64 = 0.2, n: i64 = 9) [-3..n] -3..9, |k| (-r * k as f64).exp();
    geometric_rising "geometric" (q: f64 = 1.005, n: i64 = 9) [0..=n] 0..=9, |k| q.powi(k as i32);
    geometric_rising_steeply "geometric" (q: f64 = 3.0, n: i64 = 9) [0..=n] 0..=9, |k| q.powi(k as i32);
    hypergeometric_of_halves "hypergeometric" (n: i64 = 80) [0..=n] 0..=80, |k| (2.0 * rvg::math::ln_choose(n, k)).exp();
    mandelbrot "Zipf" (q: f64 = 2.7, s: f64 = 1.3, n: i64 = 300) [1..=n] 1..=300, |k| (k as f64 + q).powf(-s);
    odd_squares "zeta" (s: f64 = 3.0) [0..] 0..9_000, |k| (2.0 * k as f64 + 1.0).powf(-s);
    zipf_rising "" (s: f64 = -0.5, n: i64 = 30) [1..=n] 1..=30, |k| (k as f64).powf(-s);
}

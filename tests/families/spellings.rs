//! Shifts, scales and bounds are found however a density is spelt, and what is not one of them is not taken for one.

use crate::common::{assert_fits, assert_says, by_quadrature, generator, points_from};
use rand::distr::Distribution;
use rvg::sampler;

const DATA: &[f64] = &[1e3 + 0.5, 1e3 - 2.0, 1e3 + 1.25];

/// Each is compared with a quadrature of the same text over a range that holds its mass.
macro_rules! spellings {
    ($($name:ident $baked:literal ($($parameter:ident: $type:ty = $value:expr),*) on $support:expr, $mass:expr, $key:ident: |$x:ident| $written:expr;)*) => {$(
        #[test]
        fn $name() {
            sampler! { struct S($($parameter: $type),*) { support: $support, $key: |$x| $written } }
            $(let $parameter: $type = $value;)*
            let (built, [from, to]) = (S::new($($parameter),*).unwrap(), $mass);
            let report = built.report().to_string();
            assert_eq!(report.contains("uses the baked tables"), $baked, "{report}");
            let points = by_quadrature(from, to, |$x: f64| if stringify!($key) == "density" { f64::ln($written) } else { $written });
            assert_fits(stringify!($name), &points, 50_000, &mut |rng| built.sample(rng));
            assert_fits(stringify!($name), &points, 30_000, &mut |rng| S::sample_once(rng, $($parameter),*).unwrap());
        }
    )*};
}

spellings! {
    normalised_normal true (m: f64 = -4.0, v: f64 = 9.0) on .., [-30.0, 22.0],
        density: |x| (-(x - m) * (x - m) / (2.0 * v)).exp() / (2.0 * std::f64::consts::PI * v).sqrt();
    normal_by_log_scale true (m: f64 = 1.0, l: f64 = -2.0) on .., [0.0, 2.0], log_density: |x| -0.5 * ((x - m) / l.exp()).powi(2) - l;
    natural_parameters true (a: f64 = 3.0, b: f64 = 2.0) on .., [-4.0, 6.0], log_density: |x| a * x - b * x * x;
    mean_of_data true (y: &[f64] = DATA, tau: f64 = 2.0) on .., [990.0, 1005.0],
        log_density: |m| -tau / 2.0 * y.iter().map(|&y| (y - m).powi(2)).sum::<f64>() - m * m / 2000.0;
    exponential_from_a_start true (rate: f64 = 0.1, start: f64 = -7.0) on start.., [-7.0, 200.0], density: |x| rate * (-rate * x).exp();
    planck true (t: f64 = 5800.0) on 0.0.., [0.0, 4e15], density: |nu| nu.powi(3) / ((6.626e-34 * nu / (1.381e-23 * t)).exp() - 1.0);
    maxwell_cut_off true (m: f64 = 2.0, t: f64 = 3.0, most: f64 = 2.0) on 0.0..most, [0.0, 2.0], density: |v| v * v * (-m * v * v / (2.0 * t)).exp();
    lorentz_line true (c: f64 = 5.0, g: f64 = 0.5, lo: f64 = 4.0, hi: f64 = 9.0) on lo..hi, [4.0, 9.0], density: |x| g / ((x - c).powi(2) + g * g);
    gumbel true (m: f64 = 2.0, b: f64 = 0.3) on .., [0.0, 9.0], log_density: |x| -(x - m) / b - (-(x - m) / b).exp();
    two_lines true (m: f64 = 2.0, s: f64 = 0.5) on .., [-2.0, 8.0],
        density: |x| (-((x - m) / s).powi(2)).exp() + 0.3 * (-((x - m - 3.0 * s) / s).powi(2)).exp();
    lopsided_laplace true (m: f64 = 1.0, s: f64 = 2.0) on .., [-20.0, 40.0], log_density: |x| if x < m { 2.0 * (x - m) / s } else { (m - x) / s };
    semicircle true (r: f64 = 3.0) on -r..r, [-3.0, 3.0], density: |x| (r * r - x * x).sqrt();
    uniform true (a: f64 = -1.0, b: f64 = 4.0) on a..b, [-1.0, 4.0], density: |x| 1.0 + 0.0 * x;
    power_law true (least: f64 = 2.0, most: f64 = 20.0) on least..most, [2.0, 20.0], density: |x| x.powf(-2.35);
    truncated_exponential true (rate: f64 = 0.5, most: f64 = 3.0) on 0.0..most, [0.0, 3.0], log_density: |x| -rate * x;
    log_normal true (mu: f64 = 1.5) on 0.0.., [0.0, 60.0], density: |x| (-(x.ln() - mu).powi(2) / 0.5).exp() / x;
    log_normal_from_a_start true (median: f64 = 2.0, start: f64 = 1.0) on start.., [1.0, 30.0],
        log_density: |x| -(x - start).ln() - 2.0 * ((x - start).ln() - median.ln()).powi(2);
    initial_mass_function true (peak: f64 = -0.7, lo: f64 = 0.08, hi: f64 = 1.0) on lo..hi, [0.08, 1.0],
        log_density: |m| -m.ln() - (m.log10() - peak).powi(2) / 0.6;
    shifted_logarithm_beside_a_fixed_scale false (mu: f64 = 1.5) on 0.0.., [0.0, 20.0], log_density: |x| -(x.ln() - mu).powi(2) - x;
    powers_that_underflow false (a: f64 = 4e-41, b: f64 = 5e-41) on 0.0.., [0.0, 200.0], log_density: |x| -x * (a / b).powi(8);
    negative_scale false (m: f64 = 2.0, b: f64 = -0.3) on .., [-5.0, 4.0], log_density: |x| -(x - m) / b - (-(x - m) / b).exp();
    lines_that_do_not_scale_together false (s: f64 = 0.5) on .., [-4.0, 8.0], density: |x| (-(x / s).powi(2)).exp() + (-((x - 3.0) / s).powi(2)).exp();
    weight_on_a_logarithm false (k: f64 = 3.0) on 0.0.., [0.0, 9.0], log_density: |x| k * (x.ln() - x);
    negative_side_of_a_half_line false (s: f64 = 2.0, lo: f64 = -3.0) on lo.., [-3.0, 12.0], density: |x| x * x * (-(x / s).powi(2)).exp();
}

sampler! {
    #[bake]
    struct Cut(mean: f64, sd: f64, lo: f64, hi: f64) {
        require: sd > 0.0,
        support: lo..hi,
        log_density: |x| -(x - mean).powi(2) / (2.0 * sd * sd),
    }

    struct Weighted(w: f64, rate: f64) { support: 0.0.., density: |x| w * (-rate * x).exp() }
}

#[test]
fn bounds_from_the_bulk_to_a_sliver_and_a_far_tail() {
    for (lo, hi) in [
        (-9.0, 9.0),
        (0.3, 9.0),
        (-9.0, -2.4),
        (2.7, 9.0),
        (0.5, 0.51),
        (-0.001, 0.001),
        (1.0, 1.0 + 1e-9),
        (40.0, 41.0),
    ] {
        let (points, label) = (
            by_quadrature(5.0 + 2.0 * lo, 5.0 + 2.0 * hi, |x| -(x - 5.0).powi(2) / 8.0),
            format!("cut {lo} {hi}"),
        );
        let built = Cut::new(5.0, 2.0, 5.0 + 2.0 * lo, 5.0 + 2.0 * hi).unwrap();
        assert_fits(&label, &points, 50_000, &mut |rng| built.sample(rng));
        assert_fits(&label, &points, 50_000, &mut |rng| {
            Cut::sample_once(rng, 5.0, 2.0, 5.0 + 2.0 * lo, 5.0 + 2.0 * hi).unwrap()
        });
    }
}

#[test]
fn new_needs_no_heap_and_fill_gives_the_same_draws() {
    let allocations =
        allocation_counter::measure(|| drop(std::hint::black_box(Cut::new(1.0, 2.0, 0.0, f64::INFINITY))));
    assert_eq!(allocations.count_total, 0);
    let (built, mut filled) = (Weighted::new(2.0, 1e-200).unwrap(), [0.0; 2000]);
    built.fill(&mut generator("fill"), &mut filled);
    assert!(built.sample_iter(generator("fill")).zip(filled).all(|(a, b)| a == b));
    assert_fits("tiny rate", &points_from(|p| -(-p).ln_1p() * 1e200), 50_000, &mut |rng| {
        Weighted::sample_once(rng, 2.0, 1e-200).unwrap()
    });
}

#[test]
fn the_report_says_what_each_parameter_does() {
    sampler! { struct Gamma(k: f64, scale: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x / scale + 0.0 * x.atan() } }
    let cut = Cut::new(1.0, 2.0, 0.0, 5.0).unwrap();
    assert!(
        cut.report().to_string().contains("shifted by `mean`; scaled by `sd`; cut off by `hi`, `lo`"),
        "{}",
        cut.report()
    );
    assert!(cut.report().is_proved() && cut.check(&mut generator("check"), 20_000).p_value() > 1e-6);
    assert!(Gamma::new(2.0, 1.0).unwrap().report().to_string().contains("`#[bake(k = lo..=hi)]`"));
    sampler! { struct Either(up: bool) { support: 0.0..1.0, density: |x| if up { x } else { 1.0 - x } } }
    assert!(!Either::new(true).unwrap().report().to_string().contains("#[bake"));
}

#[test]
fn wrong_arguments_are_still_refused() {
    let rng = &mut generator("wrong");
    assert_says(Weighted::sample_once(rng, 0.0, 1.0), &["zero"]);
    assert_says(Weighted::sample_once(rng, -1.0, 1.0), &["negative"]);
    assert_says(Weighted::new(1.0, -1.0), &["not integrable"]);
    assert_says(Weighted::sample_once(rng, 1.0, 0.0), &["not integrable"]);
    assert_says(Cut::sample_once(rng, 0.0, 1.0, 2.0, 1.0), &["support"]);
    assert_says(Cut::new(1e20, 1.0, 0.0, f64::INFINITY), &["precision"]);
}

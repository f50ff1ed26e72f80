//! A step that leaves the range of the floats does no harm, even if a later one makes it finite again.

use crate::common::{Scripted, assert_fits, by_quadrature, points_at, points_from};
use approx::assert_relative_eq;
use rand::distr::Distribution;
use rvg::sampler;

/// ln(1 + eˣ).
fn softplus(x: f64) -> f64 {
    x.max(0.0) + (-x.abs()).exp().ln_1p()
}

/// x / (1 + xᵖ)^(1/p), which is nearly the lesser of x and 1.
fn knee(x: f64, p: f64) -> f64 {
    x * (-softplus(p * x.ln()) / p).exp()
}

#[test]
fn a_root_of_a_power_that_overflows_is_right_by_every_route() {
    sampler! {
        #[method(pinv)] struct S(p: f64) { support: 0.0..10.0, log_density: |x| 3.0 * x / (1.0 + x.powf(p)).powf(1.0 / p) }
        #[method(pinv)] struct Baked { support: 0.0..10.0, log_density: |x| -4.0 * (1.0 + x.powf(500.0)).powf(-0.0006) }
        struct Counts(p: f64) { support: 0..40, log_pmf: |k| 0.3 * k as f64 / (1.0 + (k as f64 / 10.0).powf(p)).powf(1.0 / p) }
    }
    let (points, built) = (by_quadrature(0.0, 10.0, |x| 3.0 * knee(x, 1e3)), S::new(1e3).unwrap());
    assert_relative_eq!(built.log_density(5.0), 3.0, max_relative = 1e-9);
    assert_fits("built", &points, 5000, &mut |rng| built.sample(rng));
    let broken = by_quadrature(0.0, 10.0, |x| -4.0 * (-0.0006 * softplus(500.0 * x.ln())).exp());
    assert_fits("baked", &broken, 5000, &mut |rng| Baked.sample(rng));
    assert_fits("once", &points, 1000, &mut |rng| S::sample_once(rng, 1e3).unwrap());
    let below = |k: f64| (0..=k as u32).map(|j| (3.0 * knee(f64::from(j) / 10.0, 1e3)).exp()).sum::<f64>();
    let (points, counts) =
        (points_at((4..39).map(f64::from), |k| below(k) / below(39.0)), Counts::new(1e3).unwrap());
    assert_fits("counts", &points, 5000, &mut |rng| counts.sample(rng) as f64);
}

#[test]
fn so_is_one_that_underflows() {
    sampler! {
        #[method(pinv)]
        struct S(p: f64, c: f64, s: f64) { support: .., log_density: |x| -(x.abs().powf(p) + c.powf(p)).powf(1.0 / p) / s }
    }
    for (p, s) in [(1000.0, 0.2), (4.0, 1e-90)] {
        let laplace = points_from(|u| if u < 0.5 { s * (2.0 * u).ln() } else { -s * (2.0 - 2.0 * u).ln() });
        let sampler = S::new(p, 0.0, s).unwrap();
        assert_fits("norm", &laplace, 5000, &mut |rng| sampler.sample(rng));
    }
}

#[test]
fn a_choice_does_not_hide_a_quotient_of_infinities() {
    sampler! {
        struct Most(k: f64) { support: 0.0..3.0, density: |x| ((k * x).sinh() / (k * x).cosh() * (-x).exp()).max(0.01) }
        struct Either(k: f64) { support: 0.0..3.0, log_density: |x| if (k * x).sinh() / (k * x).cosh() < x { -2.0 } else { 0.0 } }
    }
    assert_relative_eq!(Most::new(2000.0).unwrap().log_density(1.0), -1.0, max_relative = 1e-9);
    let either = Either::new(2000.0).unwrap();
    assert_eq!([0.5, 2.0].map(|x| either.log_density(x).round()), [0.0, -2.0]);
}

#[test]
fn a_quantile_has_no_false_lump_at_an_end() {
    sampler! {
        struct Dagum(a: f64, p: f64) { support: 0.0.., quantile: |u| (u.powf(-1.0 / p) - 1.0).powf(-1.0 / a) }
        struct Weibull(a: f64, k: f64) { support: 0.0.., quantile: |u| (-(1.0 - u.powf(1.0 / a)).ln()).powf(1.0 / k) }
        struct Cancelled(a: f64, b: f64) { support: 0.0.., quantile: |u| ((1.0 + u.powf(a)).powf(b) - 1.0).powf(1.0 / a) }
    }
    let (points, dagum) = (points_from(|u| u), Dagum::new(500.0, 0.002).unwrap());
    assert_fits("Dagum", &points, 5000, &mut |rng| dagum.sample(rng));
    assert_fits("Dagum once", &points, 2000, &mut |rng| Dagum::sample_once(rng, 500.0, 0.002).unwrap());
    assert_relative_eq!(Weibull::new(0.05, 20.0).unwrap().quantile(0.1), 0.1, max_relative = 1e-9);
    // Its lowest 2.5% would be zero.
    assert!(Cancelled::new(10.0, 1.5).is_err());
}

#[test]
fn quantiles_as_textbooks_print_them_are_proved() {
    sampler! {
        #[proved] struct Weibull(k: f64) { support: 0.0.., quantile: |u| (-(1.0 - u).ln()).powf(1.0 / k) }
        #[proved] struct Burr(c: f64, k: f64) { support: 0.0.., quantile: |u| ((1.0 - u).powf(-1.0 / k) - 1.0).powf(1.0 / c) }
    }
    assert!(Weibull::new(2.0).is_ok() && Burr::new(3.0, 0.5).is_ok());
    assert!(Weibull::new(-2.0).is_err() && Burr::new(3.0, -0.5).is_err() && Burr::new(-3.0, 0.5).is_err());
}

#[test]
fn a_cell_beside_a_removable_point_keeps_its_bound() {
    sampler! { #[method(table)] struct S(a: f64, p: f64) { support: 0.0.., cdf: |x| (1.0 + x.powf(-a)).powf(-p) } }
    let sampler = S::new(500.0, 0.002).unwrap();
    assert_fits("Dagum", &points_from(|u| u), 5000, &mut |rng| sampler.sample(rng));
}

#[test]
fn a_cdf_is_inverted_rightly_where_a_step_of_it_overflows() {
    sampler! {
        struct Solved(a: f64, p: f64) { support: 0.0.., cdf: |x| (1.0 + x.powf(-a)).powf(-p) }
        struct Searched(a: f64, p: f64) { support: 0.0..2.0, cdf: |x| (1.0 + x.powf(-a)).powf(-p) + x * x * x }
    }
    // Up to nearly 1, that of the first is x.
    let solved = Solved::new(125.0, 0.008).unwrap();
    assert_relative_eq!(solved.quantile(1e-3), 1e-3, max_relative = 1e-6);
    // The second is x + x³ there, out of 9. Its floats are x³ up to 0.24, where they jump.
    let level = |share: u64| {
        Searched::sample_once(&mut Scripted(|| u64::MAX / share), 500.0, 0.002).map(|x| x + x * x * x)
    };
    assert_relative_eq!(level(9).unwrap(), 1.0, max_relative = 1e-9);
    assert!(!level(90).is_ok_and(|level| (level - 0.1).abs() > 1e-9));
}

#[test]
fn a_joint_density_is_computed_again_too() {
    sampler! {
        struct S(p: f64) { support: (0.0..10.0, 0.0..1.0), log_density: |x, y| 3.0 * x / (1.0 + x.powf(p)).powf(1.0 / p) - 20.0 * x - y }
    }
    assert_relative_eq!(S::new(400.0).unwrap().log_density([9.0, 0.5]), -177.5, max_relative = 1e-9);
}

#[test]
fn a_slope_is_not_taken_for_zero_where_the_numbers_of_a_row_underflow() {
    use rvg::__private::{Exposed, Formula, Interval, Target};
    sampler! {
        struct S(w: &[f64], s: &[f64]) {
            support: ..,
            density: |x| w.iter().zip(s).map(|(w, s)| w * (-0.5 * (x / s).powi(2)).exp() / s).sum::<f64>(),
        }
    }
    let sampler = S::new(&[1e-300], &[1e12]).unwrap();
    let slope = sampler.model().interval(Formula::Slope, Interval::point(1e12)).get(1).unwrap();
    assert!(slope.lo <= -1e-12, "{slope:?}");
}

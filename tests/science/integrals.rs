//! `integral` in a density.

use crate::common::assert_says;
use crate::reference::assert_proved;
use rvg::sampler;

sampler! {
    use rvg::math::{bessel_k, integral};

    struct Synchrotron { support: 0.0.., density: |x| x * integral(x, f64::INFINITY, |t| bessel_k(5.0 / 3.0, t)) }

    fn bell(t: f64) -> f64 {
        (-t * t).exp()
    }

    struct Window {
        support: -4.0..4.0,
        density: |x| 2.0 * integral(x - 1.0, x + 1.0, bell) / integral(-1e3, f64::INFINITY, bell).powi(2) + 0.1,
    }

    struct Skewed(shape: f64, power: f64) {
        support: ..,
        density: |x| (-x * x / 2.0).exp() * integral(f64::NEG_INFINITY, shape * x, |t| (-t * t / 2.0).exp().powf(power)),
    }
}

#[test]
fn either_limit_may_move_or_be_infinite() {
    assert_proved("synchrotron", &Synchrotron, Synchrotron.report());
    assert_proved("window", &Window, Window.report());
}

#[test]
fn an_integral_with_parameters_is_tabulated_by_new() {
    let skewed = Skewed::new(3.0, 1.0).unwrap().clone();
    assert_proved("skew_normal", &skewed, skewed.report());
    assert_says(Skewed::new(3.0, 0.0), &["integral from t = -inf", "not integrable"]);
}

#[test]
fn tails_that_cancel_are_not_called_infinite() {
    sampler! {
        struct Blurred(end: f64) { support: -end..end, density: |x| rvg::math::integral(x - 1.0, x + 1.0, |t| (-t * t).exp()) }
    }
    for end in [30.0, f64::INFINITY] {
        assert_says(Blurred::new(end), &["two moving limits", "narrow the support"]);
    }
}

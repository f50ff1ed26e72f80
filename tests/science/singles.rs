//! Tables of `f32`.

use crate::common::{assert_fits, assert_says, generator, points_at};
use rand::distr::Distribution;
use rvg::math::{histogram, interp, interp_log};
use rvg::sampler;

#[test]
fn single_precision_bins_new() {
    sampler! { struct S(e: &[f32], h: Vec<f32>) { support: e[0] as f64..e[e.len() - 1] as f64, density: |x| rvg::math::histogram(x, e, &h) } }
    let s = S::new(&[0.0, 1.0, 1.5, 4.0], vec![1.0, 8.0, 0.5]).unwrap();
    let cdf = |x: f64| (x.min(1.0) + 8.0 * (x - 1.0).clamp(0.0, 0.5) + 0.5 * (x - 1.5).max(0.0)) / 6.25;
    assert!(s.report().is_proved());
    assert_fits("single bins", &points_at((1..32).map(|i| f64::from(i) / 8.0), cdf), 200_000, &mut |rng| {
        s.sample(rng)
    });
    assert_says(S::new(&[0.0, 2.0, 1.5], vec![1.0, 8.0]), &["out of order at index 2"]);
    assert_says(S::new(&[0.0, 1.0, 1.5], vec![1.0, f32::NAN]), &["`h` holds NaN at index 1"]);
}

#[test]
fn the_functions_take_either_precision() {
    let (xs, ys) = (vec![1f32, 100.0], [0.1f32, 0.1]);
    assert_eq!(interp(3.0, &xs, ys), f64::from(0.1f32));
    assert_eq!(histogram(3.0, &xs[..], [0.1]), 0.1);
    assert!((interp_log(10.0, [1.0, 100.0], Box::<[f32]>::from([4.0, 9.0])) - 6.0).abs() < 1e-14);
}

#[test]
fn a_list_whose_type_is_open_is_still_of_f64() {
    let (xs, ys) = (vec![0.0, 4.0], [0.1, 0.1]);
    assert_eq!(interp(1.0, &xs, ys), 0.1);
    assert_eq!(xs[1].sqrt(), 2.0);
    let read: Vec<_> = "0.1 0.1".split(' ').map(|word| word.parse().unwrap()).collect();
    assert_eq!(interp(1.0, &xs, &read), 0.1);
    assert!(histogram(1.0, [], []).is_nan());
}

pub struct Measured {
    xs: Vec<f32>,
    ys: [f32; 4],
}

const OUTSIDE: [f32; 4] = [0.1, 0.7, 2.3, 0.3];

/// The same numbers give the same draws, however they are held.
#[test]
fn single_data_is_drawn_as_its_doubles_are() {
    sampler! {
        use rvg::math::{interp, interp_log};

        const XS: [f32; 4] = [0.9, 1.1, 1.7, 2.1];

        struct Doubles(xs: &[f64], ys: &[f64]) { support: 1.0..2.0, density: |x| interp(x, xs, ys) }
        struct Mixed(xs: Vec<f64>, ys: &[f32]) { support: 1.0..2.0, density: |x| interp(x, &xs, &ys[1..]) }
        struct Arrays(xs: [f32; 4], ys: &[f32; 4]) { support: 1.0..2.0, density: |x| interp(x, xs, ys) }
        struct Fields(own: &Measured) { support: 1.0..2.0, density: |x| interp(x, &own.xs, &own.ys) }
        struct Constants() { support: 1.0..2.0, density: |x| interp(x, XS, OUTSIDE) }
        struct Baked { support: 1.0..2.0, density: |x| interp(x, &XS, &[0.1f32, 0.7, 2.3, 0.3]) }

        struct Damped(xs: &[f64], ys: &[f64]) { support: 1.0..2.0, density: |x| interp_log(x, xs, ys) * (-x).exp() }
        struct DampedSingles(xs: &[f32], ys: &[f32]) { support: 1.0..2.0, density: |x| interp_log(x, xs, ys) * (-x).exp() }
        struct Levels(xs: &[f32], ys: &[f32]) { support: 0.0..2.0, cdf: |x| interp(x, xs, ys) }
    }
    fn draws(sampler: impl Distribution<f64>) -> Vec<f64> {
        sampler.sample_iter(generator("singles")).take(200).collect()
    }
    let (xs, ys) = (XS.map(f64::from), OUTSIDE.map(f64::from));
    let expected = draws(Doubles::new(&xs, &ys).unwrap());
    assert_eq!(draws(Mixed::new(xs.into(), &[&[5.0], &OUTSIDE[..]].concat()).unwrap()), expected);
    assert_eq!(draws(Arrays::new(XS, &OUTSIDE).unwrap()), expected);
    assert_eq!(draws(Fields::new(&Measured { xs: XS.into(), ys: OUTSIDE }).unwrap()), expected);
    assert_eq!(draws(Constants::new().unwrap()), expected);
    assert_eq!(draws(Baked), expected);
    assert_eq!(
        Arrays::sample_once(&mut generator("once"), XS, &OUTSIDE),
        Doubles::sample_once(&mut generator("once"), &xs, &ys)
    );
    assert_eq!(draws(DampedSingles::new(&XS, &OUTSIDE).unwrap()), draws(Damped::new(&xs, &ys).unwrap()));
    assert_eq!(Levels::new(&[0.0, 1.0, 2.0], &[0.0, 0.25, 1.0]).unwrap().quantile(0.625), 1.5);
}

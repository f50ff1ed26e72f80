//! The Landau density and the Voigt profile. The references are SciPy's.

use crate::common::{assert_fits, assert_says, points_at};
use approx::assert_relative_eq;
use rand::distr::Distribution;
use rvg::{SamplerExt, sampler};
use std::f64::consts::{PI, TAU};

#[rustfmt::skip]
const LANDAU: [[f64; 2]; 11] = [
    [-3.0, 8.59213e-05], [-2.0, 0.0140943579], [-1.0, 0.1136146411], [0.0, 0.2868328801], [1.0, 0.4510180928],
    [2.0, 0.5755279347], [4.0, 0.7272718521], [8.0, 0.8534599587], [20.0, 0.9434626469], [100.0, 0.9895710292],
    [1000.0, 0.998993482],
];
/// With σ = 1 and γ = ½.
#[rustfmt::skip]
const VOIGT: [[f64; 2]; 13] = [
    [-300.0, 0.0005305219], [-20.0, 0.0079761101], [-4.0, 0.0426517719], [-2.0, 0.1118402087], [-1.0, 0.2493158045],
    [-0.4, 0.3904028279], [0.0, 0.5], [0.4, 0.6095971721], [1.0, 0.7506841955], [2.0, 0.8881597913],
    [4.0, 0.9573482281], [20.0, 0.9920238899], [300.0, 0.9994694781],
];

sampler! {
    use rvg::math::{landau, voigt};

    #[proved]
    struct Landau { support: .., density: |x| landau(x) }
    #[proved]
    struct Voigt { support: .., density: |x| voigt(x, 1.0, 0.5) }
    #[proved]
    struct Loss(peak: f64, width: f64) { support: .., density: |x| landau((x - peak) / width) }
    #[proved]
    struct Line(centre: f64, sigma: f64, gamma: f64) { support: .., density: |x| voigt(x - centre, sigma, gamma) }
    struct Cut(end: f64) { support: ..end, log_density: |x| landau(x).ln() }
}

fn placed(rows: &[[f64; 2]], shift: f64, scale: f64) -> Vec<[f64; 3]> {
    rows.iter().map(|&[x, p]| [shift + scale * x, p, f64::NAN]).collect()
}

#[test]
fn they_are_plain_functions() {
    assert_relative_eq!(landau(-3.0), 0.000_673_728_613_908_064_3, max_relative = 1e-13);
    assert_relative_eq!(landau(50.0), 0.000_449_649_467_872_237_8, max_relative = 1e-13);
    assert_relative_eq!(voigt(1.5, 1.0, 0.5), 0.135_434_276_302_876_83, max_relative = 1e-13);
    assert_relative_eq!(voigt(3.0, 0.0, 2.0), 2.0 / PI / 13.0, max_relative = 1e-14);
    assert_relative_eq!(voigt(3.0, 2.0, 0.0), (-1.125f64).exp() / 2.0 / TAU.sqrt(), max_relative = 1e-14);
    for x in [f64::NEG_INFINITY, -1e300, 1e300, f64::INFINITY] {
        assert_eq!([landau(x), voigt(x, 1.0, 1.0), voigt(x, 1.0, 0.0), voigt(x, 0.0, 0.0)], [0.0; 4]);
    }
    assert_eq!(voigt(0.0, 0.0, 0.0), f64::INFINITY);
    assert!([landau(f64::NAN), voigt(0.0, -1.0, 2.0), voigt(0.0, 2.0, -1.0)].iter().all(|y| y.is_nan()));
}

#[test]
fn they_bake() {
    assert_fits("landau", &placed(&LANDAU, 0.0, 1.0), 400_000, &mut |rng| Landau.sample(rng));
    assert_fits("voigt", &placed(&VOIGT, 0.0, 1.0), 400_000, &mut |rng| Voigt.sample(rng));
    assert_relative_eq!(Landau.pdf(0.5), landau(0.5), max_relative = 1e-8);
    assert_relative_eq!(Voigt.pdf(1.5), voigt(1.5, 1.0, 0.5), max_relative = 1e-8);
    assert_eq!((Landau.mean(), Voigt.variance()), (None, None));
}

#[test]
fn a_landau_density_takes_parameters() {
    let (loss, rows) = (Loss::new(80.0, 0.01).unwrap(), placed(&LANDAU, 80.0, 0.01));
    assert_fits("loss", &rows, 100_000, &mut |rng| loss.sample(rng));
    assert_fits("loss once", &rows, 20_000, &mut |rng| Loss::sample_once(rng, 80.0, 0.01).unwrap());
    let (cut, rows) = (Cut::new(20.0).unwrap(), LANDAU.map(|[x, p]| [x, p / LANDAU[8][1], f64::NAN]));
    assert!(cut.report().is_proved());
    assert_fits("cut", &rows[..8], 100_000, &mut |rng| cut.sample(rng));
    assert_fits("cut once", &rows[..8], 5000, &mut |rng| Cut::sample_once(rng, 20.0).unwrap());
}

#[test]
fn a_voigt_profile_runs_from_the_normal_to_the_cauchy() {
    let places = (-6..=6).map(|i| 0.5 * f64::from(i));
    let normal = points_at(places.clone(), |x| 0.5 * libm::erfc(-x / 2f64.sqrt()));
    let cauchy = points_at(places.map(|x| x.powi(3)), |x| 0.5 + x.atan() / PI);
    for (centre, sigma, gamma, rows) in [
        (656.3, 1e-3, 5e-4, &placed(&VOIGT, 656.3, 1e-3)),
        (0.0, 1.0, 0.0, &normal),
        (0.0, 1.0, 1e-12, &normal),
        (0.0, 0.0, 1.0, &cauchy),
        (0.0, 1e-6, 1.0, &cauchy),
    ] {
        let (line, label) = (Line::new(centre, sigma, gamma).unwrap(), format!("voigt {sigma} {gamma}"));
        assert_fits(&label, rows, 100_000, &mut |rng| line.sample(rng));
        assert_fits(&label, rows, 3000, &mut |rng| Line::sample_once(rng, centre, sigma, gamma).unwrap());
    }
    assert_says(Line::new(0.0, -1.0, 2.0), &["undefined"]);
    assert_says(Line::new(0.0, 0.0, 0.0), &["undefined"]);
}

#[test]
#[should_panic(expected = "p = ")]
fn a_width_that_is_a_twentieth_off_is_found() {
    let line = Line::new(0.0, 1.0, 0.525).unwrap();
    assert_fits("wrong voigt", &placed(&VOIGT, 0.0, 1.0), 400_000, &mut |rng| line.sample(rng));
}

//! The methods of a joint sampler.

use crate::common::{Scripted, assert_fits, assert_says, generator, points_from};
use crate::shapes::{Chain, Dirichlet, Student};
use rand::RngExt;
use rvg::__private::joint::{Group, Joint, JointModel, Outline, Outputs, Purpose, build};
use rvg::__private::{About, Cost, Real};
use rvg::sampler;

sampler! {
    #[proved]
    pub struct Michel { support: (0.0..1.0, -1.0..1.0), density: |x, c| x * x * (3.0 - 2.0 * x + c * (1.0 - 2.0 * x)) }

    #[method(table(kib = 16))]
    pub struct Small { support: (.., ..), log_density: |x, y| -x * x - y * y }

    struct Singles(top: f64) -> [f32; 2] { support: (1.0..top, 0.0..), density: |_, y: f64| (-y).exp() }

    struct Touching() { support: (0.0..1.0, 0.0..1.0), density: |x, y| x.exp() - y.exp() * (1.0 + x - y) }
}

#[test]
fn the_methods_agree() {
    let (mut filled, mut rng) = ([[0.0; 2]; 50], generator("methods"));
    Michel.fill(&mut rng.clone(), &mut filled);
    assert_eq!(filled[0], rng.sample(Michel));
    assert!(filled[1..].iter().all(|&point| Michel.try_sample(&mut rng) == Ok(point)));
    assert_eq!(Michel.support(), [(0.0, 1.0), (-1.0, 1.0)]);
    assert_eq!(size_of::<Michel>(), 0);
    assert!((Michel.log_density([0.5, 0.3]) - 0.5f64.ln()).abs() < 1e-14);
    assert!((Michel.pdf([0.5, 0.3]) - 0.5).abs() < 1e-10);
    assert_eq!((Michel.log_density([1.5, 0.0]), Michel.pdf([0.5, -2.0])), (f64::NEG_INFINITY, 0.0));
    assert!(Michel.pdf([f64::NAN, 0.0]).is_nan());
}

#[test]
fn the_report_says_what_is_proved() {
    let text = Michel.report().to_string();
    for words in ["support: (0.0..1.0, -1.0..1.0)", "h(x, c) = ", "exact", "the hat covers the density"] {
        assert!(text.contains(words), "{text}");
    }
    // It is zero all along the diagonal, which no box can tell from negative.
    let report = Touching::new().unwrap().report();
    assert!(!report.is_proved() && report.to_string().contains("not negative (at points only)"), "{report}");
}

#[test]
fn a_capped_table_is_small_and_exact() {
    assert!(Small.report().table_bytes() <= 16 << 10);
    assert_fits("small", &points_from(|p| p), 300_000, &mut |rng| {
        let [x, y] = rng.sample(Small);
        (-x * x - y * y).exp()
    });
}

#[test]
fn draws_are_strictly_inside() {
    let (s, mut rng) = (Singles::new(1.000_001).unwrap(), generator("singles"));
    for _ in 0..10_000 {
        let [x, y]: [f32; 2] = rng.sample(&s);
        assert!(x > 1.0 && x < 1.000_001 && y > 0.0, "{x} {y}");
    }
    for word in [0, u64::MAX] {
        match Michel.try_sample(&mut Scripted(|| word)) {
            Ok([x, c]) => assert!(x > 0.0 && x < 1.0 && c.abs() < 1.0),
            stuck => assert_says(stuck, &["stuck"]),
        }
    }
}

#[test]
fn check_passes_right_draws_and_fails_wrong_ones() {
    let mut rng = generator("check");
    let checks = [
        Michel.check(&mut rng, 50_000),
        Student::new(1.0).unwrap().check(&mut rng, 50_000),
        Dirichlet::new(0.5, 0.5, 1.0).unwrap().check(&mut rng, 50_000),
    ];
    for check in checks {
        assert!(check.p_value() > 1e-4 && check.to_string().contains("draws fit"), "{check}");
    }
    let plan = build(&Leaning(0.0), Purpose::Table).unwrap();
    let about = &About { name: "Leaning", reason: "", formulas: "", family: "", law: "" };
    let mut p_value = |lean: f64| {
        Joint::<_, _, 2>::new(about, Leaning(lean), plan.clone()).check(&mut rng, 200_000).p_value()
    };
    let [right, wrong] = [p_value(0.0), p_value(0.2)];
    assert!(right > 1e-4 && wrong < 1e-6, "{right} {wrong}");
}

/// It draws from the unit square, and was written as a density that leans along y.
struct Leaning(f64);

impl JointModel for Leaning {
    fn outline(&self) -> &Outline {
        &Outline {
            count: 2,
            names: &[],
            support: [[0.0, 1.0]; 4],
            shear: [0.0; 6],
            lost: 0.0,
            doubtful: 0,
            single: false,
            must_prove: false,
            kib: 0,
            cost: Cost::SLIGHT,
        }
    }

    fn value<T: Real>(&self, _: &[T]) -> T {
        T::of(0.0)
    }

    fn written<T: Real>(&self, point: &[T]) -> T {
        point[1].scale(self.0)
    }

    fn group<T: Real>(&self, _: Group, _: &[T]) -> Outputs<T> {
        [T::of(0.0); 5]
    }
}

#[test]
#[ignore = "it integrates over four variables"]
fn check_passes_in_four_variables() {
    let check = Chain::new().unwrap().check(&mut generator("four"), 1_000_000);
    assert!(check.p_value() > 1e-4, "{check}");
}

#[cfg(feature = "plot")]
#[test]
fn the_plot_has_two_maps() {
    let svg = Michel.plot(&mut generator("plot"), 20_000);
    assert!(svg.starts_with("<svg") && svg.contains("Michel: density") && svg.contains("20000 draws"));
    assert!(svg.matches("<path").count() > 4000 && !svg.contains("NaN"));
}

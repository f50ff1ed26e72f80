//! Audits the tables themselves, and checks the power of the auditor and of the tests.

use crate::auditor::{Finished, Function, Typed, Word};
use crate::common::{CASES, SIGNIFICANCE, generator, p_value, points};
use crate::for_each_case;

use rand::RngExt;
use rand::distr::Distribution;
use rvg::sampler;
use std::f64::consts::PI;

/// The places of a reference density, with the probability below each.
fn reference(name: &str) -> Vec<(f64, f64)> {
    points(name).into_iter().map(|[x, below, _]| (x, below)).collect()
}

fn audit(finished: Finished, h: Function, points: &[(f64, f64)]) -> Result<(), String> {
    let kind = finished.audit(Typed { h, points, accuracy: 1e-9, rounding: 1e-10 })?;
    kind.map(drop).ok_or("there is no table".into())
}

/// What the auditor reads of a sampler that neither inverts nor counts.
macro_rules! finished {
    ($sampler:expr) => {
        Finished::new(&$sampler, None, None)
    };
}

/// The log-density of some keys, in plain Rust.
macro_rules! typed {
    ({ support: $_support:expr, log_density: |$x:ident| $h:expr }) => {
        |$x: f64| -> f64 {
            #[allow(unused_imports, reason = "only some cases call it")]
            use libm::lgamma as ln_gamma;
            let _ = $x;
            $h
        }
    };
    ({ support: $_support:expr, density: |$x:ident| $f:expr }) => {
        |$x: f64| f64::ln($f)
    };
}

#[test]
fn every_table_gives_each_interval_its_probability() {
    macro_rules! case {
        ($name:ident $_shape:ident $_kind:ident $keys:tt) => {{
            sampler! { struct Baked $keys struct Built() $keys }
            let (name, built) = (stringify!($name), Built::new().unwrap());
            // This density underflows in plain Rust.
            let h: Function = if name == "normal_100_to_101" { &|x| -x * x / 2.0 } else { &typed!($keys) };
            for finished in [finished!(Baked), finished!(built)] {
                assert_eq!(audit(finished, h, &reference(name)), Ok(()), "{name}");
            }
        }};
    }
    for_each_case!(case);
}

sampler! { struct Normal { support: .., log_density: |x| -x * x / 2.0 } }

fn normal(x: f64) -> f64 {
    -x * x / 2.0
}

/// Whether the audit passes a table, and fails it once `change` has been made.
fn is_caught(finished: Finished, h: Function, points: &[(f64, f64)], change: impl Fn(&mut [f64])) -> bool {
    let mut words = finished.words.to_vec();
    change(&mut words);
    assert_eq!(audit(finished, h, points), Ok(()));
    audit(finished.with_words(&words), h, points).is_err()
}

#[test]
fn the_audit_fails_when_one_box_is_perturbed() {
    let points = reference("normal");
    assert!(is_caught(finished!(Normal), &normal, &points, |words| {
        let i = words.iter().position(|&edge| edge > points[30].0).unwrap();
        words[i] += 1e-2 * (words[i + 1] - words[i]);
    }));
}

#[test]
fn the_audit_fails_a_hat_that_is_slightly_off() {
    sampler! {
        #[method(ars)] struct Hull { support: .., log_density: |x| -x * x / 2.0 }
        #[method(nrou)] struct Rectangle { support: .., log_density: |x| -x * x / 2.0 }
        #[method(table(kib = 4))] struct Capped { support: .., log_density: |x| -x * x / 2.0 }
    }
    sampler! {
        #[method(ars)] struct NarrowHull { support: .., log_density: |x| -1.0001 * x * x / 2.0 }
        #[method(nrou)] struct NarrowRectangle { support: .., log_density: |x| -1.01 * x * x / 2.0 }
        #[method(table(kib = 4))] struct WideCapped { support: .., log_density: |x| -0.999 * x * x / 2.0 }
    }
    let pairs = [
        (finished!(Hull), finished!(NarrowHull)),
        (finished!(Rectangle), finished!(NarrowRectangle)),
        (finished!(Capped), finished!(WideCapped)),
    ];
    for (right, wrong) in pairs {
        assert_eq!(audit(right, &normal, &reference("normal")), Ok(()));
        // The right h, with the table of another density.
        assert!(audit(right.with_words(wrong.words), &normal, &reference("normal")).is_err());
    }
}

#[test]
fn the_audit_fails_a_lost_tail_a_wrong_h_and_a_shifted_inverse() {
    sampler! {
        struct Cut { support: ..6.0, log_density: |x| -x * x / 2.0 }
        #[method(pinv)] struct Inverted { support: .., log_density: |x| -x * x / 2.0 }
    }
    let points = reference("normal");
    assert!(audit(finished!(Normal).with_words(finished!(Cut).words), &normal, &points).is_err());
    assert!(audit(finished!(Normal), &|x| normal(x) + 1e-9 * x, &points).is_err());
    for (shift, is_right) in [(0.0, true), (1e-8, false)] {
        let quantile = |u| Inverted.quantile(u) + shift;
        let finished = Finished::new(&Inverted, Some(&quantile), None);
        assert_eq!(audit(finished, &normal, &points).is_ok(), is_right);
    }
}

#[test]
fn the_audit_fails_when_one_slot_of_a_list_is_perturbed() {
    sampler! { struct Ramp { support: 1..=100, pmf: |k| k as f64 } }
    let points: Vec<_> = (1..=101).map(f64::from).map(|k| (k, k * (k - 1.0) / 10_100.0)).collect();
    let pick = |word| Ramp.sample(&mut Word(word)) as f64;
    let finished = Finished::new(&Ramp, None, Some(&pick));
    assert!(is_caught(finished, &f64::ln, &points, |words| words[20] =
        f64::from_bits(words[20].to_bits() + (1 << 32))));
}

#[test]
fn the_chi_square_test_fails_slightly_wrong_samplers() {
    let mut rng = generator("power");
    for wrong in [|x: f64| 1.008 * x, |x: f64| x + 0.012, |x: f64| x.max(-3.7)] {
        let p = p_value(&points("normal"), Normal.support(), 1_000_000, &mut |out| {
            out.fill_with(|| wrong(Normal.sample(&mut rng)))
        });
        assert!(p < SIGNIFICANCE, "{p}");
    }
}

#[test]
fn the_cases_in_the_tests_are_those_of_the_data() {
    let (mut cases, squeeze) =
        (CASES.iter(), |text: &str| text.replace([' ', '\n', '"'], "").replace("|_|", "|x|"));
    macro_rules! same {
        ($name:ident $shape:ident $kind:ident $keys:tt) => {
            let case = cases.next().unwrap();
            let kind = if case["hard"] == true { "hard" } else { "ordinary" };
            let [name, shape, support, form, expression] = ["name", "shape", "support", "form", "expression"].map(|key| &case[key]);
            assert_eq!(squeeze(stringify!($name $shape $kind $keys)), squeeze(&format!("{name}{shape}{kind}{{support:{support},{form}:|x|{expression}}}")));
        };
    }
    for_each_case!(same);
    assert!(cases.next().is_none());
}

/// Draws in order. Only an inverse needs their probabilities to be exact.
fn places(sampler: &impl Distribution<f64>, label: &str) -> Vec<(f64, f64)> {
    let mut draws: Vec<f64> = sampler.sample_iter(generator(label)).take(60).collect();
    draws.sort_by(f64::total_cmp);
    draws.into_iter().zip((1..).map(|rank| f64::from(rank) / 61.0)).collect()
}

#[test]
fn the_density_lies_between_the_squeeze_and_the_hat_for_random_parameters() {
    let mut rng = generator("bounds");
    macro_rules! family {
        ([$($method:meta),*] |$x:ident, $a:ident, $b:ident, $c:ident| $h:expr) => {$({
            sampler! { #[method($method)] struct Random($a: f64, $b: f64, $c: f64) { support: 0.0.., log_density: |$x| $h } }
            for _ in 0..25 {
                let [$a, $b, $c] = [(); 3].map(|()| rng.random_range(-3.0..3.0f64).exp());
                let label = format!("{} {:?}", stringify!($method), [$a, $b, $c]);
                let sampler = Random::new($a, $b, $c).expect(&label);
                assert_eq!(audit(finished!(sampler), &|$x| $h, &places(&sampler, &label)), Ok(()), "{label}");
            }
        })*};
    }
    family!(
        [table, ars, tdr, tdr(c = -0.7), tdr(points = 4), utdr, ssr, srou, nrou, arou] | x,
        a,
        b,
        c | a * x.ln() - b * (x - c).abs() - (x / a).powi(2)
    );
    family!(
        [table, nrou] | x,
        a,
        b,
        c | a.min(3.0) * (b * x).sin() + if x < c { 1.0 } else { 0.0 } - x * x / c
    );
    family!([table, itdr] | x, a, b, c | -x.ln() / (1.0 + a) - b * x - c * x.ln_1p());
}

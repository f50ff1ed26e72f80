//! Checks the tables themselves, and the tests' own power.

use crate::common::{CASES, SIGNIFICANCE, generator, p_value, points};
use crate::for_each_case;
use rand::RngExt;
use rand::distr::Distribution;
use rvg::__private::methods::Table;
use rvg::__private::methods::table::{PORTIONS, Step};
use rvg::__private::{Density, Exposed, Method};
use rvg::sampler;
use std::f64::consts::PI;

/// The integral of `f` by the two-point Gauss rule, halved until that agrees with itself.
fn integrate(f: &dyn Fn(f64) -> f64, left: f64, right: f64, tolerance: f64, depth: u32) -> f64 {
    let rule = |a: f64, b: f64| {
        0.5 * (b - a) * (f(a + 0.211_324_865_405_187 * (b - a)) + f(a + 0.788_675_134_594_813 * (b - a)))
    };
    let middle = left + 0.5 * (right - left);
    let (whole, halves) = (rule(left, right), rule(left, middle) + rule(middle, right));
    assert!(whole.is_finite(), "{left} to {right}");
    // In a tail, all of a wide step's mass can lie between its end and the first node.
    let wide = right.abs().max(left.abs()) > 1.1 * right.abs().min(left.abs()) && depth < 9;
    if depth >= 14 || ((whole - halves).abs() <= tolerance && !wide) {
        return halves + (halves - whole) / 15.0;
    }
    integrate(f, left, middle, tolerance, depth + 1) + integrate(f, middle, right, tolerance, depth + 1)
}

/// The chance that a cold trial picks this step and is accepted below `x`.
fn accepted_below(step: &Step, h: &dyn Fn(f64) -> f64, x: f64) -> f64 {
    let (end, width) = (x.min(step.right), step.right - step.left);
    if step.power != 0.0 {
        let near = (if step.power > 0.0 { end - step.left } else { step.right - end } / width)
            .powf(step.power.abs());
        return step.chance * if step.power > 0.0 { near } else { 1.0 - near };
    }
    let accepted = |x: f64| {
        let [hat, squeeze] = step.lines_at(x);
        ((h(x) - step.peak).exp().min(hat).max(squeeze) - step.floor).max(0.0)
    };
    // A step that is larger than its capacity is drawn from too seldom.
    let area = (step.lines_at(step.left + 0.5 * width)[0] - step.floor) * width;
    let scale = step.chance / step.capacity.max(area);
    scale * integrate(&accepted, step.left, end, 1e-13 / scale, 0)
}

/// The largest gap between the reference CDF and the one that the table itself implies.
fn audit(words: &[f64], h: &dyn Fn(f64) -> f64, points: &[[f64; 3]]) -> f64 {
    let cold = (PORTIONS - Table::boxes(words).count()) as f64;
    let steps: Vec<(Step, f64)> = Table::steps(words)
        .filter(|step| step.chance > 0.0 && step.left < step.right)
        .map(|step| (step, accepted_below(&step, h, f64::INFINITY)))
        .collect();
    let below = |x: f64| {
        let boxes: f64 =
            Table::boxes(words).map(|[left, right]| ((x - left) / (right - left)).clamp(0.0, 1.0)).sum();
        let part =
            |(step, whole): &(Step, f64)| if x >= step.right { *whole } else { accepted_below(step, h, x) };
        boxes + cold * steps.iter().filter(|(step, _)| step.left < x).map(part).sum::<f64>()
    };
    let total = below(f64::INFINITY);
    points.iter().map(|&[x, p, _]| (below(x) / total - p).abs()).fold(0.0, f64::max)
}

macro_rules! case {
    ($name:ident $_shape:ident $_kind:ident $keys:tt) => {{
        sampler! { struct Baked $keys struct Built() $keys }
        let (built, h, points) = (Built::new().unwrap(), |x| Baked.model().h(x), points(stringify!($name)));
        for words in [Baked.words(), built.words()] {
            let gap = audit(words, &h, &points);
            assert!(gap < 1e-9, "{}: {gap:e}", stringify!($name));
        }
    }};
}

#[test]
fn every_table_gives_each_interval_its_probability() {
    for_each_case!(case);
}

sampler! { struct Normal { support: .., log_density: |x| -x * x / 2.0 } }

#[test]
fn the_audit_fails_when_one_box_is_perturbed() {
    let (mut words, points) = (Normal.words().to_vec(), points("normal"));
    let i = words.iter().position(|&edge| edge > points[30][0]).unwrap();
    words[i] += 1e-2 * (words[i + 1] - words[i]);
    assert!(audit(&words, &|x| Normal.model().h(x), &points) > 1e-9);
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

/// Asserts squeeze ≤ density ≤ hat at draws, and at points far beyond them.
fn assert_bounds<S: Exposed + Distribution<f64>>(sampler: &S, h: &dyn Fn(f64) -> f64, label: &str) {
    let mut rng = generator(label);
    let offset = rvg::__private::Model::spec(sampler.model()).offset;
    for i in 0..60 {
        let x = sampler.sample(&mut rng) * if i % 3 == 0 { rng.random_range(0.2..2.0) } else { 1.0 };
        let Some([hat, squeeze]) = S::Method::outline(sampler.words(), sampler.model(), x) else {
            assert!(i % 3 == 0, "{label}: no hat over the draw {x}");
            continue;
        };
        let (h, rounding) = (h(x) - offset, 1e-12 * (1.0 + h(x).abs()));
        assert!(squeeze <= h + rounding && h <= hat + rounding, "{label} at {x}: {squeeze} ≤ {h} ≤ {hat}");
    }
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
                assert_bounds(&Random::new($a, $b, $c).expect(&label), &|$x| $h, &label);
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

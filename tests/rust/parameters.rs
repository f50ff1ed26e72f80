//! Parameters of every type.

use crate::as_in_rust;
use crate::common::{assert_says, generator};
use rvg::sampler;

#[derive(Clone, Copy, PartialEq)]
enum Tail {
    Light,
    Heavy,
}

/// It is not `Clone`.
struct Detector {
    gain: f64,
    bins: u32,
    tail: Tail,
    offsets: Vec<f64>,
}

impl Detector {
    fn new() -> Self {
        Self { gain: 1.5, bins: 5, tail: Tail::Heavy, offsets: vec![0.2, 0.7] }
    }

    fn max(&self, x: f64) -> f64 {
        self.gain + x
    }
}

#[test]
fn numbers_and_data_of_any_primitive_type() {
    const TIMES: &[u64] = &[u64::MAX - 7, u64::MAX - 2];
    let sampler = as_in_rust!(
        (on: bool = true, w: f32 = 0.3f32, seen: Vec<(bool, f32)> = [(true, 0.1f32), (false, 2.0)].to_vec(), t: &[u64] = TIMES)
        on 0.0..2.0, |x| {
            let hits: f64 = seen.iter().map(|&(hit, y)| if hit && on { x } else { y as f64 }).sum();
            hits + f64::from(w) + ((t[1] - t[0]) / 2) as f64 * x
        }
    );
    assert!(sampler.report().is_proved());
}

#[test]
fn a_sampler_that_owns_its_data_is_kept_in_a_struct() {
    sampler! {
        struct Mean(y: Vec<f64>) {
            require: !y.is_empty() && y.iter().all(|y| y.is_finite()),
            support: ..,
            log_density: |m| { let mut h = 0.0; for y in &y { h -= 0.5 * (y - m).powi(2); } h },
        }
    }
    #[derive(Clone)]
    struct Chain {
        step: Mean,
    }
    let chain = Chain { step: Mean::new(vec![9.0; 400]).unwrap() }.clone();
    let draw = std::thread::spawn(move || chain.step.try_sample(&mut generator("owned"))).join().unwrap();
    assert!((draw.unwrap() - 9.0).abs() < 0.3);
    assert!((Mean::sample_once(&mut generator("owned"), vec![-4.0; 400]).unwrap() + 4.0).abs() < 0.3);
    assert_says(Mean::new(Vec::new()), &["!y.is_empty()"]);
}

#[test]
fn fields_and_variants_without_x_keep_the_proof() {
    let sampler = as_in_rust!((d: Detector = Detector::new(), tail: Tail = Tail::Light) on 0.0..4.0, |x| {
        let fall = match d.tail { Tail::Light => (-x).exp(), Tail::Heavy => 1.0 / (1.0 + x) };
        let floor = if tail == Tail::Light { d.offsets[1] } else { 0.0 };
        d.gain * fall + (d.bins / 2) as f64 * x + floor + d.offsets.iter().sum::<f64>()
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn methods_and_closures_of_x_are_opaque() {
    let (detector, square) = (Detector::new(), |x: f64| x * x);
    let sampler = as_in_rust!(
        (d: &Detector = &detector, f: &dyn Fn(f64) -> f64 = &square, g: impl Fn(f64) -> f64 = f64::sqrt)
        on 0.0..2.0, |x| d.max(x) * f(x) + g(x)
    );
    let report = sampler.report().to_string();
    assert!(["`d.max`", "`f`", "`g`"].iter().all(|part| report.contains(part)), "{report}");
}

#[test]
fn an_owned_parameter_may_be_shadowed_in_opaque_code() {
    as_in_rust!((top: Option<f64> = Some(1.5f64), w: Vec<f64> = [0.5f64, 2.0].to_vec()) on 0.0..2.0, |x| {
        let mut sum = w.iter().map(|w| w * x).sum::<f64>() + w[0];
        if let Some(top) = top { sum = sum.min(top); }
        for w in &w { sum += w; }
        let w = w[1];
        match top { Some(top) if top > x => { sum * top } None => 0.0, _ => top.map_or(w, |top| w * top) }
    });
}

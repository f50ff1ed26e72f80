//! Whatever cannot be analysed runs as it was written.

use crate::as_in_rust;
use rvg::sampler;

const KNOTS: &[f64] = &[0.0, 1.0, 3.0];
const COUNTS: [u32; 3] = [3, 0, 5];

#[test]
fn a_part_without_x_keeps_the_proof() {
    let sampler = as_in_rust!((y: &[f64] = KNOTS, n: u32 = 27u32) on 0.0..2.0, |x| {
        let shifted: Vec<f64> = y.iter().map(|y| y + 1.0).collect();
        let top = shifted.iter().copied().fold(f64::MIN, f64::max);
        let steps = { let (mut n, mut steps) = (n, 0); while n > 1 { n >>= 1; steps += 1; } steps };
        let counted: f64 = COUNTS.iter().map(|&k| (k / 2) as f64 * x).sum();
        let (mut least, mut halved) = (9.0f64, n);
        for &y in y { least = least.min(y + 0.5); halved /= 2; }
        least * f64::from(halved) + top + x * (steps / 3) as f64 + y.last().unwrap() + counted
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn the_report_names_what_cost_the_proof() {
    let sampler = as_in_rust!(() on 0.0..2.0, |x| {
        let (mut term, mut sum, mut k) = (1.0, 1.0, 1.0);
        while term > 1e-17 { term *= x / k; sum += term; k += 1.0; }
        sum
    });
    assert!(!sampler.report().is_proved() && sampler.report().to_string().contains("`while`"));
    let sampler = as_in_rust!((xs: Vec<f64> = KNOTS.to_vec()) on 0.0..3.0, |x| {
        let i = xs.partition_point(|&knot| knot <= x);
        xs[i] - x
    });
    assert!(sampler.report().to_string().contains("`partition_point`"));
}

#[test]
fn a_recurrence_over_data_is_not_taken_for_a_sum() {
    fn twice(f: impl Fn(f64) -> f64) -> f64 {
        f(f(1.0))
    }
    as_in_rust!((c: &[f64] = KNOTS) on 0.0..1.0, |x| { let mut p = 0.0; for a in c { p = p * x + a; } p });
    as_in_rust!((c: &[f64] = KNOTS) on 0.0..1.0, |x| { let mut p = 1.0; for &a in c { if a > 2.0 * x { break; } p += a + x; } p });
    as_in_rust!([fn third(x: f64) -> f64 { f64::from(x as f32 / 3.0) }] () on 0.0..1.0, |x| twice(|t| t + x) + third(1.0));
}

#[test]
fn a_variable_of_the_users_type_keeps_its_state() {
    fn odd() -> impl Iterator<Item = f64> {
        (0..).map(|k| f64::from(2 * k + 1))
    }
    as_in_rust!((c: &[f64] = KNOTS) on 0.0..1.0, |x| {
        let (mut powers, mut sum) = (odd(), 0.0);
        for a in c { sum += a * x.powf(powers.next().unwrap()); }
        sum
    });
}

#[test]
fn own_code_is_called_only_inside_the_support_and_before_no_exit() {
    fn strict(x: f64) -> f64 {
        assert!((0.0..1.0).contains(&x), "called at {x}");
        x
    }
    sampler! {
        struct Density() { support: 0.0..1.0, density: |x| 1.0 / (1.0 - strict(x)).powf(0.25) }
        struct Cdf() { support: 0.0..1.0, cdf: |x| strict(x) }
        struct Left() { support: 0.0..2.0, density: |x| { if x >= 1.0 { return 1.0; } strict(x) } }
    }
    let (density, cdf) = (Density::new().unwrap(), Cdf::new().unwrap());
    assert!((density.quantile(0.5) - (1.0 - 0.5f64.powf(4.0 / 3.0))).abs() < 1e-8);
    assert!(density.log_density(1.0) > 0.0 && (cdf.quantile(0.25) - 0.25).abs() < 1e-12);
    assert!((Left::new().unwrap().cdf(1.0) - 1.0 / 3.0).abs() < 1e-8);
}

#[test]
fn a_variable_is_set_through_a_closure_or_a_reference() {
    as_in_rust!((a: f64 = 2.0, y: &[f64] = KNOTS) on 0.0..2.0, |x| {
        let (mut rate, mut count, mut scale, mut last, mut line) = (0.0, 0.0, 1.0, 0.0, 1.0);
        let mut add = |term: f64| rate += term;
        add(a);
        let mut next = || { count += 1.0; count };
        let first = next();
        let lent = &mut scale;
        let before = std::mem::replace(lent, a);
        let running = y.iter().map(|y| { last += y; last });
        let total: f64 = running.sum();
        let start = line;
        line += x;
        let digits = format!("{}", start + 10.0).len() as f64;
        (-rate * x).exp() * (first + count * x + before + scale * x + total + last * x + line * digits)
    });
}

#[test]
fn own_code_does_not_run_in_a_round_that_is_not_reached() {
    const NONE: &[f64] = &[];
    let sampler = as_in_rust!((y: &[f64] = NONE) on 0.0..2.0, |x| {
        let (mut h, mut ends) = (1.0, [1.0, 2.0]);
        for &t in y { h += (t - y.last().unwrap()) * x + y.first().unwrap().ln() * x; }
        for _ in 0..2 {
            if y.is_empty() { break; }
            ends = [*y.first().unwrap(), 1.0];
        }
        h.exp() + ends[0] * x
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn a_long_loop_without_x_is_run_once() {
    let sampler = as_in_rust!((a: f64 = 2.0, n: u32 = 30_000u32) on 0.0..2.0, |x| {
        let (mut area, mut sum, mut k) = (0.0, 0.0, 1);
        for i in 0..10_001 { area += a * f64::from(i) / 1e8; }
        while k < n / 2 { sum += 1.0 / f64::from(k); k += 1; }
        area + sum * x
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn a_part_keeps_the_context_that_gives_it_a_type() {
    let sampler = as_in_rust!((n: u8 = 3u8, y: &[f64] = KNOTS) on 0.5..2.0, |x| {
        let total: f64 = y.iter().chain(y).sum();
        let scale = 1.5f64.powi(n.into());
        total + scale * x
    });
    assert!(sampler.report().is_proved());
    as_in_rust!((n: u8 = 3u8, y: &[f64] = KNOTS) on 0.5..2.0, |x| x.powi(n.into()) + x.powf(y.iter().chain(y).sum()));
}

//! Runs methods on the reference densities. Each of the two `matrix_*` binaries takes one form of definition.

use crate::common::{Generator, SIGNIFICANCE, Scripted, generator, p_value, points};
use rand::Rng;

type Draw = dyn Fn(&mut dyn Rng) -> Result<f64, rvg::Error>;
/// The quantile at u, and the CDF there.
type RoundTrip = dyn Fn(f64) -> (f64, f64);

/// A sampler with its type erased, so that the tests are compiled once.
pub struct Subject {
    pub report: rvg::Report,
    pub support: (f64, f64),
    pub draw: Box<Draw>,
    pub quantile: Option<Box<RoundTrip>>,
}

/// A `Subject` from a sampler.
macro_rules! subject {
    ($sampler:expr, $method:ident) => {{
        let sampler = $sampler;
        $crate::runner::Subject {
            report: sampler.report(),
            support: sampler.support(),
            quantile: subject!(@quantile $method sampler),
            draw: Box::new(move |rng| sampler.try_sample(rng)),
        }
    }};
    (@quantile inverse $sampler:ident) => { subject!(@quantile pinv $sampler) };
    (@quantile hinv $sampler:ident) => { subject!(@quantile pinv $sampler) };
    (@quantile ninv $sampler:ident) => { subject!(@quantile pinv $sampler) };
    (@quantile pinv $sampler:ident) => {{
        let sampler = $sampler.clone();
        Some(Box::new(move |u| (sampler.quantile(u), sampler.cdf(sampler.quantile(u)))))
    }};
    (@quantile $method:ident $sampler:ident) => { None };
}

/// Calls `$one!` for each method that a shape names.
macro_rules! methods_for {
    ($one:ident unbounded $($case:tt)*) => { $one!(table [table] $($case)*); };
    ($one:ident inverted $($case:tt)*) => {
        methods_for!($one unbounded $($case)*);
        $one!(inverse [inverse] $($case)*);
        $one!(pinv [pinv] $($case)*);
    };
    ($one:ident monotone_pole $($case:tt)*) => {
        methods_for!($one inverted $($case)*);
        $one!(itdr [itdr] $($case)*);
    };
    ($one:ident general $($case:tt)*) => {
        methods_for!($one inverted $($case)*);
        $one!(hinv [hinv] $($case)*);
        $one!(ninv [ninv] $($case)*);
    };
    ($one:ident t_concave $($case:tt)*) => {
        methods_for!($one general $($case)*);
        $one!(tdr [tdr] $($case)*);
        $one!(utdr [utdr] $($case)*);
        $one!(ssr [ssr] $($case)*);
        $one!(srou [srou] $($case)*);
        $one!(nrou [nrou] $($case)*);
        $one!(arou [arou] $($case)*);
    };
    ($one:ident log_concave $($case:tt)*) => {
        methods_for!($one t_concave $($case)*);
        $one!(ars [ars] $($case)*);
        $one!(tdr [tdr(c = 0.0)] $($case)*);
    };
}

/// The tests of one density. The binary supplies `one!`, which makes a subject, and `FORM`.
macro_rules! case {
    ($name:ident $shape:ident $_hard:ident $keys:tt) => {
        mod $name {
            use super::*;

            fn run(n: usize) {
                let mut subjects = Vec::new();
                methods_for!(one $shape subjects $keys);
                runner::run(stringify!($name), FORM, &subjects, n);
            }

            #[test]
            fn fits() {
                run(1_000_000);
            }

            #[test]
            #[ignore = "takes minutes"]
            fn fits_at_length() {
                run(100_000_000);
            }
        }
    };
}

/// Tests every subject of one case. `table` and `ars` get `n` draws, and the others a fifth of that.
pub fn run(case: &str, form: &str, subjects: &[(&str, Subject)], n: usize) {
    let points = points(case);
    for (method, subject) in subjects {
        let label = format!("{case} {form} {method}");
        assert!(method.starts_with(subject.report.method()), "{label}");
        assert!(subject.report.is_proved(), "{label}: {}", subject.report);
        let (mut rng, n): (Generator, _) =
            (generator(&label), if ["table", "ars"].contains(method) { n } else { n / 5 });
        let p = p_value(&points, subject.support, n, &mut |out| {
            out.fill_with(|| (subject.draw)(&mut rng).unwrap())
        });
        assert!(p > SIGNIFICANCE, "{label}: p = {p:e}");
        survives_extreme_words(&label, subject);
        if let Some(quantile) = &subject.quantile {
            meets_its_u_error(&label, subject, quantile, &points);
        }
    }
}

fn survives_extreme_words(label: &str, subject: &Subject) {
    let extremes = [0, u64::MAX, 1, 1 << 63, (1 << 63) - 1, 4095, !4095, 4094, u64::MAX - 1];
    let check = |draw: Result<f64, rvg::Error>| match draw {
        Ok(x) => assert!(x > subject.support.0 && x < subject.support.1, "{label}: {x}"),
        Err(error) => assert!(error.to_string().contains("stuck"), "{label}: {error}"),
    };
    for first in extremes {
        check((subject.draw)(&mut Scripted(|| first)));
        for second in extremes {
            let (mut script, mut rest) = ([first, second].into_iter(), generator(label));
            check((subject.draw)(&mut Scripted(|| script.next().unwrap_or_else(|| rest.next_u64()))));
        }
    }
}

fn meets_its_u_error(label: &str, subject: &Subject, quantile: &RoundTrip, points: &[[f64; 3]]) {
    let reported = subject.report.u_error().unwrap();
    assert!(reported <= 1e-10, "{label}: {reported:e}");
    for &[x, u, density] in points {
        let (found, back) = quantile(u);
        // To first order, and where the density is tiny, only across a gap that holds no mass.
        let error = (found - x).abs() * density;
        assert!(error <= 1e-10 || (density < 1e-8 && u == 0.5), "{label}: {error:e} at u = {u}");
        assert!((back - u).abs() <= reported + 1e-15, "{label}: the CDF gives {back} for u = {u}");
    }
    let mut last = f64::NEG_INFINITY;
    let tail = |i: i32| 0.97f64.powi(i) / 4096.0;
    for u in (0..1200)
        .rev()
        .map(tail)
        .chain((1..4096).map(|i| f64::from(i) / 4096.0))
        .chain((0..900).map(|i| 1.0 - tail(i)))
    {
        let (x, back) = quantile(u);
        assert!(
            x >= last - 4.0 * f64::EPSILON * x.abs(),
            "{label}: the quantile falls from {last} to {x} at u = {u}"
        );
        assert!((back - u).abs() <= reported + 1e-15, "{label}: the CDF gives {back} for u = {u}");
        last = x;
    }
}

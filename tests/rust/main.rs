//! A density is ordinary Rust: items, statements, parameters of any type, and opaque parts for the rest.

#[path = "../common/mod.rs"]
mod common;
mod lists;
mod opaque;
mod own_types;
mod parameters;
mod passing;
mod programs;
mod statements;
mod textbooks;

/// Defines a sampler, and compares it with the same text as a plain closure: at points, and by its draws.
/// It gives the sampler.
#[macro_export]
macro_rules! as_in_rust {
    ($([$($items:tt)*])? $(($($name:ident: $ty:ty = $value:expr),*))? on $support:expr, $($closure:tt)*) => {{
        rvg::sampler! { $($($items)*)? struct S $(($($name: $ty),*))? { support: $support, density: $($closure)* } }
        let sampler = $crate::as_in_rust!(@make S $(($($value),*))?);
        $($(let $name = $value;)*)?
        let (lower, upper) = sampler.support();
        let draw = &mut |rng: &mut _| sampler.try_sample(rng).unwrap();
        $crate::compare([lower, upper], &|x| sampler.log_density(x), draw, &$($closure)*);
        sampler
    }};
    (@make $sampler:ident) => { $sampler };
    (@make $sampler:ident $arguments:tt) => { $sampler::new $arguments.unwrap() };
}

#[track_caller]
fn compare(
    [lower, upper]: [f64; 2],
    log_density: &dyn Fn(f64) -> f64,
    draw: &mut dyn FnMut(&mut common::Generator) -> f64,
    plain: &dyn Fn(f64) -> f64,
) {
    let (from, to) = (lower.max(-40.0), if upper.is_finite() { upper } else { 60.0 });
    for x in (0..97).map(|i| from + (to - from) * (f64::from(i) + 0.37) / 97.0) {
        let (ours, theirs) = (log_density(x), plain(x).ln());
        assert!(
            ours == theirs || theirs < -600.0 || (ours - theirs).abs() < 1e-9,
            "{ours} for {theirs} at {x}"
        );
    }
    let points = common::by_quadrature(from, to, |x| plain(x).ln());
    common::assert_fits("as in Rust", &points, 30_000, draw);
}

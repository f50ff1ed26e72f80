//! A list of definitions, each with its arguments.

pub use rand::rngs::Xoshiro256PlusPlus as Generator;

/// A family at one set of arguments.
pub struct Family {
    /// scipy's name. A second set of arguments follows `__`.
    pub name: &'static str,
    pub once: fn(&mut Generator) -> Result<f64, rvg::Error>,
    pub new: fn() -> Result<Built, rvg::Error>,
}

/// A sampler from `new`.
pub struct Built {
    pub draw: Box<dyn Fn(&mut Generator) -> f64>,
    pub report: Box<dyn Fn() -> String>,
}

macro_rules! catalogue {
    ($($name:ident($($parameter:ident: $type:ty = $value:expr),*) $(-> $draw:ident)? { $($keys:tt)* })*) => {
        $(#[allow(unused_imports, non_snake_case, reason = "each family is named as in scipy, and uses a few of these")]
        mod $name {
            use std::f64::consts::PI;
            rvg::sampler! {
                use rvg::math::{bessel_i, bessel_k, beta_inc, digamma, gamma_p, gamma_q, ln_beta, ln_choose, ln_factorial};
                pub struct S($($parameter: $type),*) $(-> $draw)? { $($keys)* }
            }
        })*

        #[allow(clippy::unnecessary_cast, reason = "some draws are integers")]
        pub const FAMILIES: &[$crate::family::Family] = &[$($crate::family::Family {
            name: stringify!($name),
            once: |rng| $name::S::sample_once(rng, $(std::hint::black_box($value)),*).map(|x| x as f64),
            new: || {
                let sampler = std::rc::Rc::new($name::S::new($(std::hint::black_box($value)),*)?);
                let reported = sampler.clone();
                let draw = Box::new(move |rng: &mut $crate::family::Generator| rand::RngExt::sample(rng, &*sampler) as f64);
                Ok($crate::family::Built { draw, report: Box::new(move || reported.report().to_string()) })
            },
        }),*];
    };
}

pub(crate) use catalogue;

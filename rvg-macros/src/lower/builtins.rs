//! The table of built-in functions.

use crate::errors;
use crate::graph::{Binary, Id, Typed, Unary};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// The operations of the graph that users may name.
const DIRECT: &[Unary] = {
    use Unary::*;
    &[
        Exp, ExpM1, Ln, Ln1p, Cbrt, Abs, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh,
        Atanh, Gamma, LnGamma, Erf, Erfc, Softplus, Sigmoid,
    ]
};

type Rule = fn(&mut Typed, &[Id]) -> Id;

/// The functions that are made of others: their names, numbers of arguments and rules.
const COMPOSED: &[(&str, usize, Rule)] = &[
    ("sqrt", 1, |g, a| g.powc(a[0], 0.5)),
    ("recip", 1, |g, a| g.powc(a[0], -1.0)),
    ("exp2", 1, |g, a| {
        let two = g.constant(2.0);
        g.pow(two, a[0])
    }),
    ("log", 1, |g, a| g.unary(Unary::Ln, a[0])),
    ("log", 2, |g, a| {
        let logs = [g.unary(Unary::Ln, a[0]), g.unary(Unary::Ln, a[1])];
        g.binary(Binary::Div, logs[0], logs[1])
    }),
    ("log2", 1, |g, a| g.log_in(Unary::Log2, a[0])),
    ("log10", 1, |g, a| g.log_in(Unary::Log10, a[0])),
    ("normal_cdf", 1, |g, a| {
        let argument = g.scale(-FRAC_1_SQRT_2, a[0]);
        let tails = g.unary(Unary::Erfc, argument);
        g.scale(0.5, tails)
    }),
    ("powi", 2, |g, a| g.pow(a[0], a[1])),
    ("powf", 2, |g, a| g.pow(a[0], a[1])),
    ("pow", 2, |g, a| g.pow(a[0], a[1])),
    ("min", 2, |g, a| g.extreme(Binary::Min, a[0], a[1])),
    ("max", 2, |g, a| g.extreme(Binary::Max, a[0], a[1])),
    ("hypot", 2, |g, a| g.hypot(a[0], a[1])),
    ("clamp", 3, |g, a| g.clamp(a[0], a[1], a[2])),
    ("mul_add", 3, |g, a| {
        let product = g.binary(Binary::Mul, a[0], a[1]);
        g.add(product, a[2])
    }),
    ("signum", 1, |g, a| g.signum(a[0])),
    ("atan2", 2, |g, a| g.atan2(a[0], a[1])),
    ("to_radians", 1, |g, a| g.scale(PI / 180.0, a[0])),
    ("to_degrees", 1, |g, a| g.scale(180.0 / PI, a[0])),
];

/// The methods of `f64` that have no bare name, since the user's own functions may have those.
const METHODS: &[(&str, usize, Rule)] = &[
    ("floor", 1, |g, a| g.unary(Unary::Floor, a[0])),
    ("ceil", 1, |g, a| g.ceil(a[0])),
    ("trunc", 1, |g, a| g.trunc(a[0])),
    ("round", 1, |g, a| g.round(a[0])),
    ("fract", 1, |g, a| g.fract(a[0])),
    ("rem_euclid", 2, |g, a| g.rem_euclid(a[0], a[1])),
    ("copysign", 2, |g, a| {
        let (size, sign) = (g.unary(Unary::Abs, a[0]), g.signum(a[1]));
        g.binary(Binary::Mul, size, sign)
    }),
];

/// The built-ins that plain Rust lacks.
const SPECIAL: [&str; 7] = ["gamma", "ln_gamma", "erf", "erfc", "normal_cdf", "softplus", "sigmoid"];

/// What other languages call some functions.
const SYNONYMS: &[(&str, &str)] = &[
    ("expm1", "exp_m1"),
    ("log1p", "ln_1p"),
    ("lgamma", "ln_gamma"),
    ("gammaln", "ln_gamma"),
    ("fabs", "abs"),
    ("pnorm", "normal_cdf"),
    ("expit", "sigmoid"),
    ("plogis", "sigmoid"),
    ("arctan", "atan"),
    ("square", "powi"),
    ("sqr", "powi"),
    ("sign", "signum"),
];

fn names() -> impl Iterator<Item = &'static str> {
    DIRECT.iter().map(|op| op.name()).chain(COMPOSED.iter().map(|entry| entry.0))
}

pub fn exists(name: &str) -> bool {
    names().any(|known| known == name)
}

/// Whether a number has a method of this name: any built-in, or only Rust's own in code that `is_plain`.
pub fn is_method(name: &str, is_plain: bool) -> bool {
    (exists(name) || METHODS.iter().any(|entry| entry.0 == name)) && !(is_plain && SPECIAL.contains(&name))
}

/// A built-in as a function, for code that runs as it was written.
pub fn as_function(name: &Ident) -> Option<TokenStream> {
    let x = Ident::new("rvg_x", proc_macro2::Span::mixed_site());
    let body = match name.to_string().as_str() {
        "sqrt" => quote!(__rvg::Real::pow(#x, 0.5)),
        "normal_cdf" => quote!(0.5 * __rvg::Real::erfc(-::core::f64::consts::FRAC_1_SQRT_2 * #x)),
        other => DIRECT.iter().any(|op| op.name() == other).then(|| quote!(__rvg::Real::#name(#x)))?,
    };
    Some(quote!(fn #name(#x: f64) -> f64 { #body }))
}

pub fn nearest(name: &str) -> Option<&'static str> {
    let synonym = SYNONYMS.iter().find(|(other, _)| *other == name).map(|&(_, ours)| ours);
    synonym.or_else(|| errors::nearest(name, names()))
}

/// The function's value, or the number of arguments that it takes if it was given another.
pub fn apply(typed: &mut Typed, name: &str, arguments: &[Id]) -> Result<Id, usize> {
    let direct = DIRECT.iter().find(|op| op.name() == name && arguments.len() == 1);
    let composed = || COMPOSED.iter().chain(METHODS).filter(|entry| entry.0 == name);
    match (direct, composed().find(|entry| entry.1 == arguments.len())) {
        (Some(&op), _) => Ok(typed.unary(op, arguments[0])),
        (_, Some((.., rule))) => Ok(rule(typed, arguments)),
        _ => Err(composed().next().map_or(1, |entry| entry.1)),
    }
}

//! The table of built-in functions.

use crate::errors;
use crate::ir::{Binary, Naming, Node, Plain, Unary, form};
use crate::source::{SourceId, Verbatim};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::f64::consts::{FRAC_1_SQRT_2, PI};

type Rule = fn(&mut Verbatim, &[SourceId]) -> SourceId;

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
    ("log2", 1, |g, a| g.plain(Node::Unary(Unary::Log2, a[0]))),
    ("log10", 1, |g, a| g.plain(Node::Unary(Unary::Log10, a[0]))),
    ("normal_cdf", 1, |g, a| g.form(&form!(0.5 * Erfc({ -FRAC_1_SQRT_2 } * u)), a)),
    ("powi", 2, |g, a| g.pow(a[0], a[1])),
    ("powf", 2, |g, a| g.pow(a[0], a[1])),
    ("pow", 2, |g, a| g.pow(a[0], a[1])),
    ("min", 2, |g, a| g.extreme(Binary::Min, a[0], a[1])),
    ("max", 2, |g, a| g.extreme(Binary::Max, a[0], a[1])),
    ("hypot", 2, |g, a| g.plain(Node::Binary(Binary::Plain(Plain::Hypot), a[0], a[1]))),
    ("clamp", 3, |g, a| g.clamp(a[0], a[1], a[2])),
    ("mul_add", 3, |g, a| g.form(&form!((u * v) + w), a)),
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

/// Each function of `rvg::math`, and its arguments. The first seven are bare built-ins too.
pub const MATH: &[(&str, &[&str])] = &[
    ("gamma", &["x"]),
    ("ln_gamma", &["x"]),
    ("erf", &["x"]),
    ("erfc", &["x"]),
    ("normal_cdf", &["x"]),
    ("softplus", &["x"]),
    ("sigmoid", &["x"]),
    ("digamma", &["x"]),
    ("ln_beta", &["a", "b"]),
    ("ln_factorial", &["k"]),
    ("ln_choose", &["n", "k"]),
    ("gamma_p", &["a", "x"]),
    ("gamma_q", &["a", "x"]),
    ("beta_inc", &["a", "b", "x"]),
    ("bessel_i", &["order", "x"]),
    ("bessel_k", &["order", "x"]),
    ("bessel_j", &["n", "x"]),
    ("voigt", &["x", "sigma", "gamma"]),
    ("landau", &["x"]),
    ("interp", &["x", "xs", "ys"]),
    ("interp_log", &["x", "xs", "ys"]),
    ("histogram", &["x", "edges", "heights"]),
    ("histogram_2d", &["x", "y", "x_edges", "y_edges", "heights"]),
    ("interp_2d", &["x", "y", "xs", "ys", "values"]),
    ("integral", &["a", "b", "|t| …"]),
];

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

/// The function of the graph that users may call by this name.
fn direct(name: &str) -> Option<Unary> {
    Unary::ALL.iter().copied().find(|op| op.facts().naming != Naming::Hidden && op.name() == name)
}

fn names() -> impl Iterator<Item = &'static str> {
    let visible = Unary::ALL.iter().filter(|op| op.facts().naming != Naming::Hidden);
    visible.map(|op| op.name()).chain(COMPOSED.iter().map(|entry| entry.0))
}

pub fn exists(name: &str) -> bool {
    names().any(|known| known == name)
}

/// Whether a number has a method of this name: any built-in, or only Rust's own in code that `is_plain`.
pub fn is_method(name: &str, is_plain: bool) -> bool {
    let is_added = name == "normal_cdf" || direct(name).is_some_and(|op| op.facts().naming == Naming::Added);
    (exists(name) || METHODS.iter().any(|entry| entry.0 == name)) && !(is_plain && is_added)
}

/// A built-in as a function, for code that runs as it was written and calls it with this many `arguments`.
pub fn as_function(name: &Ident, arguments: usize) -> Option<TokenStream> {
    let [x, y, z] = ["rvg_x", "rvg_y", "rvg_z"].map(|name| Ident::new(name, proc_macro2::Span::mixed_site()));
    let of_one = |body| Some(quote!(fn #name(#x: f64) -> f64 { #body }));
    // An integer may stand for the second, as in `pow(x, 2)`.
    let of_two = |body| {
        Some(
            quote!(fn #name(#x: f64, #y: impl __rvg::Primitive) -> f64 { let #y = __rvg::Primitive::real(#y); #body }),
        )
    };
    let of_three = |body| Some(quote!(fn #name(#x: f64, #y: f64, #z: f64) -> f64 { #body }));
    // These take integers too.
    let ordered =
        |arguments, body| Some(quote!(fn #name<T: ::core::cmp::PartialOrd>(#arguments) -> T { #body }));
    let is_nan = quote!(#x.partial_cmp(&#x).is_none());
    match name.to_string().as_str() {
        "sqrt" => of_one(quote!(__rvg::Real::pow(#x, 0.5))),
        "exp2" => of_one(quote!(__rvg::Real::pow(2f64, #x))),
        "normal_cdf" => of_one(quote!(0.5 * __rvg::Real::erfc(-::core::f64::consts::FRAC_1_SQRT_2 * #x))),
        "log" if arguments == 1 => of_one(quote!(__rvg::Real::ln(#x))),
        "log" => of_two(quote!(__rvg::Real::ln(#x) / __rvg::Real::ln(#y))),
        "log2" | "log10" => of_one(quote!(__rvg::plain::#name(#x))),
        "recip" | "signum" | "to_radians" | "to_degrees" => of_one(quote!(f64::#name(#x))),
        "pow" | "powi" | "powf" => of_two(quote!(__rvg::Real::pow(#x, #y))),
        "hypot" | "atan2" => of_two(quote!(__rvg::plain::#name(#x, #y))),
        "min" => ordered(quote!(#x: T, #y: T), quote!(if #y < #x || #is_nan { #y } else { #x })),
        "max" => ordered(quote!(#x: T, #y: T), quote!(if #y > #x || #is_nan { #y } else { #x })),
        "clamp" => {
            ordered(quote!(#x: T, #y: T, #z: T), quote!(if #x < #y { #y } else if #x > #z { #z } else { #x }))
        }
        "mul_add" => of_three(quote!(#x * #y + #z)),
        other => direct(other).and_then(|_| of_one(quote!(__rvg::Real::#name(#x)))),
    }
}

pub fn nearest(name: &str) -> Option<&'static str> {
    let synonym = SYNONYMS.iter().find(|(other, _)| *other == name).map(|&(_, ours)| ours);
    synonym.or_else(|| errors::nearest(name, names()))
}

/// The function's value, or the number of arguments that it takes if it was given another.
pub fn apply(verbatim: &mut Verbatim, name: &str, arguments: &[SourceId]) -> Result<SourceId, usize> {
    let direct = direct(name).filter(|_| arguments.len() == 1);
    let composed = || COMPOSED.iter().chain(METHODS).filter(|entry| entry.0 == name);
    match (direct, composed().find(|entry| entry.1 == arguments.len())) {
        (Some(op), _) => Ok(verbatim.unary(op, arguments[0])),
        (_, Some((.., rule))) => Ok(rule(verbatim, arguments)),
        _ => Err(composed().next().map_or(1, |entry| entry.1)),
    }
}

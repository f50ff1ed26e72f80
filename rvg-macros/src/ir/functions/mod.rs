//! The table of functions. Every pass reads what it needs of one from here, and `tests/facts.rs` checks each entry.
//!
//! An entry has the function's variant and its name in the runtime, which gives its value and its enclosure. Its
//! [`Facts`] follow in their order. In a slope, `u` is the argument and `v` the function's own value.

mod facts;
mod form;
mod values;

pub use facts::{Domain, Facts, Growth, Logarithm, Naming, PairFacts, Pieces, Poles, Sign};
pub use form::Form;
pub(crate) use form::form;

use rvg_runtime::{Fused, Order, Real, plain};
use std::f64::consts::{FRAC_2_SQRT_PI, LN_2, LN_10};

const INFINITY: f64 = f64::INFINITY;
const UNKNOWN: Form = form!(Unknown(x));
/// The slope of a function that is zero at every point: unknown over a range where it is not.
const OF_IMPULSE: Form = Form::Select(&form!(-1.0 * v), &UNKNOWN, &form!(0.0));

macro_rules! functions {
    (real: $($op:ident $name:ident $facts:tt)*; plain: $($plain:ident $function:ident $own:tt)*;) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Unary { $($op,)* $($plain,)* }

        impl Unary {
            pub const ALL: &[Self] = &[$(Self::$op,)* $(Self::$plain,)*];

            /// Its name as a method of `Real`, or in the runtime's `plain` if it `is_plain`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$op => stringify!($name),)* $(Self::$plain => stringify!($function),)* }
            }

            /// Whether it only applies to numbers that are free of x.
            pub fn is_plain(self) -> bool {
                matches!(self, $(Self::$plain)|*)
            }

            pub fn apply<T: Real>(self, x: T) -> T {
                match self { $(Self::$op => Real::$name(x),)* $(Self::$plain)|* => x.unknown() }
            }

            pub fn apply_to_number(self, x: f64) -> f64 {
                match self { $(Self::$op => Real::$name(x),)* $(Self::$plain => plain::$function(x),)* }
            }

            pub fn facts(self) -> &'static Facts {
                use {Domain::*, Growth::*, Logarithm::*, Naming::*, Pieces::*, Poles::*, Sign::*};
                match self { $(Self::$op => &functions!($facts),)* $(Self::$plain => &functions!($own),)* }
            }
        }
    };
    ({ $naming:expr, $domain:expr, $poles:expr, $pieces:expr, $sign:expr, $growth:expr,
        slope: $slope:expr, ln: $logarithm:expr, inverse: $inverse:expr }) => {
        const {
            Facts {
                naming: $naming, domain: $domain, poles: $poles, pieces: $pieces, sign: $sign, growth: $growth,
                slope: $slope, logarithm: $logarithm, inverse: $inverse,
            }
        }
    };
}

functions! {
    real:
    Exp exp { InRust, Total, NoPole, Smooth, Positive, Explodes,
        slope: form!(v), ln: Is(form!(u)), inverse: Some(form!(Ln(u))) }
    ExpM1 exp_m1 { InRust, Total, NoPole, Smooth, OfArgument, Saturates,
        slope: form!(Exp(u)), ln: Is(form!(LnAbsExpM1(u))), inverse: Some(form!(Ln1p(u))) }
    Ln ln { InRust, Within(0.0, INFINITY), AtZero, Smooth, Mixed, Tame,
        slope: form!(u ^ -1.0), ln: Taken, inverse: Some(form!(Exp(u))) }
    LnAbs ln_abs { Hidden, Total, AtZero, Smooth, Mixed, Tame,
        slope: form!(u ^ -1.0), ln: Taken, inverse: None }
    Ln1p ln_1p { InRust, Within(-1.0, INFINITY), NotBetween(-1.0, INFINITY), Smooth, OfArgument, Tame,
        slope: form!((u + 1.0) ^ -1.0), ln: Taken, inverse: Some(form!(ExpM1(u))) }
    LnAbsExpM1 ln_abs_exp_m1 { Hidden, Total, AtZero, Smooth, Mixed, Tame,
        slope: form!(-1.0 * ExpM1(-1.0 * u) ^ -1.0), ln: Taken, inverse: None }
    Softplus softplus { Added, Total, NoPole, Smooth, Positive, Saturates,
        slope: form!(Sigmoid(u)), ln: Taken, inverse: Some(form!(LnAbsExpM1(u))) }
    Sigmoid sigmoid { Added, Total, NoPole, Smooth, Positive, Explodes,
        slope: form!(v * Sigmoid(-1.0 * u)), ln: Is(form!(-1.0 * Softplus(-1.0 * u))),
        inverse: Some(form!(Ln(u) + -1.0 * Ln1p(-1.0 * u))) }
    Cbrt cbrt { InRust, Total, NoPole, Cusp, OfArgument, Tame,
        slope: form!({ 1.0 / 3.0 } * v ^ -2.0), ln: Times(1.0 / 3.0), inverse: Some(form!(u ^ 3.0)) }
    Abs abs { InRust, Total, NoPole, Kink, Size, Tame,
        slope: form!(Sign(u)), ln: Times(1.0), inverse: None }
    Sign sign { Hidden, Total, NoPole, Steps, OfArgument, Tame,
        slope: form!(2.0 * Dirac(u)), ln: Is(form!(0.0)), inverse: None }
    Dirac dirac { Hidden, Total, NoPole, Steps, Mixed, Tame,
        slope: OF_IMPULSE, ln: Taken, inverse: None }
    Floor floor { Hidden, Total, NoPole, Rounds, Mixed, Tame,
        slope: form!(Comb(u)), ln: Taken, inverse: None }
    Comb comb { Hidden, Total, NoPole, Steps, Mixed, Tame,
        slope: OF_IMPULSE, ln: Taken, inverse: None }
    Seam seam { Hidden, Total, NoPole, Smooth, OfArgument, Tame,
        slope: form!(1.0), ln: Taken, inverse: None }
    Watched watched { Hidden, Patchy, AtZero, Smooth, OfArgument, Tame,
        slope: form!(1.0), ln: Taken, inverse: None }
    Unknown unknown { Hidden, Patchy, NoPole, Smooth, Mixed, Tame,
        slope: UNKNOWN, ln: Taken, inverse: None }
    Sin sin { InRust, Patchy, NoPole, Smooth, OfZero, Tame,
        slope: form!(Cos(u)), ln: Taken, inverse: None }
    Cos cos { InRust, Patchy, NoPole, Smooth, Mixed, Tame,
        slope: form!(-1.0 * Sin(u)), ln: Taken, inverse: None }
    Tan tan { InRust, Patchy, Periodic, Smooth, OfZero, Tame,
        slope: form!(Cos(u) ^ -2.0), ln: Taken, inverse: None }
    Asin asin { InRust, Within(-1.0, 1.0), NoPole, Smooth, OfArgument, Tame,
        slope: form!(((-1.0 * u ^ 2.0) + 1.0) ^ -0.5), ln: Taken, inverse: Some(form!(Sin(u))) }
    Acos acos { InRust, Within(-1.0, 1.0), NoPole, Smooth, Mixed, Tame,
        slope: form!(-1.0 * ((-1.0 * u ^ 2.0) + 1.0) ^ -0.5), ln: Taken, inverse: Some(form!(Cos(u))) }
    Atan atan { InRust, Total, NoPole, Smooth, OfArgument, Tame,
        slope: form!(((u ^ 2.0) + 1.0) ^ -1.0), ln: Taken, inverse: Some(form!(Tan(u))) }
    Sinh sinh { InRust, Total, NoPole, Smooth, OfArgument, Saturates,
        slope: form!(Cosh(u)), ln: Is(form!((u + LnAbsExpM1(-2.0 * u)) + { -LN_2 })), inverse: Some(form!(Asinh(u))) }
    Cosh cosh { InRust, Total, NoPole, Smooth, Positive, Explodes,
        slope: form!(Sinh(u)), ln: Is(form!((u + Softplus(-2.0 * u)) + { -LN_2 })), inverse: None }
    Tanh tanh { InRust, Total, NoPole, Smooth, OfArgument, Tame,
        slope: form!(Cosh(u) ^ -2.0), ln: Taken, inverse: Some(form!(Atanh(u))) }
    Asinh asinh { InRust, Total, NoPole, Smooth, OfArgument, Tame,
        slope: form!(((u ^ 2.0) + 1.0) ^ -0.5), ln: Taken, inverse: Some(form!(Sinh(u))) }
    Acosh acosh { InRust, Within(1.0, INFINITY), NoPole, Smooth, Mixed, Tame,
        slope: form!(((u ^ 2.0) + -1.0) ^ -0.5), ln: Taken, inverse: Some(form!(Cosh(u))) }
    Atanh atanh { InRust, Within(-1.0, 1.0), NotBetween(-1.0, 1.0), Smooth, OfArgument, Tame,
        slope: form!(((-1.0 * u ^ 2.0) + 1.0) ^ -1.0), ln: Taken, inverse: Some(form!(Tanh(u))) }
    Gamma gamma { Added, Patchy, NotBetween(0.0, INFINITY), Smooth, PositiveAboveZero, Explodes,
        slope: form!(v * Digamma(u)), ln: Is(form!(LnGamma(u))), inverse: None }
    LnGamma ln_gamma { Added, Total, NotBetween(0.0, INFINITY), Smooth, Mixed, Tame,
        slope: form!(Digamma(u)), ln: Taken, inverse: None }
    Digamma digamma { Hidden, Patchy, NotBetween(0.0, INFINITY), Smooth, Mixed, Tame,
        slope: form!(Trigamma(u)), ln: Taken, inverse: None }
    Trigamma trigamma { Hidden, Patchy, NotBetween(0.0, INFINITY), Smooth, Positive, Saturates,
        slope: form!(Tetragamma(u)), ln: Taken, inverse: None }
    Tetragamma tetragamma { Hidden, Patchy, NotBetween(0.0, INFINITY), Smooth, Mixed, Tame,
        slope: UNKNOWN, ln: Taken, inverse: None }
    Erf erf { Added, Total, NoPole, Smooth, OfArgument, Tame,
        slope: form!({ FRAC_2_SQRT_PI } * Exp(-1.0 * u ^ 2.0)), ln: Taken, inverse: None }
    Erfc erfc { Added, Total, NoPole, Smooth, Positive, Explodes,
        slope: form!({ -FRAC_2_SQRT_PI } * Exp(-1.0 * u ^ 2.0)), ln: Is(form!(LnErfc(u))), inverse: None }
    LnErfc ln_erfc { Hidden, Total, NoPole, Smooth, Mixed, Tame,
        slope: form!(-1.0 * InverseMills(u)), ln: Taken, inverse: None }
    InverseMills inverse_mills { Hidden, Total, NoPole, Smooth, Positive, Saturates,
        slope: form!(InverseMillsSlope(u)), ln: Taken, inverse: None }
    InverseMillsSlope inverse_mills_slope { Hidden, Total, NoPole, Smooth, Positive, Saturates,
        slope: UNKNOWN, ln: Taken, inverse: None };

    plain:
    Ceil ceil { Hidden, Total, NoPole, Rounds, NotNegativeFromZero, Tame, slope: UNKNOWN, ln: Taken, inverse: None }
    Trunc trunc { Hidden, Total, NoPole, Rounds, NotNegativeFromZero, Tame, slope: UNKNOWN, ln: Taken, inverse: None }
    Round round { Hidden, Total, NoPole, Rounds, NotNegativeFromZero, Tame, slope: UNKNOWN, ln: Taken, inverse: None }
    Signum signum { Hidden, Total, NoPole, Rounds, Mixed, Tame, slope: UNKNOWN, ln: Taken, inverse: None }
    Log2 log2 { Hidden, Within(0.0, INFINITY), AtZero, Smooth, Mixed, Tame, slope: UNKNOWN, ln: Taken, inverse: None }
    Log10 log10 { Hidden, Within(0.0, INFINITY), AtZero, Smooth, Mixed, Tame, slope: UNKNOWN, ln: Taken, inverse: None }
    Validity validity { Hidden, Total, NoPole, Rounds, Mixed, Tame, slope: UNKNOWN, ln: Taken, inverse: None }
    UnlessNonnegative unless_nonnegative { Hidden, Total, NoPole, Steps, Mixed, Tame,
        slope: UNKNOWN, ln: Taken, inverse: None }
    UnlessPositive unless_positive { Hidden, Total, NoPole, Steps, Mixed, Tame,
        slope: UNKNOWN, ln: Taken, inverse: None };
}

/// `log2` and `log10` on x.
pub const LOG2: Form = form!({ 1.0 / LN_2 } * Ln(u));
pub const LOG10: Form = form!({ 1.0 / LN_10 } * Ln(u));

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    /// Also negation, as a product with −1.
    Mul,
    /// Only where multiplying by the inverse would change the result.
    Div,
    /// The exponent is free of x.
    Pow,
    /// The second operand is free of x.
    Fused(Fused, Order),
    Max,
    Min,
    LnAddExp,
    /// Two forms of one value.
    Meet,
    /// The first, but NaN at a point where the second is. It is put in after all derivatives and proofs.
    Heeding,
    /// A function of the runtime's `plain` module. Only free of x.
    Plain(Plain),
}

macro_rules! pairs {
    ($($(#[$doc:meta])* $op:ident $name:ident { $($fact:ident: $value:expr),* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Plain { $($(#[$doc])* $op,)* }

        impl Plain {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$op),*];

            pub fn facts(self) -> &'static PairFacts {
                match self {
                    $(Self::$op => &const { PairFacts { name: stringify!($name), value: plain::$name, $($fact: $value),* } },)*
                }
            }
        }
    };
}

pairs! {
    Hypot hypot { is_exact: false, is_total: true, keeps_plus: false, on_x: Some(form!(((u ^ 2.0) + v ^ 2.0) ^ 0.5)) }
    Atan2 atan2 { is_exact: true, is_total: true, keeps_plus: false, on_x: None }
    Rem rem { is_exact: true, is_total: false, keeps_plus: true, on_x: None }
    Quotient quotient { is_exact: true, is_total: false, keeps_plus: true, on_x: None }
    Wrap wrap { is_exact: true, is_total: true, keeps_plus: false, on_x: None }
    /// A value, and a more accurate form of it that may be NaN.
    Either either { is_exact: true, is_total: true, keeps_plus: false, on_x: Some(form!(u)) }
}

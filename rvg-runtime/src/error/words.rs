//! The words for each fault, which both the compiler and `new` use.

use super::fault::{Burden, Fault, Part};
use crate::number::Short;
use core::fmt::{self, Display};

impl Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Density => "the density",
            Self::Cdf => "the `cdf`",
            Self::Quantile => "the `quantile`",
            Self::Proposal => "the proposal density",
            Self::Hazard => "the `hazard`",
            Self::Survival => "the `survival` function",
        })
    }
}

impl Display for Burden {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Size => "the formula is long, and hard to bound; simplify it",
            Self::Data => "each is a pass over the data, and the formula is hard to bound; simplify it",
            Self::Order => {
                "a special function takes longer the larger its order or shape is; use an asymptotic form"
            }
            Self::Series => {
                "each goes through every term of a long sum or product; use fewer terms or a closed form"
            }
        })
    }
}

/// A `match` that writes a message for each fault. The first arms give only its text, in which every `{field}` is a
/// [`Short`] number. Those after the `;` are ordinary arms.
macro_rules! say {
    (
        $f:ident, $fault:expr;
        $($variant:ident $({ $($field:ident),* })? $(if $guard:expr)? => $text:literal,)*
        ; $($other:tt)*
    ) => {
        match $fault {
            $(Fault::$variant { $($($field),*)? } $(if $guard)? => write!($f, $text $($(, $field = Short($field))*)?),)*
            $($other)*
        }
    };
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        say! { f, *self;
                    EmptySupport { lower, upper } =>
                        "the support from {lower} to {upper} is empty; its lower end must be below its upper end",
                    Constant =>
                        "a constant part of the density is undefined (NaN), or is beyond the range and precision of \
                         `f64`; check the parameters, or rescale x",
                    Improper => "the formula is undefined, zero or not integrable for these parameters",
                    ZeroDensity =>
                        "the density is zero on the whole support, so there is nothing to draw; check the support \
                         and the expression",
                    NotIntegrable { x } if x.is_infinite() =>
                        "the density is not integrable: it falls no faster than 1/|x| as x goes to {x}; check for a \
                         missing minus sign, or bound the support",
                    NotIntegrable { x } =>
                        "the density is not integrable: its pole at x = {x} is as strong as 1/x; keep the support \
                         away from that point",
                    Precision { x } =>
                        "`f64` has too little precision near x = {x:.7}: rounding would bias the draws; shift or \
                         rescale x, or rewrite the expression so that large terms do not cancel",
                    CoarseQuantile { u } =>
                        "the `quantile` has too little precision near u = {u:.2}: rounding would bias the draws; \
                         rewrite it so that nearly equal terms do not cancel, as `exp_m1` and `ln_1p` allow",
                    Underflow { x } =>
                        "your own function underflows near x = {x:.4}, where the mass is, and has too little \
                         precision left; give a `log_density` that adds logarithms instead of multiplying",
                    OwnZero =>
                        "the density is zero on the whole support, wherever it was tried; check the support and the \
                         expression, and if your own function underflows, give a `log_density` that adds logarithms",
                    BeyondFloats =>
                        "the density is not integrable within the range and precision of `f64`: its tail has mass \
                         beyond the largest float; bound the support, or sample ln(x) instead",
                    BeyondSingles =>
                        "the distribution has mass beyond the largest `f32`; bound the support, or draw `f64`",
                    NoSingle =>
                        "no `f32` lies strictly inside the support; widen it, or draw `f64`",
                    TooIntricate { x } =>
                        "the density could not be bounded near x = {x:.7} within the limit on work: it varies too \
                         fast, or cancellation costs too much precision; narrow the support or simplify the \
                         expression",
                    NotMonotone { x } =>
                        "the density is not monotone at x = {x}: `itdr` needs it to fall all the way from a pole at \
                         one end; `#[method(table)]` accepts any shape",
                    NoEndForPole =>
                        "`itdr` needs a monotone density with its pole at a finite end of the support; \
                         `#[method(table)]` accepts any shape",
                    NoProposal =>
                        "no uniform proposal covers an unbounded support; give `proposal` and `proposal_density`, \
                         or use `#[method(table)]`",
                    UnboundedRatio { x } =>
                        "the ratio of the density to the proposal density is unbounded towards x = {x:.7}, so no \
                         finite envelope exists; choose a proposal with heavier tails, or use `#[method(table)]`",
                    UnboundedRectangle { x } =>
                        "`nrou` needs f and (x - mode)·√f to be bounded, but one is unbounded towards x = {x:.7}; \
                         `#[method(table)]` accepts poles and heavy tails",
                    EnvelopeTooSmall { given, needed, x } =>
                        "the envelope {given} is too small: at x = {x:.5} the density is {needed:.7} times the \
                         proposal density; raise `envelope`, or leave it out to have it found",
                    AboveHat { x } =>
                        "the density rises above the method's hat or envelope at x = {x:.7}; check its shape and \
                         any given `mode`, `area` or `envelope`",
                    OutOfBakedBounds =>
                        "the density is outside the bounds that were baked for its family; this is a fault of rvg, so \
                         please report it, and choose another `#[method]`",
                    OutOfBounds { x } =>
                        "the density is above its hat or below its squeeze at x = {x:.7}; check its shape and any \
                         hints; if its bounds were proved this is a fault of rvg, so please report it",
                    Inefficient { trials } =>
                        "the method would need about {trials:.2} trials for each draw; `#[method(table)]` needs one",
                    CdfDisagrees { x, given, found } =>
                        "the `cdf` does not agree with the density at x = {x}: it gives {given:.9}, and the density \
                         integrates to {found:.9}; a `cdf` must be continuous, and agree with any density beside it",
                    QuantileDisagrees { u, x, found } =>
                        "the `quantile` is not the inverse of the cdf: u = {u:.9} gives x = {x:.7}, where the cdf \
                         is {found:.9}; correct it, or leave `quantile` out",
                    DerivativeDisagrees { x, given, found } =>
                        "`derivative` gives {given:.7} at x = {x}, where the slope of the log-density is \
                         {found:.7}; correct it, or leave it out",
                    WrongMode { given, found } =>
                        "`mode` is {given}, but the density is highest at x = {found:.7}; correct it, or leave it \
                         out to have it found",
                    WrongArea { given, found } =>
                        "`area` is {given}, but the area under the density as written is {found:.9}; correct it, or \
                         leave it out to have it found",
                    WrongCdfAtMode { given, found } =>
                        "`cdf_at_mode` is {given}, but the probability below the mode is {found:.9}; correct it, or \
                         leave it out",
                    StartOutside { x } =>
                        "`start` has x = {x}, which is not a point of the support with positive density; move it, \
                         or leave `start` out",
                    StartOneSided { x } =>
                        "`start` needs a point on each side of the mode, which is near x = {x:.4}; add one, or \
                         leave `start` out",
                    NotAsWritten { x } =>
                        "the formula that rvg derived does not agree with the expression as typed at x = {x:.7}; \
                         this is a fault of rvg, so please report it, and spell the expression another way",
                    Diverges { x } =>
                        "the integral from t = {x} does not exist: the integrand or hazard is undefined there, or \
                         is not integrable; start further in, or correct the expression",
                    LooseIntegral { x } =>
                        "an integral or a hazard is not known with enough precision near x = {x:.7}: it has very \
                         many ripples, or large terms cancel, as they do in the tails between two moving limits; \
                         narrow the support, or write the integral in closed form",
                    Islands =>
                        "the density has a gap or a deep valley, so one table cannot serve bounds that move",
                    NeedsAllocator =>
                        "this density needs more memory than one draw keeps on the stack; enable the `alloc` \
                         feature",
                    Stuck =>
                        "far more trials were rejected than chance allows; the generator is stuck, or the proposal \
                         misses the support",
                    ;
                    Fault::OverBudget { evaluations, burden } => write!(
                        f,
                        "set-up went past its budget of work, which allows about {evaluations} evaluations of this formula: \
                         {burden}, or narrow the support"
                    ),
                    Self::Undefined { part, x, valid } => {
                        write!(f, "{part} is undefined (NaN) at {}", Witness(part, x))?;
                        advise_support(f, valid)
                    }
                    Self::Negative { part, x, valid } => {
                        let verb = match part {
                            Part::Cdf | Part::Quantile => "decreases",
                            Part::Survival => "increases",
                            _ => "is negative",
                        };
                        write!(f, "{part} {verb} at {}", Witness(part, x))?;
                        advise_support(f, valid)
                    }
                    Self::Mass(fault) => fault.fmt(f),
                    Self::Grid(fault) => fault.fmt(f),
        Self::Joint(fault) => fault.fmt(f),
                    Self::Atom(fault) => fault.fmt(f),
                    Self::OverCap { kib } => write!(
                        f,
                        "no table of {kib} KiB can follow this density closely enough; raise `kib`, or leave it out"
                    ),
                    Self::NotConcave { c, x } => not_concave(f, c, x),
                    Self::NotConcaveOrWrongDerivative { c, x } => {
                        f.write_str("either `derivative` is not the slope of the log-density, or ")?;
                        not_concave(f, c, x)
                    }
                    Self::NotProved { property } => write!(
                        f,
                        "`#[proved]` asks for a proof that {property}, which could only be checked at points; \
                         remove `#[proved]`, or simplify the expression"
                    ),
                    Self::NeverFails { share } => write!(
                        f,
                        "a share of {} never fails: the survival function stays above zero, as the hazard has a finite \
                         integral; give the support an upper end so far out that no failure is later, and draw \
                         `if rng.random_bool({chance:?}) {{ f64::INFINITY }} else {{ sampler.sample(rng) }}`",
                        Short(chance(share)),
                        chance = chance(share)
                    ),
                    Self::Jump { part, x, share } => write!(
                        f,
                        "{part} must be continuous, but has a jump at x = {}, which is an atom with probability {share}; \
                         take the jump out, and add `atoms: [({x:?}, {chance:?})]`",
                        Short(x),
                        share = Short(chance(share)),
                        chance = chance(share)
                    ),
                }
    }
}

/// Rounds a probability, but not so far that its complement is lost.
fn chance(share: f64) -> f64 {
    let nines = [0.999, 0.999_999, 0.999_999_999].into_iter().filter(|&level| share > level).count();
    crate::number::round_to_digits(share.min(1.0), 6 + 3 * nines)
}

struct Witness(Part, f64);

impl Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", if self.0 == Part::Quantile { 'u' } else { 'x' }, Short(self.1))
    }
}

fn advise_support(f: &mut fmt::Formatter<'_>, valid: Option<[f64; 2]>) -> fmt::Result {
    let Some(ends) = valid else {
        return f.write_str("; check the expression and the support");
    };
    f.write_str("; check the expression, or narrow the support to `")?;
    for (end, separator) in ends.into_iter().zip(["..", "`"]) {
        if end.is_finite() {
            write!(f, "{:?}", end + 0.0)?;
        }
        f.write_str(separator)?;
    }
    Ok(())
}

fn not_concave(f: &mut fmt::Formatter<'_>, c: f64, x: f64) -> fmt::Result {
    let x = Short(x);
    if c == 0.0 {
        write!(
            f,
            "the density is not log-concave at x = {x}; `#[method(table)]` accepts any shape, and \
             `#[method(tdr)]` one mode with tails up to 1/x²"
        )
    } else {
        write!(
            f,
            "the density is not T-concave (c = {c}) at x = {x}, which takes one mode, no pole and no very \
             heavy tail; `#[method(table)]` accepts any shape",
            c = Short(c)
        )
    }
}

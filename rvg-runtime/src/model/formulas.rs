//! The groups of expressions that the macro derives and the algorithms evaluate.
//!
//! A formula is one entry in the list at the end of this file, and the place in the macro that derives it.
//! Throughout, h is the log-density less the constant [`Spec::offset`](super::Spec::offset).

use crate::number::Real;

/// The struct of one formula, holding a `T` for each of its expressions.
pub trait Fields<T: Copy>: Copy {
    /// Which formula it is.
    const FORMULA: Formula;

    /// The values, if they are this formula's.
    fn select(values: Values<T>) -> Option<Self>;

    /// The values, tagged with their formula.
    fn tagged(self) -> Values<T>;

    /// Takes each field from its place in the order of declaration.
    fn from_fn(field: impl FnMut(usize) -> T) -> Self;

    /// Whether any field passes a test.
    fn any(self, test: impl Fn(T) -> bool) -> bool;
}

macro_rules! formulas {
    ($($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident,)* })*) => {
        /// The name of a group of expressions that are evaluated together.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Formula { $($(#[$doc])* $name,)* }

        impl Formula {
            /// Every formula, in the order of `Formula as usize`.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The names of its struct's fields.
            pub const fn fields(self) -> &'static [&'static str] {
                match self { $(Self::$name => &[$(stringify!($field)),*],)* }
            }
        }

        /// The values of any one formula. It lets a single method, behind a pointer, evaluate them all.
        #[derive(Clone, Copy, Debug)]
        pub enum Values<T> {
            $($(#[$doc])* $name($name<T>),)*
            /// The definition lacks the formula that was asked for.
            Missing,
        }

        impl<T: Copy> Values<T> {
            /// Takes each field of a formula from its place in the order of declaration.
            pub fn from_fn(formula: Formula, field: impl FnMut(usize) -> T) -> Self {
                match formula { $(Formula::$name => Self::$name($name::from_fn(field)),)* }
            }

            /// The formula that they are of.
            pub fn formula(&self) -> Option<Formula> {
                match self {
                    $(Self::$name(_) => Some(Formula::$name),)*
                    Self::Missing => None,
                }
            }

            /// The field at a place in the order of declaration.
            pub fn get(&self, place: usize) -> Option<T> {
                match self {
                    $(Self::$name(values) => [$(values.$field),*].get(place).copied(),)*
                    Self::Missing => None,
                }
            }
        }

        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug)]
            pub struct $name<T> { $($(#[$field_doc])* pub $field: T,)* }

            impl<T: Copy> Fields<T> for $name<T> {
                const FORMULA: Formula = Formula::$name;

                #[inline(always)]
                fn select(values: Values<T>) -> Option<Self> {
                    if let Values::$name(values) = values { Some(values) } else { None }
                }

                fn tagged(self) -> Values<T> {
                    Values::$name(self)
                }

                #[inline]
                fn from_fn(mut field: impl FnMut(usize) -> T) -> Self {
                    let mut places = 0;
                    Self { $($field: { places += 1; field(places - 1) },)* }
                }

                #[inline(always)]
                fn any(self, test: impl Fn(T) -> bool) -> bool {
                    $(test(self.$field))||*
                }
            }
        )*
    };
}

impl Formula {
    /// Whether it is a function of t, which [`Model::warped`](super::Model::warped) evaluates.
    pub const fn is_warped(self) -> bool {
        matches!(self, Self::WarpedHeight | Self::WarpedCurve | Self::WarpedSlope | Self::WarpedCurvature)
    }

    /// Whether it is a measure of rounding, which [`Model::measure`](super::Model::measure) evaluates.
    pub const fn is_measure(self) -> bool {
        matches!(self, Self::Rounding | Self::Extremes)
    }

    /// The formula as a member of a set.
    pub const fn bit(self) -> u32 {
        1 << self as u32
    }
}

const _: () = assert!(Formula::ALL.len() <= u32::BITS as usize);

impl<T: Real> Values<T> {
    /// The struct of the formula that was evaluated at `x`. Nothing is known of one that is missing.
    #[inline(always)]
    pub fn fields<F: Fields<T>>(self, x: T) -> F {
        match F::select(self) {
            Some(fields) => fields,
            None => F::from_fn(|_| x.unknown()),
        }
    }
}

formulas! {
    /// h and its slope.
    Slope {
        /// h.
        h,
        /// h′.
        slope,
    }
    /// h and its first two derivatives.
    Curve {
        /// h.
        h,
        /// h′.
        slope,
        /// h″.
        curve,
    }
    /// What decides T_c-concavity.
    Convexity {
        /// h.
        h,
        /// h′.
        slope,
        /// h″ + c·h′², which is never positive for a T_c-concave density.
        convexity,
    }
    /// What decides whether the density or the CDF is valid.
    Validity {
        /// What must not be negative: the density, or the slope of the CDF.
        size,
        /// What must be defined: it is NaN just where the expression as written is.
        domain,
    }
    /// The given CDF.
    Cdf {
        /// Its value, not yet rescaled to the support.
        level,
    }
    /// The given quantile function, of a probability.
    Quantile {
        /// The quantile.
        x,
        /// Its slope.
        slope,
    }
    /// The CDF solved for x, as a function of a probability.
    Solved {
        /// The x with that probability below it.
        below,
        /// The x with that probability above it.
        above,
    }
    /// The given derivative, beside the one that it must agree with.
    Derivative {
        /// The key `derivative`.
        given,
        /// The symbolic h′.
        derived,
    }
    /// The density over the proposal density.
    Ratio {
        /// h less the proposal's log-density.
        log,
        /// Its slope.
        slope,
    }
    /// The proposal density.
    Proposal {
        /// Its logarithm.
        log,
        /// The slope of that.
        slope,
        /// The second derivative.
        curve,
    }
    /// What decides whether the proposal density is valid.
    ProposalValidity {
        /// What must not be negative.
        size,
        /// What must be defined.
        domain,
    }
    /// The density over the measured table that is a factor of it.
    Rest {
        /// Its logarithm.
        log,
        /// The slope of that.
        slope,
    }
    /// The survival function of a `hazard` or a `survival`.
    Survivors {
        /// Its logarithm, up to a constant.
        log,
    }
    /// Where the integers that a `pmf` computes pass 2⁵³. Each is above zero there, and otherwise zero.
    Digits {
        /// For those whose last digits decide the result, as of a remainder.
        lost,
        /// For those of a difference or a quotient, which may be near enough.
        blurred,
    }
    /// The G of masses that are G(k + 1) − G(k).
    Total {
        /// G.
        level,
    }
    /// What decides whether such masses are valid.
    Rise {
        /// G.
        level,
        /// G′.
        slope,
    }
    /// Where they are defined, which need not be as far as the end of the last step.
    RiseDomain {
        /// NaN just where the masses as written are.
        domain,
    }
    /// What bounds them.
    LogRise {
        /// ln G′, on the scale of h.
        log,
        /// Its slope.
        slope,
    }
    /// Cheap signs that h may have lost its digits. It is left out if nothing in h can cancel or underflow.
    Rounding {
        /// About the size of the terms that may cancel.
        terms,
        /// How many of the user's own values, whose logarithms h takes, have underflowed.
        underflows,
    }
    /// The same for a quantile function that draws are made by. It is free of x.
    Extremes {
        /// The sum of the sizes of the numbers in it, and of their inverses.
        size,
    }
    /// The log-density g of the [`Variable`](super::Variable) t.
    WarpedHeight {
        /// g.
        h,
    }
    /// g and its first two derivatives, for points.
    WarpedCurve {
        /// g.
        h,
        /// g′.
        slope,
        /// g″.
        curve,
    }
    /// The slope of g, in the form whose enclosure is tightest.
    WarpedSlope {
        /// g′.
        slope,
    }
    /// The curvature of g, likewise.
    WarpedCurvature {
        /// g″.
        curve,
    }
}

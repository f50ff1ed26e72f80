//! The plain data of a definition: its formulas, options and numbers.

use super::Formula;
use crate::error::{Fault, MassFault, Part};
use crate::number::floats::confine;

/// The key that h comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// `log_density` or `density`.
    Density,
    /// `cdf`.
    Cdf,
    /// `quantile` alone, which gives no h.
    Quantile,
}

/// The options of `#[method(…)]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// The power of the transformation T_c.
    pub c: f64,
    /// The number of hull points, or 0 to refine the hull.
    pub points: usize,
    /// The degree of Hermite interpolation.
    pub order: usize,
    /// The largest |F(x(u)) − u|, if one was asked for.
    pub u_error: Option<f64>,
    /// Whether `srou` uses the mirror principle.
    pub mirror: bool,
    /// The cap on the size of a `table`, or 0 for none.
    pub kib: usize,
}

impl Options {
    /// No options given.
    pub const DEFAULT: Self = Self { c: -0.5, points: 0, order: 5, u_error: None, mirror: false, kib: 0 };
}

/// What is known of a definition on the integers.
#[derive(Clone, Copy, Debug)]
pub struct Integers {
    /// The type of a draw.
    pub name: &'static str,
    /// The floats that are its least and its largest value, or just within them.
    pub range: [f64; 2],
    /// `usize` or `isize`, if that is the type of a draw or of the variable, so that the target may narrow the range.
    pub size: Option<&'static str>,
    /// Whether the variable picks a row of data.
    pub reads_data: bool,
    /// Whether each mass is a number of that row, as it stands.
    pub is_weights: bool,
}

impl Integers {
    /// How many integers the user's own code is evaluated at, at most.
    pub const MOST_EXPLORED: f64 = (1 << 22) as f64;

    /// The largest support whose masses are all evaluated because bounds would be of no use.
    #[inline]
    pub(crate) fn most_listed(&self, spec: &Spec) -> f64 {
        match self {
            Self { reads_data: true, .. } => f64::from(1 << 28),
            _ if spec.is_opaque() => Self::MOST_EXPLORED,
            _ => 0.0,
        }
    }

    /// A support shorter than this is walked over by one draw.
    pub const SHORT: usize = 64;

    /// Whether even one draw evaluates every mass from the first integer to the last.
    #[inline]
    pub(crate) fn is_walked(&self, spec: &Spec, [first, last]: [f64; 2]) -> bool {
        last - first < self.most_listed(spec).max(Self::SHORT as f64)
    }

    /// Puts a fault of the steps over these integers in the words for masses.
    #[inline]
    pub(crate) fn explain(&self, fault: Fault, ends: [f64; 2]) -> Fault {
        let beyond = if ends[1] > self.range[1] { self.range[1] + 1.0 } else { self.range[0] - 1.0 };
        match fault {
            Fault::ZeroDensity => MassFault::Zero.into(),
            Fault::NotIntegrable { x } if x.is_infinite() => MassFault::Diverges { towards: x }.into(),
            Fault::NotIntegrable { x } => MassFault::Infinite { k: x }.into(),
            Fault::BeyondFloats => MassFault::BeyondType { k: beyond, ty: self.name }.into(),
            fault => fault,
        }
    }
}

/// What is known of a definition before its parameters are.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The key that h comes from.
    pub source: Source,
    /// The formulas that depend on optional keys, as a set of [`Formula::bit`]s.
    pub given: u32,
    /// The formulas that call the user's own functions of x; `Slope` stands for h.
    pub opaque: u32,
    /// Whether the definition has parameters.
    pub varies: bool,
    /// Whether a property that is only checked is an error.
    pub must_prove: bool,
    /// Whether h reads the table of an integral, whose error only a cover weighs.
    pub integrates: bool,
    /// Whether the `cdf` has no step written in it, so that it is continuous if it has no pole.
    pub is_unbroken: bool,
    /// Whether draws are `f32`.
    pub single: bool,
    /// What there is to know if the variable is an integer.
    pub integers: Option<Integers>,
    /// The method's options.
    pub options: Options,
}

impl Layout {
    /// A density with parameters, and nothing else.
    pub const PLAIN: Self = Self {
        source: Source::Density,
        given: 0,
        opaque: 0,
        varies: true,
        must_prove: false,
        integrates: false,
        is_unbroken: false,
        single: false,
        integers: None,
        options: Options::DEFAULT,
    };
}

/// What holds whatever the parameters are. It is a constant of the model's type, where a [`Layout`] is only read at run time.
#[derive(Clone, Copy, Debug)]
pub struct Settled {
    /// Sign rules prove that the density is log-concave.
    pub is_log_concave: bool,
    /// A density that is no `cdf`, and reads no integral and no code of the user's. One draw never needs a table.
    pub is_boundable: bool,
    /// The masses are a list of data as it stands, so one look at each decides everything.
    pub is_list: bool,
    /// Its formulas take so few steps that only their enclosures could spend a budget.
    pub is_cheap: bool,
}

impl Settled {
    /// Every route may be needed.
    pub const NOTHING: Self =
        Self { is_log_concave: false, is_boundable: false, is_list: false, is_cheap: false };
}

/// The numbers of a definition, for one choice of its parameters.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// What does not depend on the parameters.
    pub layout: &'static Layout,
    /// The ends of the support.
    pub support: [f64; 2],
    /// The log-density as written, less h. Leaving it out keeps a huge constant from costing digits.
    pub offset: f64,
    /// The given `mode`.
    pub mode: Option<f64>,
    /// The given `area`.
    pub area: Option<f64>,
    /// The given `cdf_at_mode`.
    pub cdf_at_mode: Option<f64>,
    /// The given `envelope`.
    pub envelope: Option<f64>,
    /// Sign rules prove that the density is defined and not negative.
    pub defined: bool,
    /// Sign rules prove that the density is log-concave.
    pub log_concave: bool,
    /// Sign rules prove that the density is T_c-concave, for the method's c.
    pub t_concave: bool,
    /// The given formulas that algebra proves to agree with h, as a set of [`Formula::bit`]s.
    pub agreed: u32,
}

impl Spec {
    #[inline]
    pub(crate) fn has(&self, formula: Formula) -> bool {
        self.layout.given & formula.bit() != 0
    }

    pub(crate) fn hides(&self, formula: Formula) -> bool {
        self.layout.opaque & formula.bit() != 0
    }

    /// Whether h can only be evaluated at points.
    #[inline]
    pub(crate) fn is_opaque(&self) -> bool {
        self.hides(Formula::Slope)
    }

    /// Whether the key that the distribution comes from calls the user's own functions.
    pub(crate) fn hides_source(&self) -> bool {
        self.hides(if self.layout.source == Source::Quantile { Formula::Quantile } else { Formula::Slope })
    }

    /// The key that the distribution comes from.
    #[inline]
    pub(crate) fn part(&self) -> Part {
        match (self.layout.source, self.has(Formula::Survivors)) {
            (Source::Density, false) => Part::Density,
            (Source::Density, true) => Part::Hazard,
            (Source::Cdf, false) => Part::Cdf,
            (Source::Cdf, true) => Part::Survival,
            (Source::Quantile, _) => Part::Quantile,
        }
    }

    /// Whether h′ can be evaluated.
    pub(crate) fn has_slope(&self) -> bool {
        !self.is_opaque() || self.has(Formula::Derivative)
    }

    /// Whether sign rules prove that the density is T_c-concave, where `c` is 0 or the method's own.
    #[inline]
    pub(crate) fn is_concave(&self, c: f64) -> bool {
        self.log_concave || (c != 0.0 && self.t_concave)
    }

    /// Whether h is the slope of a CDF that may have jumps, which the slope leaves out.
    #[inline]
    pub(crate) fn may_jump(&self) -> bool {
        self.layout.source == Source::Cdf && self.agreed & Formula::Cdf.bit() == 0
    }

    /// The support within the finite floats.
    #[inline]
    pub(crate) fn range(&self) -> [f64; 2] {
        [self.support[0].max(f64::MIN), self.support[1].min(f64::MAX)]
    }

    /// The first and the last float strictly inside the support. Every draw lies between them.
    #[inline]
    pub(crate) fn interior(&self) -> [f64; 2] {
        [self.support[0].next_up(), self.support[1].next_down()]
    }

    /// The nearest float strictly inside the support.
    #[inline]
    pub(crate) fn confine(&self, x: f64) -> f64 {
        confine(x, self.support)
    }

    /// Checks what every method needs of these numbers.
    #[inline]
    pub(crate) fn validate(&self) -> Result<(), Fault> {
        let [lower, upper] = self.support;
        if !(lower < upper) {
            Err(Fault::EmptySupport { lower, upper })
        } else if lower.next_up() == upper {
            Err(Fault::Precision { x: lower })
        } else if self.offset == f64::NEG_INFINITY {
            Err(Fault::ZeroDensity)
        } else if !self.offset.is_finite() {
            Err(Fault::Constant)
        } else {
            Ok(())
        }
    }
}

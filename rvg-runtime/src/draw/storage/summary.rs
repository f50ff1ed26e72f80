//! The figures that are kept beside a table, for its report.

use crate::model::Proofs;

/// How an inversion method inverts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// It is a rejection method.
    Rejection,
    /// By the given `quantile`.
    Given,
    /// By the `cdf`, solved for x.
    Solved,
    /// By polynomials.
    Interpolation,
    /// By root finding.
    RootFinding,
    /// It picks from an alias table.
    Listed,
    /// By a search of the running totals of masses.
    Summed,
    /// It has no table, and draws by the algorithm of its law.
    Law,
}

impl Route {
    /// Whether a draw is one formula of a uniform number.
    #[inline]
    pub(crate) fn is_formula(self) -> bool {
        matches!(self, Self::Given | Self::Solved)
    }
}

/// What leads into a table of integers or of segments. A loop can keep it in registers, unlike the table's own words.
#[derive(Clone, Copy, Debug)]
pub struct Listing {
    /// The first integer that is listed.
    pub first: i64,
    /// How many are, if any; or how many segments of a measured table.
    pub count: usize,
    /// The length of the alias table, if one pick from it always settles a draw.
    pub slots: usize,
    /// The place of the running totals.
    pub sums: usize,
}

impl Listing {
    /// That of a table with no list.
    pub const NONE: Self = Self { first: 0, count: 0, slots: 0, sums: 0 };
}

/// What there is to report of a table. A figure that is unknown or does not apply is NaN.
#[derive(Clone, Copy, Debug)]
pub struct Summary {
    /// What is proved and what is only checked.
    pub proofs: Proofs,
    /// How the method inverts.
    pub route: Route,
    /// The logarithm of the area under the hat, on the scale of h.
    pub log_hat: f64,
    /// The logarithm of the area under e^h.
    pub log_area: f64,
    /// The envelope constant of `rejection`.
    pub envelope: f64,
    /// The largest |F(x(u)) − u| of an approximate inversion.
    pub u_error: f64,
    /// The values of a given CDF at the ends of the support.
    pub cdf_ends: [f64; 2],
    /// The shares of the mass that a given quantile function puts at the ends of the support.
    pub lumps: [f64; 2],
    /// The number of boxes if they form one run, and otherwise 0.
    pub unbroken: usize,
    /// For draws of `f32`, the first and the last inside the support.
    pub singles: [f64; 2],
    /// For draws of integers, the way into the table.
    pub listing: Listing,
}

impl Summary {
    /// The logarithm of the area, if the builder knew it to its last digits.
    #[inline]
    pub(crate) fn exact_log_area(&self) -> Option<f64> {
        (matches!(self.route, Route::Law | Route::Solved) || self.log_hat == self.log_area)
            .then_some(self.log_area)
    }

    /// That of a rejection method, of which nothing is known yet.
    pub const UNKNOWN: Self = Self {
        proofs: Proofs { proved: 0, checked: 0 },
        route: Route::Rejection,
        log_hat: f64::NAN,
        log_area: f64::NAN,
        envelope: f64::NAN,
        u_error: f64::NAN,
        cdf_ends: [f64::NAN; 2],
        lumps: [f64::NAN; 2],
        unbroken: 0,
        singles: [f64::NAN; 2],
        listing: Listing::NONE,
    };
}

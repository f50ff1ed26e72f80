//! What the formulas of a definition cost to evaluate.

use super::Formula;
use crate::error::Burden;

/// About how many steps the formulas of a definition take in plain floats, for its data.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// h.
    pub height: f64,
    /// h and its slope. It stands for any formula that is not named here.
    pub slope: f64,
    /// h and two derivatives.
    pub curve: f64,
    /// The formula `Validity`.
    pub validity: f64,
    /// The part of `slope` that is spent in loops over data.
    pub on_data: f64,
    /// What may make it large.
    pub burden: Burden,
}

impl Cost {
    /// That of a short formula.
    pub const SLIGHT: Self =
        Self { height: 30.0, slope: 60.0, curve: 100.0, validity: 30.0, on_data: 0.0, burden: Burden::Size };

    #[inline(always)]
    pub(super) fn of(&self, formula: Formula) -> f64 {
        match formula {
            Formula::Curve | Formula::Convexity | Formula::WarpedCurve => self.curve,
            Formula::Validity => self.validity,
            Formula::WarpedHeight | Formula::Cdf | Formula::Rounding => self.height,
            _ => self.slope,
        }
    }
}

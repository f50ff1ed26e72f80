//! Functions of a variable u and a constant c that stand for an expression whose terms cancel.
//!
//! Written out, ln Γ(u + c) − ln Γ(u) loses all of its digits far out, and its enclosure over a wide range is
//! useless. As one function it has a stable formula and is monotone, and so are the parts of its derivatives.

/// A function of u and c.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fused {
    /// ln Γ(u + c) − ln Γ(u).
    LnRising,
    /// ln Γ(u) − u·ln|u| + u.
    Stirling,
    /// u·ln|1 + c / u|.
    Compound,
    /// ln|u + c|.
    LnShift,
    /// ln|eᵘ − 1|.
    LnExpM1,
    /// ln|u² + c|.
    LnSquare,
    /// ln(erfc(u − c) − erfc(u + c)), for c ≥ 0.
    LnErfcGap,
    /// (e^(c·u) − 1) / u.
    ExpOver,
    /// ln(1 + c·u) / u.
    LnOver,
    /// ln((eᵘ − 1) / u).
    LnExpOver,
    /// ln(π/2 + atan u).
    LnAngle,
}

/// A function or one of its derivatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The function.
    Value,
    /// Its slope.
    Slope,
    /// Its second derivative.
    Curve,
    /// Its slope by ln u.
    LogSlope,
    /// Its second derivative by ln u.
    LogCurve,
}

//! The log-density g of the variable t, at points and over ranges.

use crate::model::formulas::Fields;
use crate::model::formulas::{Curve, WarpedCurvature, WarpedCurve, WarpedHeight, WarpedSlope};
use crate::model::{Density, Model, Target, Variable, rounded_to};
use crate::number::math::floor;
use crate::number::{Asymptote, Bounds, Centred, Interval, Real};
use crate::setup::proof::masses::Verbatim;
use crate::setup::proof::written::AsWritten;
use crate::setup::search::probe::Point;

/// From here on, a heavy tail is only seen to fall further in wide numbers.
const SQUARE_OVERFLOWS: f64 = 1e150;

/// A tail that is lower than this out there is not a heavy one.
const HEAVY: f64 = -1e12;

/// Under this slope, a few floats of k make no difference to its mass.
const STEEP: f64 = 1e6;

/// As a [`Density`] it is g. It is behind a pointer, so that the route is compiled once.
pub trait Warped: Density {
    /// g and two derivatives.
    fn point(&self, t: f64) -> Point;
    /// Encloses g.
    fn heights(&self, t: Interval) -> Interval;
    /// The same, more closely and more slowly.
    fn centred(&self, t: [f64; 2]) -> Interval;
    /// Encloses g′.
    fn slopes(&self, t: Interval) -> Interval;
    /// Encloses g″.
    fn curvatures(&self, t: Interval) -> Interval;
    /// Encloses g along a path.
    fn along(&self, t: Asymptote) -> Asymptote;
}

pub struct InVariable<'a, M>(pub &'a M, pub Variable);

impl<M: Model> InVariable<'_, M> {
    #[inline(always)]
    fn fields<F: Fields<T>, T: Real>(&self, t: T) -> F {
        self.0.warped(F::FORMULA, t).fields(t)
    }

    #[inline(always)]
    fn g<T: Real>(&self, t: T) -> T {
        if self.1 == Variable::Plain { self.0.value(t) } else { self.fields::<WarpedHeight<_>, _>(t).h }
    }
}

impl<M: Model> Density for InVariable<'_, M> {
    fn h(&self, t: f64) -> f64 {
        let Self(model, variable) = *self;
        if variable == Variable::Plain {
            return model.h(t);
        }
        match self.fields::<WarpedHeight<_>, _>(t).h {
            h if h.is_finite() => h,
            _ => model.h(model.spec().confine(variable.x(model.spec().support, t))) + variable.log_stretch(t),
        }
    }

    fn h_around(&self, t: f64) -> Interval {
        self.heights(rounded_to(t))
    }
}

impl<M: Model> Warped for InVariable<'_, M> {
    fn point(&self, t: f64) -> Point {
        let WarpedCurve { h, slope, curve } = match self.1 {
            Variable::Plain => {
                let Curve { h, slope, curve } = Target::point(self.0, Curve::<f64>::FORMULA, t).fields(t);
                WarpedCurve { h, slope, curve }
            }
            _ => self.fields(t),
        };
        Point { x: t, h, slope, curve }
    }

    fn heights(&self, t: Interval) -> Interval {
        match self.1 {
            Variable::Plain => match self.0.value(Bounds(t)).0 {
                quick if quick.hi > HEAVY && (t.lo > SQUARE_OVERFLOWS || t.hi < -SQUARE_OVERFLOWS) => {
                    self.0.h_over(t)
                }
                quick => quick,
            },
            _ => self.fields::<WarpedHeight<_>, _>(Bounds(t)).h.0,
        }
    }

    fn centred(&self, [left, right]: [f64; 2]) -> Interval {
        self.g(Centred::over(left, right)).value
    }

    fn slopes(&self, t: Interval) -> Interval {
        self.fields::<WarpedSlope<_>, _>(Bounds(t)).slope.0
    }

    fn curvatures(&self, t: Interval) -> Interval {
        self.fields::<WarpedCurvature<_>, _>(Bounds(t)).curve.0
    }

    fn along(&self, t: Asymptote) -> Asymptote {
        self.g(t)
    }
}

/// The logarithms of masses. Their bounds are those of a function of a real variable.
pub struct Masses<'a> {
    pub smooth: &'a dyn Warped,
    pub written: &'a dyn AsWritten,
    /// The first and the last integer.
    pub ends: [f64; 2],
}

impl Density for Masses<'_> {
    fn h(&self, k: f64) -> f64 {
        Some(self.smooth.h(k)).filter(|h| !h.is_nan()).unwrap_or_else(|| Verbatim(self.written).h(k))
    }

    fn h_around(&self, k: f64) -> Interval {
        self.written.h_around(k)
    }
}

impl Warped for Masses<'_> {
    fn point(&self, k: f64) -> Point {
        let (point, alone) = (self.smooth.point(k), |h| Point { x: k, h, slope: f64::NAN, curve: f64::NAN });
        // A rewrite may have rounded the distance to a pole that lies just beyond an end.
        if self.ends.contains(&k) && !(point.slope.abs() < STEEP) {
            alone(Verbatim(self.written).h(k))
        } else if point.h.is_finite() || k != floor(k) {
            point
        } else {
            alone(self.h(k))
        }
    }

    fn heights(&self, k: Interval) -> Interval {
        self.smooth.heights(k)
    }

    fn centred(&self, k: [f64; 2]) -> Interval {
        self.smooth.centred(k)
    }

    fn slopes(&self, k: Interval) -> Interval {
        self.smooth.slopes(k)
    }

    fn curvatures(&self, k: Interval) -> Interval {
        self.smooth.curvatures(k)
    }

    fn along(&self, k: Asymptote) -> Asymptote {
        self.smooth.along(k)
    }
}

//! The log-density g of the variable t, at points and over ranges.

use crate::model::formulas::Fields;
use crate::model::formulas::{Curve, WarpedCurvature, WarpedCurve, WarpedHeight, WarpedSlope};
use crate::model::{Density, Model, Target, Variable, rounded_to};
use crate::number::{Bounds, Interval, Real};
use crate::setup::search::probe::Point;

/// From here on, a heavy tail is only seen to fall further in wide numbers.
const SQUARE_OVERFLOWS: f64 = 1e150;

/// A tail that is lower than this out there is not a heavy one.
const HEAVY: f64 = -1e12;

/// As a [`Density`] it is g. It is behind a pointer, so that the route is compiled once.
pub trait Warped: Density {
    /// g and two derivatives.
    fn point(&self, t: f64) -> Point;
    /// Encloses g.
    fn heights(&self, t: Interval) -> Interval;
    /// Encloses g′.
    fn slopes(&self, t: Interval) -> Interval;
    /// Encloses g″.
    fn curvatures(&self, t: Interval) -> Interval;
}

pub struct InVariable<'a, M>(pub &'a M, pub Variable);

impl<M: Model> InVariable<'_, M> {
    #[inline(always)]
    fn fields<F: Fields<T>, T: Real>(&self, t: T) -> F {
        self.0.warped(F::FORMULA, t).fields(t)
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

    fn slopes(&self, t: Interval) -> Interval {
        self.fields::<WarpedSlope<_>, _>(Bounds(t)).slope.0
    }

    fn curvatures(&self, t: Interval) -> Interval {
        self.fields::<WarpedCurvature<_>, _>(Bounds(t)).curve.0
    }
}

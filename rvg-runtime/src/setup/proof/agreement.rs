//! Checks that what a definition gives twice agrees.

use crate::draw::inversion::panel::Panel;
use crate::draw::inversion::window::Window;
use crate::error::Fault;
use crate::model::formulas::{Cdf, Curve, Derivative, Quantile};
use crate::model::{Formula, Target};
use crate::number::{Interval, ShortArray};
use crate::setup::integrate::quadrature::Quadrature;
use crate::setup::search::bisection::{Outcome, Verdict, inside, search, shortest};

/// The largest difference in probability that counts as agreement.
const TOLERANCE: f64 = 2e-9;

/// Compares the given CDF with the integral of the density.
pub fn cdf(target: &dyn Target, table: &Quadrature) -> Result<(), Fault> {
    let given = |x: f64| {
        if target.numbers().hides(Formula::Cdf) {
            let value = target.plain::<Cdf<_>>(x).level;
            (value, 1e-15 * (1.0 + value.abs()))
        } else {
            let value = target.enclose::<Cdf<_>>(x, x).level;
            (value.middle(), value.width())
        }
    };
    let panels = table.view().0;
    let ends = [panels.get(0).end(0), panels.get(panels.len() - 1).end(1)];
    let [(base, base_noise), (top, top_noise)] = ends.mapped(|x| given(target.numbers().confine(x)));
    let confined = ends.mapped(|x| table.view().cdf(target.numbers().confine(x)));
    let slack = TOLERANCE + 10.0 * table.excess + confined[0] + (1.0 - confined[1]);
    // By how much the two differ at x beyond what rounding explains, and their values.
    let compare = |x: f64| {
        let ((value, noise), found) = (given(x), table.view().cdf(x));
        let given = (value - base) / (top - base);
        (
            (given - found).abs() - slack - 2.0 * (noise + base_noise + top_noise) / (top - base).abs(),
            given,
            found,
        )
    };
    let inside = |panel: Panel| {
        [0.3, 0.7, 1.0]
            .mapped(|part| target.numbers().confine(panel.end(0) + part * (panel.end(1) - panel.end(0))))
    };
    let misses =
        panels.iter().flat_map(inside).map(|x| (compare(x).0, x)).filter(|&(excess, _)| excess > 0.0);
    let Some((excess, x)) = misses.max_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(()) };
    let x = shortest(x, |x| x >= ends[0] && x <= ends[1] && compare(x).0 > 0.5 * excess);
    Err(Fault::CdfDisagrees { x, given: compare(x).1, found: compare(x).2 })
}

/// Compares the given quantile function with the integral of the density.
pub fn quantile(target: &dyn Target, table: &Quadrature) -> Result<(), Fault> {
    let Ok(window) = Window::new(target) else { return Ok(()) };
    let compare = |u: f64| {
        let x = target.quantile(u);
        let [below, found, above] =
            [x - x.abs() * 1e-14, x, x + x.abs() * 1e-14].mapped(|x| table.view().cdf(x));
        let (share, slack) = (window.share(u), TOLERANCE + 10.0 * table.excess);
        let agrees = share >= below - slack && share <= above + slack;
        if agrees { Ok(()) } else { Err(Fault::QuantileDisagrees { u, x, found: window.at(found) }) }
    };
    let opaque = target.numbers().hides(Formula::Quantile);
    let outcome =
        search(inside([window.at(1e-12), window.at(1.0 - 1e-12)]), 4000, &mut |left, right, middle| {
            let Some(u) = middle else { return Verdict::Open };
            if compare(u).is_err() {
                return Verdict::Fails(u);
            }
            // A bump too narrow for the points still shows in the range of the slope.
            let slope = target.enclose::<Quantile<_>>(left, right).slope;
            let width = window.share(right) - window.share(left);
            let tame = opaque || slope.hi <= 2.0 * slope.lo;
            if width < TOLERANCE || (tame && width < 0.01) { Verdict::Holds } else { Verdict::Open }
        });
    match outcome {
        Outcome::Refuted(u) => compare(shortest(u, |u| u > 0.0 && u < 1.0 && compare(u).is_err())),
        _ => Ok(()),
    }
}

/// Compares the given derivative with the symbolic one.
pub fn derivative(target: &dyn Target) -> Result<(), Fault> {
    let range = inside(target.numbers().range());
    let opaque = target.numbers().hides(Formula::Derivative);
    let size = |v: Interval| v.lo.abs().max(v.hi.abs());
    let compare = |x: f64| {
        let Derivative { mut given, derived: found } = target.enclose(x, x);
        if opaque {
            given = Interval::point(target.plain::<Derivative<_>>(x).given);
        }
        let slack = 1e-9 * size(found);
        let differs = given.lo > found.hi + slack || given.hi < found.lo - slack;
        // At a kink, any slope between the one-sided ones serves.
        let kink = || !target.enclose::<Curve<_>>(x, x).curve.is_bounded();
        if differs && x > range[0] && x < range[1] && target.h(x).is_finite() && given.is_bounded() && !kink()
        {
            return Err(Fault::DerivativeDisagrees { x, given: given.middle(), found: found.middle() });
        }
        Ok(())
    };
    let outcome = search([range[0].max(-1e15), range[1].min(1e15)], 2000, &mut |left, right, middle| {
        let Some(x) = middle else { return Verdict::Open };
        if compare(x).is_err() {
            return Verdict::Fails(x);
        }
        // A bump in only one of the two shows in their ranges.
        let Derivative { given, derived: found } = target.enclose(left, right);
        let alike = (given.lo - found.lo).abs().max((given.hi - found.hi).abs()) <= found.width();
        let narrow = right - left <= 0.5 * x.abs() || right - left < 1e-9;
        if narrow && (alike || opaque) { Verdict::Holds } else { Verdict::Open }
    });
    match outcome {
        Outcome::Refuted(x) => compare(shortest(x, |x| compare(x).is_err())),
        _ => Ok(()),
    }
}

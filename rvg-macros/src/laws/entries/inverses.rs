//! Densities with a closed-form inverse, on any range. In each, a function of w = e^(p·t) or of t is a cut exponential.

use super::matching::{Growth, Matcher};
use super::placing::Line;
use crate::algebra::Build;
use crate::ir::{Id, Unary};
use crate::laws::law::{Algorithm, Law};
use crate::laws::reading::{Atom, Kind};

/// The law of w, through a link with these numbers.
fn of_growth(m: &mut Matcher, link: Algorithm, rate: Id, pace: Id) -> Option<Law> {
    let (variable, is_open, sign) = (m.reader.variable, m.is_open(), m.apparent_sign(pace));
    (variable.kind != Kind::Folded).then_some(())?;
    let size = m.scale(sign, pace);
    m.assume_positive(size)?;
    let mut ends = [m.number(0.0), m.number(f64::INFINITY)];
    for side in (0..2).filter(|&side| !is_open[side]) {
        // An end may be 0 or ∞ at run time, as its power then is.
        let (end, graph) = (variable.ends[side], &mut *m.graph);
        let exponent = graph.mul(pace, end);
        ends[if sign > 0.0 { side } else { 1 - side }] =
            if variable.is_logarithmic() { graph.pow(end, pace) } else { graph.unary(Unary::Exp, exponent) };
    }
    let (law, factor) =
        (link.within("Inverse", &[("rate", rate), ("lower", ends[0]), ("upper", ends[1])]), m.number(1.0));
    Some(Law::new(m.of_growth(law, Growth { factor, rate: pace })?, "closed-form inverse", &[]))
}

/// p·t − rate·w, as in a cut Weibull law or Gompertz's.
pub fn of_a_power(m: &mut Matcher) -> Option<Law> {
    let (linear, Growth { factor, rate }) = (m.take_power(1.0), m.take_decay()?);
    m.same(linear, rate).then_some(())?;
    of_growth(m, Algorithm::new("Identity", &[]), factor, rate)
}

/// p·t + e·ln(1 + c·w), as in a cut logistic law or the Henyey–Greenstein phase function.
pub fn of_a_binomial(m: &mut Matcher) -> Option<Law> {
    let (linear, (weight, ratio)) = (m.take_power(1.0), m.take_ln_1p()?);
    let Growth { factor, rate: pace } = m.growth_of(&ratio)?;
    m.same(linear, pace).then_some(())?;
    let rate = Some(m.shift(weight, 1.0)).map(|power| m.scale(-1.0, power))?;
    of_growth(m, Algorithm::new("Logarithm", &[("slope", factor)]), rate, pace)
}

/// The law of t / scale, through a link.
fn of_t(m: &mut Matcher, link: &'static str, rate: Id, scale: Id) -> Option<Law> {
    let variable = Some(m.reader.variable).filter(|variable| variable.kind == Kind::Plain)?;
    let [lower, upper] = variable.ends.map(|end| m.graph.div(end, scale));
    let law =
        Algorithm::new(link, &[]).within("Inverse", &[("rate", rate), ("lower", lower), ("upper", upper)]);
    let line = Line { location: m.number(0.0), scale, direction: 1.0 };
    Some(Law::new(m.of_t(law, line)?, "closed-form inverse", &[]))
}

/// −ln(1 + c·t²).
pub fn of_cauchy(m: &mut Matcher) -> Option<Law> {
    let (weight, square) = m.take_ln_1p()?;
    (m.is(weight, -1.0) && m.reader.power_of_t(&square.basis) == Some(2.0)).then_some(())?;
    let (rate, scale) = (m.number(0.0), m.root(square.weight, -0.5)?);
    of_t(m, "Arctangent", rate, scale)
}

/// ln sin t + κ·cos t, as for an angle on a sphere; or ln cos t + κ·sin t.
pub fn of_a_wave(m: &mut Matcher) -> Option<Law> {
    let (weight, wave) = m.take_atom(|_, atom| match atom {
        Atom::Of(Unary::Ln, wave) => match wave[0].basis[..] {
            [(Atom::Of(op, _), _)] => Some(op),
            _ => None,
        },
        _ => None,
    })?;
    let (zero, one) = (m.number(0.0), m.number(1.0));
    let (kappa, line) = m
        .take_function(if wave == Unary::Sin { Unary::Cos } else { Unary::Sin })
        .unwrap_or((zero, [zero, one]));
    (m.is(weight, 1.0) && line == [zero, one]).then_some(())?;
    let rate = m.scale(if wave == Unary::Sin { 1.0 } else { -1.0 }, kappa);
    of_t(m, if wave == Unary::Sin { "Versine" } else { "Sine" }, rate, one)
}

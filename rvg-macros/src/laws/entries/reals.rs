//! The laws on the reals. Each comment gives the log-density of t, in which w is a growth c·e^(p·t).

use super::matching::{Growth, Matcher};
use super::placing::Line;
use crate::algebra::Build;
use crate::ir::{Binary, Id, Plain, Unary};
use crate::laws::law::{Algorithm, Field, Law};
use crate::laws::reading::{Atom, Kind, Term};
use rvg_runtime::Special;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};

const ANY: &[Kind] = &[Kind::Plain, Kind::Log, Kind::Folded];

/// The line that makes a·t² + b·t a standard normal shape.
fn completed_square(m: &mut Matcher) -> Option<Line> {
    let (linear, square) = (m.take_power(1.0), m.take_power(2.0));
    let precision = m.scale(-2.0, square);
    Some(Line { location: m.ratio(linear, precision), scale: m.root(precision, -0.5)?, direction: 1.0 })
}

/// A law of t with a location and a scale, and these parameters before them.
fn located(
    m: &mut Matcher,
    law: Algorithm,
    name: &'static str,
    line: Line,
    shapes: &[(&'static str, Id)],
) -> Option<Law> {
    let [first, second] = if name == "normal" { ["mean", "sd"] } else { ["location", "scale"] };
    let parameters = [shapes, &[(first, m.located(line.location)), (second, line.scale)]].concat();
    let law = Law::new(m.of_t(law, line)?, name, &parameters);
    Some(m.named_in_t(law))
}

/// a·t² + b·t.
pub fn normal(m: &mut Matcher) -> Option<Law> {
    m.on_the_line(ANY)?;
    let line = completed_square(m)?;
    located(m, Algorithm::new("Normal", &[]), "normal", line, &[])
}

/// −rate·t, between two ends.
pub fn cut_exponential(m: &mut Matcher) -> Option<Law> {
    let ([lower, upper], kind) = (m.reader.variable.support, m.reader.variable.kind);
    (kind == Kind::Plain && m.is_open() == [false; 2]).then_some(())?;
    let rate = Some(m.take_power(1.0)).map(|weight| m.scale(-1.0, weight))?;
    let algorithm = m.as_it_stands(Algorithm::new(
        "CutExponential",
        &[("rate", rate), ("lower", lower), ("upper", upper)],
    ));
    Some(match m.graph.is(rate, 0.0) {
        true => Law::new(algorithm, "uniform", &[("lower", lower), ("upper", upper)]),
        false => Law::new(algorithm, "cut exponential", &[("rate", rate)]),
    })
}

/// power·t, with at least one end.
pub fn power_law(m: &mut Matcher) -> Option<Law> {
    let ([lower, upper], power, is_open) = (m.reader.variable.ends, m.take_power(1.0), m.is_open());
    (m.reader.variable.kind == Kind::Log && is_open != [true; 2]).then_some(())?;
    let algorithm = if is_open == [false; 2] {
        let one = m.number(1.0);
        m.of_distance(
            Algorithm::new("PowerLaw", &[("power", power), ("lower", lower), ("upper", upper)]),
            one,
        )
    } else {
        let (decay, end) = if is_open[0] { (power, upper) } else { (m.scale(-1.0, power), lower) };
        let direction = m.number(if is_open[0] { -1.0 } else { 1.0 });
        let numbers = [("level", m.number(0.0)), ("rate", m.inverse(decay)), ("direction", direction)];
        m.of_distance(Algorithm::new("Exponential", &[]).within("Exponentiated", &numbers), end)
    };
    let law = match is_open[1] {
        true => Law::new(algorithm, "Pareto", &[("shape", m.scale(-1.0, power)), ("scale", lower)]),
        false => Law::new(algorithm, "power law", &[("exponent", m.shift(power, -1.0))]),
    };
    Some(m.named_in_distance(law))
}

/// shape·p·t − w.
pub fn gamma(m: &mut Matcher) -> Option<Law> {
    m.on_the_line(ANY)?;
    let (linear, growth) = (m.take_power(1.0), m.take_decay()?);
    let (shape, rate) = (m.ratio(linear, growth.rate), m.unlogged(growth.factor));
    if m.is(shape, 1.0) {
        return exponential(m, growth);
    }
    let algorithm = m.of_growth(Algorithm::new("Gamma", &[("shape", shape)]), growth)?;
    Some(m.named_in_growth(Law::new(algorithm, "gamma", &[("shape", shape), ("rate", rate)]), growth.rate))
}

/// The laws in which a growth is exponential.
fn exponential(m: &mut Matcher, growth: Growth) -> Option<Law> {
    let (variable, is_line) = (m.reader.variable, m.graph.is(growth.rate, 1.0));
    if variable.kind == Kind::Plain {
        let line = m.line_of(growth)?;
        let name = if line.direction < 0.0 { "Gumbel" } else { "Gumbel of minima" };
        return located(
            m,
            Algorithm::new("Gumbel", &[]),
            name,
            Line { direction: -line.direction, ..line },
            &[],
        );
    }
    let scale = m.scale_of(growth)?;
    if variable.kind == Kind::Folded && is_line {
        let algorithm = m
            .placed(Algorithm::new("Laplace", &[]), Line { location: variable.shift, scale, direction: 1.0 });
        return Some(Law::new(algorithm, "Laplace", &[("location", variable.shift), ("scale", scale)]));
    }
    let (algorithm, sign) =
        (m.of_growth(Algorithm::new("Exponential", &[]), growth)?, m.apparent_sign(growth.rate));
    let law = match is_line {
        true => Law::new(algorithm, "exponential", &[("rate", m.inverse(scale))]),
        false => {
            let name = if sign > 0.0 { "Weibull" } else { "Fréchet" };
            Law::new(algorithm, name, &[("shape", m.scale(sign, growth.rate)), ("scale", scale)])
        }
    };
    Some(m.named_in_distance(law))
}

/// −(freedom + 1) / 2·ln(1 + c·t²).
pub fn student(m: &mut Matcher) -> Option<Law> {
    m.on_the_line(&[Kind::Plain])?;
    let (weight, Term { weight: c, basis }) = m.take_ln_1p()?;
    (m.reader.power_of_t(&basis) == Some(2.0)).then_some(())?;
    let freedom = Some(m.scale(-2.0, weight)).map(|sum| m.shift(sum, -1.0))?;
    let (freedom, precision) = (m.shortest(freedom), m.mul(c, freedom));
    let line = Line { location: m.number(0.0), scale: m.root(precision, -0.5)?, direction: 1.0 };
    match m.graph.is(freedom, 1.0) {
        true => located(m, Algorithm::new("Cauchy", &[]), "Cauchy", line, &[]),
        false => located(
            m,
            Algorithm::new("Student", &[("freedom", freedom)]),
            "Student",
            line,
            &[("freedom", freedom)],
        ),
    }
}

/// a·p·t − (a + b)·ln(1 + w).
pub fn beta_prime(m: &mut Matcher) -> Option<Law> {
    m.on_the_line(ANY)?;
    let (linear, (weight, ratio)) = (m.take_power(1.0), m.take_ln_1p()?);
    let growth = m.growth_of(&ratio)?;
    let a = m.ratio(linear, growth.rate);
    let b = Some(m.scale(-1.0, weight)).map(|sum| m.sub(sum, a)).map(|b| m.shortest(b))?;
    if m.is(a, 1.0) && m.is(b, 1.0) {
        let line = m.line_of(growth)?;
        return located(m, Algorithm::new("Logistic", &[]), "logistic", Line { direction: 1.0, ..line }, &[]);
    }
    let algorithm = m.of_growth(Algorithm::new("BetaPrime", &[("a", a), ("b", b)]), growth)?;
    let scale = Some(m.inverse(growth.factor)).map(|scale| m.unlogged(scale))?;
    // Fisher's law is the one whose scale is b / a.
    let of_fisher = m.div(b, a);
    let law = match m.same(scale, of_fisher) && m.graph.value(scale).is_none() {
        true => Law::new(algorithm, "Fisher", &[("d1", m.scale(2.0, a)), ("d2", m.scale(2.0, b))]),
        false => Law::new(algorithm, "beta prime", &[("a", a), ("b", b), ("scale", scale)]),
    };
    Some(m.named_in_growth(law, growth.rate))
}

/// a·p·t + (b − 1)·ln(1 − w), up to where w is 1.
pub fn beta(m: &mut Matcher) -> Option<Law> {
    let (linear, (weight, ratio)) = (m.take_power(1.0), m.take_ln_1p()?);
    let (side, growth) = (m.reader.vanishing_end(&ratio)?, m.growth_of(&ratio)?);
    m.is_open()[1 - side].then_some(())?;
    let (growth, variable) = (Growth { factor: m.scale(-1.0, growth.factor), ..growth }, m.reader.variable);
    let (a, b) = (m.ratio(linear, growth.rate), Some(m.shift(weight, 1.0)).map(|b| m.shortest(b))?);
    let standard = Algorithm::new("Beta", &[("a", a), ("b", b)]);
    if variable.kind == Kind::Log && m.graph.is(growth.rate, 1.0) {
        (variable.direction > 0.0).then_some(())?;
        let mut between =
            Algorithm::new("BetaBetween", &[("lower", variable.support[0]), ("upper", variable.support[1])]);
        between.fields.push(("law", Field::Law(standard)));
        return Some(Law::new(m.as_it_stands(between), "beta", &[("a", a), ("b", b)]));
    }
    let (algorithm, scale) = (m.of_growth(standard, growth)?, m.inverse(growth.factor));
    Some(m.named_in_growth(Law::new(algorithm, "beta", &[("a", a), ("b", b), ("scale", scale)]), growth.rate))
}

/// −p·t / 2 − c·e^(p·t) − d·e^(−p·t).
pub fn inverse_gaussian(m: &mut Matcher) -> Option<Law> {
    m.on_the_line(ANY)?;
    let (linear, first, second) = (m.take_power(1.0), m.take_decay()?, m.take_decay()?);
    let (rate, opposite) = (m.scale(-2.0, linear), m.scale(2.0, linear));
    let [rising, falling] = if m.same(first.rate, rate) { [first, second] } else { [second, first] };
    (m.same(rising.rate, rate) && m.same(falling.rate, opposite)).then_some(())?;
    let (square, shape) = (m.div(falling.factor, rising.factor), m.scale(2.0, falling.factor));
    m.assume_positive(shape)?;
    let mean = m.root(square, 0.5)?;
    let (variance, growth) = (m.div(mean, shape), Growth { factor: m.inverse(mean), rate });
    let algorithm = m.of_growth(Algorithm::new("InverseGaussian", &[("variance", variance)]), growth)?;
    Some(
        m.named_in_growth(Law::new(algorithm, "inverse Gaussian", &[("mean", mean), ("shape", shape)]), rate),
    )
}

/// −z² / 2 + ln erfc(−slant·z / √2), where z is a line in t.
pub fn skew_normal(m: &mut Matcher) -> Option<Law> {
    m.on_the_line(ANY)?;
    let ((weight, [level, slope]), line) = (m.take_function(Unary::LnErfc)?, completed_square(m)?);
    let (rise, stretched) = (m.mul(slope, line.location), m.mul(slope, line.scale));
    let at_centre = m.add(level, rise);
    (m.is(weight, 1.0) && m.is(at_centre, 0.0)).then_some(())?;
    let slant = m.scale(-1.0 / FRAC_1_SQRT_2, stretched);
    located(m, Algorithm::new("SkewNormal", &[("slant", slant)]), "skew normal", line, &[("slant", slant)])
}

/// The order and the one term of the argument of a scaled Bessel function, which must have the weight 1.
fn take_bessel(m: &mut Matcher, wanted: Special) -> Option<(Id, Term)> {
    let (weight, found) = m.take_atom(|_, atom| match atom {
        Atom::Bessel(function, order, argument) if *function == wanted && argument.len() == 1 => {
            Some((*order, argument[0].clone()))
        }
        _ => None,
    })?;
    m.is(weight, 1.0).then_some(found)
}

/// Takes `sign` times a term.
fn take_multiple(m: &mut Matcher, sign: f64, term: &Term) -> Option<()> {
    let (weight, ()) = m.take(|reader, basis| reader.is_same_basis(basis, &term.basis).then_some(()))?;
    let wanted = m.scale(sign, term.weight);
    m.same(weight, wanted).then_some(())
}

/// β·t + ln K₁(α·q) − ln q, where q² is 1 + c·t².
pub fn normal_inverse_gaussian(m: &mut Matcher) -> Option<Law> {
    m.on_the_line(&[Kind::Plain])?;
    let (linear, (order, argument), (weight, square)) =
        (m.take_power(1.0), take_bessel(m, Special::ScaledK)?, m.take_ln_1p()?);
    take_multiple(m, -1.0, &argument)?;
    let log = m.reader.atom(Atom::Ln1p(square.clone()));
    let q = Some(m.reader.times(0.5, &log)).and_then(|half| m.reader.exp(&half))?;
    let fits = m.reader.is_same_basis(&argument.basis, &q[0].basis)
        && m.reader.power_of_t(&square.basis) == Some(2.0);
    (fits && m.is(order, 1.0) && m.is(weight, -1.0)).then_some(())?;
    let line = Line { location: m.number(0.0), scale: m.root(square.weight, -0.5)?, direction: 1.0 };
    let numbers = [("steepness", argument.weight), ("asymmetry", m.mul(linear, line.scale))];
    let shapes = [("alpha", m.div(argument.weight, line.scale)), ("beta", linear)];
    located(m, Algorithm::new("NormalInverseGaussian", &numbers), "normal inverse Gaussian", line, &shapes)
}

/// (ν + 1)·p·t − w + ln(I_ν(u) / u^ν), where u² is 4·centrality·w.
pub fn noncentral(m: &mut Matcher) -> Option<Law> {
    m.on_the_line(ANY)?;
    let (linear, (order, argument)) = (m.take_power(1.0), take_bessel(m, Special::ScaledI)?);
    take_multiple(m, 1.0, &argument)?;
    let (root, growth, shape) = (m.growth_of(&argument)?, m.take_decay()?, m.shift(order, 1.0));
    let (doubled, wanted) = (m.scale(2.0, root.rate), m.mul(shape, growth.rate));
    (m.same(doubled, growth.rate) && m.same(linear, wanted)).then_some(())?;
    let square = m.mul(root.factor, root.factor);
    let centrality = Some(m.div(square, growth.factor)).map(|ratio| m.scale(0.25, ratio))?;
    let algorithm = m.of_growth(
        Algorithm::new("NoncentralGamma", &[("shape", shape), ("centrality", centrality)]),
        growth,
    )?;
    let scale = Some(m.inverse(growth.factor)).map(|inverse| m.scale(0.5, inverse))?;
    let parameters =
        [("freedom", m.scale(2.0, shape)), ("non-centrality", m.scale(2.0, centrality)), ("scale", scale)];
    Some(m.named_in_growth(Law::new(algorithm, "non-central chi-squared", &parameters), growth.rate))
}

/// κ·cos(ω·t + level), or a·cos(ω·t) + b·sin(ω·t), over one turn.
pub fn von_mises(m: &mut Matcher) -> Option<Law> {
    let variable = m.reader.variable;
    (variable.kind == Kind::Plain && m.graph.is(variable.shift, 0.0)).then_some(())?;
    let (mut concentration, [level, slope]) = m.take_function(Unary::Cos)?;
    let (direction, mut phase) = (m.apparent_sign(slope), level);
    if let Some((across, line)) = m.take_function(Unary::Sin) {
        (line == [level, slope]).then_some(())?;
        let turned = m.graph.binary(Binary::Plain(Plain::Atan2), across, concentration);
        phase = m.sub(level, turned);
        concentration = m.graph.binary(Binary::Plain(Plain::Hypot), across, concentration);
    }
    let (pace, width) = (m.scale(direction, slope), m.sub(variable.ends[1], variable.ends[0]));
    let turn = m.mul(pace, width);
    m.graph.value(turn).filter(|turn| (turn - TAU).abs() <= 4.0 * f64::EPSILON * TAU)?;
    let (mean, lower) = (m.scale(-direction, phase), m.mul(pace, variable.ends[0]));
    let standard =
        Algorithm::new("VonMises", &[("mean", mean), ("concentration", concentration), ("lower", lower)]);
    let line = Line { location: variable.shift, scale: m.inverse(pace), direction: 1.0 };
    let parameters = [("mean", m.div(mean, pace)), ("concentration", concentration)];
    Some(Law::new(m.placed(standard, line), "von Mises", &parameters))
}

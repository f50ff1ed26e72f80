//! The laws on the integers. Each comment gives the logarithm of the mass of k.

use super::matching::Matcher;
use crate::algebra::Build;
use crate::ir::{Binary, Id, Node, Unary};
use crate::laws::amounts::Test;
use crate::laws::law::{Algorithm, Law};
use crate::laws::reading::{Atom, Term};
use rvg_runtime::Special;

/// x = shift + the count.
fn counted(
    m: &mut Matcher,
    algorithm: Algorithm,
    shift: Id,
    name: &'static str,
    parameters: &[(&'static str, Id)],
) -> Law {
    let (direction, x) = (m.number(1.0), m.graph.x());
    let variable = Some(m.graph.sub(x, shift)).filter(|&variable| variable != x);
    Law {
        variable,
        ..Law::new(
            algorithm.within("Counted", &[("shift", shift), ("direction", direction)]),
            name,
            parameters,
        )
    }
}

/// The first integer, and how many follow it.
fn range(m: &mut Matcher) -> Option<[Id; 2]> {
    let ([first, last], is_open) = (m.reader.variable.ends, m.is_open());
    (!is_open[0]).then(|| [first, if is_open[1] { last } else { m.sub(last, first) }])
}

/// Takes −ln(cell!), for a cell that rises or falls by 1 with k, and gives the k at which that is 0.
///
/// Beyond it the mass is zero, since ln Γ is ∞ at its poles. So a support may be wider than the law's.
fn take_factorial(m: &mut Matcher, slope: f64) -> Option<Id> {
    let mut cell_of = |term: &Term| {
        let [(Atom::Of(Unary::LnGamma, argument), power)] = &term.basis[..] else { return None };
        let ([level, own], graph) = (m.reader.line(argument)?, &*m.reader.amounts.graph);
        let times = graph
            .whole(term.weight)
            .filter(|&weight| weight < 0.0 && graph.is(own, slope) && graph.is(*power, 1.0))?;
        Some((level, times))
    };
    let (place, (level, times)) =
        m.terms.iter().enumerate().find_map(|(place, term)| Some((place, cell_of(term)?)))?;
    // A factorial that is there twice leaves one.
    m.terms[place].weight = m.number(times + 1.0);
    if times == -1.0 {
        m.terms.remove(place);
    }
    Some(m.shift(level, -1.0)).map(|cell| m.scale(-slope, cell))
}

/// Assumes that `a` is at most `b`.
fn assume_ordered(m: &mut Matcher, a: Id, b: Id) -> Option<()> {
    if m.graph.is(a, f64::NEG_INFINITY) || m.graph.is(b, f64::INFINITY) {
        return Some(());
    }
    let gap = m.sub(b, a);
    m.assume(Test::NotNegative, gap)
}

/// Assumes that the support holds all the integers from the first to the last.
fn assume_covered(m: &mut Matcher, [first, last]: [Id; 2]) -> Option<()> {
    let ends = m.reader.variable.ends;
    assume_ordered(m, ends[0], first).and(assume_ordered(m, last, ends[1]))
}

/// A chance of zero puts the mass at an end of the support, so it is not allowed unless the law has the same end.
fn assume_mass_at(m: &mut Matcher, side: usize, end: Id, chance: Id) -> Option<()> {
    let own = m.reader.variable.ends[side];
    if m.same(own, end) { Some(()) } else { m.assume(Test::Positive, chance) }
}

/// −rate·k.
pub fn geometric(m: &mut Matcher) -> Option<Law> {
    let ([first, last], weight) = (range(m)?, m.take_power(1.0));
    let (rate, ratio) = (m.scale(-1.0, weight), m.exp(weight));
    let algorithm = Algorithm::new("Geometric", &[("rate", rate), ("last", last)]);
    if m.graph.is(rate, 0.0) {
        let ends = [("first", first), ("last", m.reader.variable.ends[1])];
        return Some(Law { variable: None, ..counted(m, algorithm, first, "uniform", &ends) });
    }
    let p = Some(m.scale(-1.0, ratio)).map(|negated| m.shift(negated, 1.0))?;
    Some(counted(m, algorithm, first, "geometric", &[("p", p)]))
}

/// −exponent·ln(k + a number).
pub fn zipf(m: &mut Matcher) -> Option<Law> {
    let ([first, last], (weight, [level, _])) = (range(m)?, m.take_function(Unary::Ln)?);
    let (exponent, offset) = (m.scale(-1.0, weight), m.add(first, level));
    let algorithm = Algorithm::new("Zipf", &[("exponent", exponent), ("offset", offset), ("last", last)]);
    let name = if m.is_open()[1] { "zeta" } else { "Zipf" };
    let (law, x) = (counted(m, algorithm, first, name, &[("exponent", exponent)]), m.graph.x());
    Some(Law { variable: Some(m.graph.add(x, level)).filter(|&variable| variable != x), ..law })
}

/// k·ln(mean) − ln k!.
pub fn poisson(m: &mut Matcher) -> Option<Law> {
    let (first, weight) = (take_factorial(m, 1.0).filter(|_| m.is_open()[1])?, m.take_power(1.0));
    let (mean, ends) = (m.exp(weight), m.reader.variable.ends);
    assume_ordered(m, ends[0], first)?;
    assume_mass_at(m, 0, first, mean)?;
    Some(counted(m, Algorithm::new("Poisson", &[("mean", mean)]), first, "Poisson", &[("mean", mean)]))
}

/// k·ln(odds) − ln k! − ln (n − k)!.
pub fn binomial(m: &mut Matcher) -> Option<Law> {
    let (first, last, weight) = (take_factorial(m, 1.0)?, take_factorial(m, -1.0)?, m.take_power(1.0));
    assume_covered(m, [first, last])?;
    let (trials, odds) = (m.sub(last, first), m.exp(weight));
    let [success, failure] = m.fraction(odds);
    assume_mass_at(m, 0, first, success).and(assume_mass_at(m, 1, last, failure))?;
    let p = Some(m.add(success, failure)).map(|sum| m.div(success, sum))?;
    let algorithm =
        Algorithm::new("Binomial", &[("trials", trials), ("success", success), ("failure", failure)]);
    Some(counted(m, algorithm, first, "binomial", &[("n", trials), ("p", p)]))
}

/// k·ln q + ln Γ(k + shape) − ln k!.
pub fn negative_binomial(m: &mut Matcher) -> Option<Law> {
    let (first, linear) = (take_factorial(m, 1.0).filter(|_| m.is_open()[1])?, m.take_power(1.0));
    let ((weight, [level, slope]), ends) = (m.take_function(Unary::LnGamma)?, m.reader.variable.ends);
    (m.is(weight, 1.0) && m.is(slope, 1.0) && m.same(ends[0], first)).then_some(())?;
    let (shape, q) = (m.add(first, level), m.exp(linear));
    let [failure, all] = m.fraction(q);
    let success = m.sub(all, failure);
    // The difference would cancel where q is an exponential near 1.
    let odds = match m.graph.has(success, &|node| matches!(node, Node::Unary(Unary::Exp, _))) {
        true => Some(m.scale(-1.0, linear))
            .map(|rate| m.graph.unary(Unary::ExpM1, rate))
            .map(|rise| m.inverse(rise))?,
        false => m.div(failure, success),
    };
    let (algorithm, p) =
        (Algorithm::new("NegativeBinomial", &[("shape", shape), ("odds", odds)]), m.div(success, all));
    Some(counted(m, algorithm, first, "negative binomial", &[("r", shape), ("p", p)]))
}

/// Minus the logarithms of four factorials, of which two rise.
pub fn hypergeometric(m: &mut Matcher) -> Option<Law> {
    let (mut firsts, lasts) = (
        [take_factorial(m, 1.0)?, take_factorial(m, 1.0)?],
        [take_factorial(m, -1.0)?, take_factorial(m, -1.0)?],
    );
    if m.graph.value(firsts[0]).is_none() {
        firsts.swap(0, 1);
    }
    let [least, most] =
        [(Binary::Max, firsts), (Binary::Min, lasts)].map(|(op, [a, b])| m.graph.binary(op, a, b));
    assume_covered(m, [least, most])?;
    let [marked, taken] = lasts.map(|last| m.sub(last, firsts[0]));
    let unmarked = m.sub(lasts[1], firsts[1]);
    let numbers = [("marked", marked), ("unmarked", unmarked), ("taken", taken)];
    Some(counted(m, Algorithm::new("Hypergeometric", &numbers), firsts[0], "hypergeometric", &numbers))
}

/// k·ln √(gain / loss) + ln I_|k|(2·√(gain·loss)).
pub fn skellam(m: &mut Matcher) -> Option<Law> {
    let (weight, (argument, [level, slope])) = m.take_atom(|reader, atom| match atom {
        Atom::Bessel(Special::IByOrder, argument, order) => Some((*argument, reader.line(order)?)),
        _ => None,
    })?;
    let slope = m.graph.value(slope).filter(|slope| slope.abs() == 1.0)?;
    (m.is(weight, 1.0) && m.is_open() == [true; 2]).then_some(())?;
    let (tilt, middle, shift) = (m.take_power(1.0), m.scale(0.5, argument), m.scale(-slope, level));
    // The roots in the two cancel only in their squares.
    let (product, ratio) = (m.mul(middle, middle), Some(m.scale(2.0, tilt)).map(|log| m.exp(log))?);
    let [gain, loss] = [m.mul(product, ratio), m.div(product, ratio)];
    let (gain, loss) = (m.root(gain, 0.5)?, m.root(loss, 0.5)?);
    let algorithm = Algorithm::new("Skellam", &[("gain", gain), ("loss", loss)]);
    Some(counted(m, algorithm, shift, "Skellam", &[("mu1", gain), ("mu2", loss)]))
}

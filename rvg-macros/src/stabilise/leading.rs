//! Takes the leading terms out of the gamma functions and logarithms of a log-density, so that where they cancel they
//! do so in their weights, once, and not in rounding at every x.
//!
//! ln Γ(x + y) − ln Γ(x) becomes one fused function. In ln Γ(c·x), x·ln(c·x + m) and x·ln(c·x), the multiples of x·ln x are
//! brought together.

use super::exponentials::less_ln_x;
use super::quotients::with_fused_quotients;
use crate::algebra::{
    Build, Term, all_terms_of, apart, collected, identical, line_of, rewrite, sum_of, term_of, terms_of,
};
use crate::eval::Signs;
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use crate::order::sort;
use rvg_runtime::{Fused, Order, ShortArray};

/// How many mixtures and branches deep gamma functions are looked for.
const DEEPEST_PART: usize = 5;
/// Up to this, a shift of x costs it no digits that a gamma function would show.
const SMALL_SHIFT: f64 = 16.0;

/// A term of h, which may be summed over the rows of data.
#[derive(Clone, Copy)]
struct Entry {
    term: Term,
    rows: Option<Rows>,
}

#[derive(Clone, Copy, PartialEq)]
struct Rows {
    depth: u32,
    count: Id,
}

/// `h`, rewritten if it has such terms that may cancel.
pub fn cancelled(graph: &mut Graph, signs: &mut Signs, h: Id) -> Id {
    // A mixture whose weights may be negative keeps its parts as exponentials.
    let h = rewrite(graph, h, |graph, node| {
        let Node::Unary(Unary::Exp, log) = *node else { return None };
        let fused = graph.on_x(log).then(|| balanced_throughout(graph, signs, log, 1))?;
        (fused != log).then(|| graph.unary(Unary::Exp, fused))
    });
    let h = balanced_throughout(graph, signs, h, DEEPEST_PART);
    let h = pair_gammas(graph, signs, h).unwrap_or(h);
    let x = graph.x();
    let h = if signs.is_nonnegative(graph, x) { gather_x_ln_x(graph, signs, h).unwrap_or(h) } else { h };
    let h = gather_ln_x(graph, signs, h).unwrap_or(h);
    let h = over_shared_denominators(graph, h);
    with_fused_quotients(graph, h)
}

/// `h` with its gamma functions balanced, also in each part of a mixture and in each branch.
fn balanced_throughout(graph: &mut Graph, signs: &mut Signs, h: Id, depth: usize) -> Id {
    if depth == 0 || !graph.has(h, &|node| matches!(node, Node::Unary(Unary::LnGamma, _))) {
        return h;
    }
    let old = terms_of(graph, h);
    let mut terms = old.clone();
    for term in &mut terms {
        let mut node = graph[term.basis].clone();
        if let Node::Binary(Binary::LnAddExp, a, b) | Node::Select(_, a, b) = &mut node {
            [*a, *b] = [*a, *b].mapped(|part| balanced_throughout(graph, signs, part, depth - 1));
        }
        if node != graph[term.basis] && graph.on_x(term.basis) {
            term.basis = graph.build(node);
        }
    }
    let h = if terms == old { h } else { sum_of(graph, &terms) };
    balance_gammas(graph, signs, h).unwrap_or(h)
}

/// Takes y·ln y out of each ln Γ(m·x + c), if the multiples add up to zero as those of a binomial coefficient of 2k and k
/// do. Here y is x plus a small number, and must be positive on the whole support.
fn balance_gammas(graph: &mut Graph, signs: &mut Signs, h: Id) -> Option<Id> {
    let (mut terms, mut gammas, mut balance, mut lead) = (Vec::new(), Vec::new(), 0.0, None);
    for term in terms_of(graph, h) {
        let Node::Unary(Unary::LnGamma, argument) = graph[term.basis] else {
            terms.push(term);
            continue;
        };
        let [slope, shift] = line_of(graph, argument)?;
        let multiple = graph.whole(slope).filter(|&multiple| multiple > 0.0)?;
        balance += multiple * graph.value(term.weight)?;
        if let Some(own) =
            graph.value(shift).map(|shift| shift / multiple).filter(|own| own.abs() <= SMALL_SHIFT)
        {
            // A whole number keeps y and the shifts exact.
            lead = Some(own.ceil().max(lead.unwrap_or(f64::MIN)));
        }
        gammas.push((term.weight, multiple, shift, argument));
    }
    // With no shift, the gathering of x·ln x does this.
    let (x, lead) = (graph.x(), lead.filter(|&lead| lead != 0.0 && balance == 0.0)?);
    gammas.iter().any(|gamma| gamma.1 != gammas[0].1).then_some(())?;
    let (y, zero) = (graph.shift(x, lead), graph.constant(0.0));
    signs.range(graph, y).has(1.0, true).then_some(())?;
    for (weight, multiple, shift, argument) in gammas {
        let u = graph.scale(multiple, y);
        // Both factorials rise, since a step down from u would round a tiny argument away.
        let (up, down) = match graph.value(shift).map(|shift| shift - multiple * lead) {
            Some(rise) => (graph.constant(rise.max(0.0)), -rise),
            None => (graph.shift(shift, (-multiple * lead).max(0.0)), multiple * lead),
        };
        let down = graph.constant(down.max(0.0));
        let [up, down] = [(u, up), (argument, down)].mapped(|(from, rise)| match graph.is(rise, 0.0) {
            true => zero,
            false => graph.binary(Binary::Fused(Fused::LnRising, Order::Value), from, rise),
        });
        let rising = graph.sub(up, down);
        let remainder = graph.binary(Binary::Fused(Fused::Stirling, Order::Value), u, zero);
        let rate = multiple * rvg_runtime::math::ln(multiple);
        let linear = graph.scale(rate, x);
        let whole = graph.balanced(Binary::Add, &[rising, remainder, linear]);
        let whole = graph.shift(whole, rate * lead);
        let whole = graph.mul(weight, whole);
        terms.extend(all_terms_of(graph, whole));
    }
    let h = sum_of(graph, &terms);
    Some(collected(graph, h))
}

/// A positive function of x that the gamma functions of h take in its place, as where x is the logarithm of a
/// dispersion, or its inverse.
pub struct Inner {
    pub variable: Id,
    /// x in terms of it, with the node `X` standing for it.
    pub inverse: Id,
}

pub fn inner_variable(graph: &mut Graph, signs: &mut Signs, h: Id) -> Option<Inner> {
    let (x, below) = (graph.x(), graph.below(&[h]));
    let argument = below.into_iter().find_map(|id| match graph[id] {
        Node::Unary(Unary::LnGamma | Unary::Gamma, argument) if graph.on_x(id) => Some(argument),
        _ => None,
    })?;
    let variable = all_terms_of(graph, argument).into_iter().find(|term| graph.on_x(term.basis))?.basis;
    let inverse = match graph[variable] {
        Node::Unary(Unary::Exp, line) => match graph.coefficient(line) {
            (rate @ (1.0 | -1.0), Some(rest)) if rest == x => {
                let log = graph.unary(Unary::Ln, x);
                graph.scale(rate, log)
            }
            _ => return None,
        },
        Node::Binary(Binary::Pow, base, power)
            if base == x && graph.is(power, -1.0) && signs.is_nonnegative(graph, x) =>
        {
            variable
        }
        _ => return None,
    };
    Some(Inner { variable, inverse })
}

/// Puts terms that divide by one sum over it together, since each alone has a pole where that is zero.
fn over_shared_denominators(graph: &mut Graph, h: Id) -> Id {
    let denominator = |graph: &mut Graph, id: Id| match graph[id] {
        Node::Binary(Binary::Pow, base, power) if graph.is(power, -1.0) => {
            Some(term_of(graph, base)).filter(|multiple| graph.is_sum(multiple.basis))
        }
        _ => None,
    };
    let (mut plain, mut groups) = (Vec::new(), Vec::<(Id, Vec<Term>)>::new());
    for term in terms_of(graph, h) {
        let mut factors = graph.factors(term.basis);
        let Some((place, multiple)) =
            (0..factors.len()).find_map(|place| Some((place, denominator(graph, factors[place])?)))
        else {
            plain.push(term);
            continue;
        };
        factors.remove(place);
        let (denominator, weight) =
            (graph.powc(multiple.basis, -1.0), graph.div(term.weight, multiple.weight));
        let numerator = Term { basis: graph.balanced(Binary::Mul, &factors), weight };
        match groups.iter_mut().find(|group| group.0 == denominator) {
            Some((_, numerators)) => numerators.push(numerator),
            None => groups.push((denominator, vec![numerator])),
        }
    }
    if groups.iter().all(|(_, numerators)| numerators.len() == 1) {
        return h;
    }
    groups.into_iter().fold(sum_of(graph, &plain), |sum, (denominator, numerators)| {
        let numerator = sum_of(graph, &numerators);
        let quotient = graph.mul(numerator, denominator);
        graph.add(sum, quotient)
    })
}

fn entries(graph: &mut Graph, id: Id, rows: Option<Rows>) -> Vec<Entry> {
    let mut found = Vec::new();
    for term in terms_of(graph, id) {
        match graph[term.basis] {
            Node::Loop { fold: Fold::Sum, depth, count, body } if rows.is_none() => {
                let inner = entries(graph, body, Some(Rows { depth, count }));
                found.extend(inner.into_iter().map(|entry| entry.times(graph, term.weight)));
            }
            _ => found.push(Entry { term, rows }),
        }
    }
    found
}

impl Entry {
    fn times(mut self, graph: &mut Graph, weight: Id) -> Self {
        self.term.weight = graph.mul(weight, self.term.weight);
        self
    }
}

fn total_of(graph: &mut Graph, entries: &[Entry]) -> Id {
    let mut groups: Vec<(Option<Rows>, Vec<Term>)> = Vec::new();
    for entry in entries {
        match groups.iter_mut().find(|(rows, _)| *rows == entry.rows) {
            Some((_, terms)) => terms.push(entry.term),
            None => groups.push((entry.rows, vec![entry.term])),
        }
    }
    let mut h = graph.constant(0.0);
    for (rows, terms) in groups {
        let body = sum_of(graph, &terms);
        let sum = rows.map_or(body, |Rows { depth, count }| graph.fold(Fold::Sum, depth, count, body));
        h = graph.add(h, sum);
    }
    collected(graph, h)
}

/// Whether terms with these weights could cancel. If not, they are better left as the sign rules know them.
fn may_cancel(graph: &Graph, signs: &mut Signs, weights: &[Id]) -> bool {
    let all = |signs: &mut Signs, sign: f64| {
        weights.iter().all(|&weight| signs.range(graph, weight).has(sign, false))
    };
    weights.windows(2).any(|pair| pair[0] != pair[1]) && !all(signs, 1.0) && !all(signs, -1.0)
}

/// A term ln Γ(u), with u split into the part on x and a shift.
struct Gamma {
    place: usize,
    argument: Id,
    core: Vec<Term>,
    shift: Id,
}

fn pair_gammas(graph: &mut Graph, signs: &mut Signs, h: Id) -> Option<Id> {
    let (mut entries, mut gammas, mut changed) = (entries(graph, h, None), Vec::new(), false);
    for (place, entry) in entries.iter().enumerate() {
        if let Node::Unary(Unary::LnGamma, argument) = graph[entry.term.basis] {
            let terms = all_terms_of(graph, argument);
            let (core, shift) = apart(graph, terms);
            gammas.push(Gamma { place, argument, core, shift });
        }
    }
    while let Some(core) = gammas.first().map(|gamma| gamma.core.clone()) {
        let mut group: Vec<Gamma> = gammas.extract_if(.., |gamma| gamma.core == core).collect();
        let weights: Vec<Id> = group.iter().map(|gamma| entries[gamma.place].term.weight).collect();
        // The base is the one that is the same in every row and has the least shift, as far as that is known.
        let rank =
            |gamma: &Gamma| (graph.loops(gamma.argument), graph.value(gamma.shift).unwrap_or(f64::MAX));
        sort(&mut group[..], |a, b| rank(a) < rank(b));
        let (base, base_rows) = (&group[0], entries[group[0].place].rows);
        for gamma in group[1..].iter().filter(|_| may_cancel(graph, signs, &weights)).collect::<Vec<_>>() {
            let entry = entries[gamma.place];
            if graph.loops(base.argument) == 0 || entry.rows == base_rows {
                let rise = graph.sub(gamma.shift, base.shift);
                entries[gamma.place].term.basis =
                    graph.binary(Binary::Fused(Fused::LnRising, Order::Value), base.argument, rise);
                entries.push(Entry {
                    term: Term { basis: graph.unary(Unary::LnGamma, base.argument), ..entry.term },
                    ..entry
                });
                changed = true;
            }
        }
    }
    changed.then(|| total_of(graph, &entries))
}

/// `h` with ln|x| taken out of each ln|e^(c·x) − 1|, if the multiples of that then cancel where x may have either sign,
/// or if it was taken out of other sums.
fn gather_ln_x(graph: &mut Graph, signs: &mut Signs, h: Id) -> Option<Id> {
    let x = graph.x();
    let (logs, mut rewritten) = ([Unary::LnAbs, Unary::Ln].mapped(|op| graph.unary(op, x)), Vec::new());
    let (mut weight, mut changed) = (graph.constant(0.0), false);
    for entry in entries(graph, h, None) {
        let rest = less_ln_x(graph, entry.term.basis);
        if rest.is_none() && !logs.contains(&entry.term.basis) {
            rewritten.push(entry);
            continue;
        }
        let own = entry.term.weight;
        let own = entry.rows.map_or(own, |Rows { depth, count }| graph.fold(Fold::Sum, depth, count, own));
        weight = graph.add(weight, own);
        if let Some(basis) = rest {
            changed = true;
            rewritten.push(Entry { term: Term { basis, ..entry.term }, ..entry });
        }
    }
    changed.then_some(())?;
    let zero = graph.constant(0.0);
    let cancels = identical(graph, weight, zero);
    let has_others =
        graph.has(h, &|node| matches!(node, Node::Binary(Binary::Fused(Fused::LnExpOver, _), ..)));
    (has_others || (cancels && !signs.is_nonnegative(graph, x))).then_some(())?;
    rewritten.extend((!cancels).then_some(Entry { term: Term { basis: logs[0], weight }, rows: None }));
    Some(total_of(graph, &rewritten))
}

/// A function of x as `multiple`·x·ln x and the rest.
struct Growing {
    multiple: Id,
    rest: Id,
}

fn gather_x_ln_x(graph: &mut Graph, signs: &mut Signs, h: Id) -> Option<Id> {
    let x = graph.x();
    let log = graph.unary(Unary::Ln, x);
    let (x_ln_x, mut rewritten, mut multiples, mut compounds) =
        (graph.mul(x, log), Vec::new(), Vec::new(), false);
    for entry in
        entries(graph, h, None).into_iter().flat_map(|entry| distributed(graph, entry)).collect::<Vec<_>>()
    {
        let Some(Growing { multiple, rest }) = growing(graph, entry.term.basis) else {
            rewritten.push(entry);
            continue;
        };
        compounds |= graph.is(multiple, 0.0);
        let weight = graph.mul(entry.term.weight, multiple);
        multiples.extend((!graph.is(weight, 0.0)).then_some(weight));
        rewritten.extend(
            [Term { basis: rest, ..entry.term }, Term { basis: x_ln_x, weight }]
                .mapped(|term| Entry { term, ..entry }),
        );
    }
    (compounds || may_cancel(graph, signs, &multiples)).then(|| total_of(graph, &rewritten))
}

/// Multiplies out a line times a sum, so that each logarithm in the sum meets x alone.
fn distributed(graph: &mut Graph, entry: Entry) -> Vec<Entry> {
    let [a, b] = graph.factors(entry.term.basis)[..] else { return vec![entry] };
    let Some(([slope, constant], sum)) = line_of(graph, a)
        .zip(Some(b))
        .or(line_of(graph, b).zip(Some(a)))
        .filter(|&(_, sum)| !graph.is_linear(sum))
    else {
        return vec![entry];
    };
    let (x, inners, mut found) = (graph.x(), entries(graph, sum, entry.rows), Vec::new());
    // (1 − x)·ln(1 − x) is finite at 1, where its two halves are not.
    let is_pole = |inner: &Entry| {
        let line = match graph[inner.term.basis] {
            Node::Unary(Unary::Ln | Unary::LnAbs, line) => line,
            Node::Unary(Unary::Ln1p, small) => graph.shift(small, 1.0),
            _ => return false,
        };
        line_of(graph, line).is_some_and(|[own_slope, own_constant]| {
            let [left, right] = [graph.mul(slope, own_constant), graph.mul(own_slope, constant)];
            identical(graph, left, right) && !graph.is(constant, 0.0)
        })
    };
    if inners.iter().any(is_pole) {
        return vec![entry];
    }
    for inner in inners {
        let inner = inner.times(graph, entry.term.weight);
        let with_x = Entry { term: Term { basis: graph.mul(x, inner.term.basis), ..inner.term }, ..inner };
        found.extend([with_x.times(graph, slope), inner.times(graph, constant)]);
    }
    found.retain(|entry| !graph.is(entry.term.weight, 0.0));
    found
}

fn growing(graph: &mut Graph, basis: Id) -> Option<Growing> {
    let (x, [zero, one]) = (graph.x(), [0.0, 1.0].mapped(|value| graph.constant(value)));
    let with = |graph: &mut Graph, function: Fused, u: Id, c: Id| {
        graph.binary(Binary::Fused(function, Order::Value), u, c)
    };
    let log = match (graph[basis].clone(), &graph.factors(basis)[..]) {
        (Node::Unary(Unary::LnGamma, u), _) => {
            let [multiple, _] = line_of(graph, u).filter(|&[_, shift]| shift == zero)?;
            let log = graph.ln_size(multiple);
            let factor = graph.shift(log, -1.0);
            let (linear, remainder) = (graph.mul(factor, u), with(graph, Fused::Stirling, u, zero));
            return Some(Growing { multiple, rest: graph.add(linear, remainder) });
        }
        (_, &[a, log] | &[log, a]) if a == x => log,
        _ => return None,
    };
    let [slope, constant] = match graph[log] {
        Node::Unary(Unary::Ln | Unary::LnAbs, line) => line_of(graph, line)?,
        Node::Unary(Unary::Ln1p, small) => match (term_of(graph, small), graph.powc(x, -1.0)) {
            (Term { basis, weight }, inverse) if basis == inverse => {
                return Some(Growing { multiple: zero, rest: with(graph, Fused::Compound, x, weight) });
            }
            (Term { basis, weight }, _) => (basis == x).then_some([weight, one])?,
        },
        _ => return None,
    };
    // x·ln|s·x + m| is x·ln x + x·ln|s| + x·ln|1 + (m / s) / x|. A slope that may be zero has no such form.
    graph.value(slope).filter(|&slope| slope > 0.0)?;
    let (log, offset) = (graph.ln_size(slope), graph.div(constant, slope));
    let (linear, compound) =
        (graph.mul(log, x), if offset == zero { zero } else { with(graph, Fused::Compound, x, offset) });
    Some(Growing { multiple: one, rest: graph.add(linear, compound) })
}

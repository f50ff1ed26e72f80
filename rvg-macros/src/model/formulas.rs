//! Derives h, its derivatives and the other formulas from what is given, and tries the sign rules on them.

use super::{Derived, Given};
use crate::graph::algebra::{fully_expanded, identical, with_expansion};
use crate::graph::certificate::{Certificate, Prover};
use crate::graph::logarithm::{Logarithms, split_constant};
use crate::graph::sign::Signs;
use crate::graph::solve::solve;
use crate::graph::{Binary, Flaws, Graph, Id, Jumps, Node, Unary};
use crate::lower::Condition;
use crate::methods::{Entry, Trait};
use crate::syntax::{Definition, Key, Kind};
use rvg_runtime::formulas::{
    Bend, Cdf, Curve, Derivative, Fields, Proposal, ProposalWritten, Quantile, Ratio, Slope, Solved, Written,
};
use rvg_runtime::{Formula, Layout, Options, Shape, Source};

struct Derivation<'a> {
    graph: &'a mut Graph,
    given: &'a Given,
    /// Ranges for x in the support.
    signs: Signs,
    layout: Layout,
    out: Derived,
}

pub fn derive(
    definition: &Definition,
    method: &Entry,
    graph: &mut Graph,
    given: &Given,
) -> (Layout, Derived) {
    let options = definition.annotation.as_ref().map_or(Options::DEFAULT, |annotation| annotation.options);
    let layout = Layout {
        varies: !definition.parameters().is_empty(),
        must_prove: definition.proved.is_some(),
        options,
        ..Layout::PLAIN
    };
    let (h, offset) = (graph.unknown(), graph.constant(0.0));
    let (formulas, agreed, shown) = Default::default();
    let out =
        Derived { h, offset, formulas, defined: None, log_concave: None, t_concave: None, agreed, shown };
    let signs = assumptions(definition, graph, given, given.support);
    let mut derivation = Derivation { graph, given, signs, layout, out };
    if let Some(slope) = derivation.density() {
        let c = match (method.shape)(&options) {
            Shape::Concave(c) if c != 0.0 => Some(c),
            _ => method.is(Trait::LikesConcavity).then_some(options.c),
        };
        derivation.concavity(slope, c);
        derivation.repeats(slope);
        derivation.proposal(method);
    }
    derivation.inverse(definition, method);
    derivation.guard();
    (derivation.layout, derivation.out)
}

/// What `require`, the parameters' types and the range of x tell of signs.
fn assumptions(definition: &Definition, graph: &mut Graph, given: &Given, range: [Id; 2]) -> Signs {
    let mut signs = Signs::default();
    let mut conditions: Vec<&Condition> =
        given.clauses.iter().filter_map(|clause| clause.condition.as_ref()).collect();
    while let Some(condition) = conditions.pop() {
        match condition {
            &Condition::Negative(id) => {
                let positive = graph.neg(id);
                signs.assume(graph, positive, true);
            }
            Condition::Not(inner) => {
                if let Condition::Negative(id) = **inner {
                    signs.assume(graph, id, false);
                }
            }
            Condition::And(both, _) => conditions.extend(both.iter()),
        }
    }
    for (place, _) in definition
        .parameters()
        .iter()
        .enumerate()
        .filter(|(_, parameter)| matches!(parameter.kind, Kind::Integer(ty) if !ty.signed))
    {
        let parameter = graph.intern(Node::Parameter(place));
        signs.assume(graph, parameter, false);
    }
    let x = graph.x();
    for (sign, end) in [1.0, -1.0].into_iter().zip(range) {
        let beyond_zero = signs.range(graph, end).has(sign, false);
        let gap = graph.sub(x, end);
        for fact in [Some(gap), beyond_zero.then_some(x)].into_iter().flatten() {
            let fact = graph.scale(sign, fact);
            signs.assume(graph, fact, true);
        }
    }
    signs
}

/// A given function in its simplest form, which says nothing of where it is undefined; and a test that does.
#[derive(Clone, Copy)]
struct Simplified {
    value: Id,
    flaws: Id,
}

impl Simplified {
    fn new(graph: &mut Graph, signs: &mut Signs, typed: Id) -> Self {
        let (value, valid) = (graph.simplified(typed, signs), graph.constant(1.0));
        let flaws = graph.flaws(typed, Flaws::Domains).map(|test| graph.simplified(test, signs));
        Self { value, flaws: flaws.filter(|&test| !signs.is_nonnegative(graph, test)).unwrap_or(valid) }
    }

    /// `value`, made NaN where the function is.
    fn where_defined(self, graph: &mut Graph, value: Id) -> Id {
        let undefined = graph.constant(f64::NAN);
        graph.select(self.flaws, undefined, value)
    }
}

impl Derivation<'_> {
    fn simplified(&mut self, typed: Id) -> Simplified {
        Simplified::new(self.graph, &mut self.signs, typed)
    }

    fn given(&mut self, key: Key) -> Option<Id> {
        self.given.get(key).map(|typed| self.simplified(typed).value)
    }

    /// The user's own code leaves nothing to prove, so a form with it must show by itself where it is undefined.
    fn checked_at_points(&mut self, function: Simplified, value: Id) -> Id {
        if self.graph.is_opaque(function.flaws) { function.where_defined(self.graph, value) } else { value }
    }

    fn prover(&mut self) -> Prover<'_> {
        Prover::new(self.graph, &mut self.signs, self.given.support)
    }

    fn stable(&mut self, id: Id, logarithm: bool) -> Id {
        Logarithms::stabilise(self.graph, &mut self.signs, id, logarithm)
    }

    fn add<F: Fields<Id>>(&mut self, fields: F) {
        let (formula, values) = (F::FORMULA, fields.tagged());
        let roots: Vec<Id> = (0..).map_while(|place| values.get(place)).collect();
        let opaque = roots.iter().any(|&root| self.graph.is_opaque(root));
        self.layout.opaque |= if opaque { formula.bit() } else { 0 };
        self.layout.given |= formula.bit();
        self.out.formulas.push((formula, roots));
    }

    /// The slope of an expression, if it has one that is known.
    fn slope(&mut self, id: Id, jumps: Jumps) -> Id {
        if self.graph.is_opaque(id) { self.graph.unknown() } else { self.graph.derive(id, jumps) }
    }

    /// `id`, with its multiplied-out form unless the sign rules can do without; and what they make of it.
    fn signed(&mut self, id: Id, positive: bool) -> (Id, Certificate) {
        let plain = self.prover().sign(id, positive, false);
        if plain.is_some_and(|certificate| self.graph.is(certificate, 0.0)) || self.graph.is_opaque(id) {
            return (id, plain);
        }
        let both = with_expansion(self.graph, id);
        (both, self.prover().sign(both, positive, false))
    }

    /// What must not be negative and what must be defined, and a proof of both if there is one. `log` is the form
    /// that draws use.
    fn written(&mut self, size: Option<Id>, mut function: Simplified, log: Id) -> (Written<Id>, Certificate) {
        let zero = self.graph.constant(0.0);
        let (size, sign) = self.signed(size.unwrap_or(zero), true);
        let ranged = self.graph.ranged(log);
        let constants = self.graph.flaws(ranged, Flaws::Constants).filter(|_| self.graph.on_x(log));
        let domains = Some(function.flaws).filter(|&test| !self.graph.is(test, 1.0));
        function.flaws = self.graph.either_flaw(domains, constants).unwrap_or(function.flaws);
        let domain = function.where_defined(self.graph, zero);
        let mut prover = self.prover();
        let defined = prover.sign(function.flaws, true, false);
        (Written { size, domain }, prover.both(sign, defined))
    }

    /// Sets h and gives h′, unless there is only a quantile function.
    fn density(&mut self) -> Option<Id> {
        let (size, function, log) =
            match (self.given.either(Key::LogDensity, Key::Density), self.given.get(Key::Cdf)) {
                (Some((typed, plain)), _) => {
                    let function = self.simplified(typed);
                    (plain.then_some(function.value), function, self.stable(function.value, plain))
                }
                (None, Some(typed)) => {
                    self.layout.source = Source::Cdf;
                    let function = self.simplified(typed);
                    let (cdf, density) = (function.value, self.density_of(function.value));
                    self.out.shown.push(("F", "x", cdf));
                    let log = if self.graph.is_opaque(cdf) {
                        self.by_difference(cdf)
                    } else {
                        self.stable(density, true)
                    };
                    (Some(density), function, log)
                }
                (None, None) => {
                    self.layout.source = Source::Quantile;
                    return None;
                }
            };
        let zero = self.graph.constant(0.0);
        let [lower, upper] = self.given.support;
        let ends = [self.graph.binary(Binary::Max, lower, zero), self.graph.binary(Binary::Min, upper, zero)];
        let anchor = self.graph.add(ends[0], ends[1]);
        let (shown, offset) = split_constant(self.graph, log, anchor);
        let (fields, defined) = self.written(size, function, shown);
        self.add(fields);
        let h = self.checked_at_points(function, shown);
        (self.out.h, self.out.offset, self.out.defined) = (h, offset, defined);
        let given_slope = self.given(Key::Derivative).filter(|_| self.graph.is_opaque(h));
        let slope = given_slope.unwrap_or_else(|| self.slope(h, Jumps::Marked));
        self.add(Slope { h, slope });
        if !(self.graph.is_opaque(h) && self.layout.source == Source::Cdf) {
            let plain = given_slope
                .or_else(|| (!self.graph.is_opaque(h)).then(|| self.graph.derive(h, Jumps::Ignored)));
            self.out.shown.extend(
                [Some(("h", "x", shown)), plain.map(|plain| ("h′", "x", plain))].into_iter().flatten(),
            );
        }
        Some(slope)
    }

    /// The slope of a CDF. That of a quotient such as x / (1 + x) is a difference which cancels in the tail, so
    /// it is multiplied out if that leaves no difference.
    fn density_of(&mut self, cdf: Id) -> Id {
        let slope = self.slope(cdf, Jumps::Ignored);
        let is_difference = |graph: &Graph, signs: &mut Signs, id: Id| {
            let factors = graph.flatten(Binary::Mul, id, 64).unwrap_or_else(|| vec![id]);
            factors
                .into_iter()
                .filter(|&id| graph.on_x(id) && matches!(graph[id], Node::Binary(Binary::Add, ..)))
                .any(|sum| {
                    let range = signs.range(graph, sum);
                    !range.has(1.0, false) && !range.has(-1.0, false)
                })
        };
        if !is_difference(self.graph, &mut self.signs, slope) {
            return slope;
        }
        fully_expanded(self.graph, slope)
            .filter(|&id| !is_difference(self.graph, &mut self.signs, id))
            .unwrap_or(slope)
    }

    /// The log-density of an opaque CDF by a central difference. Only `log_density` shows it; no draw uses it.
    fn by_difference(&mut self, cdf: Id) -> Id {
        let (graph, [lower, upper]) = (&mut *self.graph, self.given.support);
        let (x, one) = (graph.x(), graph.constant(1.0));
        let (size, room) = (graph.unary(Unary::Abs, x), [graph.sub(x, lower), graph.sub(upper, x)]);
        let scales = [graph.binary(Binary::Max, size, one), room[0], room[1]];
        let scale = graph.balanced(Binary::Min, &scales);
        let step = graph.scale(1e-5, scale);
        let [before, after] =
            [graph.sub(x, step), graph.add(x, step)].map(|place| graph.substitute(cdf, place));
        let (rise, run) = (graph.sub(after, before), graph.scale(2.0, step));
        let quotient = graph.div(rise, run);
        graph.unary(Unary::Ln, quotient)
    }

    /// h″, and for a method with a power `c`, h″ + c·h′².
    fn concavity(&mut self, slope: Id, c: Option<f64>) {
        let h = self.out.h;
        if self.graph.is_opaque(h) {
            let unknown = self.graph.unknown();
            return self.add(Curve { h, slope, curve: unknown });
        }
        let curve = self.graph.derive(slope, Jumps::Marked);
        let regular = self.prover().regular(&[h, slope, curve]);
        let (both, sign) = self.signed(curve, false);
        self.add(Curve { h, slope, curve: both });
        self.out.log_concave = self.prover().both(sign, regular);
        self.out.t_concave = self.out.log_concave;
        if let Some(c) =
            c.filter(|_| !self.out.log_concave.is_some_and(|certificate| self.graph.is(certificate, 0.0)))
        {
            let square = self.graph.powc(slope, 2.0);
            let scaled = self.graph.scale(c, square);
            let bend = self.graph.add(curve, scaled);
            let (both, bent) = self.signed(bend, false);
            self.add(Bend { h, slope, bend: both });
            let mut prover = self.prover();
            let sign = prover.either(sign, bent);
            self.out.t_concave = prover.both(sign, regular);
        }
    }

    /// The given derivative and CDF, and whether algebra shows that they agree with h.
    fn repeats(&mut self, slope: Id) {
        let transparent = !self.graph.is_opaque(self.out.h);
        if let Some(given) = self.given(Key::Derivative) {
            let symbolic = self.slope(self.out.h, Jumps::Ignored);
            self.add(Derivative { given, derived: symbolic });
            if transparent && identical(self.graph, given, symbolic) {
                self.out.agreed.push((Formula::Derivative, self.graph.constant(0.0)));
            }
        }
        let Some(function) = self.given.get(Key::Cdf).map(|typed| self.simplified(typed)) else { return };
        let cdf = function.value;
        let level = function.where_defined(self.graph, cdf);
        self.add(Cdf { level });
        let density = self.density_of(cdf);
        let jumps = self.slope(cdf, Jumps::Marked) != self.slope(cdf, Jumps::Ignored);
        let same = self.layout.source == Source::Cdf || {
            let log = self.stable(density, true);
            let own = self.slope(log, Jumps::Marked);
            identical(self.graph, own, slope) && self.signs.is_nonnegative(self.graph, density)
        };
        if transparent && !self.graph.is_opaque(cdf) && !jumps && same {
            let continuous = self.prover().regular(&[cdf]);
            self.out.agreed.extend(continuous.map(|certificate| (Formula::Cdf, certificate)));
        }
    }

    fn proposal(&mut self, method: &Entry) {
        let given = self.given.either(Key::ProposalLogDensity, Key::ProposalDensity);
        let Some((typed, plain)) = given.filter(|_| method.is(Trait::Proposes)) else { return };
        let function = self.simplified(typed);
        let log = self.stable(function.value, plain);
        let (Written { size, domain }, _) = self.written(plain.then_some(function.value), function, log);
        self.add(ProposalWritten { size, domain });
        let log = self.checked_at_points(function, log);
        let slope = self.slope(log, Jumps::Marked);
        let curve = if self.graph.is_opaque(log) { slope } else { self.graph.derive(slope, Jumps::Marked) };
        self.add(Proposal { log, slope, curve });
        let ratio = self.graph.sub(self.out.h, log);
        let slope = self.slope(ratio, Jumps::Marked);
        // Tails of one shape leave a ratio in which the large terms cancel.
        let [log, slope] = [ratio, slope].map(|root| with_expansion(self.graph, root));
        self.add(Ratio { log, slope });
    }

    /// Guards all that bounds and proofs rest on. If h itself has lost its range, there is no sampler.
    fn guard(&mut self) {
        let (graph, out) = (&mut *self.graph, &mut self.out);
        let h = graph.ranged(out.h);
        let (h, lost) = graph.guarded(h);
        (out.h, out.offset) = (h, graph.unless(lost, out.offset));
        for (formula, roots) in &mut out.formulas {
            // No bound rests on these, so a product in them may be infinite or zero.
            let as_written = matches!(
                formula,
                Formula::Written | Formula::ProposalWritten | Formula::Cdf | Formula::Quantile
            );
            for root in roots {
                let ranged = graph.ranged(*root);
                *root = if as_written { ranged } else { graph.guarded(ranged).0 };
            }
        }
        for certificate in [&mut out.log_concave, &mut out.t_concave].into_iter().flatten() {
            *certificate = graph.guarded(*certificate).0;
        }
    }

    /// The given quantile function, and the CDF solved for x.
    fn inverse(&mut self, definition: &Definition, method: &Entry) {
        let solved = self
            .given(Key::Cdf)
            .filter(|&cdf| !self.graph.is_opaque(cdf))
            .and_then(|cdf| solve(self.graph, cdf));
        let Some(typed) = self.given.get(Key::Quantile) else {
            if let Some([below, above]) = solved.filter(|_| method.is(Trait::Direct)) {
                self.add(Solved { below, above });
            }
            return;
        };
        let unit = [self.graph.constant(0.0), self.graph.constant(1.0)];
        let mut signs = assumptions(definition, self.graph, self.given, unit);
        let function = Simplified::new(self.graph, &mut signs, typed);
        let written = function.value;
        let (x, slope) = (function.where_defined(self.graph, written), self.slope(written, Jumps::Marked));
        self.add(Quantile { x, slope });
        self.out.shown.push(("Q", "u", written));
        let mut prover = Prover::new(self.graph, &mut signs, unit);
        if self.layout.source == Source::Quantile {
            let (rises, defined, regular) = (
                prover.sign(slope, true, false),
                prover.sign(function.flaws, true, false),
                prover.regular(&[written]),
            );
            let both = prover.both(rises, defined);
            self.out.defined = prover.both(both, regular);
        }
        let cdf_agrees = self
            .out
            .agreed
            .iter()
            .find(|(formula, _)| *formula == Formula::Cdf)
            .map(|&(_, certificate)| certificate);
        if let Some(([from_below, _], certificate)) = solved.zip(cdf_agrees) {
            let [ours, theirs] =
                [from_below, written].map(|id| Logarithms::stabilise(self.graph, &mut signs, id, false));
            if identical(self.graph, ours, theirs) {
                self.out.agreed.push((Formula::Quantile, certificate));
            }
        }
    }
}

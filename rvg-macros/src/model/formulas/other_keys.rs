//! The formulas of the keys beside the density, and whether algebra shows that they agree with it.

use super::{Derivation, Simplified};
use crate::algebra::{Build, derivative, identical, rewrite, solve, total_of_tables, with_expansion};
use crate::ir::{Binary, Graph, Id, Jumps, Node, Unary};
use crate::methods::{Entry, Trait};
use crate::prove::{Prover, has_finite_factors, regular};
use crate::stabilise::Logarithms;
use crate::syntax::Key;
use rvg_runtime::formulas::{
    Cdf, Derivative, Proposal, ProposalValidity, Quantile, Ratio, Solved, Survivors, Validity,
};
use rvg_runtime::{Formula, ShortArray, Source};

/// Writes ln(1 + v) so that it keeps a small v, such as a high power of u. A multiple of u loses nothing that u has.
fn with_small_logarithms(graph: &mut Graph, root: Id) -> Id {
    rewrite(graph, root, |graph, node| {
        let Node::Unary(Unary::Ln, sum) = *node else { return None };
        let Node::Binary(Binary::Add, a, b) = graph[sum] else { return None };
        let small = [(a, b), (b, a)].into_iter().find(|&(one, _)| graph.is(one, 1.0))?.1;
        (graph.on_x(small) && !graph.is_linear(small)).then(|| graph.unary(Unary::Ln1p, small))
    })
}

impl Derivation<'_> {
    /// The given derivative and CDF, and whether algebra shows that they agree with h.
    pub(super) fn repeats(&mut self, slope: Id) {
        let transparent = !self.graph.is_opaque(self.out.h);
        if let Some(given) = self.given(Key::Derivative) {
            let symbolic = self.slope(self.out.h, Jumps::Ignored);
            self.add(Derivative { given, derived: symbolic });
            if transparent && identical(self.graph, given, symbolic) {
                self.out.agreed.push((Formula::Derivative, self.graph.constant(0.0)));
            }
        }
        let Some(function) = self.given.get(Key::Cdf).map(|written| self.simplified(written)) else { return };
        let cdf = function.value;
        let level = function.where_defined(self.graph, cdf);
        self.add(Cdf { level });
        let density = self.density_of(cdf);
        let jumps = self.slope(cdf, Jumps::Written) != self.slope(cdf, Jumps::Ignored);
        let same = self.layout.source == Source::Cdf || {
            let log = self.stable(density, true);
            let own = self.slope(log, Jumps::Marked);
            identical(self.graph, own, slope) && self.signs.is_nonnegative(self.graph, density)
        };
        if transparent && !self.graph.is_opaque(cdf) && !jumps && same {
            let mut prover = self.prover();
            let (regular, finite) = (regular(&mut prover, &[cdf]), has_finite_factors(&mut prover, cdf));
            let steps = Some(total_of_tables(prover.graph, cdf, rvg_runtime::Fact::Jumps));
            let is_unbroken = steps.is_some_and(|steps| prover.graph.is(steps, 0.0));
            let continuous = prover.both(regular, finite);
            let continuous = prover.both(continuous, steps);
            self.layout.is_unbroken = is_unbroken;
            self.out.agreed.extend(continuous.map(|certificate| (Formula::Cdf, certificate)));
        }
    }

    /// The survival function of a lifetime.
    pub(super) fn survivors(&mut self) {
        if let Some(written) = self.given.survivors {
            let simple = self.simplified(written).value;
            let log = self.stable(simple, false);
            self.add(Survivors { log });
        }
    }

    pub(super) fn proposal(&mut self, method: &Entry) {
        let given = self.given.either(Key::ProposalLogDensity, Key::ProposalDensity);
        let Some((written, plain)) = given.filter(|_| method.is(Trait::Proposes)) else { return };
        let function = self.simplified(written);
        let log = self.stable(function.value, plain);
        let (Validity { size, domain }, _) = self.written(plain.then_some(function.value), function, log);
        self.add(ProposalValidity { size, domain });
        let log = self.checked_at_points(function, log);
        let slope = self.slope(log, Jumps::Marked);
        let curve =
            if self.graph.is_opaque(log) { slope } else { derivative(self.graph, slope, Jumps::Marked) };
        self.add(Proposal { log, slope, curve });
        let ratio = self.graph.sub(self.out.h, log);
        let slope = self.slope(ratio, Jumps::Marked);
        // Tails of one shape leave a ratio in which the large terms cancel.
        let [log, slope] = [ratio, slope].mapped(|root| with_expansion(self.graph, root));
        self.add(Ratio { log, slope });
    }

    /// The given quantile function, and the CDF solved for x.
    pub(super) fn inverse(&mut self, method: &Entry) {
        let solved = self
            .given(Key::Cdf)
            .filter(|&cdf| !self.graph.is_opaque(cdf))
            .and_then(|cdf| solve(self.graph, cdf));
        let Some(written) = self.given.get(Key::Quantile) else {
            if let Some([below, above]) = solved.filter(|_| method.is(Trait::Direct)) {
                self.add(Solved { below, above });
            }
            return;
        };
        let unit = [self.graph.constant(0.0), self.graph.constant(1.0)];
        let mut signs = self.signs_on([0.0, 1.0]);
        let function = Simplified::new(self.graph, &mut signs, written, false);
        let written = function.value;
        let kept = with_small_logarithms(self.graph, written);
        let (x, slope) = (function.where_defined(self.graph, kept), self.slope(written, Jumps::Marked));
        self.add(Quantile { x, slope });
        if method.is(Trait::Direct) {
            self.extremes(written);
        }
        self.out.shown.push(("Q", "u", written));
        let mut prover = Prover::new(self.graph, &mut signs, unit);
        if self.layout.source == Source::Quantile {
            let (rises, defined, regular) = (
                prover.sign(slope, true, false),
                prover.sign(function.flaws, true, false),
                regular(&mut prover, &[written]),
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
                [from_below, written].mapped(|id| Logarithms::stabilise(self.graph, &mut signs, id, false));
            if identical(self.graph, ours, theirs) {
                self.out.agreed.push((Formula::Quantile, certificate));
            }
        }
    }
}

//! Derives h and its slope from a density, a log-density or a CDF.

use super::{Derivation, Simplified};
use crate::algebra::{Build, collected, derivative, fully_expanded, replaced, substitute, sum_of, terms_of};
use crate::eval::Signs;
use crate::ir::{Binary, Flaws, Function, Graph, Id, Jumps, Node, Unary};
use crate::methods::Entry;
use crate::prove::{Certificate, nonnegative_by_slopes};
use crate::source::{SourceId, Verbatim};
use crate::stabilise::{
    Inner, Logarithms, all_factored, cancelled, inner_variable, opened_up, ranged, split_constant,
    with_both_odds, with_exact_shares,
};
use crate::syntax::Key;
use rvg_runtime::formulas::{Slope, Validity};
use rvg_runtime::{ShortArray, Source};
use std::collections::HashMap;

impl Derivation<'_> {
    /// Sets h and gives h′, unless there is only a quantile function.
    pub(super) fn density(&mut self, method: &Entry) -> Option<Id> {
        let (size, function, log) =
            match (self.given.either(Key::LogDensity, Key::Density), self.given.get(Key::Cdf)) {
                (Some((written, plain)), _) => {
                    let written = match self.definition.keys.is_discrete {
                        true => SourceId::adopt(with_exact_shares(self.graph, written.id())),
                        false => written,
                    };
                    let function = Simplified::new(self.graph, &mut self.signs, written, plain);
                    self.unstable = (!plain).then_some(function.value);
                    let log = self.log_density(function.value, plain);
                    let log = if plain { log } else { self.with_level_tails(written, log) };
                    (plain.then_some(function.value), function, log)
                }
                (None, Some(written)) => {
                    self.layout.source = Source::Cdf;
                    let function = self.simplified(written);
                    let (cdf, density) = (function.value, self.density_of(function.value));
                    self.out.shown.push(("F", "x", cdf));
                    let log = if self.graph.is_opaque(cdf) {
                        self.by_difference(cdf)
                    } else {
                        self.log_density(density, true)
                    };
                    (Some(density), function, log)
                }
                (None, None) => {
                    self.layout.source = Source::Quantile;
                    return None;
                }
            };
        // The power of x that a Bessel function is written with is often there to be cancelled.
        let has_powers = self.graph.has(log, &|node| matches!(node, Node::Apply(Function::Special(..), ..)));
        let log = if has_powers && !self.graph.is_opaque(log) { collected(self.graph, log) } else { log };
        let zero = self.graph.constant(0.0);
        let [lower, upper] = self.given.support;
        let ends = [self.graph.binary(Binary::Max, lower, zero), self.graph.binary(Binary::Min, upper, zero)];
        let anchor = self.graph.add(ends[0], ends[1]);
        let (shown, offset) = split_constant(self.graph, log, anchor);
        let (fields, defined) = self.written(size, function, shown);
        self.add(fields);
        self.rounding(shown, method);
        let h = self.checked_at_points(function, shown);
        (self.out.h, self.out.offset, self.out.defined) = (h, offset, defined);
        let given_slope = self.given(Key::Derivative).filter(|_| self.graph.is_opaque(h));
        let slope = given_slope.unwrap_or_else(|| self.slope(h, Jumps::Marked));
        self.add(Slope { h, slope });
        if !(self.graph.is_opaque(h) && self.layout.source == Source::Cdf) {
            let plain = given_slope
                .or_else(|| (!self.graph.is_opaque(h)).then(|| derivative(self.graph, h, Jumps::Ignored)));
            self.out.shown.extend(
                [Some(("h", "x", shown)), plain.map(|plain| ("h′", "x", plain))].into_iter().flatten(),
            );
        }
        Some(slope)
    }

    /// A log-density, or the logarithm of a `plain` one, in which nothing overflows or cancels that need not.
    fn log_density(&mut self, id: Id, plain: bool) -> Id {
        if self.graph.is_opaque(id) {
            return self.stable(id, plain);
        }
        let Some(Inner { variable, inverse }) = inner_variable(self.graph, &mut self.signs, id) else {
            let log = self.stable(id, plain);
            return cancelled(self.graph, &mut self.signs, log);
        };
        let mut signs = self.signs_on([0.0, f64::INFINITY]);
        let (x, graph) = (self.graph.x(), &mut *self.graph);
        let inside = replaced(graph, id, HashMap::from([(variable, x), (x, inverse)]));
        let log = Logarithms::stabilise(graph, &mut signs, inside, plain);
        let log = cancelled(graph, &mut signs, log);
        let outside = substitute(graph, log, variable);
        self.stable(outside, false)
    }

    /// The form of `log` that keeps its digits far out. It is slower, and a concave one has no mass there.
    fn with_level_tails(&mut self, written: SourceId, log: Id) -> Id {
        let paired =
            (!self.graph.is_opaque(log)).then(|| with_both_odds(self.graph, written, &mut self.signs));
        match paired.flatten() {
            Some(paired) if self.concave(log).is_none() => self.log_density(paired, false),
            _ => log,
        }
    }

    /// What must not be negative and what must be defined, and a proof of both if there is one. `log` is the form
    /// that draws use.
    pub(super) fn written(
        &mut self,
        size: Option<Id>,
        mut function: Simplified,
        log: Id,
    ) -> (Validity<Id>, Certificate) {
        let zero = self.graph.constant(0.0);
        let size =
            size.map_or(
                zero,
                |size| if self.graph.is_opaque(size) { size } else { all_factored(self.graph, size) },
            );
        let (plain, (size, sign)) = (size, self.signed(size, true));
        let is_open = sign.is_none_or(|certificate| !self.graph.is(certificate, 0.0));
        let by_slopes = is_open.then(|| nonnegative_by_slopes(&mut self.prover(), plain)).flatten();
        let sign = self.prover().either(sign, by_slopes);
        let ranged = ranged(self.graph, log);
        let mut verbatim = Verbatim::on(self.graph);
        let constants =
            verbatim.flaws(SourceId::adopt(ranged), Flaws::Constants).filter(|_| verbatim.on_x(log));
        let domains = Some(SourceId::adopt(function.flaws)).filter(|&test| !verbatim.is(test, 1.0));
        function.flaws = verbatim.either_flaw(domains, constants).map_or(function.flaws, SourceId::id);
        let domain = function.where_defined(self.graph, zero);
        let mut prover = self.prover();
        let defined = prover.sign(function.flaws, true, false);
        (Validity { size, domain }, prover.both(sign, defined))
    }

    /// The slope of a CDF. That of a quotient such as x / (1 + x) is a difference which cancels in the tail, so
    /// it is multiplied out if that leaves no difference.
    pub(super) fn density_of(&mut self, cdf: Id) -> Id {
        let slope = self.slope(cdf, Jumps::Ignored);
        let is_difference = |graph: &Graph, signs: &mut Signs, id: Id| {
            let factors = graph.flatten(Binary::Mul, id, 64).unwrap_or_else(|| vec![id]);
            factors.into_iter().filter(|&id| graph.on_x(id) && graph.is_sum(id)).any(|sum| {
                let range = signs.range(graph, sum);
                !range.has(1.0, false) && !range.has(-1.0, false)
            })
        };
        if !is_difference(self.graph, &mut self.signs, slope) {
            return slope;
        }
        let opened = opened_up(self.graph, slope);
        let whole = [slope, opened].into_iter().find_map(|form| {
            fully_expanded(self.graph, form).filter(|&id| !is_difference(self.graph, &mut self.signs, id))
        });
        whole.unwrap_or_else(|| {
            // The parts of a mixture do not cancel each other, and each may have a weight of unknown sign.
            let mut terms = terms_of(self.graph, cdf);
            terms.retain(|term| self.graph.on_x(term.basis));
            if terms.iter().any(|term| term.basis == cdf) {
                return slope;
            }
            let mut is_mended = false;
            for term in &mut terms {
                let plain = self.slope(term.basis, Jumps::Ignored);
                term.basis = self.density_of(term.basis);
                is_mended |= term.basis != plain;
            }
            if is_mended { sum_of(self.graph, &terms) } else { slope }
        })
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
            [graph.sub(x, step), graph.add(x, step)].mapped(|place| substitute(graph, cdf, place));
        let (rise, run) = (graph.sub(after, before), graph.scale(2.0, step));
        let quotient = graph.div(rise, run);
        graph.unary(Unary::Ln, quotient)
    }
}

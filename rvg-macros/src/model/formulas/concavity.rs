//! Derives the curvature of h, and tries the sign rules on it.

use super::{Derivation, warped};
use crate::algebra::{Build, collected, derivative};
use crate::ir::{Binary, Id, Jumps, Node};
use crate::prove::{Certificate, smooth};
use crate::transform::Warping;
use rvg_runtime::Variable;
use rvg_runtime::formulas::{Convexity, Curve};

impl Derivation<'_> {
    /// h″, and for a method with a power `c`, h″ + c·h′².
    pub(super) fn concavity(&mut self, slope: Id, c: Option<f64>) {
        let h = self.out.h;
        if self.graph.is_opaque(h) {
            let unknown = self.graph.unknown();
            return self.add(Curve { h, slope, curve: unknown });
        }
        let curve = derivative(self.graph, slope, Jumps::Marked);
        let curve = collected(self.graph, curve);
        let smooth = smooth(&mut self.prover(), &[h, slope, curve]);
        let (both, sign) = self.signed(curve, false);
        let by_poles = self.prover().is_concave_by_poles(curve);
        let sign = self.prover().either(sign, by_poles);
        self.add(Curve { h, slope, curve: both });
        let (proof, other) = (self.prover().both(sign, smooth), self.concave_mixture());
        self.out.log_concave = self.prover().either(proof, other);
        self.out.t_concave = self.out.log_concave;
        if let Some(c) = c.filter(|_| !self.always_log_concave()) {
            let square = self.graph.powc(slope, 2.0);
            let scaled = self.graph.scale(c, square);
            let convexity = self.graph.add(curve, scaled);
            let (both, transformed) = self.signed(convexity, false);
            self.add(Convexity { h, slope, convexity: both });
            let mut prover = self.prover();
            let sign = prover.either(sign, transformed);
            self.out.t_concave = prover.both(sign, smooth);
        }
    }

    /// That `h` is concave, by the plain sign rules.
    pub(super) fn concave(&mut self, h: Id) -> Certificate {
        let slope = derivative(self.graph, h, Jumps::Marked);
        let curve = derivative(self.graph, slope, Jumps::Marked);
        let curve = collected(self.graph, curve);
        let mut prover = self.prover();
        let (sign, smooth) = (prover.sign(curve, false, false), smooth(&mut prover, &[h, slope, curve]));
        prover.both(sign, smooth)
    }

    fn always_log_concave(&self) -> bool {
        self.out.log_concave.is_some_and(|certificate| self.graph.is(certificate, 0.0))
    }

    /// A mixture is plainly log-concave in its weight, which its stable form hides.
    fn concave_mixture(&mut self) -> Certificate {
        let mixes = self.graph.has(self.out.h, &|node| matches!(node, Node::Binary(Binary::LnAddExp, ..)));
        self.concave(self.unstable.filter(|_| mixes)?)
    }

    /// What `sample_once` needs where the density may not be log-concave.
    pub(super) fn warp(&mut self) {
        let is_discrete = self.definition.keys.is_discrete;
        if self.definition.parameters.is_none()
            || self.graph.is_opaque(self.out.h)
            || (self.always_log_concave() && !is_discrete)
        {
            return;
        }
        let mut of_t = self.signs_on([f64::NEG_INFINITY, f64::INFINITY]);
        let mut warping = Warping { graph: self.graph, h: self.out.h, support: self.given.support };
        let variable = if is_discrete { Variable::Plain } else { warping.variable(&mut self.signs) };
        let (warp, formulas) = warped::derive(warping, variable, is_discrete, &mut self.signs, &mut of_t);
        self.out.warp = Some(warp);
        formulas.into_iter().for_each(|values| self.add_values(values));
    }
}

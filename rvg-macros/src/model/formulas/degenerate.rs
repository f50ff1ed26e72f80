//! Makes a definition undefined where its parameters make it so as written.

use super::Derivation;
use crate::algebra::Build;
use crate::ir::Unary;
use crate::source::{Degeneracy, degeneracy};
use crate::syntax::Key;
use rvg_runtime::{Formula, Source};

impl Derivation<'_> {
    /// It comes after the family, whose members have a scale that is positive and finite.
    pub(super) fn degenerate(&mut self) {
        let other =
            || self.given.get(Key::Cdf).or(self.given.get(Key::Quantile)).map(|written| (written, true));
        let Some((written, is_size)) = self.given.either(Key::LogDensity, Key::Density).or_else(other) else {
            return;
        };
        let mut of_probability = (self.layout.source == Source::Quantile).then(|| self.signs_on([0.0, 1.0]));
        let (graph, out) = (&mut *self.graph, &mut self.out);
        let signs = of_probability.as_mut().unwrap_or(&mut self.signs);
        let Some(Degeneracy { possible, at_x }) = degeneracy(graph, signs, written, is_size) else { return };
        let (doubt, undefined) = (graph.unary(Unary::UnlessNonnegative, possible), graph.constant(f64::NAN));
        out.defined = out.defined.map(|certificate| graph.add(certificate, doubt));
        // The user's own code is checked at points, where h itself must show it.
        let is_opaque = graph.is_opaque(out.h);
        if is_opaque {
            out.h = graph.select(at_x, undefined, out.h);
        }
        for (formula, roots) in &mut out.formulas {
            let root = match formula {
                Formula::Validity => &mut roots[1],
                Formula::Slope if is_opaque => &mut roots[0],
                Formula::Quantile if self.layout.source == Source::Quantile => &mut roots[0],
                _ => continue,
            };
            *root = graph.select(at_x, undefined, *root);
        }
    }
}

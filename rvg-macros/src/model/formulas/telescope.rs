//! The formulas of masses that are the differences G(k + 1) − G(k), as those of a CDF are.

use super::{Derivation, Simplified};
use crate::algebra::{Build, derivative, rewrite, telescoped};
use crate::eval::Signs;
use crate::ir::{Jumps, Node, Unary};
use crate::source::SourceId;
use crate::stabilise::Logarithms;
use crate::syntax::Key;
use rvg_runtime::formulas::{LogRise, Rise, RiseDomain, Total};

impl Derivation<'_> {
    pub(super) fn telescope(&mut self) {
        let Some(mass) = self.mass().filter(|&mass| !self.graph.is_opaque(mass)) else { return };
        // Only the constructors, since signs and indicators would simplify one of the two and not the other.
        let difference = rewrite(self.graph, mass.id(), |graph, node| Some(graph.build(node.clone())));
        let Some(level) = telescoped(self.graph, &mut self.signs, difference) else { return };
        let zero = self.graph.constant(0.0);
        let domain =
            Simplified::new(self.graph, &mut self.signs, mass, false).where_defined(self.graph, zero);
        let (marked, density) = (self.slope(level, Jumps::Marked), self.density_of(level));
        let density = if marked == self.slope(level, Jumps::Ignored) { density } else { marked };
        // The last step ends beyond the support, so nothing is assumed of x.
        let log = Logarithms::stabilise(self.graph, &mut Signs::default(), density, true);
        let (log, slope) = (self.graph.sub(log, self.out.offset), derivative(self.graph, log, Jumps::Marked));
        self.add(Total { level });
        self.add(Rise { level, slope: density });
        self.add(RiseDomain { domain });
        self.add(LogRise { log, slope });
    }

    /// The `pmf`, or what a `log_pmf` is the logarithm of.
    fn mass(&self) -> Option<SourceId> {
        let (written, is_plain) = self.given.either(Key::LogDensity, Key::Density)?;
        match self.graph[written] {
            _ if is_plain => Some(written),
            Node::Unary(Unary::Ln, mass) => Some(SourceId::adopt(mass)),
            _ => None,
        }
    }
}

//! The formulas of masses that are the differences G(k + 1) − G(k), as those of a CDF are.

use super::{Derivation, Simplified, assumptions};
use crate::algebra::{Build, derivative, rewrite, substitute, telescoped};
use crate::eval::Signs;
use crate::ir::{Id, Jumps, Node, Unary};
use crate::source::SourceId;
use crate::stabilise::Logarithms;
use crate::syntax::Key;
use rvg_runtime::ShortArray;
use rvg_runtime::formulas::{LogRise, Rise, RiseDomain, Total};

impl Derivation<'_> {
    pub(super) fn telescope(&mut self) {
        let Some(mass) = self.mass().filter(|&mass| !self.graph.is_opaque(mass)) else { return };
        // Only the constructors, since signs and indicators would simplify one of the two and not the other.
        let difference = rewrite(self.graph, mass.id(), |graph, node| Some(graph.build(node.clone())));
        let sides = [[false, false], [true, false], [false, true], [true, true]];
        let Some(level) = sides.into_iter().find_map(|apart| self.total(difference, apart)) else { return };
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

    /// G. The first or the last integer may be set `apart` by an `if`, as where it holds all that lies beyond it.
    fn total(&mut self, mass: Id, apart: [bool; 2]) -> Option<Id> {
        let (graph, support) = (&mut *self.graph, self.given.support);
        // An open range of reals, which ends a quarter of a unit beyond the integers that are left.
        let inner = [(0, 1.0), (1, -1.0)].mapped(|(side, inwards)| {
            graph.shift(support[side], inwards * if apart[side] { 1.25 } else { 0.25 })
        });
        let (mut signs, mut core) = (assumptions(self.definition, graph, self.given, inner), mass);
        while let Node::Select(test, below, otherwise) = graph[core] {
            let range = signs.range(graph, test);
            core = if range.has(-1.0, true) { below } else { range.has(1.0, false).then_some(otherwise)? };
        }
        let mut level =
            (core != mass || apart == [false; 2]).then(|| telescoped(graph, &mut signs, core))??;
        let (x, within) = (graph.x(), level);
        for (side, outwards) in [(0, -1.0), (1, 1.0)].into_iter().filter(|&(side, _)| apart[side]) {
            graph.value(support[side]).is_none_or(f64::is_finite).then_some(())?;
            let [end, edge, middle] = [-0.5 * outwards, 0.5 - outwards, 0.5 - 0.5 * outwards]
                .mapped(|step| graph.shift(support[side], step));
            let (own, beside) = (substitute(graph, mass, end), substitute(graph, within, edge));
            let own = graph.scale(outwards, own);
            let (beyond, test) = (graph.add(beside, own), graph.sub(x, middle));
            level =
                if side == 0 { graph.select(test, beyond, level) } else { graph.select(test, level, beyond) };
        }
        Some(level)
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

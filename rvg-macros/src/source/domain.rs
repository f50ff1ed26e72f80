//! Where an expression is NaN, as a test that is below zero just there.
//!
//! With that in hand, a rewrite need only be right where the expression is defined.

use super::{SourceId, Verbatim};
use crate::eval::value_on_constants;
use crate::ir::{
    Binary, Domain, Fact, Flaws, Fold, Form, Function, Graph, Grid, Id, Node, Plain, Unary, form,
};
use rvg_runtime::{Order, Reading, ShortArray, Special};

impl Verbatim<'_> {
    /// A test that is below zero where `root` is NaN; nothing if it never is.
    pub fn flaws(&mut self, root: SourceId, kind: Flaws) -> Option<SourceId> {
        let looks_inside = |graph: &Graph, id: Id| {
            (graph.on_x(id) || kind == Flaws::Domains) && !graph.flaws.contains_key(&(id, kind))
        };
        for id in self.below_while(&[root.0], |id| looks_inside(self, id)).into_iter().map(SourceId) {
            if !self.flaws.contains_key(&(id.0, kind)) {
                let test =
                    if looks_inside(self, id.0) { self.flaws_within(id, kind) } else { self.when_nan(id) };
                self.0.flaws.insert((id.0, kind), test.map(SourceId::id));
            }
        }
        self.flaws[&(root.0, kind)].map(SourceId)
    }

    /// A test that is below zero where Rust finds `id` to be NaN.
    pub fn is_nan(&mut self, id: SourceId) -> Option<SourceId> {
        // This lets what gets round the NaN be a constant, as the count of a baked loop must be.
        if is_undefined_constant(self, id.0) {
            return Some(self.constant(-1.0));
        }
        let flaws = self.flaws(id, Flaws::Both);
        let at_points = if self.is_opaque(id) { self.when_nan(id) } else { None };
        self.either_flaw(flaws, at_points)
    }

    /// Records that a node which gets round NaN in its parts is itself NaN only where `test` is below zero.
    pub(super) fn set_flaws(&mut self, id: SourceId, test: Option<SourceId>) {
        self.0
            .flaws
            .extend([Flaws::Domains, Flaws::Both].mapped(|kind| ((id.0, kind), test.map(SourceId::id))));
    }

    /// A test that is below zero where either is. The second need not be defined where the first is below zero.
    pub fn either_flaw(&mut self, first: Option<SourceId>, second: Option<SourceId>) -> Option<SourceId> {
        let (Some(a), Some(b), true) = (first, second, first != second) else { return first.or(second) };
        let flawed = self.constant(-1.0);
        Some(self.select(a, flawed, b))
    }

    /// A test of the value itself, which only points can make of a node on x.
    fn when_nan(&mut self, id: SourceId) -> Option<SourceId> {
        const AT_POINTS: Form = Form::Select(&form!(-1.0 + -1.0 * Abs(u)), &form!(1.0), &form!(-1.0));
        let test = if self.on_x(id) { &AT_POINTS } else { &form!(Validity(u)) };
        self.risks_nan(id).then(|| self.form(test, &[id]))
    }

    /// The children's flaws are known.
    fn flaws_within(&mut self, id: SourceId, kind: Flaws) -> Option<SourceId> {
        let node = self.get(id);
        let inner: Vec<_> =
            node.children().iter().map(|child| self.flaws[&(child.0, kind)].map(SourceId)).collect();
        let valid = self.constant(1.0);
        match node {
            Node::Call(..) if kind == Flaws::Constants => None,
            Node::Call(..) | Node::Constant(_) | Node::Fact(Fact::Definite, _) => self.when_nan(id),
            Node::Fact(..) => None,
            // The second is another form of the first, or may be NaN by design.
            Node::Binary(Binary::Plain(Plain::Either), ..) => inner[0],
            Node::Ranged(..) | Node::Unary(Unary::Validity, _) => None,
            // A condition has dealt with its own NaN.
            Node::Select(test, ..) => {
                inner[1].or(inner[2])?;
                Some(self.select(test, inner[1].unwrap_or(valid), inner[2].unwrap_or(valid)))
            }
            Node::Loop { depth, count, body, .. } => {
                // A row of NaN outside any branch spoils every x, which needs no pass over the data to be seen.
                let branches = || self.has(body, &|node| matches!(node, Node::Select(..)));
                let each = inner[1].filter(|_| kind != Flaws::Constants || branches())?;
                let [flawed, sound, half] = self.constants([-1.0, 0.0, 0.5]);
                let body = self.select(each, flawed, sound);
                let rows = self.node(Node::Loop { fold: Fold::Sum, depth, count, body });
                Some(self.add(rows, half))
            }
            _ => {
                let mut own = if kind == Flaws::Constants { Vec::new() } else { self.margins(node) };
                own.retain(|&margin| self.value(margin).is_none_or(|value| value < 0.0));
                let tests = inner.into_iter().chain(own.into_iter().map(Some));
                tests.fold(None, |so_far, test| self.either_flaw(so_far, test))
            }
        }
    }

    /// What must not be below zero for a function to be within its domain.
    fn margins(&mut self, node: Node<SourceId>) -> Vec<SourceId> {
        let one = self.constant(1.0);
        match node {
            Node::Unary(op, a) => match op.facts().domain {
                Domain::Within(least, most) => self.margins_within(a, least, most),
                Domain::Total | Domain::Patchy => Vec::new(),
            },
            Node::Binary(Binary::Pow, base, exponent) => {
                let fraction = self.form(&form!(Floor(u) + -1.0 * u), &[exponent]);
                vec![self.select(fraction, base, one)]
            }
            // 0 / 0. Between the reals it may be taken as its limit, but an integer has no neighbours.
            Node::Binary(Binary::Div, a, b) if self.is_discrete && self.on_x(b) => {
                let flawed = self.constant(-1.0);
                let by_top = self.if_nonzero(a, one, flawed);
                vec![self.if_nonzero(b, one, by_top)]
            }
            Node::Apply(Function::Special(function, _), u, constants) => {
                let half = self.constant(0.5);
                let probe =
                    self.node(Node::Apply(Function::Special(function, Order::Value), half, constants));
                let [least, most] = match function {
                    Special::BesselJ
                    | Special::Jinc
                    | Special::KByOrder
                    | Special::LnLandau
                    | Special::LnVoigt => [f64::NEG_INFINITY, f64::INFINITY],
                    Special::IByOrder => [0.0, f64::INFINITY],
                    Special::ScaledI | Special::ScaledK | Special::LnGammaP | Special::LnGammaQ => {
                        [0.0, f64::INFINITY]
                    }
                    Special::LnBetaInc => [0.0, 1.0],
                };
                [vec![self.unary(Unary::Validity, probe)], self.margins_within(u, least, most)].concat()
            }
            Node::Apply(Function::Table { table, .. }, u, constants) => {
                let ends = [rvg_runtime::Fact::Start, rvg_runtime::Fact::End];
                let [start, end] =
                    ends.mapped(|end| self.node(Node::Fact(Fact::Table(table, end), constants.clone())));
                vec![self.sub(u, start), self.sub(end, u)]
            }
            Node::Apply(Function::Grid(grid), u, constants) => self.margins_of_grid(grid, u, &constants),
            Node::Apply(Function::Integral, u, table) => {
                let ends = [0, 1].mapped(|side| self.node(Node::Fact(Fact::Reach(side), table.clone())));
                let margins = [self.sub(u, ends[0]), self.sub(ends[1], u)];
                // An end that is infinite is none.
                let if_finite = |side: usize| {
                    let test = self.form(&form!(Abs(u) + { -f64::MAX }), &[ends[side]]);
                    self.select(test, margins[side], one)
                };
                [0, 1].mapped(if_finite).into()
            }
            _ => Vec::new(),
        }
    }

    fn margins_of_grid(&mut self, grid: Grid, u: SourceId, constants: &[SourceId]) -> Vec<SourceId> {
        let coordinates = match grid.reading {
            Reading::Derivative(..) => vec![u, constants[0]],
            Reading::Share => vec![u],
            Reading::End(..) | Reading::Stride | Reading::Row => Vec::new(),
        };
        let (zero, mut margins) = (self.constant(0.0), Vec::new());
        for (axis, at) in coordinates.into_iter().enumerate() {
            let [start, end] = [0, 1].mapped(|side| {
                let function = Function::Grid(Grid { reading: Reading::End(axis, side), ..grid });
                self.node(Node::Apply(function, zero, [&[zero], &constants[1..]].concat()))
            });
            margins.extend([self.sub(at, start), self.sub(end, at)]);
        }
        margins
    }

    fn margins_within(&mut self, u: SourceId, least: f64, most: f64) -> Vec<SourceId> {
        let [below, above] = self.constants([-least, most]);
        let lower = least.is_finite().then(|| if least == 0.0 { u } else { self.add(u, below) });
        lower.into_iter().chain(most.is_finite().then(|| self.sub(above, u))).collect()
    }
}

/// Whether a node is made of constants by steps that all give NaN, and so were not folded.
fn is_undefined_constant(graph: &Graph, id: Id) -> bool {
    let is_known = |id: Id| match &graph[id] {
        Node::Constant(_) => true,
        node @ (Node::Unary(..) | Node::Binary(..)) => value_on_constants(graph, node).is_nan(),
        _ => false,
    };
    let may_be = graph.risks_nan(id) && !graph.on_x(id) && graph.value(id).is_none_or(f64::is_nan);
    may_be && graph.below_while(&[id], is_known).into_iter().all(is_known)
}

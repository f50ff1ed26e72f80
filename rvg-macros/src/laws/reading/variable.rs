//! The changes of variable that are tried.

use super::{Reader, Written};
use crate::ir::{Binary, Id, Node};
use crate::laws::amounts::{Amounts, Test};

/// How many places beside zero and the ends of the support are tried as the centre.
const MOST_ROOTS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// x = shift + t.
    Plain,
    /// x = shift + direction·eᵗ.
    Log,
    /// x = shift ± eᵗ, where the formula is the same on both sides.
    Folded,
    /// x = t, an integer.
    Whole,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub kind: Kind,
    pub shift: Id,
    pub direction: f64,
    /// The ends of t, or of eᵗ; for integers the first and the last.
    pub ends: [Id; 2],
    /// The ends of x.
    pub support: [Id; 2],
}

impl Variable {
    pub fn plain(amounts: &mut Amounts, shift: Id, support: [Id; 2]) -> Self {
        let ends = support.map(|end| if is_endless(amounts, end) { end } else { amounts.sub(end, shift) });
        Self { kind: Kind::Plain, shift, direction: 1.0, ends, support }
    }

    pub fn is_logarithmic(&self) -> bool {
        matches!(self.kind, Kind::Log | Kind::Folded)
    }

    /// Whether t goes on without end, downwards and upwards.
    pub fn is_open(&self, amounts: &Amounts) -> [bool; 2] {
        let at_zero = self.is_logarithmic() && amounts.graph.is(self.ends[0], 0.0);
        [at_zero || is_endless(amounts, self.ends[0]), is_endless(amounts, self.ends[1])]
    }

    /// Assumes that all of the support is on the side of the shift that eᵗ covers.
    pub(super) fn assume_its_side(&self, amounts: &mut Amounts) -> Option<()> {
        if self.kind == Kind::Log { amounts.assume(Test::NotNegative, self.ends[0]) } else { Some(()) }
    }
}

fn is_endless(amounts: &Amounts, end: Id) -> bool {
    amounts.graph.value(end).is_some_and(f64::is_infinite)
}

/// The ends of the support as amounts. All that is assumed from here on starts with what these need.
pub fn support(amounts: &mut Amounts, written: &Written) -> [Id; 2] {
    amounts.conditions.clear();
    let ends = written.support.map(|end| amounts.attempt(|amounts| amounts.read(end)).unwrap_or(end));
    // An end itself may be infinite, which the algorithm tests.
    amounts
        .conditions
        .retain(|condition| condition.test != Test::Finite || !ends.contains(&condition.number));
    ends
}

/// In the order in which they are preferred.
pub fn candidates(amounts: &mut Amounts, written: &Written) -> Vec<Variable> {
    let (support, zero, infinity) =
        (support(amounts, written), amounts.number(0.0), amounts.number(f64::INFINITY));
    let plain = Variable::plain(amounts, zero, support);
    if amounts.graph.is_discrete {
        let ends = [amounts.shift(support[0], 0.5), amounts.shift(support[1], -0.5)];
        return vec![Variable { kind: Kind::Whole, ends, ..plain }];
    }
    let (mut found, is_open) = (vec![plain], plain.is_open(amounts));
    for (side, direction) in [(0, 1.0), (1, -1.0)].into_iter().filter(|&(side, _)| !is_open[side]) {
        let width = if is_open[1 - side] { infinity } else { amounts.sub(support[1], support[0]) };
        found.push(Variable {
            kind: Kind::Log,
            shift: support[side],
            direction,
            ends: [zero, width],
            support,
        });
    }
    if !is_open[0] && support[0] != zero {
        found.push(Variable { kind: Kind::Log, ..plain });
    }
    let roots = roots(amounts, written, plain);
    // A root is a better centre than zero, at which e^(μ/β) would have to cancel.
    found.splice(0..0, roots.iter().map(|&root| Variable::plain(amounts, root, support)).collect::<Vec<_>>());
    if is_open == [true; 2] {
        let folded =
            |shift| Variable { kind: Kind::Folded, shift, direction: 1.0, ends: [zero, infinity], support };
        found.extend(roots.into_iter().chain([zero]).map(folded));
    }
    found
}

/// Where the first few lines in the formula are zero.
fn roots(amounts: &mut Amounts, written: &Written, plain: Variable) -> Vec<Id> {
    let (mut roots, kept) = (Vec::new(), amounts.conditions.len());
    for id in amounts.graph.varying(&[written.formula.id()]) {
        let is_sum =
            matches!(amounts.graph[id], Node::Binary(Binary::Add, ..)) && amounts.graph.is_linear(id);
        if is_sum && amounts.graph.loops(id) == 0 && roots.len() < MOST_ROOTS {
            let root = Reader::new(amounts, plain).root_of(id);
            roots.extend(root.filter(|root| !roots.contains(root) && !amounts.graph.is(*root, 0.0)));
        }
    }
    amounts.conditions.truncate(kept);
    amounts.open_loops.clear();
    roots
}

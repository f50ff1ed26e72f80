//! Finds the period of a function, by following a shift of x through it.

use crate::algebra::Build;
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Node, Unary};
use std::collections::{BTreeMap, HashMap};
use std::f64::consts::TAU;

/// Numbers whose difference is this part of them differ only by the folding of constants.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// How many periods are tried.
const MOST_TRIED: usize = 8;

/// What a node gains when x is shifted: a number, times whole powers of nodes that are free of x.
#[derive(Clone, Default, PartialEq)]
struct Gain {
    number: f64,
    powers: BTreeMap<Id, i32>,
}

impl Gain {
    fn of(number: f64) -> Self {
        Self { number, ..Self::default() }
    }

    /// Its product with a fixed node, or with the inverse of that if `power` is −1.
    fn times(mut self, graph: &Graph, id: Id, power: i32) -> Self {
        match (graph.value(id), &graph[id]) {
            _ if self.number == 0.0 => {}
            (Some(value), _) => {
                self.number = if power > 0 { self.number * value } else { self.number / value }
            }
            (_, &Node::Binary(Binary::Mul, a, b))
                if self.powers.len() < MOST_TRIED && graph.depth(id) < MOST_TRIED =>
            {
                return self.times(graph, a, power).times(graph, b, power);
            }
            (_, &Node::Binary(Binary::Pow, a, b)) if graph.is(b, -1.0) => {
                return self.times(graph, a, -power);
            }
            _ => {
                *self.powers.entry(id).or_default() += power;
                self.powers.retain(|_, power| *power != 0);
            }
        }
        self
    }

    fn plus(self, other: Self) -> Option<Self> {
        let number = self.number + other.number;
        match () {
            () if self.number == 0.0 => Some(other),
            () if other.number == 0.0 => Some(self),
            () if self.powers != other.powers => None,
            () if number.abs() <= ROUNDING * self.number.abs() => Some(Self::default()),
            () => Some(Self { number, ..self }),
        }
    }

    /// The number of `unit`s that it is, if that is whole.
    fn count(&self, unit: f64) -> Option<f64> {
        let (count, whole) = (self.number / unit, (self.number / unit).round());
        (self.powers.is_empty() && (count - whole).abs() <= ROUNDING * whole.abs()).then_some(whole)
    }
}

/// The argument of a function that repeats, or that steps evenly, and the length after which it does.
fn cycle(node: &Node) -> Option<(Id, f64)> {
    match *node {
        Node::Unary(Unary::Floor, a) => Some((a, 1.0)),
        Node::Unary(Unary::Sin | Unary::Cos | Unary::Tan, a) => Some((a, TAU)),
        _ => None,
    }
}

/// The operand that a node comes to on the support, as the tests and limits of a remainder or of a cast to an index do.
fn same_as(graph: &mut Graph, signs: &mut Signs, id: Id) -> Option<Id> {
    /// No table has seasons enough to reach this.
    const UNREACHED: f64 = 9e18;
    match graph[id] {
        Node::Select(test, _, otherwise) => signs.is_nonnegative(graph, test).then_some(otherwise),
        Node::Binary(Binary::Max, a, b) if graph.value(b).is_some_and(|least| least <= 0.0) => {
            signs.is_nonnegative(graph, a).then_some(a)
        }
        Node::Binary(Binary::Min, a, b) if graph.value(b).is_some_and(|most| most > UNREACHED) => {
            let is_count = |id: Id| matches!(graph[id], Node::Unary(Unary::Floor, _));
            (is_count(a) || graph[a].children().into_iter().any(is_count)).then_some(a)
        }
        _ => None,
    }
}

/// The gain of each node that has the same one at every x. `on_average` takes a floor for its argument.
fn gains(graph: &Graph, nodes: &[(Id, Option<Id>)], shift: &Gain, on_average: bool) -> HashMap<Id, Gain> {
    let mut known: HashMap<Id, Gain> = HashMap::new();
    for &(id, same) in nodes {
        let of = |id: Id| if graph.on_x(id) { known.get(&id).cloned() } else { Some(Gain::default()) };
        let gain = match graph[id] {
            _ if same.is_some() => same.and_then(of),
            Node::X => Some(shift.clone()),
            ref node
                if node
                    .children()
                    .into_iter()
                    .all(|child| of(child).is_some_and(|gain| gain.number == 0.0)) =>
            {
                Some(Gain::default())
            }
            Node::Binary(Binary::Add, a, b) => of(a).zip(of(b)).and_then(|(a, b)| a.plus(b)),
            Node::Binary(Binary::Mul, a, b) if graph.is_fixed(a) => of(b).map(|gain| gain.times(graph, a, 1)),
            Node::Binary(Binary::Mul, a, b) if graph.is_fixed(b) => of(a).map(|gain| gain.times(graph, b, 1)),
            Node::Binary(Binary::Div, a, b) if graph.is_fixed(b) => {
                of(a).map(|gain| gain.times(graph, b, -1))
            }
            Node::Unary(Unary::Floor, a) if on_average => of(a),
            Node::Unary(Unary::Floor, a) => of(a).and_then(|gain| gain.count(1.0)).map(Gain::of),
            ref node => cycle(node).and_then(|(a, unit)| of(a)?.count(unit)).map(|_| Gain::default()),
        };
        known.extend(gain.map(|gain| (id, gain)));
    }
    known
}

/// A length after which `root` repeats, if one of its floors, sines or cosines has such a period.
pub fn period(graph: &mut Graph, signs: &mut Signs, root: Id) -> Option<Id> {
    let nodes: Vec<_> =
        graph.varying(&[root]).into_iter().map(|id| (id, same_as(graph, signs, id))).collect();
    let rates = gains(graph, &nodes, &Gain::of(1.0), true);
    let mut lengths: Vec<Gain> = Vec::new();
    for (argument, unit) in nodes.iter().filter_map(|&(id, _)| cycle(&graph[id])) {
        let Some(rate) = rates.get(&argument).filter(|rate| rate.number.is_normal()) else { continue };
        let powers = rate.powers.iter().map(|(&id, power)| (id, -power)).collect();
        lengths
            .extend(Some(Gain { number: unit / rate.number, powers }).filter(|new| !lengths.contains(new)));
    }
    let repeats =
        |length: &Gain| gains(graph, &nodes, length, false).get(&root).is_some_and(|gain| gain.number == 0.0);
    let Gain { number, powers } = lengths.into_iter().take(MOST_TRIED).find(repeats)?;
    let mut length = graph.constant(number);
    for (id, power) in powers {
        let factor = graph.powc(id, power.into());
        length = graph.mul(length, factor);
    }
    Some(graph.unary(Unary::Abs, length))
}

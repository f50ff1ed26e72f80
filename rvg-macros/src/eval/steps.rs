//! About how many steps it takes to evaluate expressions in plain floats, for the budget of set-up.

use super::numbers::{Constants, folded};
use crate::ir::{Binary, Fold, Function, Graph, Id, Node, Unary};
use rvg_runtime::{Burden, Order, ShortArray, Special};
use std::collections::HashSet;

/// What an algorithm does with one evaluation.
const OVERHEAD: f64 = 10.0;
/// What is free of x stays a plain float in an enclosure, and so counts for this part.
const FREE_OF_X: f64 = 0.25;
/// How many times longer the compiler takes, where neither the interpreter nor the runtime is optimised.
const SLOWDOWN: f64 = 5.0;
/// The same for the recurrence of a special function, which is plain arithmetic.
const SLOWDOWN_OF_ORDERS: f64 = 2.5;

/// The runtime's `Cost`, as expressions in the parameters and the lengths of the data.
#[derive(Clone, Copy)]
pub struct Cost {
    /// Its numbers, in the order of its fields.
    pub steps: [Id; 5],
    pub burden: Burden,
}

impl Cost {
    /// From the expressions of the height, the slope, the curve and the validity.
    pub fn new(graph: &mut Graph, formulas: [&[Id]; 4]) -> Self {
        let [height, slope, curve, validity] = formulas.mapped(|roots| {
            let mut counter = Counter { graph, seen: HashSet::new(), burden: Burden::Size };
            let [steps, on_data] = counter.scope(roots, None, &mut Vec::new());
            (counter.with(Binary::Add, OVERHEAD, steps), on_data, counter.burden)
        });
        Self { steps: [height.0, slope.0, curve.0, validity.0, slope.1], burden: slope.2 }
    }

    /// What it comes to in the compiler.
    pub fn interpreted(self, constants: &Constants) -> rvg_runtime::Cost {
        let factor = if self.burden == Burden::Order { SLOWDOWN_OF_ORDERS } else { SLOWDOWN };
        let [height, slope, curve, validity, _] = self.steps.map(|id| factor * constants.get(id));
        rvg_runtime::Cost { height, slope, curve, validity, on_data: 0.0, burden: self.burden }
    }
}

struct Counter<'a> {
    graph: &'a mut Graph,
    seen: HashSet<Id>,
    burden: Burden,
}

impl Counter<'_> {
    /// The steps of one round of the loop at `depth`, or of the whole; and their part on data. What does not vary in
    /// the loop is computed before it, and goes to `outside`.
    fn scope(&mut self, roots: &[Id], depth: Option<u32>, outside: &mut Vec<Id>) -> [Id; 2] {
        let zero = self.graph.constant(0.0);
        let (mut pending, mut fixed, mut totals) = (roots.to_vec(), 0.0, [zero; 2]);
        while let Some(id) = pending.pop() {
            if depth.is_some_and(|depth| self.graph.loops(id) >> depth & 1 == 0) {
                outside.push(id);
                continue;
            } else if self.graph.is_fixed(id) || !self.seen.insert(id) {
                continue;
            }
            let more = match self.graph[id].clone() {
                Node::Loop { depth, count, body, .. } => self.rounds(depth, count, body, &mut pending),
                // Its second form is hardly ever asked for.
                Node::Ranged(value, _) => {
                    pending.push(value);
                    continue;
                }
                node => {
                    fixed += weight(self.graph, &node) * if self.graph.on_x(id) { 1.0 } else { FREE_OF_X };
                    pending.extend(node.children());
                    let Some(steps) = self.recurrence(&node) else { continue };
                    [steps, zero]
                }
            };
            totals = [0, 1].mapped(|i| self.binary(Binary::Add, totals[i], more[i]));
        }
        [self.with(Binary::Add, fixed, totals[0]), totals[1]]
    }

    fn rounds(&mut self, depth: u32, count: Id, body: Id, outside: &mut Vec<Id>) -> [Id; 2] {
        let graph = &*self.graph;
        let varies = |id: Id| graph.loops(id) >> depth & 1 == 1;
        let is_row = |id: Id| varies(id) && matches!(graph[id], Node::Element(..) | Node::Call(..));
        let is_on_data = graph.below_while(&[body], varies).into_iter().any(is_row)
            || graph.has(count, &|node| matches!(node, Node::Length(_)));
        self.burden = self.burden.max(if is_on_data { Burden::Data } else { Burden::Series });
        let [steps, on_data] = self.scope(&[body], Some(depth), outside);
        let steps = self.with(Binary::Add, 1.0, steps);
        [steps, if is_on_data { steps } else { on_data }].mapped(|body| {
            match self.graph.loops(body) >> depth & 1 {
                0 => {
                    let count = self.with(Binary::Max, 0.0, count);
                    self.binary(Binary::Mul, count, body)
                }
                _ => self.graph.intern(Node::Loop { fold: Fold::Sum, depth, count, body }),
            }
        })
    }

    /// The steps of a special function that go with its order.
    fn recurrence(&mut self, node: &Node) -> Option<Id> {
        let Node::Apply(Function::Special(function, order), _, ref constants) = *node else { return None };
        let size = folded(self.graph, Node::Unary(Unary::Abs, *constants.first()?));
        let steps = match function {
            Special::ScaledI | Special::ScaledK | Special::IByOrder | Special::KByOrder => return None,
            Special::LnLandau | Special::LnVoigt => return None,
            Special::BesselJ | Special::Jinc => {
                let calls = match order {
                    Order::Value => 1.0,
                    Order::Slope => 2.0,
                    _ => 3.0,
                };
                self.with(Binary::Mul, calls, size)
            }
            Special::LnGammaP | Special::LnGammaQ | Special::LnBetaInc => {
                let size = constants.get(1).map_or(size, |&other| self.binary(Binary::Min, size, other));
                let half = self.graph.constant(0.5);
                let root = self.binary(Binary::Pow, size, half);
                self.with(Binary::Mul, 2.0, root)
            }
        };
        self.burden = self.burden.max(Burden::Order);
        // Outside its domain, a function takes no steps.
        let steps = self.with(Binary::Max, 0.0, steps);
        Some(self.with(Binary::Min, 1e6, steps))
    }

    fn with(&mut self, op: Binary, number: f64, id: Id) -> Id {
        let number = self.graph.constant(number);
        self.binary(op, number, id)
    }

    fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        match op {
            Binary::Add if self.graph.is(a, 0.0) => b,
            Binary::Add if self.graph.is(b, 0.0) => a,
            Binary::Mul if self.graph.is(b, 0.0) => b,
            _ => folded(self.graph, Node::Binary(op, a, b)),
        }
    }
}

fn weight(graph: &Graph, node: &Node) -> f64 {
    use Unary::*;
    match *node {
        Node::Unary(Abs | Sign | Dirac | Floor | Comb | Seam | Watched | Unknown, _) => 1.0,
        Node::Unary(Gamma | LnGamma | Digamma | Trigamma | Tetragamma | Erf | Erfc | LnErfc, _) => 20.0,
        Node::Unary(..) => 10.0,
        Node::Binary(Binary::Pow, _, power) if graph.is(power, 2.0) || graph.is(power, -1.0) => 2.0,
        Node::Binary(Binary::Pow | Binary::LnAddExp, ..) => 12.0,
        Node::Binary(Binary::Fused(..), ..) => 20.0,
        Node::Binary(..) | Node::Select(..) => 1.0,
        Node::Apply(Function::Special(Special::ScaledI | Special::ScaledK, _), ..) => 100.0,
        Node::Apply(Function::Special(..), ..) => 45.0,
        // Nothing is known of the user's own code.
        Node::Apply(..) | Node::Call(..) => 15.0,
        _ => 0.0,
    }
}

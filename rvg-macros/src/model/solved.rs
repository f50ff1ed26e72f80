//! A few comparisons that prove a solved CDF right, so that `new` need not evaluate it.
//!
//! The CDF is a chain of steps from x. If each keeps its argument on one branch, the chain is continuous and strictly
//! monotone, and its solution is its inverse. It must then run from 0 to 1, and its numbers must keep every quantile
//! finite and well apart from its neighbours.

use super::Model;
use super::formulas::assumptions;
use crate::algebra::{Build, simplified};
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Node, Unary, form};
use crate::laws::is_explosive;
use crate::source::{SourceId, Verbatim};
use crate::syntax::{Definition, Key};
use rvg_runtime::{Formula, ShortArray};

/// The size of the logarithm of the least probability that must have a finite quantile.
const FAR_TAIL: f64 = 51.0;
/// The same for the largest quantile.
const LARGEST: f64 = 650.0;
/// The same for a factor that a root or an exponential will magnify, and for any other.
const FACTORS: [f64; 2] = [28.0, 69.0];
/// A shift may be this many times the spread.
const MOST_SHIFT: f64 = 1e4;
const MOST_EXPONENT: f64 = 1e3;
/// The rounding of a CDF near 1.
const CUT_OFF: f64 = 1e-15;

#[derive(Clone, Copy)]
enum Step {
    Plus(Id),
    /// These have the sign that their number is taken to have.
    Times(Id, f64),
    Power(Id, f64),
    Of(Unary),
}

/// From the outermost in.
fn steps(graph: &mut Graph, signs: &mut Signs, mut node: Id) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    loop {
        let (op, inner, other) = match graph[node] {
            Node::X => return Some(steps),
            Node::Unary(op, inner) => {
                steps.push(Step::Of(op));
                node = inner;
                continue;
            }
            // A power as written looks for NaN in its base, which the chain rules out.
            Node::Select(test, _, power) => {
                let Node::Binary(Binary::Pow, base, _) = graph[power] else { return None };
                (Verbatim::on(graph).is_nan(SourceId::adopt(base))?.id() == test).then_some(())?;
                node = power;
                continue;
            }
            Node::Binary(Binary::Div, a, b) if graph.on_x(a) != graph.on_x(b) => {
                let minus_one = graph.constant(-1.0);
                let inverse = graph.intern(Node::Binary(Binary::Pow, b, minus_one));
                if graph.on_x(a) { (Binary::Mul, a, inverse) } else { (Binary::Mul, inverse, a) }
            }
            Node::Binary(op, a, b) if !graph.on_x(b) => (op, a, b),
            Node::Binary(op @ (Binary::Add | Binary::Mul), a, b) if !graph.on_x(a) => (op, b, a),
            _ => return None,
        };
        // A part that left the floats could make the solution NaN.
        graph.below(&[other]).into_iter().all(|id| !is_explosive(graph, id)).then_some(())?;
        let range = signs.range(graph, other);
        let known = [1.0, -1.0].into_iter().find(|&sign| range.has(sign, false));
        let sign = known.unwrap_or(graph.coefficient(other).0.signum());
        steps.push(match op {
            Binary::Add => Step::Plus(other),
            Binary::Mul => Step::Times(other, sign),
            Binary::Pow => Step::Power(other, sign),
            _ => return None,
        });
        node = inner;
    }
}

struct Margins<'a> {
    graph: &'a mut Graph,
    /// None of these may be below zero, or NaN.
    all: Vec<Id>,
}

impl Margins<'_> {
    fn at_most(&mut self, lesser: Id, greater: Id) {
        self.all.push(self.graph.sub(greater, lesser));
    }

    fn within(&mut self, number: Id, ends: [f64; 2]) {
        let [least, most] = ends.mapped(|end| self.graph.constant(end));
        self.at_most(least, number);
        self.at_most(number, most);
    }

    /// What a step makes of an end of its argument, whose domain it must be in.
    fn image(&mut self, step: Step, end: Id) -> Option<Id> {
        if let Step::Times(other, sign) | Step::Power(other, sign) = step {
            let size = self.graph.scale(sign, other);
            self.within(size, [f64::MIN_POSITIVE, f64::MAX]);
        }
        let (value, graph) = (self.graph.value(end), &mut *self.graph);
        let is_extreme = value.is_some_and(|value| value == 0.0 || value.is_infinite());
        let image = match step {
            Step::Plus(_) if value.is_some_and(f64::is_infinite) => end,
            Step::Plus(other) => graph.add(end, other),
            Step::Times(_, sign) if is_extreme => graph.constant(sign * value? + 0.0),
            Step::Times(other, _) => graph.mul(end, other),
            Step::Power(other, sign) => {
                self.all.push(end);
                match value {
                    Some(value) if is_extreme || value == 1.0 => graph.constant(value.abs().powf(sign)),
                    _ => graph.pow(end, other),
                }
            }
            Step::Of(op) => {
                match op {
                    Unary::Ln | Unary::Cbrt => self.all.push(end),
                    Unary::Ln1p => self.all.push(graph.shift(end, 1.0)),
                    Unary::Exp | Unary::ExpM1 | Unary::Sigmoid | Unary::Tanh | Unary::Atan => {}
                    _ => return None,
                }
                graph.unary(op, end)
            }
        };
        Some(if graph.value(image).is_some() {
            image
        } else {
            simplified(graph, image, &mut Signs::default())
        })
    }

    /// That a chain is defined on a support, and runs from 0 to 1 over it.
    fn span(&mut self, steps: &[Step], support: [Id; 2]) -> Option<()> {
        for (end, level) in support.into_iter().zip([0.0, 1.0]) {
            let reached = steps.iter().rev().try_fold(end, |end, &step| self.image(step, end))?;
            self.within(reached, [level - CUT_OFF, level + CUT_OFF]);
        }
        Some(())
    }

    /// Follows the quantiles back through the steps, with bounds on their logarithm and their size, and their spread.
    fn keep_quantiles(&mut self, steps: &[Step]) -> Option<()> {
        let one = self.graph.constant(1.0);
        let (mut log, mut size, mut spread) = (self.graph.constant(FAR_TAIL), None, Some(one));
        for (place, &step) in steps.iter().enumerate() {
            match step {
                Step::Plus(other) => {
                    let shift = self.graph.unary(Unary::Abs, other);
                    let most = self.graph.scale(MOST_SHIFT, spread?);
                    self.at_most(shift, most);
                    log = self.graph.shift(log, if self.graph.value(other).is_some() { 0.0 } else { 10.0 });
                    size = size.map(|size| self.graph.add(size, shift));
                }
                Step::Times(other, sign) => {
                    let magnifies = |step: &Step| matches!(step, Step::Power(..) | Step::Of(Unary::Cbrt));
                    let most = FACTORS[usize::from(!steps[place..].iter().any(magnifies))];
                    let factor = self.graph.scale(sign, other);
                    self.within(factor, [-most, most].mapped(rvg_runtime::math::exp));
                    let own =
                        self.graph.value(factor).map_or(most, |factor| rvg_runtime::math::ln(factor).abs());
                    log = self.graph.shift(log, own);
                    [size, spread] = [size, spread].mapped(|id| Some(self.graph.div(id?, factor)));
                }
                Step::Power(other, sign) => {
                    let exponent = self.graph.scale(sign, other);
                    self.within(exponent, [1.0 / MOST_EXPONENT, MOST_EXPONENT]);
                    log = self.graph.div(log, exponent);
                    (size, spread) = (None, spread.filter(|&spread| self.graph.value(spread).is_some()));
                }
                Step::Of(Unary::Cbrt) => (log, size, spread) = (self.graph.scale(3.0, log), None, None),
                Step::Of(Unary::Ln | Unary::Ln1p) => {
                    self.within(spread?, [1.0 / MOST_EXPONENT, f64::MAX]);
                    (log, size, spread) = (size?, None, None);
                }
                Step::Of(op) => {
                    size = (op != Unary::Atan).then_some(log);
                    spread = spread.map(|spread| self.graph.binary(Binary::Min, spread, one));
                }
            }
            self.within(log, [0.0, LARGEST]);
        }
        Some(())
    }
}

impl Model {
    /// Numbers that prove the solution of its CDF right if none is below zero, if there are such.
    pub(super) fn prove_solved(&mut self, definition: &Definition) -> Option<Vec<Id>> {
        let is_only = definition.keys.given().all(|(key, _)| {
            matches!(key, Key::Support | Key::Require | Key::Atoms | Key::Cdf | Key::Survival)
        });
        (is_only && self.layout.given & Formula::Solved.bit() != 0 && !self.layout.single).then_some(())?;
        let (graph, support) = (&mut self.lowered.graph, self.given.support);
        let &(.., cdf) = self.derived.shown.iter().find(|(name, ..)| *name == "F")?;
        let mut signs = assumptions(definition, graph, &self.given, support);
        let written = self.given.get(Key::Cdf).and_then(|written| steps(graph, &mut signs, written.id()));
        let steps = steps(graph, &mut signs, cdf)?;
        let width = graph.form(&form!(v + -1.0 * u + { -f64::MIN_POSITIVE }), &support);
        let mut margins = Margins { all: vec![width], graph };
        // Where sign rules do not show that the form as written is defined, its own chain may.
        match self.derived.defined {
            Some(certificate) => margins.all.push(margins.graph.neg(certificate)),
            None => margins.span(&written?, support)?,
        }
        margins.span(&steps, support)?;
        margins.keep_quantiles(&steps)?;
        let Margins { graph, all } = margins;
        let mut open = Vec::new();
        for margin in all {
            match graph.value(margin) {
                Some(value) => (value >= 0.0).then_some(())?,
                None => open.extend((!open.contains(&margin)).then_some(margin)),
            }
        }
        Some(open)
    }
}

//! Puts shift + scale·z in the place of x, and finds the scale for which no parameter is left.
//!
//! It is dimensional analysis: each part of an expression is some units times a function of z. The terms of a sum must
//! have the same units, and the argument of a function such as exp must have none. `X` stands for z in what comes out.

use super::algebra::multiplied_out;
use super::units::{Measured, Units};
use super::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::ShortArray;
use std::collections::HashMap;

/// The most operations in a line in a logarithm.
const MOST_STEPS: usize = 8;

/// Units that should have cancelled.
pub struct LeftOver(pub Units);

pub struct Standardiser<'a> {
    pub graph: &'a mut Graph,
    /// The parameters that may stay.
    known: &'a [usize],
    shift: Id,
    scale: Units,
    /// What must be positive for the results to hold.
    pub assumed: Vec<Id>,
    done: HashMap<Id, Measured>,
}

impl<'a> Standardiser<'a> {
    pub fn new(graph: &'a mut Graph, known: &'a [usize], shift: Id, scale: Units) -> Self {
        Self { graph, known, shift, scale, assumed: Vec::new(), done: HashMap::new() }
    }

    pub fn number(&mut self, id: Id) -> Measured {
        self.graph.measured(id, self.known, &mut self.assumed)
    }

    /// The log-density of z, up to a constant.
    pub fn log_density(&mut self, h: Id) -> Result<Id, LeftOver> {
        let (mut terms, mut sum) = (self.graph.terms(h), self.graph.constant(0.0));
        terms.retain(|term| self.graph.on_x(term.kernel));
        for term in terms {
            let mut weight = self.number(term.weight);
            let kernel = match (self.graph[term.kernel].clone(), self.graph.line(term.kernel)) {
                // The logarithm of its units is a constant, and so is the level of a line.
                (Node::Unary(op @ (Unary::Ln | Unary::LnAbs), a), _) => {
                    let rest = self.of(a)?.rest;
                    self.graph.unary(op, rest)
                }
                (Node::Binary(Binary::Pow, base, power), _)
                    if self.graph.value(power).is_none() && !self.graph.on_x(power) =>
                {
                    self.power_with(std::mem::take(&mut weight.units), base, power)?
                }
                (_, line) => {
                    let kernel = match line {
                        Some([slope, _]) => self.times_distance(slope),
                        None => self.of(term.kernel)?,
                    };
                    weight.units = weight.units.times(&kernel.units, 1.0);
                    kernel.rest
                }
            };
            let product = self.graph.mul(pure(weight)?, kernel);
            sum = self.graph.add(sum, product);
        }
        Ok(sum)
    }

    /// A function of z with the sign of `id`.
    pub fn sign(&mut self, id: Id) -> Result<Id, LeftOver> {
        match self.graph[id] {
            Node::Binary(op @ (Binary::Min | Binary::Max), a, b) if self.graph.depth(id) < 24 => {
                let (a, b) = (self.sign(a)?, self.sign(b)?);
                Ok(self.graph.binary(op, a, b))
            }
            _ => self.of(id).map(|measured| measured.rest),
        }
    }

    /// The z of a point.
    pub fn place(&mut self, x: Id) -> Result<Id, LeftOver> {
        if self.graph.value(x).is_some_and(f64::is_infinite) {
            return Ok(x);
        }
        let gap = self.graph.sub(x, self.shift);
        let gap = if self.graph.is_known(gap, self.known) {
            gap
        } else {
            multiplied_out(self.graph, gap).unwrap_or(gap)
        };
        let Measured { units, rest } = self.number(gap);
        if self.is_unitless(rest) {
            Ok(rest)
        } else {
            pure(Measured { units: units.times(&self.scale, -1.0), rest })
        }
    }

    /// Whether a number is the same in all units.
    fn is_unitless(&self, id: Id) -> bool {
        self.graph.value(id).is_some_and(|value| value == 0.0 || !value.is_finite())
    }

    /// `factor`·(x − shift).
    fn times_distance(&mut self, factor: Id) -> Measured {
        let (Measured { units, rest }, z) = (self.number(factor), self.graph.x());
        Measured { units: units.times(&self.scale, 1.0), rest: self.graph.mul(rest, z) }
    }

    /// `units`·`base`^`power`, for a power that varies. The units go into the base, as their root.
    fn power_with(&mut self, units: Units, base: Id, power: Id) -> Result<Id, LeftOver> {
        let (mut base, power) = (self.of(base)?, self.argument(power)?);
        if !units.0.is_empty() {
            let (factor, inverse) = (units.node(self.graph), self.graph.powc(power, -1.0));
            base.units = base.units.times(&Units::of(self.graph.pow(factor, inverse)), 1.0);
        }
        Ok(self.graph.pow(pure(base)?, power))
    }

    fn of(&mut self, root: Id) -> Result<Measured, LeftOver> {
        // Without a shift, a line is taken as it is written.
        let is_shifted = !self.graph.is(self.shift, 0.0);
        let known = self.known;
        let is_line = |graph: &Graph, id: Id| is_shifted && graph.is_linear(id);
        let is_leaf = |graph: &Graph, id: Id| {
            !graph.on_x(id) || is_line(graph, id) || graph.shifted_logarithm(id, known).is_some()
        };
        for id in
            self.graph.below_while(&[root], |id| !is_leaf(self.graph, id) && !self.done.contains_key(&id))
        {
            if self.graph.on_x(id) && !self.done.contains_key(&id) {
                let measured = match self.graph.shifted_logarithm(id, known) {
                    Some(logarithm) => self.of_logarithm(id, logarithm),
                    None if is_line(self.graph, id) => self.of_line(id),
                    None => self.of_node(id),
                }?;
                self.done.insert(id, measured);
            }
        }
        Ok(self.part(root))
    }

    fn part(&mut self, id: Id) -> Measured {
        self.done.get(&id).cloned().unwrap_or_else(|| self.number(id))
    }

    fn of_line(&mut self, id: Id) -> Result<Measured, LeftOver> {
        let (slope, root) = self.graph.root_of(id).ok_or(LeftOver(Units::of(id)))?;
        let (place, Measured { units, rest }, z) = (self.place(root)?, self.number(slope), self.graph.x());
        let distance = self.graph.sub(z, place);
        Ok(Measured { units: units.times(&self.scale, 1.0), rest: self.graph.mul(rest, distance) })
    }

    /// A line in a logarithm: ln a − m is ln(a / eᵐ).
    fn of_logarithm(&mut self, id: Id, logarithm: Id) -> Result<Measured, LeftOver> {
        let Node::Unary(op, argument) = self.graph[logarithm] else { return Err(LeftOver(Units::of(id))) };
        let x = self.graph.x();
        let line = self.graph.replaced(id, HashMap::from([(logarithm, x)]));
        let (slope, root) = self.graph.root_of(line).ok_or(LeftOver(Units::of(id)))?;
        let divisor = self.graph.unary(Unary::Exp, root);
        let (above, below, slope) = (self.of(argument)?, self.number(divisor), self.number(slope));
        let rest = self.graph.div(above.rest, below.rest);
        let ratio = pure(Measured { units: above.units.times(&below.units, -1.0), rest })?;
        let logarithm = self.graph.unary(op, ratio);
        Ok(Measured { units: slope.units, rest: self.graph.mul(slope.rest, logarithm) })
    }

    /// The children are done.
    fn of_node(&mut self, id: Id) -> Result<Measured, LeftOver> {
        let none = Units::default();
        let (units, node) = match self.graph[id].clone() {
            Node::X => (self.scale.clone(), Node::X),
            Node::Binary(Binary::Meet, a, _) => return Ok(self.part(a)),
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) => {
                let (a, b) = (self.part(a), self.part(b));
                (
                    a.units.times(&b.units, if op == Binary::Mul { 1.0 } else { -1.0 }),
                    Node::Binary(op, a.rest, b.rest),
                )
            }
            Node::Binary(Binary::Pow, a, exponent) if self.graph.value(exponent).is_some() => {
                let (a, power) = (self.part(a), self.graph.value(exponent).unwrap_or(1.0));
                (none.times(&a.units, power), Node::Binary(Binary::Pow, a.rest, exponent))
            }
            Node::Binary(op @ (Binary::Add | Binary::Max | Binary::Min), a, b) => {
                let (units, [a, b]) = self.alike([a, b])?;
                (units, Node::Binary(op, a, b))
            }
            Node::Select(test, a, b) => {
                let (units, [a, b]) = self.alike([a, b])?;
                // A parameter that is tested is a choice of shape.
                let test = if self.graph.on_x(test) { self.part(test).rest } else { self.argument(test)? };
                (units, Node::Select(test, a, b))
            }
            Node::Unary(op @ (Unary::Abs | Unary::Seam), a) => {
                let a = self.part(a);
                (a.units, Node::Unary(op, a.rest))
            }
            Node::Unary(Unary::Sign, a) => (none, Node::Unary(Unary::Sign, self.part(a).rest)),
            Node::Unary(op, a) => (none, Node::Unary(op, self.argument(a)?)),
            Node::Binary(op, a, b) => (none, Node::Binary(op, self.argument(a)?, self.argument(b)?)),
            Node::Through(function, u, constants) => {
                let constants = constants.into_iter().map(|c| self.argument(c)).collect::<Result<_, _>>()?;
                (none, Node::Through(function, self.argument(u)?, constants))
            }
            _ => return Err(LeftOver(Units::of(id))),
        };
        Ok(Measured { units, rest: self.graph.build(node) })
    }

    fn argument(&mut self, id: Id) -> Result<Id, LeftOver> {
        pure(self.part(id))
    }

    /// The units that two parts share, and the rest of each.
    fn alike(&mut self, parts: [Id; 2]) -> Result<(Units, [Id; 2]), LeftOver> {
        let [a, b] = parts.mapped(|id| self.part(id));
        let units = match [a.rest, b.rest].mapped(|rest| self.is_unitless(rest)) {
            [true, _] => b.units,
            [_, true] => a.units,
            _ => pure(Measured { units: a.units.times(&b.units, -1.0), rest: a.rest }).map(|_| b.units)?,
        };
        Ok((units, [a.rest, b.rest]))
    }
}

fn pure(measured: Measured) -> Result<Id, LeftOver> {
    if measured.units.0.is_empty() { Ok(measured.rest) } else { Err(LeftOver(measured.units)) }
}

impl Graph {
    /// The logarithm that a node is a line in, if something unknown is added to it.
    fn shifted_logarithm(&self, mut id: Id, known: &[usize]) -> Option<Id> {
        let mut levels = Vec::new();
        for _ in 0..MOST_STEPS {
            match self[id] {
                Node::Unary(Unary::Ln | Unary::LnAbs, _) => {
                    return (!self.are_known(&levels, known)).then_some(id);
                }
                Node::Binary(op @ (Binary::Add | Binary::Mul), a, b) if self.on_x(a) != self.on_x(b) => {
                    let (inner, free) = if self.on_x(a) { (a, b) } else { (b, a) };
                    levels.extend((op == Binary::Add).then_some(free));
                    id = inner;
                }
                _ => break,
            }
        }
        None
    }

    /// The slope of a line, and where it is zero.
    pub fn root_of(&mut self, id: Id) -> Option<(Id, Id)> {
        let term = self.term(id);
        let [slope, level] = self.line(term.kernel)?;
        let ratio = self.div(level, slope);
        Some((self.mul(term.weight, slope), self.neg(ratio)))
    }
}

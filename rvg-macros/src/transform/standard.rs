//! Puts shift + scale·z in the place of x, and finds the scale for which no parameter is left.
//!
//! It is dimensional analysis: each part of an expression is some units times a function of z. The terms of a sum must
//! have the same units, and the argument of a function such as exp must have none. `X` stands for z in what comes out.

use super::units::{Quantity, Units, quantity_of};
use crate::algebra::{Build, line_of, multiplied_out, replaced, root_of, terms_of};
use crate::ir::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::ShortArray;
use std::collections::HashMap;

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
    done: HashMap<Id, Quantity>,
}

impl<'a> Standardiser<'a> {
    pub fn new(graph: &'a mut Graph, known: &'a [usize], shift: Id, scale: Units) -> Self {
        Self { graph, known, shift, scale, assumed: Vec::new(), done: HashMap::new() }
    }

    pub fn number(&mut self, id: Id) -> Quantity {
        quantity_of(self.graph, id, self.known, &mut self.assumed)
    }

    /// The log-density of z, up to a constant.
    pub fn log_density(&mut self, h: Id) -> Result<Id, LeftOver> {
        let (mut terms, mut sum) = (terms_of(self.graph, h), self.graph.constant(0.0));
        terms.retain(|term| self.graph.on_x(term.basis));
        for term in terms {
            let mut weight = self.number(term.weight);
            let basis = match (self.graph[term.basis].clone(), line_of(self.graph, term.basis)) {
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
                    let basis = match line {
                        Some([slope, _]) => self.times_distance(slope),
                        None => self.of(term.basis)?,
                    };
                    weight.units = weight.units.times(&basis.units, 1.0);
                    basis.rest
                }
            };
            let product = self.graph.mul(pure(weight)?, basis);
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
            _ => self.of(id).map(|quantity| quantity.rest),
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
        let Quantity { units, rest } = self.number(gap);
        if self.is_unitless(rest) {
            Ok(rest)
        } else {
            pure(Quantity { units: units.times(&self.scale, -1.0), rest })
        }
    }

    /// Whether a number is the same in all units.
    fn is_unitless(&self, id: Id) -> bool {
        self.graph.value(id).is_some_and(|value| value == 0.0 || !value.is_finite())
    }

    /// `factor`·(x − shift).
    fn times_distance(&mut self, factor: Id) -> Quantity {
        let (Quantity { units, rest }, z) = (self.number(factor), self.graph.x());
        Quantity { units: units.times(&self.scale, 1.0), rest: self.graph.mul(rest, z) }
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

    fn of(&mut self, root: Id) -> Result<Quantity, LeftOver> {
        // Without a shift, a line is taken as it is written.
        let is_shifted = !self.graph.is(self.shift, 0.0);
        let known = self.known;
        let is_line = |graph: &Graph, id: Id| is_shifted && graph.is_linear(id);
        let is_leaf = |graph: &Graph, id: Id| {
            !graph.on_x(id) || is_line(graph, id) || shifted_logarithm(graph, id, known).is_some()
        };
        for id in
            self.graph.below_while(&[root], |id| !is_leaf(self.graph, id) && !self.done.contains_key(&id))
        {
            if self.graph.on_x(id) && !self.done.contains_key(&id) {
                let quantity = match shifted_logarithm(self.graph, id, known) {
                    Some(logarithm) => self.of_logarithm(id, logarithm),
                    None if is_line(self.graph, id) => self.of_line(id),
                    None => self.of_node(id),
                }?;
                self.done.insert(id, quantity);
            }
        }
        Ok(self.part(root))
    }

    fn part(&mut self, id: Id) -> Quantity {
        self.done.get(&id).cloned().unwrap_or_else(|| self.number(id))
    }

    fn of_line(&mut self, id: Id) -> Result<Quantity, LeftOver> {
        let (slope, root) = root_of(self.graph, id).ok_or(LeftOver(Units::of(id)))?;
        let (place, Quantity { units, rest }, z) = (self.place(root)?, self.number(slope), self.graph.x());
        let distance = self.graph.sub(z, place);
        Ok(Quantity { units: units.times(&self.scale, 1.0), rest: self.graph.mul(rest, distance) })
    }

    /// A line in a logarithm: ln a − m is ln(a / eᵐ).
    fn of_logarithm(&mut self, id: Id, logarithm: Id) -> Result<Quantity, LeftOver> {
        let Node::Unary(op, argument) = self.graph[logarithm] else { return Err(LeftOver(Units::of(id))) };
        let x = self.graph.x();
        let line = replaced(self.graph, id, HashMap::from([(logarithm, x)]));
        let (slope, root) = root_of(self.graph, line).ok_or(LeftOver(Units::of(id)))?;
        let divisor = self.graph.unary(Unary::Exp, root);
        let (above, below, slope) = (self.of(argument)?, self.number(divisor), self.number(slope));
        let rest = self.graph.div(above.rest, below.rest);
        let ratio = pure(Quantity { units: above.units.times(&below.units, -1.0), rest })?;
        let logarithm = self.graph.unary(op, ratio);
        Ok(Quantity { units: slope.units, rest: self.graph.mul(slope.rest, logarithm) })
    }

    /// The children are done.
    fn of_node(&mut self, id: Id) -> Result<Quantity, LeftOver> {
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
            Node::Apply(function, u, constants) => {
                let constants = constants.into_iter().map(|c| self.argument(c)).collect::<Result<_, _>>()?;
                (none, Node::Apply(function, self.argument(u)?, constants))
            }
            _ => return Err(LeftOver(Units::of(id))),
        };
        Ok(Quantity { units, rest: self.graph.build(node) })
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
            _ => pure(Quantity { units: a.units.times(&b.units, -1.0), rest: a.rest }).map(|_| b.units)?,
        };
        Ok((units, [a.rest, b.rest]))
    }
}

fn pure(quantity: Quantity) -> Result<Id, LeftOver> {
    if quantity.units.0.is_empty() { Ok(quantity.rest) } else { Err(LeftOver(quantity.units)) }
}

/// The logarithm that a node is a line in, if something unknown is added to it.
fn shifted_logarithm(graph: &Graph, id: Id, known: &[usize]) -> Option<Id> {
    let mut levels = Vec::new();
    let inner = graph.line_in(id, &mut |level| levels.push(level));
    (matches!(graph[inner], Node::Unary(Unary::Ln | Unary::LnAbs, _)) && !graph.are_known(&levels, known))
        .then_some(inner)
}

//! Integrals, which the runtime tabulates: in the compiler if nothing in them is left for run time.
//!
//! The node `X` stands for the variable of an integrand too, which therefore cannot hold x.

use super::interpret::{Constants, Program};
use super::sign::Signs;
use super::{Binary, Fact, Flaws, Function, Graph, Id, Jumps, Node, Unary};
use rvg_runtime::{Fault, Integrand, ShortArray};
use std::rc::Rc;

/// A range of limits is widened by this part of its ends, so that it holds their rounding.
const MARGIN: f64 = 1e-9;

/// What to tabulate.
#[derive(Clone, Copy, PartialEq)]
pub struct Request {
    /// As typed.
    pub integrand: Id,
    /// The limit from which the integral runs.
    pub fixed: Id,
    /// The range of the other limit.
    pub range: [Id; 2],
    pub is_hazard: bool,
}

#[derive(Clone, Copy)]
pub struct Integral {
    pub request: Request,
    /// The integrand in its simplest form.
    simple: Id,
    /// That, made NaN where it is undefined, and its first two derivatives.
    pub derivatives: [Id; 3],
    /// The array that holds its table, if the compiler has made that.
    pub array: Option<usize>,
    node: Id,
}

impl Graph {
    /// The node for the table of an integral.
    pub fn tabulated(&mut self, request: Request) -> Result<Id, Fault> {
        if let Some(known) = self.integrals.iter().find(|known| known.request == request) {
            return Ok(known.node);
        }
        let Request { integrand, fixed, range, is_hazard } = request;
        let ends = [self.binary(Binary::Min, fixed, range[0]), self.binary(Binary::Max, fixed, range[1])];
        let mut signs = self.signs_within(ends);
        let [simple, flaws] = [Some(integrand), self.flaws(integrand, Flaws::Domains)].mapped(|typed| {
            let mended = typed.map(|typed| self.with_series(typed, typed != integrand));
            mended.map(|mended| self.simplified(mended, &mut signs))
        });
        let (simple, undefined) = (simple.unwrap_or(integrand), self.constant(f64::NAN));
        let flaws = flaws.filter(|&test| !signs.is_nonnegative(self, test));
        let value = flaws.map_or(simple, |test| self.select(test, undefined, simple));
        let slope = self.derive(simple, Jumps::Marked);
        let derivatives = [value, slope, self.derive(slope, Jumps::Marked)].mapped(|root| {
            let ranged = self.ranged(root);
            self.guarded(ranged).0
        });
        let knots = self.total_of_tables(simple, rvg_runtime::Fact::Count);
        let varies = |id: Id| self.on_x(id) || self.loops(id) != 0;
        let inputs = self.below_while(&derivatives, varies).into_iter().filter(|&id| !varies(id));
        let operands: Vec<Id> = [fixed, range[0], range[1], knots].into_iter().chain(inputs).collect();
        let words = self.are_known(&[&operands[..], &derivatives].concat(), &[]).then(|| {
            let constants = Constants::new(self, &[]);
            let [value, all] =
                [&derivatives[..1], &derivatives].mapped(|roots| Program::new(self, &constants, roots));
            let integrand = Integrand {
                value: &|t| value.run(t)(0),
                derivatives: &|t| [0, 1, 2].mapped(all.run(t)),
                knots: constants.get(knots),
                is_hazard,
            };
            integrand.words(constants.get(fixed), range.mapped(|end| constants.get(end)))
        });
        let array = words.transpose()?.map(|words| self.array(words));
        let index = self.integrals.len();
        let node = self
            .intern(Node::Fact(Fact::Tabulated(index), if array.is_some() { Vec::new() } else { operands }));
        self.integrals.push(Integral { request, simple, derivatives, array, node });
        Ok(node)
    }

    /// The integral whose table a node is.
    pub fn integral(&self, node: Id) -> Option<Integral> {
        if let Node::Fact(Fact::Tabulated(index), _) = self[node] {
            Some(self.integrals[index])
        } else {
            None
        }
    }

    /// The words of a table, if the compiler has made it.
    pub(super) fn words_of(&self, node: Id) -> Option<Rc<[f64]>> {
        self.integral(node)?.array.map(|array| self.arrays[array].clone())
    }

    pub(super) fn integrand_at(&mut self, node: Id, u: Id) -> Id {
        match self.integral(node) {
            Some(integral) => self.substitute(integral.simple, u),
            None => self.unknown(),
        }
    }

    /// The integral from its fixed limit to `limit`.
    pub fn integral_to(&mut self, table: Id, limit: Id) -> Id {
        if self.on_x(limit) {
            self.through(Function::Integral, limit, vec![table])
        } else {
            self.fact(Fact::Definite, vec![table, limit])
        }
    }

    /// Ranges for a variable between two ends, as far as those are constants.
    fn signs_within(&mut self, range: [Id; 2]) -> Signs {
        let (mut signs, x) = (Signs::default(), self.x());
        for (side, sign) in [1.0, -1.0].into_iter().enumerate() {
            let end = Signs::default().range(self, range[side]).ends()[side];
            let gap = self.shift(x, -end);
            let fact = self.scale(sign, gap);
            signs.assume(self, fact, false);
        }
        signs
    }

    /// A range that holds an expression while x is in `range`.
    pub fn range_over(&mut self, id: Id, range: [Id; 2]) -> [Id; 2] {
        let ends = match self[id] {
            Node::X => return range,
            _ if !self.on_x(id) && self.loops(id) == 0 => return [id; 2],
            _ if self.is_linear(id) && self.loops(id) == 0 => {
                let [a, b] = range.mapped(|end| self.substitute(id, end));
                [self.binary(Binary::Min, a, b), self.binary(Binary::Max, a, b)]
            }
            _ => self.signs_within(range).range(self, id).ends().mapped(|end| self.constant(end)),
        };
        [(ends[0], -MARGIN), (ends[1], MARGIN)].mapped(|(end, part)| {
            let size = self.unary(Unary::Abs, end);
            let margin = self.scale(part, size);
            self.add(end, margin)
        })
    }

    /// A point well inside a range.
    pub fn point_within(&mut self, [lower, upper]: [Id; 2]) -> Id {
        let (one, width) = (self.constant(1.0), self.sub(upper, lower));
        let half = self.scale(0.5, width);
        let step = self.binary(Binary::Min, one, half);
        let (first, last) = (self.add(lower, step), self.sub(upper, step));
        let below = self.binary(Binary::Min, one, last);
        self.binary(Binary::Max, below, first)
    }
}

//! What all the functions with constants or tables share: how they are built, differentiated and evaluated.

use super::tables::{Columns, Table};
use super::{Fact, Function, Graph, Id, Jumps, Node, Typed, Unary};
use rvg_runtime::{Antiderivative, Function as _, Interval, Join, Order, ShortArray, Special};
use std::rc::Rc;

impl Graph {
    /// A function of `u`, folded if all is constant.
    pub fn through(&mut self, function: Function, u: Id, constants: Vec<Id>) -> Id {
        let is_constant =
            |id: &Id| self.value(*id).is_some() || matches!(self[*id], Node::Fact(Fact::Tabulated(_), _));
        let known = self.value(u).filter(|_| constants.iter().all(is_constant));
        let value = known
            .map(|u| self.resolved(function, &constants, &|id| self.value(id).unwrap_or(f64::NAN)).at(u));
        match value.filter(|value| !value.is_nan()) {
            Some(value) => self.constant(value),
            None => self.intern(Node::Through(function, u, constants)),
        }
    }

    /// Whether there are measured tables or integrals, which parameters alone do not describe.
    pub fn has_tables(&self) -> bool {
        !self.tables.is_empty() || !self.integrals.is_empty()
    }

    /// The derivative of a function by its argument.
    pub(super) fn slope_through(
        &mut self,
        function: Function,
        u: Id,
        constants: Vec<Id>,
        jumps: Jumps,
    ) -> Id {
        let next = match function {
            Function::Special(function, Order::Value) => Function::Special(function, Order::Slope),
            Function::Special(function, Order::Slope) => Function::Special(function, Order::Curve),
            Function::Special(..) => return self.unknown(),
            Function::Integral => return self.integrand_at(constants[0], u),
            Function::Table { table, order, first_marked } => {
                let order = order + 1;
                let first_marked = if jumps == Jumps::Marked { first_marked } else { order };
                if self.tables[table].join == Join::Level && first_marked > 0 {
                    return self.constant(0.0);
                }
                Function::Table { table, order, first_marked }
            }
        };
        self.through(next, u, constants)
    }

    /// The function with the `value` of each of its constants. What is only known at run time is undefined.
    pub fn resolved(&self, function: Function, constants: &[Id], value: &dyn Fn(Id) -> f64) -> Resolved {
        match function {
            Function::Special(function, order) => Resolved::Special(
                function,
                order,
                [0, 1].mapped(|i| constants.get(i).map_or(0.0, |&id| value(id))),
            ),
            Function::Table { table, order, first_marked } => {
                Resolved::Table(self.columns(table, constants, value), order, first_marked)
            }
            Function::Integral => Resolved::Integral(self.words_of(constants[0])),
        }
    }

    /// The value of a fact, likewise.
    pub(super) fn fact_value(&self, fact: Fact, operands: &[Id], value: &dyn Fn(Id) -> f64) -> f64 {
        let of_integral = |read: &dyn Fn(Antiderivative) -> f64| {
            self.words_of(operands[0]).map_or(f64::NAN, |words| read(Antiderivative(&words)))
        };
        match fact {
            Fact::Table(table, fact) => self.columns(table, operands, value).knots().fact(fact),
            Fact::Tabulated(_) => f64::NAN,
            Fact::Reach(side) => of_integral(&|table| table.reach(side)),
            Fact::Horizon => of_integral(&|table| table.horizon()),
            Fact::Definite => of_integral(&|table| table.definite(value(operands[1]))),
        }
    }

    /// A fact, folded if it is known.
    pub fn fact(&mut self, fact: Fact, operands: Vec<Id>) -> Id {
        let is_constant =
            |id: &Id| self.value(*id).is_some() || matches!(self[*id], Node::Fact(Fact::Tabulated(_), _));
        let value = |id: Id| self.value(id).unwrap_or(f64::NAN);
        match operands.iter().all(is_constant).then(|| self.fact_value(fact, &operands, &value)) {
            Some(value) if !value.is_nan() => self.constant(value),
            _ => self.intern(Node::Fact(fact, operands)),
        }
    }

    pub fn table(&self, table: usize) -> Table {
        self.tables[table]
    }
}

impl Typed<'_> {
    /// What must not be below zero for a function to be within its domain.
    pub(super) fn margins_through(&mut self, function: Function, u: Id, constants: &[Id]) -> Vec<Id> {
        let ends = match function {
            Function::Special(function, _) => return self.higher_margins(function, u, constants),
            Function::Table { table, .. } => {
                [rvg_runtime::Fact::Start, rvg_runtime::Fact::End].mapped(|end| Fact::Table(table, end))
            }
            Function::Integral => [Fact::Reach(0), Fact::Reach(1)],
        };
        let ends = ends.mapped(|end| self.graph.fact(end, constants.to_vec()));
        let margins = [self.sub(u, ends[0]), self.sub(ends[1], u)];
        if function != Function::Integral {
            return margins.into();
        }
        // An end that is infinite is none.
        let (largest, valid) = (self.constant(f64::MAX), self.constant(1.0));
        let mut if_finite = |side: usize| {
            let size = self.unary(Unary::Abs, ends[side]);
            let test = self.sub(size, largest);
            self.select(test, margins[side], valid)
        };
        vec![if_finite(0), if_finite(1)]
    }
}

/// A function with its constants, for the interpreter.
pub enum Resolved {
    Special(Special, Order, [f64; 2]),
    Table(Columns, u8, u8),
    Integral(Option<Rc<[f64]>>),
}

impl Resolved {
    fn with<T>(&self, undefined: T, apply: impl Fn(&dyn rvg_runtime::Function) -> T) -> T {
        match self {
            Self::Special(function, order, constants) => apply(&function.with(*order, *constants)),
            Self::Table(columns, order, first_marked) => {
                apply(&columns.knots().derivative(*order, *first_marked))
            }
            Self::Integral(words) => words.as_ref().map_or(undefined, |words| apply(&Antiderivative(words))),
        }
    }
}

impl rvg_runtime::Function for Resolved {
    fn at(&self, u: f64) -> f64 {
        self.with(f64::NAN, |function| function.at(u))
    }

    fn over(&self, u: Interval) -> Interval {
        self.with(Interval::point(f64::NAN), |function| function.over(u))
    }

    fn over_by_log(&self, u: Interval, log: Interval) -> Interval {
        self.with(Interval::point(f64::NAN), |function| function.over_by_log(u, log))
    }

    fn log_size(&self, u: Interval) -> Interval {
        self.with(Interval::ENTIRE, |function| function.log_size(u))
    }
}

//! The functions that have constants or tables, with their numbers filled in.

use crate::ir::{Columns, Fact, Function, Graph, Grid, Id};
use rvg_runtime::{Antiderivative, Interval, Order, Real, ShortArray, Special};
use std::rc::Rc;

/// The function with the `value` of each of its constants. What is only known at run time is undefined.
pub fn resolved(graph: &Graph, function: Function, constants: &[Id], value: &dyn Fn(Id) -> f64) -> Resolved {
    match function {
        Function::Special(function, order) => Resolved::Special(
            function,
            order,
            [0, 1].mapped(|i| constants.get(i).map_or(0.0, |&id| value(id))),
        ),
        Function::Table { table, order, first_marked } => Resolved::Table(
            graph.tables.columns(graph.tables.of_knots[table], constants, value),
            order,
            first_marked,
        ),
        Function::Grid(grid) => {
            Resolved::Section(grid_of(graph, grid, &constants[1..], value), value(constants[0]))
        }
        Function::Integral => Resolved::Integral(words_of(graph, constants[0])),
    }
}

/// The numbers of a table in two coordinates, and what is read from it.
pub struct Lists {
    tables: [Columns; 2],
    of: Grid,
}

/// Those of a table whose lists have these `constants`.
pub fn grid_of(graph: &Graph, of: Grid, constants: &[Id], value: &dyn Fn(Id) -> f64) -> Lists {
    let tables = of
        .with(constants)
        .mapped(|(table, own)| graph.tables.columns(graph.tables.of_knots[table], own, value));
    Lists { tables, of }
}

impl Lists {
    pub fn grid(&self) -> rvg_runtime::Grid<'_> {
        rvg_runtime::Grid::new(self.tables[0].knots(), self.tables[1].knots(), self.of.is_swapped)
    }

    pub fn read<T: Real>(&self, u: T, v: T) -> T {
        self.grid().read(self.of.reading, u, v)
    }
}

/// The value of a fact, likewise.
pub fn fact_value(graph: &Graph, fact: Fact, operands: &[Id], value: &dyn Fn(Id) -> f64) -> f64 {
    let of_integral = |read: &dyn Fn(Antiderivative) -> f64| {
        words_of(graph, operands[0]).map_or(f64::NAN, |words| read(Antiderivative(&words)))
    };
    match fact {
        Fact::Table(table, fact) => {
            graph.tables.columns(graph.tables.of_knots[table], operands, value).knots().fact(fact)
        }
        Fact::Tabulated(_) => f64::NAN,
        Fact::Reach(side) => of_integral(&|table| table.reach(side)),
        Fact::Horizon => of_integral(&|table| table.horizon()),
        Fact::Definite => of_integral(&|table| table.definite(value(operands[1]))),
    }
}

/// The words of an integral's table, if the compiler has made it.
fn words_of(graph: &Graph, node: Id) -> Option<Rc<[f64]>> {
    graph.integral(node)?.array.map(|array| graph.tables.arrays[array].clone())
}

/// A function with its constants, for the interpreter.
pub enum Resolved {
    Special(Special, Order, [f64; 2]),
    Table(Columns, u8, u8),
    Section(Lists, f64),
    Integral(Option<Rc<[f64]>>),
}

impl Resolved {
    fn with<T>(&self, undefined: T, apply: impl Fn(&dyn rvg_runtime::Function) -> T) -> T {
        match self {
            Self::Special(function, order, constants) => apply(&function.with(*order, *constants)),
            Self::Table(columns, order, first_marked) => {
                apply(&columns.knots().derivative(*order, *first_marked))
            }
            Self::Section(lists, v) => apply(&lists.grid().section(lists.of.reading, *v)),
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

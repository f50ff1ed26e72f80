//! The tables of knots and of integrals that nodes refer to, and where their numbers come from.

use super::node::{Function, Id};
use rvg_runtime::{Burden, Join, Knots, Numbers, ShortArray};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub struct Table {
    pub join: Join,
    /// The places and the heights.
    pub columns: [Column; 2],
}

/// A list of numbers. Those that it needs of the graph are the constants of each node that reads its table.
#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    /// One of the graph's arrays.
    Array(usize),
    /// A slice.
    Data(usize),
    /// Part of a slice, from a start and with a count.
    Part(usize),
    /// A list within a list of lists, at so many indices.
    Row { slice: usize, depth: usize },
    /// This many nodes.
    List(usize),
}

impl Table {
    /// Whether some of its numbers are nodes.
    pub fn is_listed(self) -> bool {
        self.columns.iter().any(|column| matches!(column, Column::List(_)))
    }

    pub fn reads_data(self) -> bool {
        self.columns
            .iter()
            .any(|column| matches!(column, Column::Data(_) | Column::Part(_) | Column::Row { .. }))
    }

    /// Each column with its part of the constants.
    pub fn with<T>(self, constants: &[T]) -> [(Column, &[T]); 2] {
        let (first, second) = constants.split_at(match self.columns[0] {
            Column::Array(_) | Column::Data(_) => 0,
            Column::Part(_) => 2,
            Column::List(count) | Column::Row { depth: count, .. } => count,
        });
        [(self.columns[0], first), (self.columns[1], second)]
    }
}

/// The numbers of a table of knots.
#[derive(Clone)]
pub struct Columns {
    pub join: Join,
    pub numbers: [Rc<[f64]>; 2],
}

impl Columns {
    pub fn knots(&self) -> Knots<'_> {
        Knots {
            join: self.join,
            places: Numbers::Double(&self.numbers[0]),
            heights: Numbers::Double(&self.numbers[1]),
        }
    }
}

/// What to tabulate.
#[derive(Clone, Copy, PartialEq)]
pub struct Request {
    /// As written.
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
    pub simple: Id,
    /// That, made NaN where it is undefined, and its first two derivatives.
    pub derivatives: [Id; 3],
    /// What may make them slow.
    pub burden: Burden,
    /// The array that holds its table, if the compiler has made that.
    pub array: Option<usize>,
    pub node: Id,
}

#[derive(Default)]
pub struct Tables {
    pub of_knots: Vec<Table>,
    pub integrals: Vec<Integral>,
    /// The lists of numbers that generated code holds in statics.
    pub arrays: Vec<Rc<[f64]>>,
}

impl Tables {
    /// Whether parameters alone describe the definition.
    pub fn is_empty(&self) -> bool {
        self.of_knots.is_empty() && self.integrals.is_empty()
    }

    pub fn array(&mut self, numbers: Vec<f64>) -> usize {
        let is_same =
            |known: &Rc<[f64]>| known.iter().map(|n| n.to_bits()).eq(numbers.iter().map(|n| n.to_bits()));
        self.arrays.iter().position(is_same).unwrap_or_else(|| {
            self.arrays.push(numbers.into());
            self.arrays.len() - 1
        })
    }

    pub fn index(&mut self, table: Table) -> usize {
        let index = self.of_knots.iter().position(|&known| known == table).unwrap_or(self.of_knots.len());
        self.of_knots.extend((index == self.of_knots.len()).then_some(table));
        index
    }

    /// The function that reads a table.
    pub fn function(&mut self, table: Table) -> Function {
        Function::Table { table: self.index(table), order: 0, first_marked: 0 }
    }

    /// The numbers of a table. A slice is empty, since only run time knows it.
    pub fn columns(&self, table: Table, constants: &[Id], value: &dyn Fn(Id) -> f64) -> Columns {
        let numbers = table.with(constants).mapped(|(column, items)| match column {
            Column::Array(array) => self.arrays[array].clone(),
            Column::List(_) => items.iter().map(|&id| value(id)).collect(),
            Column::Data(_) | Column::Part(_) | Column::Row { .. } => Rc::from([]),
        });
        Columns { join: table.join, numbers }
    }
}

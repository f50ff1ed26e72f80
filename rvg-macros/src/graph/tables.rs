//! Measured tables: where their numbers come from.

use super::{Fact, Function, Graph, Id, Node};
use rvg_runtime::{Join, Knots, ShortArray};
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
    /// This many nodes.
    List(usize),
}

impl Table {
    /// Whether some of its numbers are nodes.
    pub fn is_listed(self) -> bool {
        self.columns.iter().any(|column| matches!(column, Column::List(_)))
    }

    /// Each column with its share of the constants.
    pub fn with<T>(self, constants: &[T]) -> [(Column, &[T]); 2] {
        let (first, second) = constants.split_at(match self.columns[0] {
            Column::Array(_) | Column::Data(_) => 0,
            Column::Part(_) => 2,
            Column::List(count) => count,
        });
        [(self.columns[0], first), (self.columns[1], second)]
    }
}

/// The numbers of a measured table.
#[derive(Clone)]
pub struct Columns {
    pub join: Join,
    pub numbers: [Rc<[f64]>; 2],
}

impl Columns {
    pub fn knots(&self) -> Knots<'_> {
        Knots { join: self.join, places: &self.numbers[0], heights: &self.numbers[1] }
    }
}

impl Graph {
    /// The lists of numbers that generated code holds in statics.
    pub fn arrays(&self) -> &[Rc<[f64]>] {
        &self.arrays
    }

    pub fn array(&mut self, numbers: Vec<f64>) -> usize {
        let is_same =
            |known: &Rc<[f64]>| known.iter().map(|n| n.to_bits()).eq(numbers.iter().map(|n| n.to_bits()));
        self.arrays.iter().position(is_same).unwrap_or_else(|| {
            self.arrays.push(numbers.into());
            self.arrays.len() - 1
        })
    }

    /// A table at `u`.
    pub fn look_up(&mut self, table: Table, u: Id, constants: Vec<Id>) -> Id {
        let index = self.tables.iter().position(|&known| known == table).unwrap_or(self.tables.len());
        self.tables.extend((index == self.tables.len()).then_some(table));
        self.through(Function::Table { table: index, order: 0, first_marked: 0 }, u, constants)
    }

    /// The numbers of a table. A slice is empty, since only run time knows it.
    pub fn columns(&self, table: usize, constants: &[Id], value: &dyn Fn(Id) -> f64) -> Columns {
        self.columns_of(self.tables[table], constants, value)
    }

    pub fn columns_of(&self, table: Table, constants: &[Id], value: &dyn Fn(Id) -> f64) -> Columns {
        let numbers = table.with(constants).mapped(|(column, items)| match column {
            Column::Array(array) => self.arrays[array].clone(),
            Column::List(_) => items.iter().map(|&id| value(id)).collect(),
            Column::Data(_) | Column::Part(_) => Rc::from([]),
        });
        Columns { join: table.join, numbers }
    }

    /// Whether a node reads a slice by way of a table.
    pub(super) fn reads_data(&self, node: &Node) -> bool {
        let (Node::Through(Function::Table { table, .. }, ..) | Node::Fact(Fact::Table(table, _), _)) = *node
        else {
            return false;
        };
        self.tables[table].columns.iter().any(|column| matches!(column, Column::Data(_) | Column::Part(_)))
    }

    /// The sum of a fact over the tables that `root` reads at x.
    pub fn total_of_tables(&mut self, root: Id, fact: rvg_runtime::Fact) -> Id {
        let mut count = self.constant(0.0);
        for id in self.below_while(&[root], |id| self.on_x(id)) {
            if let (Node::Through(Function::Table { table, .. }, _, constants), true) =
                (self[id].clone(), self.on_x(id))
            {
                let own = self.fact(Fact::Table(table, fact), constants);
                count = self.add(count, own);
            }
        }
        count
    }

    /// Where a table has the height `value`; NaN unless it is straight between its knots and never falls.
    pub(super) fn inverse_of_table(&mut self, table: usize, constants: &[Id], value: Id) -> Option<Id> {
        let own = Some(self.tables[table]).filter(|own| own.join == Join::Line)?;
        let [(places, first), (heights, second)] = own.with(constants);
        let inverse =
            self.look_up(Table { columns: [heights, places], ..own }, value, [second, first].concat());
        let rise = self.fact(Fact::Table(table, rvg_runtime::Fact::LeastRise), constants.to_vec());
        let undefined = self.constant(f64::NAN);
        Some(self.select(rise, undefined, inverse))
    }
}

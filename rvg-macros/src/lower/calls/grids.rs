//! Calls of `histogram_2d` and `interp_2d`.

use crate::eval::grid_of;
use crate::ir::{Binary, Column, Function, Grid, Node, Table};
use crate::lower::value::Scope;
use crate::lower::{Lowering, Precondition, unsupported};
use crate::source::{SourceId, Verbatim};
use rvg_runtime::{Join, Reading, ShortArray};
use syn::Expr;

impl<'a> Lowering<'a> {
    pub(super) fn grid(
        &mut self,
        join: Join,
        at: [&'a Expr; 2],
        lists: [&'a Expr; 3],
        scope: &Scope<'a>,
    ) -> syn::Result<SourceId> {
        let [u, v] = at.mapped(|coordinate| self.operand(coordinate, scope).real);
        let [(xs, of_xs), (ys, of_ys), (values, of_values)] =
            [self.column(lists[0], scope)?, self.column(lists[1], scope)?, self.column(lists[2], scope)?];
        let (graph, constants) = (&mut self.out.graph, [&of_xs[..], &of_values, &of_ys, &of_ys].concat());
        if constants.iter().any(|&id| !graph.is_fixed(id)) {
            let what = "a table that changes with the variable, or with the row of some data";
            return unsupported::refuse(lists[2], what, "make its lists constants or parameters");
        } else if graph.on_x(u) && graph.on_x(v) && self.definition.joint_support().is_none() {
            let what = "a table that is read along a curve";
            return unsupported::refuse(
                at[1],
                what,
                "make one coordinate a parameter, or give the density two variables",
            );
        }
        // The coordinate that comes first is on x if either is, and is the first variable if either is.
        let is_swapped = (graph.on_x(v) && !graph.on_x(u)) || graph[v] == Node::X;
        let tables = [[xs, values], [ys, ys]].mapped(|columns| graph.tables.index(Table { join, columns }));
        let grid = Grid {
            tables,
            split: of_xs.len() + of_values.len(),
            is_swapped,
            reading: Reading::Derivative(0, 0),
        };
        if [xs, ys, values].iter().any(|column| !matches!(column, Column::Array(_))) {
            self.out.preconditions.push(Precondition::Grid(grid, constants.clone()));
        } else if let Err(bad) = grid_of(graph, grid, &[], &|_| f64::NAN).grid().check() {
            return self.mistake(lists[bad.list()], bad);
        }
        let read = |verbatim: &mut Verbatim, grid: Grid, [u, v]: [SourceId; 2]| {
            verbatim.node(Node::Apply(Function::Grid(grid), u, [&[v], &constants[..]].concat()))
        };
        let is_row =
            self.out.graph.is_fixed(u) && self.out.graph.on_x(v) && self.definition.joint_support().is_none();
        let (verbatim, Column::Data(slice), true) = (&mut self.out.verbatim(), values, is_row) else {
            return Ok(read(&mut self.out.verbatim(), grid, if is_swapped { [v, u] } else { [u, v] }));
        };
        // A fixed first coordinate picks rows of the data, which are tables of knots and have the quick routes of those.
        let [one, zero] = verbatim.constants([1.0, 0.0]);
        let [row, share, stride] = [Reading::Row, Reading::Share, Reading::Stride]
            .mapped(|reading| read(verbatim, Grid { is_swapped: false, reading, ..grid }, [u, zero]));
        let (start, rest) = (verbatim.binary(Binary::Mul, row, stride), verbatim.sub(one, share));
        let mut rows = vec![(rest, start)];
        rows.extend((join != Join::Level).then(|| (share, verbatim.add(start, stride))));
        let function = self.out.graph.tables.function(Table { join, columns: [ys, Column::Part(slice)] });
        let verbatim = &mut self.out.verbatim();
        let term = |(weight, start): (SourceId, SourceId)| {
            let table = verbatim.node(Node::Apply(function, v, [&of_ys[..], &[start, stride]].concat()));
            verbatim.binary(Binary::Mul, weight, table)
        };
        let terms: Vec<SourceId> = rows.into_iter().map(term).collect();
        Ok(verbatim.join(Binary::Add, &terms))
    }
}

//! Completes the squares of quadratic forms.
//!
//! Over a wide box, an enclosure of x² − 2ρxy + y² has no sign, however far out the box is. That of (x − ρy)² + (1 − ρ²)y²
//! does. Each form gets the second beside it, widened to hold the rounding of its coefficients, and an enclosure takes
//! the overlap of the two.

use super::forms::{Form, basis, combined, each_form, eliminated, join, matrix, mixes};
use crate::algebra::Build;
use crate::ir::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::ShortArray;

/// The relative error that the coefficients may have, for each unit of the form's condition.
const ROUNDING: f64 = 1e-11;

/// An expression with the same values, and tighter enclosures.
pub fn with_squares(graph: &mut Graph, root: Id, count: usize) -> Id {
    each_form(graph, root, count, &|graph, Form { is_line, variables, inside, .. }| {
        let form = join(graph, inside);
        let completed = if *is_line { None } else { completed(graph, form, variables) }?;
        Some(graph.intern(Node::Binary(Binary::Meet, form, completed)))
    })
}

/// A form as a sum of squares. It is unknown unless the form is definite.
fn completed(graph: &mut Graph, form: Id, variables: &[u8]) -> Option<Id> {
    let (given, n) = (matrix(graph, form, variables), variables.len());
    mixes(graph, &given, n).then_some(())?;
    let (left, basis) = (eliminated(graph, given.clone()), basis(graph, variables));
    // `volume` is the determinant of the correlations, whose inverse bounds the condition.
    let (mut squares, mut volume, mut least) = (Vec::new(), basis[n], basis[n]);
    for i in 0..n {
        let (pivot, rest) = (left[i][i], combined(graph, &left[i][i + 1..], &basis[i + 1..]));
        let line = graph.add(basis[i], rest);
        let square = graph.powc(line, 2.0);
        squares.push(graph.mul(pivot, square));
        // Signs are compared, since the ratio of two pivots may underflow.
        let signs = [pivot, given[0][0]].mapped(|entry| graph.unary(Unary::Sign, entry));
        let (kept, alike) = (graph.div(pivot, given[i][i]), graph.mul(signs[0], signs[1]));
        volume = graph.mul(volume, kept);
        least = graph.balanced(Binary::Min, &[least, kept, alike]);
    }
    let rounding = graph.constant(ROUNDING);
    let error = graph.div(rounding, volume);
    // The test is below zero if the form is definite. `least` skips a NaN, but `error` does not.
    let [by_least, by_error] = [least, error].mapped(|id| graph.neg(id));
    let test = graph.select(by_least, by_error, basis[n]);
    graph.value(test).is_none_or(|test| test < 0.0 && test > -1.0).then_some(())?;
    // Any number from −1 to 1.
    let unknown = graph.intern(Node::Unary(Unary::Unknown, basis[0]));
    let either = graph.intern(Node::Unary(Unary::Sin, unknown));
    let blur = graph.intern(Node::Binary(Binary::Mul, error, either));
    let sizes = [given[n][n], left[n][n]].mapped(|level| graph.unary(Unary::Abs, level));
    let (size, sum) = (graph.add(sizes[0], sizes[1]), graph.balanced(Binary::Add, &squares));
    let factor = graph.intern(Node::Binary(Binary::Add, basis[n], blur));
    let [scaled, margin] =
        [(sum, factor), (size, blur)].mapped(|(a, b)| graph.intern(Node::Binary(Binary::Mul, a, b)));
    let completed = join(graph, &[scaled, margin, left[n][n]]);
    // A NaN among the coefficients would not do, since an enclosure may make zero of it.
    Some(graph.select(test, completed, unknown))
}

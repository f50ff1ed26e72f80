//! Completes the squares of quadratic forms.
//!
//! Over a wide box, an enclosure of x² − 2ρxy + y² has no sign, however far out the box is. That of (x − ρy)² + (1 − ρ²)y²
//! does. Each form gets the second beside it, widened to hold the rounding of its coefficients, and an enclosure takes
//! the overlap of the two.

use super::forms::{Form, Forms, basis, coefficients, combined, eliminated, join, matrix, mixes};
use crate::algebra::Build;
use crate::ir::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::ShortArray;
use std::collections::HashMap;

/// The relative error that the coefficients may have, for each unit of the form's condition.
const ROUNDING: f64 = 1e-11;

/// An expression with the same values, and tighter enclosures. If it `gathers`, each line gets one term for each variable
/// too, whose coefficients hold no rounding unless they are then computed over intervals.
pub fn with_squares(graph: &mut Graph, root: Id, count: usize, gathers: bool) -> Id {
    Squares { forms: Forms::under(graph, root, count), graph, gathers, done: HashMap::new() }.of(root)
}

struct Squares<'a> {
    graph: &'a mut Graph,
    forms: Forms,
    gathers: bool,
    done: HashMap<Id, Id>,
}

impl Squares<'_> {
    fn of(&mut self, id: Id) -> Id {
        if !self.graph.on_x(id) {
            return id;
        } else if let Some(&done) = self.done.get(&id) {
            return done;
        }
        let new = self.forms.at(self.graph, id).and_then(|form| self.of_form(&form));
        let new = new.unwrap_or_else(|| self.within(id));
        self.done.insert(id, new);
        new
    }

    fn within(&mut self, id: Id) -> Id {
        let node = self.graph[id].clone().map_children(&mut |child| self.of(child));
        self.graph.intern(node)
    }

    fn of_form(&mut self, Form { is_line, variables, inside, outside }: &Form) -> Option<Id> {
        let form = join(self.graph, inside);
        let tight = if *is_line {
            self.gathers.then_some(())?;
            let (weights, basis) = (coefficients(self.graph, form, variables), basis(self.graph, variables));
            combined(self.graph, &weights, &basis)
        } else {
            let completed = completed(self.graph, form, variables)?;
            let terms: Vec<Id> = inside.iter().map(|&id| if self.gathers { self.within(id) } else { id }).collect();
            let form = join(self.graph, &terms);
            self.graph.intern(Node::Binary(Binary::Meet, form, completed))
        };
        let mut terms: Vec<Id> = outside.iter().map(|&term| self.of(term)).collect();
        terms.push(tight);
        Some(join(self.graph, &terms))
    }
}

/// A form as a sum of squares. It is NaN, which says nothing, unless the form is definite.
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
        let [kept, alike] = [given[i][i], given[0][0]].mapped(|diagonal| graph.div(pivot, diagonal));
        volume = graph.mul(volume, kept);
        least = graph.balanced(Binary::Min, &[least, kept, alike]);
    }
    let (rounding, undefined, test) = (graph.constant(ROUNDING), graph.constant(f64::NAN), graph.neg(least));
    let error = graph.div(rounding, volume);
    let error = graph.select(test, error, undefined);
    graph.value(error).is_none_or(|error| error < 1.0).then_some(())?;
    // Any number from −1 to 1.
    let unknown = graph.intern(Node::Unary(Unary::Unknown, basis[0]));
    let either = graph.intern(Node::Unary(Unary::Sin, unknown));
    let blur = graph.intern(Node::Binary(Binary::Mul, error, either));
    let sizes = [given[n][n], left[n][n]].mapped(|level| graph.unary(Unary::Abs, level));
    let (size, sum) = (graph.add(sizes[0], sizes[1]), graph.balanced(Binary::Add, &squares));
    let factor = graph.intern(Node::Binary(Binary::Add, basis[n], blur));
    let [scaled, margin] = [(sum, factor), (size, blur)].mapped(|(a, b)| graph.intern(Node::Binary(Binary::Mul, a, b)));
    Some(join(graph, &[scaled, margin, left[n][n]]))
}

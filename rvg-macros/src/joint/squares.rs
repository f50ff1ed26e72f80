//! Completes the squares of quadratic forms.
//!
//! Over a wide box, an enclosure of x² − 2ρxy + y² has no sign, however far out the box is. That of (x − ρy)² + (1 − ρ²)y²
//! does. Each form gets the second beside it, widened to hold the rounding of its coefficients, and an enclosure takes
//! the overlap of the two.

use crate::algebra::{Build, partial, replaced};
use crate::ir::{Binary, Fold, Graph, Id, Jumps, Node, Unary};
use std::collections::HashMap;

/// The relative error that the coefficients may have, for each unit of the form's condition.
const ROUNDING: f64 = 1e-11;
const MOST_TERMS: usize = 1024;

/// An expression with the same values, and tighter enclosures.
pub fn with_squares(graph: &mut Graph, root: Id, count: usize) -> Id {
    let degrees = degrees(graph, root);
    Squares { graph, count: count as u8, degrees, done: HashMap::new() }.of(root)
}

/// The degree of each node that is plainly a polynomial of at most the second in the variables.
fn degrees(graph: &Graph, root: Id) -> HashMap<Id, u8> {
    let mut degrees = HashMap::new();
    for id in graph.below_while(&[root], |id| graph.on_x(id)) {
        let of = |id: Id| degrees.get(&id).copied().unwrap_or(3);
        let degree = match graph[id] {
            _ if !graph.on_x(id) => 0,
            Node::Var(_) => 1,
            Node::Binary(Binary::Add, a, b) => u8::max(of(a), of(b)),
            Node::Binary(Binary::Mul, a, b) => of(a) + of(b),
            Node::Binary(Binary::Div, a, b) if !graph.on_x(b) => of(a),
            Node::Binary(Binary::Pow, a, b) if graph.is(b, 2.0) => 2 * of(a),
            Node::Loop { fold: Fold::Sum, count, body, .. } if !graph.on_x(count) => of(body),
            _ => 3,
        };
        degrees.extend((degree <= 2).then_some((id, degree)));
    }
    degrees
}

struct Squares<'a> {
    graph: &'a mut Graph,
    count: u8,
    degrees: HashMap<Id, u8>,
    done: HashMap<Id, Id>,
}

impl Squares<'_> {
    fn of(&mut self, id: Id) -> Id {
        if !self.graph.on_x(id) {
            return id;
        } else if let Some(&done) = self.done.get(&id) {
            return done;
        }
        let terms = self.graph.flatten(Binary::Add, id, MOST_TERMS).unwrap_or_else(|| vec![id]);
        let new = match self.of_sum(&terms) {
            Some(sum) => sum,
            None => {
                let node = self.graph[id].clone().map_children(&mut |child| self.of(child));
                self.graph.intern(node)
            }
        };
        self.done.insert(id, new);
        new
    }

    /// A sum whose quadratic terms mix two variables.
    fn of_sum(&mut self, terms: &[Id]) -> Option<Id> {
        let is_squared = |n: &u8| {
            terms.iter().any(|&id| self.degrees.get(&id) == Some(&2) && self.graph.depends_on(id, *n))
        };
        let (variables, others): (Vec<u8>, Vec<u8>) = (0..self.count).partition(is_squared);
        let is_in_form =
            |id: &Id| self.degrees.contains_key(id) && !others.iter().any(|&n| self.graph.depends_on(*id, n));
        let (inside, outside): (Vec<Id>, Vec<Id>) = terms.iter().copied().partition(is_in_form);
        // A lone square, or a multiple of a sum, is dealt with further in.
        let is_lone = matches!(inside[..], [only] if !matches!(self.graph[only], Node::Loop { .. }));
        (variables.len() > 1 && !is_lone).then_some(())?;
        let form = self.join(&inside);
        let completed = self.completed(form, &variables)?;
        let mut terms: Vec<Id> = outside.into_iter().map(|term| self.of(term)).collect();
        terms.push(self.graph.intern(Node::Binary(Binary::Meet, form, completed)));
        Some(self.join(&terms))
    }

    fn join(&mut self, terms: &[Id]) -> Id {
        terms[1..].iter().fold(terms[0], |sum, &term| self.graph.intern(Node::Binary(Binary::Add, sum, term)))
    }

    /// The symmetric matrix of a form, over its variables and then the number 1.
    fn matrix(&mut self, form: Id, variables: &[u8]) -> Vec<Vec<Id>> {
        let (graph, n) = (&mut *self.graph, variables.len());
        let zero = graph.constant(0.0);
        let origin: HashMap<Id, Id> = variables.iter().map(|&v| (graph.intern(Node::Var(v)), zero)).collect();
        let mut matrix = vec![vec![replaced(graph, form, origin.clone()); n + 1]; n + 1];
        for (i, j) in (0..n).flat_map(|i| (i..=n).map(move |j| (i, j))) {
            let slope = partial(graph, form, variables[i], Jumps::Ignored);
            let twice = variables.get(j).map_or(slope, |&other| partial(graph, slope, other, Jumps::Ignored));
            let twice = replaced(graph, twice, origin.clone());
            matrix[i][j] = graph.scale(0.5, twice);
            matrix[j][i] = matrix[i][j];
        }
        matrix
    }

    /// The form as a sum of squares, by elimination. It is NaN, which says nothing, unless the form is definite.
    fn completed(&mut self, form: Id, variables: &[u8]) -> Option<Id> {
        let given = self.matrix(form, variables);
        let (graph, n, mut left) = (&mut *self.graph, variables.len(), given.clone());
        (0..n).any(|i| (0..i).any(|j| !graph.is(given[i][j], 0.0))).then_some(())?;
        let mut basis: Vec<Id> = variables.iter().map(|&v| graph.intern(Node::Var(v))).collect();
        basis.push(graph.constant(1.0));
        // `volume` is the determinant of the correlations, whose inverse bounds the condition.
        let (mut squares, mut volume, mut least) = (Vec::new(), basis[n], basis[n]);
        for i in 0..n {
            let (pivot, mut line) = (left[i][i], basis[i]);
            for j in i + 1..=n {
                let ratio = graph.div(left[i][j], pivot);
                let term = graph.mul(ratio, basis[j]);
                line = graph.add(line, term);
                let row = left[i].clone();
                for (entry, &above) in left[j].iter_mut().zip(&row).skip(j) {
                    let taken = graph.mul(ratio, above);
                    *entry = graph.sub(*entry, taken);
                }
            }
            let square = graph.powc(line, 2.0);
            squares.push(graph.mul(pivot, square));
            let [kept, alike] = [given[i][i], given[0][0]].map(|diagonal| graph.div(pivot, diagonal));
            volume = graph.mul(volume, kept);
            least = graph.balanced(Binary::Min, &[least, kept, alike]);
        }
        let (rounding, undefined, test) =
            (graph.constant(ROUNDING), graph.constant(f64::NAN), graph.neg(least));
        let error = graph.div(rounding, volume);
        let error = graph.select(test, error, undefined);
        graph.value(error).is_none_or(|error| error < 1.0).then_some(())?;
        // Any number from −1 to 1.
        let unknown = graph.intern(Node::Unary(Unary::Unknown, basis[0]));
        let either = graph.intern(Node::Unary(Unary::Sin, unknown));
        let blur = graph.intern(Node::Binary(Binary::Mul, error, either));
        let sizes = [given[n][n], left[n][n]].map(|level| graph.unary(Unary::Abs, level));
        let (size, sum) = (graph.add(sizes[0], sizes[1]), graph.balanced(Binary::Add, &squares));
        let factor = graph.intern(Node::Binary(Binary::Add, basis[n], blur));
        let [scaled, margin] =
            [(sum, factor), (size, blur)].map(|(a, b)| graph.intern(Node::Binary(Binary::Mul, a, b)));
        Some(self.join(&[scaled, margin, left[n][n]]))
    }
}

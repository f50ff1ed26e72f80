//! Finds the lines and the quadratic forms in an expression.

use crate::algebra::{Build, partial, replaced};
use crate::ir::{Binary, Fold, Graph, Id, Jumps, Node};
use std::collections::HashMap;

const MOST_TERMS: usize = 1024;

pub struct Forms {
    count: u8,
    /// The degree of each node that is plainly a polynomial of at most the second in the variables.
    degrees: HashMap<Id, u8>,
}

/// A sum, of which some terms make a line or a quadratic form in several variables.
pub struct Form {
    pub is_line: bool,
    pub variables: Vec<u8>,
    pub inside: Vec<Id>,
    pub outside: Vec<Id>,
}

pub type Matrix = Vec<Vec<Id>>;

impl Forms {
    pub fn under(graph: &Graph, root: Id, count: usize) -> Self {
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
        Self { count: count as u8, degrees }
    }

    pub fn at(&self, graph: &Graph, id: Id) -> Option<Form> {
        let terms = graph.flatten(Binary::Add, id, MOST_TERMS).unwrap_or_else(|| vec![id]);
        let degree = |id: &Id| self.degrees.get(id);
        let top = terms.iter().filter_map(degree).max()?;
        let is_leading = |n: &u8| terms.iter().any(|id| degree(id) == Some(top) && graph.depends_on(*id, *n));
        let (variables, others): (Vec<u8>, Vec<u8>) = (0..self.count).partition(is_leading);
        let is_in_form = |id: &Id| degree(id).is_some() && !others.iter().any(|&n| graph.depends_on(*id, n));
        let (inside, outside): (Vec<Id>, Vec<Id>) = terms.iter().copied().partition(is_in_form);
        // A lone square, or a multiple of a sum, is found further in.
        let is_lone = matches!(inside[..], [only] if !matches!(graph[only], Node::Loop { .. }));
        let is_mixed = variables.len() > 1 && !inside.is_empty() && !is_lone;
        is_mixed.then_some(Form { is_line: *top == 1, variables, inside, outside })
    }

    fn changed(&self, graph: &mut Graph, id: Id, change: Change, done: &mut HashMap<Id, Id>) -> Id {
        if !graph.on_x(id) || done.contains_key(&id) {
            return done.get(&id).copied().unwrap_or(id);
        }
        let new = match self.at(graph, id).and_then(|form| Some((change(graph, &form)?, form.outside))) {
            Some((form, mut terms)) => {
                terms.iter_mut().for_each(|term| *term = self.changed(graph, *term, change, done));
                terms.push(form);
                join(graph, &terms)
            }
            None => {
                let node =
                    graph[id].clone().map_children(&mut |child| self.changed(graph, child, change, done));
                graph.intern(node)
            }
        };
        done.insert(id, new);
        new
    }
}

/// What may stand for the terms of a form.
type Change<'a> = &'a dyn Fn(&mut Graph, &Form) -> Option<Id>;

/// An expression in which each outermost form that `change` takes is changed.
pub fn each_form(graph: &mut Graph, root: Id, count: usize, change: Change) -> Id {
    Forms::under(graph, root, count).changed(graph, root, change, &mut HashMap::new())
}

/// A sum just as it stands.
pub fn join(graph: &mut Graph, terms: &[Id]) -> Id {
    terms[1..].iter().fold(terms[0], |sum, &term| graph.intern(Node::Binary(Binary::Add, sum, term)))
}

/// The variables, and then the number 1.
pub fn basis(graph: &mut Graph, variables: &[u8]) -> Vec<Id> {
    let mut basis = vec![graph.constant(1.0); variables.len() + 1];
    for i in 0..variables.len() {
        basis[i] = graph.intern(Node::Var(variables[i]));
    }
    basis
}

/// The slopes of a polynomial at the origin, and then its value there: the coefficients of that basis.
pub fn coefficients(graph: &mut Graph, polynomial: Id, variables: &[u8]) -> Vec<Id> {
    let (mut origin, mut parts) = (HashMap::new(), Vec::new());
    for &n in variables {
        origin.insert(graph.intern(Node::Var(n)), graph.constant(0.0));
        parts.push(partial(graph, polynomial, n, Jumps::Ignored));
    }
    parts.push(polynomial);
    for part in &mut parts {
        *part = replaced(graph, *part, origin.clone());
    }
    parts
}

/// The symmetric matrix of a quadratic form over that basis. Only the part from the diagonal on counts.
pub fn matrix(graph: &mut Graph, form: Id, variables: &[u8]) -> Matrix {
    let mut rows = Vec::new();
    for &n in variables {
        let slope = partial(graph, form, n, Jumps::Ignored);
        let half = graph.scale(0.5, slope);
        rows.push(coefficients(graph, half, variables));
    }
    rows.push(coefficients(graph, form, variables));
    rows
}

/// Whether its first `n` rows have any entry off the diagonal.
pub fn mixes(graph: &Graph, matrix: &Matrix, n: usize) -> bool {
    (0..n).any(|i| (i + 1..n).any(|j| !graph.is(matrix[i][j], 0.0)))
}

/// Elimination, which leaves the pivots on the diagonal, and after each the ratios of its row to it.
pub fn eliminated(graph: &mut Graph, mut matrix: Matrix) -> Matrix {
    for i in 0..matrix.len() {
        let row = matrix[i].clone();
        for j in i + 1..row.len() {
            let ratio = graph.div(row[j], row[i]);
            matrix[i][j] = ratio;
            for k in j..row.len() {
                let taken = graph.mul(ratio, row[k]);
                matrix[j][k] = graph.sub(matrix[j][k], taken);
            }
        }
    }
    matrix
}

/// Σ `weights`ᵢ·`basis`ᵢ.
pub fn combined(graph: &mut Graph, weights: &[Id], basis: &[Id]) -> Id {
    let mut terms = weights.to_vec();
    for i in 0..terms.len() {
        terms[i] = graph.mul(weights[i], basis[i]);
    }
    graph.balanced(Binary::Add, &terms)
}

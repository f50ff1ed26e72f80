//! Multiplies out a quotient of polynomials in sigmoid(t) and sigmoid(−t), where that leaves only powers of eᵗ. The
//! likelihood of a correlation, (a − b·r) / (1 − r²), becomes c + p·eᵗ + q·e⁻ᵗ.

use crate::algebra::Build;
use crate::ir::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::ShortArray;

const MOST_TERMS: usize = 32;
const MOST_POWER: f64 = 4.0;
const MOST_DEPTH: usize = 8;

/// weight · sigmoid(t)^powers[0] · sigmoid(−t)^powers[1].
#[derive(Clone, Copy)]
struct Monomial {
    weight: Id,
    powers: [i32; 2],
}

/// A product as a sum of exponentials, if it is such a quotient.
pub fn sigmoids_as_exponentials(graph: &mut Graph, id: Id) -> Option<Id> {
    let (monomials, t, mut terms) = (monomials_of(graph, id, 0)?, graph.x(), Vec::new());
    monomials.iter().any(|monomial| monomial.powers.iter().any(|&power| power < 0)).then_some(())?;
    for Monomial { weight, powers: [rising, falling] } in monomials {
        // It is e^(rising·t)·(1 + eᵗ)^degree.
        let (degree, mut binomial) = (u8::try_from(-(rising + falling)).ok()?, 1.0);
        for k in (0..=degree).map(f64::from) {
            let exponent = graph.scale(f64::from(rising) + k, t);
            let (growth, weight) = (graph.unary(Unary::Exp, exponent), graph.scale(binomial, weight));
            terms.push(graph.mul(weight, growth));
            binomial = binomial * (f64::from(degree) - k) / (k + 1.0);
        }
    }
    Some(graph.balanced(Binary::Add, &terms))
}

fn monomials_of(graph: &mut Graph, id: Id, depth: usize) -> Option<Vec<Monomial>> {
    let (t, one) = (graph.x(), graph.constant(1.0));
    let back = graph.neg(t);
    let found = match graph[id] {
        _ if !graph.on_x(id) => vec![Monomial { weight: id, powers: [0, 0] }],
        _ if depth > MOST_DEPTH => return None,
        Node::Unary(Unary::Sigmoid, a) if a == t || a == back => {
            vec![Monomial { weight: one, powers: [a == t, a == back].mapped(i32::from) }]
        }
        Node::Binary(Binary::Add, a, b) => {
            [monomials_of(graph, a, depth + 1)?, monomials_of(graph, b, depth + 1)?].concat()
        }
        Node::Binary(Binary::Mul, a, b) => {
            let (a, b) = (monomials_of(graph, a, depth + 1)?, monomials_of(graph, b, depth + 1)?);
            product_of(graph, &a, &b)
        }
        Node::Binary(Binary::Pow, base, power) => {
            let n = graph.whole(power).filter(|n| n.abs() <= MOST_POWER)?;
            match monomials_of(graph, base, depth + 1)?[..] {
                [Monomial { weight, powers }] => vec![Monomial {
                    weight: graph.powc(weight, n),
                    powers: powers.mapped(|power| power * n as i32),
                }],
                ref sum if n == 2.0 => product_of(graph, sum, sum),
                _ => return None,
            }
        }
        _ => return None,
    };
    (found.len() <= MOST_TERMS).then_some(found)
}

fn product_of(graph: &mut Graph, a: &[Monomial], b: &[Monomial]) -> Vec<Monomial> {
    let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
    pairs
        .map(|(a, b)| Monomial {
            weight: graph.mul(a.weight, b.weight),
            powers: [0, 1].mapped(|i| a.powers[i] + b.powers[i]),
        })
        .collect()
}

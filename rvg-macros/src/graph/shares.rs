//! Multiplies out a quotient of polynomials in sigmoid(t) and sigmoid(−t), where that leaves only powers of eᵗ. The
//! likelihood of a correlation, (a − b·r) / (1 − r²), becomes c + p·eᵗ + q·e⁻ᵗ.

use super::{Binary, Graph, Id, Node, Unary};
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

impl Graph {
    /// A product as a sum of exponentials, if it is such a quotient.
    pub fn shares_as_exponentials(&mut self, id: Id) -> Option<Id> {
        let (monomials, t, mut terms) = (self.monomials(id, 0)?, self.x(), Vec::new());
        monomials.iter().any(|monomial| monomial.powers.iter().any(|&power| power < 0)).then_some(())?;
        for Monomial { weight, powers: [rising, falling] } in monomials {
            // It is e^(rising·t)·(1 + eᵗ)^degree.
            let (degree, mut binomial) = (u8::try_from(-(rising + falling)).ok()?, 1.0);
            for k in (0..=degree).map(f64::from) {
                let exponent = self.scale(f64::from(rising) + k, t);
                let (growth, weight) = (self.unary(Unary::Exp, exponent), self.scale(binomial, weight));
                terms.push(self.mul(weight, growth));
                binomial = binomial * (f64::from(degree) - k) / (k + 1.0);
            }
        }
        Some(self.balanced(Binary::Add, &terms))
    }

    fn monomials(&mut self, id: Id, depth: usize) -> Option<Vec<Monomial>> {
        let (t, one) = (self.x(), self.constant(1.0));
        let back = self.neg(t);
        let found = match self[id] {
            _ if !self.on_x(id) => vec![Monomial { weight: id, powers: [0, 0] }],
            _ if depth > MOST_DEPTH => return None,
            Node::Unary(Unary::Sigmoid, a) if a == t || a == back => {
                vec![Monomial { weight: one, powers: [a == t, a == back].mapped(i32::from) }]
            }
            Node::Binary(Binary::Add, a, b) => {
                [self.monomials(a, depth + 1)?, self.monomials(b, depth + 1)?].concat()
            }
            Node::Binary(Binary::Mul, a, b) => {
                let (a, b) = (self.monomials(a, depth + 1)?, self.monomials(b, depth + 1)?);
                self.product_of(&a, &b)
            }
            Node::Binary(Binary::Pow, base, power) => {
                let n = self.whole(power).filter(|n| n.abs() <= MOST_POWER)?;
                match self.monomials(base, depth + 1)?[..] {
                    [Monomial { weight, powers }] => vec![Monomial {
                        weight: self.powc(weight, n),
                        powers: powers.mapped(|power| power * n as i32),
                    }],
                    ref sum if n == 2.0 => self.product_of(sum, sum),
                    _ => return None,
                }
            }
            _ => return None,
        };
        (found.len() <= MOST_TERMS).then_some(found)
    }

    fn product_of(&mut self, a: &[Monomial], b: &[Monomial]) -> Vec<Monomial> {
        let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
        pairs
            .map(|(a, b)| Monomial {
                weight: self.mul(a.weight, b.weight),
                powers: [0, 1].mapped(|i| a.powers[i] + b.powers[i]),
            })
            .collect()
    }
}

//! The key `atoms`.

use super::value::Value;
use super::{Lowering, bare};
use crate::algebra::simplified;
use crate::errors::fail;
use crate::eval::Signs;
use crate::ir::Id;
use syn::Expr;

/// A baked list is read item by item up to this length, which stays inside the limit on operations.
const MOST_BAKED: f64 = 20_000.0;
const PAIRS: &str = "`atoms` takes a list of `(value, probability)` pairs, as in `atoms: [(0.0, 0.7)]`";

pub enum Atoms {
    /// Each value, with its probability.
    Written(Vec<[Id; 2]>),
    /// A list or an iterator that only the program can read, and whether it needs `.iter()`.
    Listed { code: Expr, is_place: bool },
}

fn without_borrows(expr: &Expr) -> &Expr {
    match bare(expr) {
        Expr::Reference(borrow) => without_borrows(&borrow.expr),
        expr => expr,
    }
}

/// Whether it is an array of pairs.
fn is_written_out(list: &Expr) -> bool {
    let is_pair = |item: &Expr| matches!(bare(item), Expr::Tuple(_) | Expr::Array(_));
    matches!(list, Expr::Array(array) if array.elems.iter().all(is_pair))
}

impl<'a> Lowering<'a> {
    pub fn atoms(&mut self, expr: &'a Expr) -> Option<Atoms> {
        let written = match without_borrows(expr) {
            Expr::Tuple(_) | Expr::Lit(_) | Expr::Closure(_) => fail(expr, PAIRS),
            code if self.definition.parameters.is_some() && !is_written_out(code) => {
                let is_place = matches!(code, Expr::Path(_) | Expr::Field(_) | Expr::Index(_));
                let is_place = is_place || matches!(bare(expr), Expr::Reference(_));
                return Some(Atoms::Listed { code: code.clone(), is_place });
            }
            _ => self.written_atoms(expr),
        };
        self.errors.take(written).map(Atoms::Written)
    }

    fn written_atoms(&mut self, expr: &'a Expr) -> syn::Result<Vec<[Id; 2]>> {
        let list = self.value(expr, &self.root.clone())?;
        let Some(list) = self.sequence_from(list, expr)? else { return Ok(Vec::new()) };
        let count =
            self.out.graph.value(list.count).filter(|&count| count <= MOST_BAKED && !list.is_filtered());
        let Some(count) = count else {
            let limit = format!("at most {MOST_BAKED} items and no `filter`");
            return fail(
                expr,
                format!("a baked list of `atoms` has {limit}; add parentheses to build it at run time"),
            );
        };
        let mut atoms = Vec::new();
        for place in 0..count as usize {
            let position = self.out.verbatim().constant(place as f64);
            let parts = match self.item(&list, position, expr)? {
                Value::Tuple(parts) => parts.to_vec(),
                Value::Sequence(parts) => parts.written_out().unwrap_or_default().to_vec(),
                Value::Poison => continue,
                _ => Vec::new(),
            };
            let Ok::<[Value; 2], _>([value, chance]) = parts.try_into() else { return fail(expr, PAIRS) };
            let value = self.number_from(value, expr)?;
            let value = if self.definition.keys.is_discrete { self.as_in_rust(&value) } else { value.real };
            let pair = [value, self.number_from(chance, expr)?.real];
            atoms.push(pair.map(|number| simplified(&mut self.out.graph, number, &mut Signs::default())));
        }
        Ok(atoms)
    }
}

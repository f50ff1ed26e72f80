//! Arithmetic, casts and fields.

use super::value::{Scope, Value};
use super::{Lowering, bare, unsupported};
use crate::errors::fail;
use crate::graph::{Binary, Graph, Id, Unary};
use crate::syntax::{Kind, kind_of};
use syn::{BinOp, Expr, ExprBinary, ExprCast, ExprField, ExprUnary, Member, UnOp};

/// Rounds towards zero a number that is free of x.
pub fn truncate(graph: &mut Graph, id: Id) -> Id {
    let (size, sign) = (graph.unary(Unary::Abs, id), graph.unary(Unary::Sign, id));
    let floor = graph.unary(Unary::Floor, size);
    graph.mul(sign, floor)
}

impl<'a> Lowering<'a> {
    /// A number, and its value as an integer if it is one. After an error it goes on.
    pub(super) fn operand(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> (Id, Option<Id>) {
        let result = match self.value(expr, scope) {
            Ok(Value::Number { real, integer }) => return (real, integer),
            other => other.and_then(|value| self.number_from(value, expr)),
        };
        (self.or_placeholder(result), None)
    }

    pub(super) fn unary(&mut self, unary: &'a ExprUnary, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        match unary.op {
            UnOp::Neg(_) => {
                let (real, integer) = self.operand(&unary.expr, scope);
                Ok(Value::Number {
                    real: self.out.graph.neg(real),
                    integer: integer.map(|id| self.out.graph.neg(id)),
                })
            }
            UnOp::Not(_) => Ok(Value::Condition(self.condition(&unary.expr, scope)?.not())),
            _ => match self.value(&unary.expr, scope)? {
                Value::Foreign(foreign) => {
                    Ok(Value::Foreign(foreign.wrapped(|code| quote::quote!((*#code)))))
                }
                value => Ok(value),
            },
        }
    }

    pub(super) fn binary(&mut self, binary: &'a ExprBinary, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let is_dereference = matches!(bare(&binary.right), Expr::Unary(ExprUnary { op: UnOp::Deref(_), expr, .. }) if matches!(**expr, Expr::Lit(_)));
        match binary.op {
            BinOp::Mul(_) if is_dereference => {
                fail(binary, "Rust has no `**`; write `x.powi(2)` or `x.powf(1.5)`")
            }
            BinOp::Add(_) | BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_) | BinOp::Rem(_) => {
                let operands = [self.operand(&binary.left, scope), self.operand(&binary.right, scope)];
                self.arithmetic(binary, operands)
            }
            BinOp::And(_) | BinOp::Or(_) => self.logical(binary, scope).map(Value::Condition),
            BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_) | BinOp::Eq(_) | BinOp::Ne(_) => {
                Ok(Value::Condition(self.comparison(binary, scope)))
            }
            BinOp::BitXor(_) => {
                // The operands may have mistakes of their own.
                let errors = [&binary.left, &binary.right].map(|operand| self.value(operand, scope).err());
                errors.into_iter().flatten().for_each(|error| self.errors.push(error));
                unsupported::operator(binary)
            }
            _ => unsupported::operator(binary),
        }
    }

    fn arithmetic(
        &mut self,
        binary: &ExprBinary,
        [(a, m), (b, n)]: [(Id, Option<Id>); 2],
    ) -> syn::Result<Value<'a>> {
        let graph = &mut self.out.graph;
        if matches!(binary.op, BinOp::Rem(_)) && (graph.on_x(a) || graph.on_x(b)) {
            return fail(binary.op, "`%` is not supported on x; write the pieces with `if`");
        }
        let mut apply = |a: Id, b: Id, as_integers: bool| match binary.op {
            BinOp::Add(_) => graph.add(a, b),
            BinOp::Sub(_) => graph.sub(a, b),
            BinOp::Mul(_) => graph.mul(a, b),
            BinOp::Div(_) if !as_integers => graph.div(a, b),
            _ => {
                let quotient = graph.binary(Binary::Div, a, b);
                let quotient = truncate(graph, quotient);
                let covered = graph.mul(quotient, b);
                if matches!(binary.op, BinOp::Div(_)) { quotient } else { graph.sub(a, covered) }
            }
        };
        Ok(Value::Number { real: apply(a, b, false), integer: m.zip(n).map(|(m, n)| apply(m, n, true)) })
    }

    pub(super) fn cast(&mut self, cast: &'a ExprCast, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let kind = kind_of(&cast.ty).ok().filter(|&kind| kind != Kind::Slice);
        let id = match self.value(&cast.expr, scope)? {
            Value::Number { real, integer } => integer.unwrap_or(real),
            Value::Condition(condition) => {
                return Ok(Value::integer(condition.indicator(&mut self.out.graph)));
            }
            value => self.number_from(value, &cast.expr)?,
        };
        let graph = &mut self.out.graph;
        match kind {
            Some(Kind::Real) => Ok(Value::real(id)),
            Some(_) if graph.on_x(id) => {
                fail(cast, "x cannot be cast to an integer; write the steps with `if`")
            }
            Some(kind) => {
                let (whole, zero) = (truncate(graph, id), graph.constant(0.0));
                Ok(Value::integer(if kind == Kind::Unsigned {
                    graph.binary(Binary::Max, whole, zero)
                } else {
                    whole
                }))
            }
            None => fail(&cast.ty, "only casts to `f64` and to integer types are supported"),
        }
    }

    pub(super) fn field(&mut self, field: &'a ExprField, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        match (self.value(&field.base, scope)?, &field.member) {
            (Value::Tuple(items), Member::Unnamed(place)) if (place.index as usize) < items.len() => {
                Ok(items[place.index as usize].clone())
            }
            (Value::Foreign(foreign), member) => {
                Ok(Value::Foreign(foreign.wrapped(|code| quote::quote!(#code.#member))))
            }
            (Value::Poison, _) => Ok(Value::Poison),
            (_, member) => {
                fail(member, "there is no such field; a function needs its parentheses, as in `x.exp()`")
            }
        }
    }
}

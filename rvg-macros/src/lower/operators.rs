//! Arithmetic, casts and fields.

use super::value::{Number, Scope, Value};
use super::{Lowering, bare, unsupported};
use crate::errors::fail;
use crate::syntax::{Kind, kind_of};
use rvg_runtime::{Interval, Operation};
use syn::{BinOp, Expr, ExprBinary, ExprCast, ExprField, ExprUnary, Member, UnOp};

impl<'a> Lowering<'a> {
    pub(super) fn unary(&mut self, unary: &'a ExprUnary, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        match unary.op {
            UnOp::Neg(_) => {
                let operand = self.operand(&unary.expr, scope);
                Ok(Value::Number(self.negate(&operand)))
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
            BinOp::Add(_) => self.arithmetic(Operation::Add, binary, scope),
            BinOp::Sub(_) => self.arithmetic(Operation::Sub, binary, scope),
            BinOp::Mul(_) => self.arithmetic(Operation::Mul, binary, scope),
            BinOp::Div(_) => self.arithmetic(Operation::Div, binary, scope),
            BinOp::Rem(_) => self.arithmetic(Operation::Rem, binary, scope),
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
        operation: Operation,
        binary: &'a ExprBinary,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let (a, b) = (self.operand(&binary.left, scope), self.operand(&binary.right, scope));
        let on_x = self.out.graph.on_x(a.real) || self.out.graph.on_x(b.real);
        if operation == Operation::Rem && on_x && !(a.is_plain_integer() && b.is_plain_integer()) {
            return fail(binary.op, "`%` is not supported on x; write the pieces with `if`");
        }
        Ok(Value::Number(self.operate(operation, &a, &b)))
    }

    pub(super) fn cast(&mut self, cast: &'a ExprCast, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let number = match self.value(&cast.expr, scope)? {
            Value::Condition(condition) => {
                Number::integer(condition.indicator(&mut self.out.graph), Interval::new(0.0, 1.0), None)
            }
            value => self.number_from(value, &cast.expr)?,
        };
        match kind_of(&cast.ty) {
            Ok(Kind::Real) => Ok(Value::real(self.cast_to_real(&number))),
            Ok(Kind::Integer(_)) if self.out.graph.on_x(number.real) && number.certain().is_none() => {
                fail(cast, "x cannot be cast to an integer; write the steps with `if`")
            }
            Ok(Kind::Integer(ty)) => Ok(Value::Number(self.cast_to_integer(&number, ty))),
            _ => fail(&cast.ty, "only casts to `f64` and to integer types are supported"),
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

//! Arithmetic, casts and fields.

use crate::errors::fail;
use crate::lower::foreign::opaque::with_its_lets;
use crate::lower::value::{Number, Scope, Value};
use crate::lower::{Lowering, bare, unsupported};
use crate::syntax::{IntegerType, Kind, kind_of};
use rvg_runtime::{Interval, Operation, ShortArray};
use syn::{BinOp, Expr, ExprBinary, ExprCast, ExprField, ExprUnary, Member, UnOp};

/// The largest number that is shifted to the right in floats.
const MOST_SHIFTED: f64 = (1u64 << 44) as f64;

impl<'a> Lowering<'a> {
    pub fn unary(&mut self, unary: &'a ExprUnary, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        match unary.op {
            UnOp::Neg(_) => {
                let operand = self.operand(&unary.expr, scope);
                Ok(Value::Number(self.negate(&operand)))
            }
            UnOp::Not(_) => Ok(Value::Condition(self.condition(&unary.expr, scope)?.not())),
            _ => match self.value(&unary.expr, scope)? {
                Value::Foreign(foreign) if foreign.form.keeps_type() => {
                    Ok(Value::Foreign(foreign.wrapped(|code| quote::quote!((*#code)))))
                }
                value => Ok(value),
            },
        }
    }

    pub fn binary(&mut self, binary: &'a ExprBinary, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let is_dereference = matches!(bare(&binary.right), Expr::Unary(ExprUnary { op: UnOp::Deref(_), expr, .. }) if matches!(**expr, Expr::Lit(_)));
        match binary.op {
            BinOp::Mul(_) if is_dereference => {
                self.mistake(binary, "Rust has no `**`; write `x.powi(2)` or `x.powf(1.5)`")
            }
            BinOp::Add(_) => self.arithmetic(Operation::Add, binary, scope),
            BinOp::Sub(_) => self.arithmetic(Operation::Sub, binary, scope),
            BinOp::Mul(_) => self.arithmetic(Operation::Mul, binary, scope),
            BinOp::Div(_) => self.arithmetic(Operation::Div, binary, scope),
            BinOp::Rem(_) => self.arithmetic(Operation::Rem, binary, scope),
            BinOp::AddAssign(_) => self.update(Operation::Add, binary, scope),
            BinOp::SubAssign(_) => self.update(Operation::Sub, binary, scope),
            BinOp::MulAssign(_) => self.update(Operation::Mul, binary, scope),
            BinOp::DivAssign(_) => self.update(Operation::Div, binary, scope),
            BinOp::RemAssign(_) => self.update(Operation::Rem, binary, scope),
            BinOp::And(_) | BinOp::Or(_) => self.logical(binary, scope).map(Value::Condition),
            BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_) | BinOp::Eq(_) | BinOp::Ne(_) => {
                Ok(Value::Condition(self.comparison(binary, scope)))
            }
            BinOp::Shl(_) | BinOp::Shr(_) if self.variable.is_some() => self.shift(binary, scope),
            BinOp::BitXor(_) => {
                // The operands may have mistakes of their own.
                let operands = [&binary.left, &binary.right].mapped(|operand| self.value(operand, scope));
                let operands = operands.mapped(|operand| self.errors.take(operand));
                if !operands
                    .iter()
                    .any(|operand| matches!(operand, Some(Value::Number(Number { integer: None, .. }))))
                    && self.definition.parameters.is_some()
                {
                    return unsupported::operator(binary);
                }
                self.mistake(binary.op, "`^` is not a power in Rust, and binds more loosely than `+`; write `x.powi(2)` or `x.powf(1.5)`")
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
        Ok(Value::Number(self.operate(operation, &a, &b)))
    }

    /// A shift by as many places as x says, which Rust would panic at beyond the width of the type. Any other is left for
    /// the compiler, which knows the bits that it drops.
    fn shift(&mut self, binary: &'a ExprBinary, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let (a, b) = (self.operand(&binary.left, scope), self.operand(&binary.right, scope));
        let (Some(value), Some(places)) = (&a.integer, b.certain()) else {
            return unsupported::operator(binary);
        };
        let width = match bare(&binary.left) {
            Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(literal), .. }) => {
                Some(IntegerType::named(literal.suffix()).map_or(32.0, |ty| f64::from(ty.bits)))
            }
            _ => None,
        };
        let is_baked = self.definition.parameters.is_none();
        let is_left = matches!(binary.op, BinOp::Shl(_));
        let may_overflow = match width {
            Some(bits) => places.bounds.hi >= bits || (is_baked && self.out.graph.is(value.value, 1.0)),
            None => places.bounds.hi >= if is_left { f64::INFINITY } else { 64.0 },
        };
        if !may_overflow || !self.out.graph.on_x(places.value) {
            return unsupported::operator(binary);
        }
        self.has_shifted = true;
        let mut verbatim = self.out.verbatim();
        let two = verbatim.constant(2.0);
        let power = verbatim.pow(two, places.value);
        if is_left {
            let power = Number::integer(power, Interval::new(1.0, f64::INFINITY), None);
            return Ok(Value::Number(self.operate(Operation::Mul, &a, &power)));
        }
        // Its rounding would move the steps of a larger number.
        if value.bounds.lo < -MOST_SHIFTED || value.bounds.hi > MOST_SHIFTED {
            return unsupported::operator(binary);
        }
        let quotient = verbatim.unsigned_division(Operation::Div, value.value, power);
        let bounds = Interval::new(value.bounds.lo.min(0.0), value.bounds.hi.max(0.0));
        Ok(Value::Number(Number::integer(quotient, bounds, None)))
    }

    /// What a cast is applied to: a number, or a condition as 1 or 0.
    pub fn castable(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Number> {
        let value = self.value(expr, scope)?;
        self.castable_from(value, expr, scope)
    }

    fn castable_from(&mut self, value: Value<'a>, expr: &Expr, scope: &Scope<'a>) -> syn::Result<Number> {
        match value {
            Value::Condition(condition) => Ok(Number::integer(
                condition.indicator(&mut self.out.verbatim()),
                Interval::new(0.0, 1.0),
                None,
            )),
            // Either may be an enum.
            Value::Unread(_, cause) if with_its_lets(expr, scope).is_some() => Err(cause),
            Value::Foreign(_) if self.is_own_parameter(expr, scope) => {
                unsupported::refuse(expr, "a cast of your own type", "pass a number")
            }
            value => self.number_from(value, expr),
        }
    }

    pub fn cast(&mut self, cast: &'a ExprCast, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let value = match (self.value(&cast.expr, scope)?, &cast.ty) {
            // A row or a field of the user's may be an enum.
            (Value::Foreign(own), ty)
                if own.is_constant
                    && matches!(kind_of(ty), Kind::Integer(_))
                    && self.uses_own_type(&own.code) =>
            {
                Value::Foreign(own.wrapped(|code| quote::quote!((#code as #ty))))
            }
            (value, _) => value,
        };
        let number = self.castable_from(value, &cast.expr, scope)?;
        match kind_of(&cast.ty) {
            Kind::Real => Ok(Value::real(self.cast_to_real(&number))),
            Kind::Integer(ty) => Ok(Value::Number(self.cast_to_integer(&number, ty))),
            _ => unsupported::refuse(&cast.ty, "a cast to this type", "cast to `f64` or to an integer type"),
        }
    }

    pub fn field(&mut self, field: &'a ExprField, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let base = self.value(&field.base, scope)?;
        match (self.with_fields(base), &field.member) {
            (Value::Tuple(items), Member::Unnamed(place)) if (place.index as usize) < items.len() => {
                Ok(items[place.index as usize].clone())
            }
            (Value::Foreign(foreign), member) => {
                Ok(Value::Foreign(foreign.wrapped(|code| quote::quote!(#code.#member))))
            }
            (Value::Poison, _) => Ok(Value::Poison),
            (Value::Unread(_, cause), _) => Err(cause),
            (_, member) => {
                fail(member, "there is no such field; a function needs its parentheses, as in `x.exp()`")
            }
        }
    }
}

//! Calls: of built-in functions in all of their spellings, of closures, and of the user's own functions.

use super::builtins::{self, ROUNDINGS, exists};
use super::names::tail;
use super::scope::Name;
use super::value::{Foreign, Integer, Number, Scope, Value};
use super::{Lowering, bare};
use crate::errors::fail;
use crate::graph::Unary;
use quote::{ToTokens, quote};
use rvg_runtime::{Interval, Operation};
use syn::{Expr, ExprCall, ExprMethodCall};

/// A constant power of an integer up to this is multiplied out, which keeps all of its digits.
const MOST_MULTIPLIED: f64 = 4.0;

impl<'a> Lowering<'a> {
    /// The built-in that a path such as `exp` or `f64::exp` names.
    fn built_in(&mut self, path: &syn::Path) -> Option<String> {
        let name = match tail(path) {
            (None, name) => exists(&name).then_some(name),
            (Some(parent), name) => (parent == "f64" && (exists(&name) || name == "from")).then_some(name),
        }?;
        // `core::cmp` has these two, with the same meaning.
        let bare_name = path.get_ident().filter(|ident| *ident != "min" && *ident != "max");
        self.out.bare_names.extend(bare_name.filter(|ident| !self.out.bare_names.contains(ident)).cloned());
        Some(name)
    }

    fn built_in_call(
        &mut self,
        name: &str,
        arguments: &[Number],
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        let mut reals: Vec<_> = arguments.iter().map(|argument| argument.real).collect();
        match (name, arguments) {
            ("from", [integer]) => return Ok(Value::real(self.cast_to_real(integer))),
            ("powi", [base, exponent]) => {
                reals[1] = self.as_in_rust(exponent);
                if self.out.graph.on_x(reals[1]) && exponent.certain().is_some() {
                    return Ok(Value::real(self.stepped_power(base.real, reals[1])));
                }
            }
            _ => {}
        }
        let real = builtins::apply(&mut self.out.graph.typed(), name, &reals).or_else(|count| {
            let rest = ["", "a", "a, b"][count - 1];
            fail(source, format!("`{name}` has the wrong number of arguments; write `x.{name}({rest})`"))
        })?;
        if ["ln", "log", "sqrt", "pow", "asin", "acos", "atanh"]
            .iter()
            .any(|partial| name.starts_with(partial))
        {
            self.out.origins.entry(real).or_insert_with(|| source.to_token_stream());
        }
        let integer = self.on_integers(name, arguments);
        let plain =
            integer.as_ref().filter(|_| name != "pow" && arguments.iter().all(Number::is_plain_integer));
        Ok(Value::Number(Number { real: plain.map_or(real, |integer| integer.value), integer }))
    }

    /// What a function that integers have too makes of them.
    fn on_integers(&mut self, name: &str, arguments: &[Number]) -> Option<Integer> {
        arguments.iter().all(|argument| argument.integer.is_some()).then_some(())?;
        match (name, arguments) {
            ("clamp", [a, least, most]) => {
                let raised = self.operate(Operation::Max, a, least);
                self.operate(Operation::Min, &raised, most).integer
            }
            ("min", [a, b]) => self.operate(Operation::Min, a, b).integer,
            ("max", [a, b]) => self.operate(Operation::Max, a, b).integer,
            ("signum", [a]) => {
                let ends = [a.clone(), self.whole_constant(-1), self.whole_constant(1)];
                self.on_integers("clamp", &ends)
            }
            ("abs", [a]) => {
                let negated = self.negate(a);
                let size = self.operate(Operation::Max, a, &negated).integer?;
                let value = self.out.graph.unary(Unary::Abs, a.integer.as_ref()?.value);
                Some(Integer { value, bounds: Interval::new(0.0, size.bounds.hi), ..size })
            }
            ("pow", [base, exponent]) => {
                let (whole, times) = (base.integer.as_ref()?, exponent.integer.as_ref()?);
                if let Some(times @ 1.0..=MOST_MULTIPLIED) = self.out.graph.value(times.value) {
                    return (1..times as usize)
                        .fold(base.clone(), |power, _| self.operate(Operation::Mul, &power, base))
                        .integer;
                }
                let value = match self.out.graph.on_x(times.value) {
                    true => self.stepped_power(whole.value, times.value),
                    false => self.out.graph.pow(whole.value, times.value),
                };
                let unless = self.out.graph.either_flaw(whole.unless, times.unless);
                Some(Integer { value, unless, bounds: Interval::ENTIRE, exact: None })
            }
            _ => None,
        }
    }

    fn operands(&mut self, exprs: impl IntoIterator<Item = &'a Expr>, scope: &Scope<'a>) -> Vec<Number> {
        exprs.into_iter().map(|expr| self.operand(expr, scope)).collect()
    }

    pub(super) fn call(&mut self, call: &'a ExprCall, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let local = match bare(&call.func) {
            Expr::Path(path) => {
                match path.path.get_ident().and_then(|name| self.local(&Name::of(name), scope)) {
                    Some(Value::Closure(..) | Value::Poison) => self.name(path, scope)?,
                    _ => return self.call_by_name(call, path, scope),
                }
            }
            callee => self.value(callee, scope)?,
        };
        match local {
            Value::Closure(closure, captured) => {
                let arguments = self.values(&call.args, scope)?;
                self.apply(closure, &captured, arguments)
            }
            Value::Poison => Ok(Value::Poison),
            _ => fail(call, "a number cannot be called; a product needs its `*`"),
        }
    }

    fn call_by_name(
        &mut self,
        call: &'a ExprCall,
        path: &'a syn::ExprPath,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        if let Some(name) = self.built_in(&path.path) {
            let arguments = self.operands(&call.args, scope);
            return self.built_in_call(&name, &arguments, call);
        }
        let is_variable =
            |name: Name| scope.get(&name).is_some() || self.parameter_place(&name, true).is_some();
        if path.path.get_ident().map(Name::of).is_some_and(is_variable) {
            return fail(call, "a number cannot be called; a product needs its `*`");
        }
        self.admit_foreign(path, true, scope)?;
        self.foreign_call(Foreign::named(path), &call.args, scope)
    }

    /// Applies the argument of `map`: a closure, or a built-in by name.
    pub(super) fn map_item(
        &mut self,
        function: &'a Expr,
        scope: &Scope<'a>,
        item: Value<'a>,
    ) -> syn::Result<Value<'a>> {
        if let Expr::Path(path) = bare(function)
            && path
                .path
                .get_ident()
                .is_none_or(|name| !matches!(scope.get(&Name::of(name)), Some(Value::Closure(..))))
            && let Some(name) = self.built_in(&path.path)
        {
            let argument = self.number_from(item, function)?;
            return self.built_in_call(&name, &[argument], function);
        }
        match self.value(function, scope)? {
            Value::Closure(closure, captured) => self.apply(closure, &captured, vec![item]),
            _ => fail(function, "`map` takes a closure, as in `.map(|&y| …)`"),
        }
    }

    pub(super) fn method_call(
        &mut self,
        call: &'a ExprMethodCall,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let name = call.method.to_string();
        if let (Expr::Range(range), "contains", 1) = (bare(&call.receiver), name.as_str(), call.args.len()) {
            return Ok(Value::Condition(self.contains(range, &call.args[0], scope)));
        }
        let receiver = match self.value(&call.receiver, scope)? {
            Value::Poison => return Ok(Value::Poison),
            Value::Sequence(sequence) => return self.sequence_method(sequence, call, scope),
            Value::Foreign(foreign)
                if foreign.arguments.is_empty() && ["iter", "into_iter"].contains(&name.as_str()) =>
            {
                return Ok(self.foreign_slice(&foreign));
            }
            Value::Foreign(foreign) if !exists(&name) => {
                let (method, turbofish) = (&call.method, &call.turbofish);
                return self.foreign_call(
                    foreign.wrapped(|code| quote!(#code.#method #turbofish)),
                    &call.args,
                    scope,
                );
            }
            value => self.number_from(value, &call.receiver)?,
        };
        if exists(&name) {
            let arguments = [vec![receiver], self.operands(&call.args, scope)].concat();
            return self.built_in_call(&name, &arguments, call);
        }
        let is_step = ["floor", "ceil", "trunc", "round", "fract", "rem_euclid"].contains(&name.as_str());
        let advice = match (ROUNDINGS.into_iter().find(|op| op.name() == name), builtins::nearest(&name)) {
            (Some(op), _) if !self.out.graph.on_x(receiver.real) => {
                return Ok(Value::real(self.out.graph.typed().unary(op, receiver.real)));
            }
            _ if is_step => "write the steps with `if`".to_string(),
            (_, Some(guess)) => format!("did you mean `{guess}`?"),
            _ => format!("call a function of your own as `{name}(x)`"),
        };
        fail(&call.method, format!("`{name}` is not a supported function; {advice}"))
    }
}

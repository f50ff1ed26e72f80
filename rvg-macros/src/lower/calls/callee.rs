//! Calls: of built-in functions in all of their spellings, of closures, and of the user's own functions.

use crate::errors::fail;
use crate::ir::Unary;
use crate::lower::builtins::{self, exists, is_method};
use crate::lower::control::flow::Exit;
use crate::lower::value::{Foreign, Form, Number, Scope, Value};
use crate::lower::{Lowering, bare};
use crate::syntax::{IntegerType, Name};
use quote::ToTokens;
use rvg_runtime::ShortArray;
use syn::{Expr, ExprCall, ExprClosure, ExprMethodCall};

const NOT_CALLABLE: &str = "a number cannot be called; a product needs its `*`";

impl<'a> Lowering<'a> {
    /// The built-in that a path such as `exp` or `f64::exp` names.
    fn built_in(&mut self, path: &syn::Path, scope: &Scope<'a>) -> Option<String> {
        let name = match scope.resolved(path).as_slice() {
            [name] if !scope.is_plain && exists(name) => name.clone(),
            [.., parent, name] if parent == "f64" && (is_method(name, scope.is_plain) || name == "from") => {
                name.clone()
            }
            [.., parent, name]
                if IntegerType::named(parent).is_some() && ["min", "max"].contains(&name.as_str()) =>
            {
                name.clone()
            }
            _ => return None,
        };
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
        let real = builtins::apply(&mut self.out.verbatim(), name, &reals).or_else(|count| {
            let rest = ["", "a", "a, b"][count - 1];
            fail(source, format!("`{name}` has the wrong number of arguments; write `x.{name}({rest})`"))
        })?;
        if ["ln", "log", "sqrt", "pow", "asin", "acos", "atanh"]
            .iter()
            .any(|partial| name.starts_with(partial))
        {
            self.out.origins.entry(real.id()).or_insert_with(|| source.to_token_stream());
        }
        let integer = self.on_integers(name, arguments);
        let plain =
            integer.as_ref().filter(|_| name != "pow" && arguments.iter().all(Number::is_plain_integer));
        Ok(Value::Number(Number { real: plain.map_or(real, |integer| integer.value), integer }))
    }

    pub fn operands(&mut self, exprs: impl IntoIterator<Item = &'a Expr>, scope: &Scope<'a>) -> Vec<Number> {
        exprs.into_iter().map(|expr| self.operand(expr, scope)).collect()
    }

    pub fn call(&mut self, call: &'a ExprCall, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let callee = match bare(&call.func) {
            Expr::Path(path) => match self.callable(path, scope)? {
                Some(Value::Function(declared))
                    if path
                        .path
                        .get_ident()
                        .is_some_and(|name| self.local(&scope.name(name), scope).is_none()) =>
                {
                    return self.call_item(&declared, call, path, scope);
                }
                Some(callee) => callee,
                None => return self.call_by_name(call, path, scope),
            },
            callee => self.value(callee, scope)?,
        };
        match callee {
            // Without parentheses, a field would be taken for a method.
            Value::Foreign(own) if own.code.clone().into_iter().count() > 1 => {
                self.foreign_call(own.wrapped(|code| quote::quote!((#code))), &call.args, scope)
            }
            Value::Foreign(foreign) => self.foreign_call(foreign, &call.args, scope),
            callee => {
                let arguments = self.values(&call.args, scope)?;
                self.apply_value(callee, arguments, call)
            }
        }
    }

    /// The local, the parameter or the item that a path names, if that is something to call.
    fn callable(&mut self, path: &'a syn::ExprPath, scope: &Scope<'a>) -> syn::Result<Option<Value<'a>>> {
        let Some(name) = path.path.get_ident() else { return Ok(None) };
        let is_local = self.local(&scope.name(name), scope).is_some();
        Ok(match self.variable(name, scope)? {
            Some(value @ (Value::Closure(..) | Value::Function(_) | Value::Poison)) => Some(value),
            // A local that holds a number of the user's does not hide a built-in.
            Some(value @ (Value::Foreign(_) | Value::Unread(..)))
                if !(is_local && exists(&name.to_string())) =>
            {
                Some(value)
            }
            _ => scope
                .declared(name)
                .filter(|declared| matches!(declared.item, syn::Item::Fn(_)))
                .map(Value::Function),
        })
    }

    fn call_by_name(
        &mut self,
        call: &'a ExprCall,
        path: &'a syn::ExprPath,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        if let Some(name) = self.math_function(&path.path, scope) {
            return self.math_call(name, call, scope);
        } else if let Some(name) = self.built_in(&path.path, scope) {
            if let ("from", Some(argument), 1) = (name.as_str(), call.args.first(), call.args.len()) {
                let number = self.castable(argument, scope)?;
                return self.built_in_call(&name, &[number], call);
            }
            let arguments = self.operands(&call.args, scope);
            return self.built_in_call(&name, &arguments, call);
        }
        // `i64::from(n)` loses nothing, so it is a cast.
        if let ([ty, name], Some(argument)) = (scope.resolved(&path.path).as_slice(), call.args.first())
            && let (Some(ty), "from") = (IntegerType::named(ty), name.as_str())
        {
            let number = self.castable(argument, scope)?;
            return Ok(Value::Number(self.cast_to_integer(&number, ty)));
        }
        let is_variable = |name: Name| {
            scope.get(&name).is_some() || (!scope.is_plain && self.parameter_place(&name, true).is_some())
        };
        if path.path.get_ident().map(|ident| scope.name(ident)).is_some_and(is_variable) {
            return self.mistake(call, NOT_CALLABLE);
        }
        self.admit_foreign(path, true, scope)?;
        self.foreign_call(Foreign::named(path), &call.args, scope)
    }

    /// Applies what `map` or `fold` is given: a closure, or a function by its name.
    pub fn apply_named(
        &mut self,
        function: &'a Expr,
        scope: &Scope<'a>,
        arguments: Vec<Value<'a>>,
    ) -> syn::Result<Value<'a>> {
        if let Expr::Path(path) = bare(function)
            && self.callable(path, scope)?.is_none()
            && let Some(name) = self.built_in(&path.path, scope)
        {
            let numbers = arguments.into_iter().map(|argument| self.number_from(argument, function));
            let numbers = numbers.collect::<syn::Result<Vec<_>>>()?;
            return self.built_in_call(&name, &numbers, function);
        }
        if let Expr::Path(path) = bare(function)
            && self.callable(path, scope)?.is_none()
            && let Some(name) = self.math_function(&path.path, scope)
        {
            let numbers = arguments.into_iter().map(|argument| self.number_from(argument, function));
            let numbers = numbers.collect::<syn::Result<Vec<_>>>()?;
            return self.special(name, &numbers, function).map(Value::real);
        }
        match self.value(function, scope)? {
            callee @ (Value::Closure(..) | Value::Function(_) | Value::Poison) => {
                self.apply_value(callee, arguments, function)
            }
            _ => fail(function, "this is not a closure; write one, as in `.map(|&y| …)`"),
        }
    }

    fn apply_value(
        &mut self,
        callee: Value<'a>,
        arguments: Vec<Value<'a>>,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        match callee {
            Value::Closure(closure, captured) => self.apply(closure, &captured, arguments),
            Value::Function(declared) => self.inline(&declared, arguments, source),
            Value::Poison => Ok(Value::Poison),
            Value::Unread(_, cause) => Err(cause),
            _ => fail(source, NOT_CALLABLE),
        }
    }

    pub fn apply(
        &mut self,
        closure: &'a ExprClosure,
        scope: &Scope<'a>,
        arguments: Vec<Value<'a>>,
    ) -> syn::Result<Value<'a>> {
        if closure.inputs.len() != arguments.len() {
            return self
                .mistake(&closure.inputs, format!("this closure is given {} argument(s)", arguments.len()));
        }
        self.catching(Exit::Return, None, closure, |lowering| {
            let mut scope = scope.clone();
            (closure.inputs.iter().zip(arguments))
                .try_for_each(|(pattern, value)| lowering.bind(pattern, value, &mut scope))?;
            lowering.value(&closure.body, &scope)
        })
    }

    pub fn method_call(&mut self, call: &'a ExprMethodCall, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let name = call.method.to_string();
        if let (Expr::Range(range), "contains", 1) = (bare(&call.receiver), name.as_str(), call.args.len()) {
            let x = self.operand(&call.args[0], scope);
            return Ok(Value::Condition(self.is_within(range, &x, scope)));
        }
        let is_known = is_method(&name, scope.is_plain);
        let receiver = match self.value(&call.receiver, scope)? {
            Value::Poison => return Ok(Value::Poison),
            Value::Sequence(sequence) => return self.sequence_method(sequence, call, scope),
            Value::Unread(_, cause) if !is_known => return Err(cause),
            Value::Foreign(foreign) if ["iter", "into_iter"].contains(&name.as_str()) => {
                return self.foreign_list(&foreign, call);
            }
            Value::Foreign(foreign)
                if !exists(&name)
                    || foreign.form == Form::Row
                    || self.is_own_parameter(&call.receiver, scope) =>
            {
                return self.foreign_method(foreign, call, scope);
            }
            value => self.number_from(value, &call.receiver)?,
        };
        match name.as_str() {
            _ if is_known => {
                let arguments = [vec![receiver], self.operands(&call.args, scope)].concat();
                self.built_in_call(&name, &arguments, call)
            }
            "unsigned_abs" | "abs_diff" | "is_multiple_of"
                if receiver.certain().is_some() && call.args.len() == usize::from(name != "unsigned_abs") =>
            {
                let zero = self.whole_constant(0);
                let other = self.operands(&call.args, scope).pop().unwrap_or(zero);
                Ok(self.integer_method(&name, &receiver, &other))
            }
            "clone" => Ok(Value::Number(receiver)),
            "sin_cos" => {
                let both = [Unary::Sin, Unary::Cos]
                    .mapped(|op| Value::real(self.out.verbatim().unary(op, receiver.real)));
                Ok(Value::Tuple(both.into()))
            }
            _ => {
                let advice = match builtins::nearest(&name).filter(|guess| *guess != name) {
                    Some(guess) => format!("did you mean `{guess}`?"),
                    None => format!("call a function of your own as `{name}(x)`"),
                };
                fail(&call.method, format!("`{name}` is not a supported function; {advice}"))
            }
        }
    }
}

//! The built-in functions, in all of their spellings.

use super::names::tail;
use super::operators::truncate;
use super::value::{Condition, Foreign, Scope, Value};
use super::{Lowering, bare};
use crate::errors::{self, fail};
use crate::graph::{Binary, Graph, Id, Unary};
use quote::{ToTokens, quote};
use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LN_10, PI};
use syn::{Expr, ExprCall, ExprMethodCall};

/// The operations of the graph that users may name.
const DIRECT: &[Unary] = {
    use Unary::*;
    &[
        Exp, ExpM1, Ln, Ln1p, Cbrt, Abs, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh,
        Atanh, Gamma, LnGamma, Erf, Erfc, Softplus, Sigmoid,
    ]
};

type Rule = fn(&mut Graph, &[Id]) -> Id;

/// The functions that are made of others: their names, numbers of arguments and rules.
const COMPOSED: &[(&str, usize, Rule)] = &[
    ("sqrt", 1, |g, a| g.powc(a[0], 0.5)),
    ("recip", 1, |g, a| g.powc(a[0], -1.0)),
    ("exp2", 1, |g, a| scaled(g, 1.0, Unary::Exp, LN_2, a[0])),
    ("log", 1, |g, a| g.unary(Unary::Ln, a[0])),
    ("log", 2, |g, a| {
        let logs = [g.unary(Unary::Ln, a[0]), g.unary(Unary::Ln, a[1])];
        g.div(logs[0], logs[1])
    }),
    ("log2", 1, |g, a| scaled(g, 1.0 / LN_2, Unary::Ln, 1.0, a[0])),
    ("log10", 1, |g, a| scaled(g, 1.0 / LN_10, Unary::Ln, 1.0, a[0])),
    ("normal_cdf", 1, |g, a| scaled(g, 0.5, Unary::Erfc, -FRAC_1_SQRT_2, a[0])),
    ("powi", 2, |g, a| g.pow(a[0], a[1])),
    ("powf", 2, |g, a| g.pow(a[0], a[1])),
    ("pow", 2, |g, a| g.pow(a[0], a[1])),
    ("min", 2, |g, a| g.binary(Binary::Min, a[0], a[1])),
    ("max", 2, |g, a| g.binary(Binary::Max, a[0], a[1])),
    ("hypot", 2, |g, a| g.binary(Binary::Hypot, a[0], a[1])),
    ("clamp", 3, |g, a| {
        let raised = g.binary(Binary::Max, a[0], a[1]);
        g.binary(Binary::Min, raised, a[2])
    }),
    ("mul_add", 3, |g, a| {
        let product = g.mul(a[0], a[1]);
        g.add(product, a[2])
    }),
    ("signum", 1, |g, a| {
        let signs = [g.constant(-1.0), g.constant(1.0)];
        g.select(a[0], signs[0], signs[1])
    }),
    ("atan2", 2, |g, a| {
        let (ratio, turns) = (g.div(a[0], a[1]), [-PI, PI].map(|turn| g.constant(turn)));
        let (angle, turn) = (g.unary(Unary::Atan, ratio), g.select(a[0], turns[0], turns[1]));
        let behind = g.add(angle, turn);
        g.select(a[1], behind, angle)
    }),
    ("to_radians", 1, |g, a| g.scale(PI / 180.0, a[0])),
    ("to_degrees", 1, |g, a| g.scale(180.0 / PI, a[0])),
];

/// The roundings, which only apply to numbers that are free of x.
const ROUNDINGS: &[(&str, Rule)] = &[
    ("floor", |g, a| g.unary(Unary::Floor, a[0])),
    ("ceil", |g, a| scaled(g, -1.0, Unary::Floor, -1.0, a[0])),
    ("trunc", |g, a| truncate(g, a[0])),
];

/// What other languages call some functions.
const SYNONYMS: &[(&str, &str)] = &[
    ("expm1", "exp_m1"),
    ("log1p", "ln_1p"),
    ("lgamma", "ln_gamma"),
    ("gammaln", "ln_gamma"),
    ("fabs", "abs"),
    ("pnorm", "normal_cdf"),
    ("expit", "sigmoid"),
    ("plogis", "sigmoid"),
    ("arctan", "atan"),
    ("square", "powi"),
    ("sqr", "powi"),
    ("sign", "signum"),
];

/// outer × op(inner × a).
fn scaled(graph: &mut Graph, outer: f64, op: Unary, inner: f64, a: Id) -> Id {
    let argument = graph.scale(inner, a);
    let value = graph.unary(op, argument);
    graph.scale(outer, value)
}

fn names() -> impl Iterator<Item = &'static str> {
    DIRECT.iter().map(|op| op.name()).chain(COMPOSED.iter().map(|entry| entry.0))
}

pub fn exists(name: &str) -> bool {
    names().any(|known| known == name)
}

pub fn nearest(name: &str) -> Option<&'static str> {
    SYNONYMS
        .iter()
        .find(|(other, _)| *other == name)
        .map(|&(_, ours)| ours)
        .or_else(|| errors::nearest(name, names()))
}

/// The built-in that a path such as `exp` or `f64::exp` names.
fn built_in(path: &syn::Path) -> Option<String> {
    match tail(path) {
        (None, name) => exists(&name).then_some(name),
        (Some(parent), name) => (parent == "f64" && (exists(&name) || name == "from")).then_some(name),
    }
}

impl<'a> Lowering<'a> {
    fn built_in_call(
        &mut self,
        name: &str,
        arguments: &[Id],
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        let graph = &mut self.out.graph;
        let direct = DIRECT.iter().find(|op| op.name() == name && arguments.len() == 1);
        let composed = COMPOSED.iter().find(|entry| entry.0 == name && entry.1 == arguments.len());
        let id = match (direct, composed) {
            (Some(&op), _) => graph.unary(op, arguments[0]),
            (_, Some((.., rule))) => rule(graph, arguments),
            _ if name == "from" && arguments.len() == 1 => arguments[0],
            _ => {
                let count = COMPOSED.iter().find(|entry| entry.0 == name).map_or(1, |entry| entry.1);
                let rest = ["", "a", "a, b"][count - 1];
                return fail(
                    source,
                    format!("`{name}` has the wrong number of arguments; write `x.{name}({rest})`"),
                );
            }
        };
        if ["ln", "log", "sqrt", "pow", "asin", "acos", "atanh"]
            .iter()
            .any(|partial| name.starts_with(partial))
        {
            self.out.origins.entry(id).or_insert_with(|| source.to_token_stream());
        }
        Ok(Value::real(id))
    }

    /// The arguments of a built-in. `powi` and `from` take integers, so `n / 2` rounds there.
    fn numbers(
        &mut self,
        name: &str,
        exprs: impl IntoIterator<Item = &'a Expr>,
        scope: &Scope<'a>,
    ) -> Vec<Id> {
        let pick = |(real, integer): (Id, Option<Id>)| {
            integer.filter(|_| name == "powi" || name == "from").unwrap_or(real)
        };
        exprs.into_iter().map(|expr| pick(self.operand(expr, scope))).collect()
    }

    pub(super) fn call(&mut self, call: &'a ExprCall, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let local = match bare(&call.func) {
            Expr::Path(path) => match path.path.get_ident().and_then(|name| scope.get(name)) {
                Some(value @ (Value::Closure(..) | Value::Poison)) => value.clone(),
                _ => return self.call_by_name(call, path, scope),
            },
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
        if let Some(name) = built_in(&path.path) {
            let arguments = self.numbers(&name, &call.args, scope);
            return self.built_in_call(&name, &arguments, call);
        }
        if path
            .path
            .get_ident()
            .is_some_and(|name| scope.get(name).is_some() || self.parameter(name).is_some())
        {
            return fail(call, "a number cannot be called; a product needs its `*`");
        }
        self.admit_foreign(path, true, scope)?;
        let callee =
            Foreign { code: path.to_token_stream(), name: path.to_token_stream(), arguments: Vec::new() };
        self.foreign_call(callee, &call.args, scope)
    }

    /// Applies the argument of `map`: a closure, or a built-in by name.
    pub(super) fn map_item(
        &mut self,
        function: &'a Expr,
        scope: &Scope<'a>,
        item: Value<'a>,
    ) -> syn::Result<Value<'a>> {
        if let Expr::Path(path) = bare(function)
            && let Some(name) = built_in(&path.path)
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
            let x = self.number(&call.args[0], scope);
            let mut inside = Condition::always(&mut self.out.graph, true);
            if let Some(start) = &range.start {
                let start = self.number(start, scope);
                inside = self.less(x, start).not();
            }
            if let Some(end) = &range.end {
                let (end, closed) =
                    (self.number(end, scope), matches!(range.limits, syn::RangeLimits::Closed(_)));
                inside = inside.and(if closed { self.less(end, x).not() } else { self.less(x, end) });
            }
            return Ok(Value::Condition(inside));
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
            let arguments = [vec![receiver], self.numbers(&name, &call.args, scope)].concat();
            return self.built_in_call(&name, &arguments, call);
        }
        let is_step = ["floor", "ceil", "trunc", "round", "fract", "rem_euclid"].contains(&name.as_str());
        let advice = match (ROUNDINGS.iter().find(|(known, _)| *known == name), nearest(&name)) {
            (Some((_, rule)), _) if !self.out.graph.on_x(receiver) => {
                return Ok(Value::real(rule(&mut self.out.graph, &[receiver])));
            }
            _ if is_step => "write the steps with `if`".to_string(),
            (_, Some(guess)) => format!("did you mean `{guess}`?"),
            _ => format!("call a function of your own as `{name}(x)`"),
        };
        fail(&call.method, format!("`{name}` is not a supported function; {advice}"))
    }
}

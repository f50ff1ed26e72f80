//! Lowers Rust expressions to the graph.

mod builtins;
mod conditions;
mod exact;
mod foreign;
mod functions;
mod integers;
mod iterators;
mod names;
mod operators;
mod output;
mod scope;
mod unsupported;
mod value;

pub use output::{Call, Lowered, Precondition, Slice, Warning, argument_name};
pub use value::Condition;

use crate::errors::{Errors, fail};
use crate::graph::sign::Signs;
use crate::graph::{Id, Node};
use crate::syntax::{Definition, IntegerType, Kind, kind_of};
use exact::Exact;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Block, Expr, ExprClosure, Lit, Pat, Stmt};
use value::{Number, Scope, Value};

/// The most operations that a definition may come to, with its loops and closures written out.
const MOST_STEPS: usize = 100_000;
/// The longest chain of operations that depend on each other.
const MOST_DEPTH: usize = 1200;

pub struct Lowering<'a> {
    pub out: Lowered,
    pub errors: &'a mut Errors,
    definition: &'a Definition,
    /// The conditions of the enclosing `if`s.
    path: Vec<Condition>,
    /// The counts of the enclosing loops, and how many conditions were open when each began.
    loops: Vec<(Id, usize)>,
    steps: usize,
    depth: usize,
}

/// An expression without its parentheses, visible or not.
pub fn bare(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Group(group) => &group.expr,
            Expr::Paren(paren) => &paren.expr,
            _ => return expr,
        };
    }
}

impl<'a> Lowering<'a> {
    pub fn new(definition: &'a Definition, errors: &'a mut Errors) -> Self {
        let mut out = Lowered::default();
        let slices = definition.parameters().iter().filter(|parameter| parameter.kind == Kind::Slice);
        out.slices.extend(slices.map(|slice| Slice {
            code: slice.name.to_token_stream(),
            label: slice.name.unraw().to_string(),
        }));
        Self { out, errors, definition, path: Vec::new(), loops: Vec::new(), steps: 0, depth: 0 }
    }

    /// Lowers `|x| …`.
    pub fn function(&mut self, key: &str, expr: &'a Expr) -> Id {
        let result = match bare(expr) {
            Expr::Closure(closure) if closure.inputs.len() == 1 => {
                if let Some(Pat::Type(typed)) = closure.inputs.first()
                    && let Ok(Kind::Integer(_)) = kind_of(&typed.ty)
                {
                    let message = format!(
                        "`{key}` is a function of a real number, and its draws are not integers; write `f64` here, and round each draw if that is what you mean"
                    );
                    self.errors.at(&typed.ty, message);
                }
                let x = Value::real(self.out.graph.x());
                self.apply(closure, &Scope::default(), vec![x])
                    .and_then(|value| self.number_from(value, &closure.body))
            }
            Expr::Path(path) => fail(
                path,
                format!(
                    "`{key}` takes a closure; write `|x| {}(x)`",
                    path.to_token_stream().to_string().replace(' ', "")
                ),
            ),
            _ => fail(expr, format!("`{key}` takes a closure with one argument, as in `{key}: |x| …`")),
        };
        self.errors.take(result).map_or_else(|| self.out.graph.constant(1.0), |number| number.real)
    }

    /// Lowers a number that is free of x.
    pub fn constant(&mut self, expr: &'a Expr) -> Id {
        let typed = self.operand(expr, &Scope::default()).real;
        self.out.graph.simplified(typed, &mut Signs::default())
    }

    /// Lowers a clause of `require`, unless it is more than comparisons of numbers. That is no error, since
    /// the clause can run as it was written.
    pub fn clause(definition: &'a Definition, out: &mut Lowered, expr: &'a Expr) -> Option<Condition> {
        let mut errors = Errors::default();
        let mut lowering = Lowering::new(definition, &mut errors);
        let (own, parameters) = (std::mem::take(&mut out.calls), lowering.out.slices.len());
        let known = own.len();
        (lowering.out.graph, lowering.out.calls) = (std::mem::take(&mut out.graph), own);
        let condition = lowering.condition(expr, &Scope::default()).ok();
        let mut scratch = lowering.out;
        let tests = condition.as_ref().map(|condition| condition.indicator(&mut scratch.graph));
        let is_own =
            |id: Id| matches!(scratch.graph[id], Node::Call(call, _) if scratch.calls[call].label.is_some());
        let plain = errors.is_empty()
            && scratch.slices.len() == parameters
            && scratch.calls[known..].iter().all(|call| call.label.is_none())
            && !scratch.graph.below(tests.as_slice()).into_iter().any(is_own);
        if plain {
            out.bare_names.append(&mut scratch.bare_names);
        } else {
            scratch.calls.truncate(known);
        }
        out.assumed.append(&mut scratch.assumed);
        (out.graph, out.calls) = (scratch.graph, scratch.calls);
        condition.filter(|_| plain)
    }

    /// Lowers a number. After an error it goes on, so that the next mistake is found too.
    fn operand(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> Number {
        let result = self.value(expr, scope).and_then(|value| self.number_from(value, expr));
        self.errors.take(result).unwrap_or_else(|| Number::real(self.out.graph.constant(1.0)))
    }

    fn number_from(&mut self, value: Value<'a>, source: &dyn ToTokens) -> syn::Result<Number> {
        match value {
            Value::Number(number) => Ok(number),
            Value::Foreign(foreign) => Ok(self.foreign_number(foreign)),
            Value::Poison => Ok(Number::real(self.out.graph.constant(1.0))),
            Value::Condition(_) => {
                fail(source, "expected a number, found a condition; write `if … { 1.0 } else { 0.0 }`")
            }
            Value::Sequence(_) => fail(
                source,
                "expected a number, found a sequence; index it, or end it with `.sum()` or `.product()`",
            ),
            Value::Tuple(_) | Value::Closure(..) => fail(source, "expected a number"),
        }
    }

    fn spend(&mut self, source: &dyn ToTokens) -> syn::Result<()> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return fail(
                source,
                format!(
                    "this definition is too large: the limit is {MOST_STEPS} operations; pass data as a `&[f64]` parameter"
                ),
            );
        }
        Ok(())
    }

    fn value(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        self.spend(&self.definition.name)?;
        self.depth += 1;
        let value = (self.depth <= MOST_DEPTH).then(|| self.dispatch(bare(expr), scope));
        self.depth -= 1;
        match value {
            Some(Ok(Value::Number(Number { real, .. }))) if self.out.graph.depth(real) > MOST_DEPTH => None,
            value => value,
        }
        .unwrap_or_else(|| {
            let message = format!(
                "this definition is too deep: the limit is {MOST_DEPTH} operations that each use the last"
            );
            fail(&self.definition.name, message)
        })
    }

    fn dispatch(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        match expr {
            Expr::Lit(literal) => self.literal(&literal.lit),
            Expr::Path(path) => self.name(path, scope),
            Expr::Unary(unary) => self.unary(unary, scope),
            Expr::Binary(binary) => self.binary(binary, scope),
            Expr::Cast(cast) => self.cast(cast, scope),
            Expr::Reference(reference) => self.value(&reference.expr, scope),
            Expr::Call(call) => self.call(call, scope),
            Expr::MethodCall(call) => self.method_call(call, scope),
            Expr::If(branch) => self.branch(branch, scope),
            Expr::Block(block) => self.block(&block.block, scope),
            Expr::Closure(closure) => Ok(Value::Closure(closure, scope.clone())),
            Expr::Tuple(tuple) => self.values(&tuple.elems, scope).map(|items| Value::Tuple(items.into())),
            Expr::Array(array) => self.values(&array.elems, scope).map(|items| self.list(items)),
            Expr::Range(range) => self.range(range, scope),
            Expr::Index(index) => self.index(index, scope),
            Expr::Field(field) => self.field(field, scope),
            _ => unsupported::expression(expr),
        }
    }

    fn values(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
        scope: &Scope<'a>,
    ) -> syn::Result<Vec<Value<'a>>> {
        exprs.into_iter().map(|expr| self.value(expr, scope)).collect()
    }

    fn literal(&mut self, literal: &Lit) -> syn::Result<Value<'a>> {
        let (digits, suffix, is_integer) = match literal {
            Lit::Float(float) => (float.base10_digits(), float.suffix(), false),
            Lit::Int(integer) => {
                (integer.base10_digits(), integer.suffix(), !integer.suffix().starts_with('f'))
            }
            Lit::Bool(flag) => {
                return Ok(Value::Condition(Condition::always(&mut self.out.graph, flag.value)));
            }
            _ => return fail(literal, "expected a number"),
        };
        if !suffix.is_empty() && suffix != "f64" && IntegerType::named(suffix).is_none() {
            return fail(
                literal,
                format!("a number cannot end in `{suffix}`; numbers are `f64`, and a product needs its `*`"),
            );
        }
        let Some(number) = digits.parse::<f64>().ok().filter(|number| number.is_finite()) else {
            return fail(literal, "this number is too large for `f64`; write the `log_density` instead");
        };
        Ok(Value::Number(match digits.parse() {
            Ok(whole) if is_integer => self.whole_constant(whole),
            _ => Number::real(self.out.graph.constant(number)),
        }))
    }

    fn block(&mut self, block: &'a Block, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let mut scope = scope.clone();
        for (i, statement) in block.stmts.iter().enumerate() {
            match statement {
                Stmt::Local(local) => {
                    let Some(init) = local.init.as_ref().filter(|init| init.diverge.is_none()) else {
                        return fail(local, "a `let` needs a value and no `else`, as in `let z = x - 1.0;`");
                    };
                    let value = self.value(&init.expr, &scope);
                    let value = self.errors.take(value).unwrap_or(Value::Poison);
                    self.bind(&local.pat, value, &mut scope)?;
                }
                Stmt::Expr(expr, None) if i + 1 == block.stmts.len() => return self.value(expr, &scope),
                _ => return unsupported::statement(statement),
            }
        }
        fail(block, "this block has no value; end it with an expression")
    }

    fn bind(&mut self, pattern: &Pat, value: Value<'a>, scope: &mut Scope<'a>) -> syn::Result<()> {
        match (pattern, value) {
            (Pat::Wild(_), _) => {}
            (Pat::Ident(name), value) if name.subpat.is_none() => scope.declare(&name.ident, value),
            (Pat::Type(typed), value) => {
                // `let half: usize = n / 2` divides as integers.
                let value = match (value, kind_of(&typed.ty)) {
                    (Value::Number(Number { integer: Some(integer), .. }), Ok(Kind::Integer(_))) => {
                        Value::Number(Number::integer(integer.value, integer.bounds, integer.exact))
                    }
                    (value, _) => value,
                };
                self.bind(&typed.pat, value, scope)?;
            }
            (Pat::Reference(inner), value) => self.bind(&inner.pat, value, scope)?,
            (Pat::Paren(inner), value) => self.bind(&inner.pat, value, scope)?,
            (Pat::Tuple(tuple), Value::Tuple(items)) if tuple.elems.len() == items.len() => {
                tuple
                    .elems
                    .iter()
                    .zip(items.iter())
                    .try_for_each(|(pattern, item)| self.bind(pattern, item.clone(), scope))?;
            }
            (Pat::Tuple(tuple), Value::Poison) => {
                tuple.elems.iter().try_for_each(|pattern| self.bind(pattern, Value::Poison, scope))?
            }
            _ => {
                return fail(
                    pattern,
                    "this pattern does not fit its value; use names, `&`, and tuples nested as `zip` nests them",
                );
            }
        }
        Ok(())
    }

    fn apply(
        &mut self,
        closure: &'a ExprClosure,
        scope: &Scope<'a>,
        arguments: Vec<Value<'a>>,
    ) -> syn::Result<Value<'a>> {
        if closure.inputs.len() != arguments.len() {
            return fail(&closure.inputs, format!("this closure is given {} argument(s)", arguments.len()));
        }
        let mut scope = scope.clone();
        closure
            .inputs
            .iter()
            .zip(arguments)
            .try_for_each(|(pattern, value)| self.bind(pattern, value, &mut scope))?;
        self.value(&closure.body, &scope)
    }

    fn parameter(&mut self, place: usize) -> Value<'a> {
        let parameters = self.definition.parameters();
        let (id, name) = (self.out.graph.intern(Node::Parameter(place)), &parameters[place].name);
        match parameters[place].kind {
            Kind::Real => Value::real(id),
            Kind::Integer(ty) => {
                let exact = Exact::named(&quote!(#name));
                Value::Number(Number::integer(id, ty.bounds(), Some(exact)))
            }
            Kind::Slice => {
                self.whole_slice(parameters[..place].iter().filter(|p| p.kind == Kind::Slice).count())
            }
            Kind::Invalid => Value::Poison,
        }
    }
}

//! Lowers Rust expressions to the graph.

mod atoms;
mod builtins;
mod calls;
mod control;
mod data;
mod exact;
mod foreign;
mod names;
mod numbers;
mod output;
mod scope;
mod unsupported;
mod value;
mod variables;

pub use atoms::Atoms;
pub use output::{Call, Harm, Lowered, Precondition, Slice, Storage, Warning, argument_name};
pub use value::Condition;

pub use crate::syntax::bare;

use crate::algebra::simplified;
use crate::errors::{Errors, fail};
use crate::eval::Signs;
use crate::ir::{Id, Node};
use crate::source::SourceId;
use crate::syntax::{Definition, IntegerType, Kind, kind_of};
use control::flow::{Escape, Exit, Target};
use foreign::opaque::Mark;
use quote::ToTokens;
use scope::Level;
use std::rc::Rc;
use syn::{Expr, Item, Lit, Pat};
use value::{Number, Scope, Value};

/// The most operations that a definition may come to, with its loops and closures written out.
const MOST_STEPS: usize = 100_000;
/// The longest chain of operations that depend on each other.
const MOST_DEPTH: usize = 1200;
/// The bytes that lowering may take of the 8 MiB of stack that the compiler gives a macro.
const MOST_STACK: usize = 7 << 20;

fn stack_address() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

pub struct Lowering<'a> {
    pub out: Lowered,
    pub errors: &'a mut Errors,
    /// The range of the variable, if that is known.
    pub range: Option<[Id; 2]>,
    definition: &'a Definition,
    /// The conditions of the enclosing `if`s.
    path: Vec<Condition>,
    /// The counts of the enclosing loops, and how many conditions were open when each began.
    loops: Vec<(SourceId, usize)>,
    /// In a `pmf`, the integers that the variable is among.
    variable: Option<rvg_runtime::Interval>,
    /// The scope of a key.
    root: Scope<'a>,
    /// The present values of the variables that may be assigned to.
    cells: Vec<Rc<Value<'a>>>,
    /// The enclosing closures and loops, and the exits from them that have been passed.
    targets: Vec<Target>,
    escapes: Vec<Escape<'a>>,
    /// How many numbers the enclosing loops over data carry from round to round.
    carried: u32,
    /// The items that are being lowered, and the values of the constants that have been.
    open_items: Vec<&'a Item>,
    constants: Vec<(&'a Item, Value<'a>)>,
    /// Whether an error has been found that leaving the code for the compiler would not mend.
    is_mistaken: bool,
    /// Whether a limit was passed inside a loop.
    has_looped: bool,
    /// Whether a shift has been written as a power.
    has_shifted: bool,
    /// Whether a list inside a list has been read. The macro then asks nothing of lengths that Rust does not.
    reads_inner_lists: bool,
    /// The names that a pattern has bound with no `&`, and that Rust may so hold as references.
    maybe_references: Vec<syn::Ident>,
    steps: usize,
    depth: usize,
    /// Where the stack was at the start.
    stack: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(definition: &'a Definition, errors: &'a mut Errors) -> Self {
        let slices = definition.parameters().iter().flat_map(data::parameters::columns).collect();
        Self {
            out: Lowered { slices, ..Lowered::default() },
            errors,
            range: None,
            definition,
            path: Vec::new(),
            loops: Vec::new(),
            root: Scope::of(
                Level::new(definition.items.iter().collect(), definition.hygiene.clone(), None),
                false,
            ),
            variable: None,
            cells: Vec::new(),
            targets: Vec::new(),
            escapes: Vec::new(),
            carried: 0,
            open_items: Vec::new(),
            constants: Vec::new(),
            is_mistaken: false,
            has_looped: false,
            has_shifted: false,
            reads_inner_lists: false,
            maybe_references: Vec::new(),
            steps: 0,
            depth: 0,
            stack: stack_address(),
        }
    }

    /// Lowers `|x| …`.
    pub fn function(&mut self, key: &str, expr: &'a Expr) -> SourceId {
        let result = match bare(expr) {
            Expr::Closure(closure) if closure.inputs.len() == 1 => {
                if let Some(Pat::Type(typed)) = closure.inputs.first()
                    && let Kind::Integer(_) = kind_of(&typed.ty)
                    && !self.definition.keys.is_discrete
                {
                    let message = format!(
                        "`{key}` is a function of a real number, and its draws are not integers; write `f64` here, or for a distribution on the integers give a `pmf` or a `log_pmf`"
                    );
                    self.errors.at(&typed.ty, message);
                }
                let x = Value::Number(self.the_variable());
                let (mark, result) = self.body_at(closure, &[x]);
                self.or_called(mark, result, closure, &self.root.clone())
            }
            Expr::Closure(closure)
                if closure.inputs.len() > 1 && key.ends_with("density") && !key.starts_with("proposal") =>
            {
                fail(
                    expr,
                    format!(
                        "this closure has {} variables, and the support has one range; give it one argument, as in `{key}: |x| …`, or give each a range, as in `support: (0.0..1.0, ..)`",
                        closure.inputs.len()
                    ),
                )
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
        self.errors.take(result).unwrap_or_else(|| self.out.verbatim().constant(1.0))
    }

    /// The value of a key's closure at a point, and the state before it.
    fn body_at(
        &mut self,
        closure: &'a syn::ExprClosure,
        point: &[Value<'a>],
    ) -> (Mark, syn::Result<SourceId>) {
        loop {
            let (mark, steps, was_known) = (self.mark(), self.steps, self.reads_inner_lists);
            let result = self
                .apply(closure, &self.root.clone(), point.to_vec())
                .and_then(|value| self.number_from(value, &closure.body))
                .and_then(|number| self.reads_only_numbers(number.real, &closure.body).map(|()| number.real));
            if self.reads_inner_lists == was_known {
                return (mark, result);
            }
            // That has a bearing on what came before the first such list.
            self.rewind(mark);
            self.steps = steps;
        }
    }

    /// Lowers a number that is free of x.
    pub fn constant(&mut self, expr: &'a Expr) -> Id {
        let typed = self.operand(expr, &self.root.clone()).real;
        simplified(&mut self.out.graph, typed, &mut Signs::default())
    }

    /// Lowers a clause of `require`, unless it is more than comparisons of numbers. That is no error, since
    /// the clause can run as it was written.
    pub fn clause(definition: &'a Definition, out: &mut Lowered, expr: &'a Expr) -> Option<Condition> {
        let mut errors = Errors::default();
        let mut lowering = Lowering::new(definition, &mut errors);
        let (own, parameters) = (std::mem::take(&mut out.calls), lowering.out.slices.len());
        let known = own.len();
        (lowering.out.graph, lowering.out.calls) = (std::mem::take(&mut out.graph), own);
        let condition = lowering.condition(expr, &lowering.root.clone()).ok();
        let mut scratch = lowering.out;
        let test = condition.as_ref().map(|condition| condition.indicator(&mut scratch.verbatim()));
        let is_own =
            |node: &Node| matches!(*node, Node::Call(call, _) if scratch.calls[call].label.is_some());
        let plain = errors.is_empty()
            && scratch.slices.len() == parameters
            && scratch.calls[known..].iter().all(|call| call.label.is_none())
            && !test.is_some_and(|test| scratch.graph.has(test, &is_own));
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
        self.errors.take(result).unwrap_or_else(|| Number::real(self.out.verbatim().constant(1.0)))
    }

    fn number_from(&mut self, value: Value<'a>, source: &dyn ToTokens) -> syn::Result<Number> {
        match value {
            Value::Number(number) => Ok(number),
            Value::Foreign(foreign) | Value::Unread(foreign, _) => Ok(self.foreign_number(foreign)),
            Value::Poison => Ok(Number::real(self.out.verbatim().constant(1.0))),
            Value::Condition(_) => {
                fail(source, "expected a number, found a condition; write `if … { 1.0 } else { 0.0 }`")
            }
            Value::Sequence(_) => fail(
                source,
                "expected a number, found a sequence; index it, or end it with `.sum()` or `.product()`",
            ),
            Value::Unit => fail(source, "this has no value; end it with an expression"),
            _ => fail(source, "expected a number"),
        }
    }

    /// An error that stands even where code may be left for the compiler.
    fn mistake<T>(&mut self, source: impl ToTokens, message: impl std::fmt::Display) -> syn::Result<T> {
        self.is_mistaken = true;
        fail(source, message)
    }

    /// A limit is passed. A loop that is too much to write out may still be run.
    fn excess<T>(&mut self, source: &dyn ToTokens, message: String) -> syn::Result<T> {
        self.has_looped |= self.targets.iter().any(|target| target.exit == Exit::Break);
        self.is_mistaken |= !self.has_looped;
        fail(source, message)
    }

    fn spend(&mut self, source: &dyn ToTokens) -> syn::Result<()> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return self.excess(
                source,
                format!(
                    "this definition is too large: the limit is {MOST_STEPS} operations; pass data as a `&[f64]` parameter"
                ),
            );
        }
        Ok(())
    }

    fn value(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let (mark, mut result) = (self.mark(), self.enter());
        if result.is_ok() {
            self.depth += 1;
            result = self.dispatch(bare(expr), scope);
            self.depth -= 1;
        }
        self.leave(mark, result, expr, scope)
    }

    // Macros run unoptimised, where every temporary has its own room on the stack. So whatever need not be there
    // during the recursion has a function of its own.
    fn enter(&mut self) -> syn::Result<Value<'a>> {
        self.spend(&self.definition.name)?;
        let is_deep = self.depth >= MOST_DEPTH || self.stack.abs_diff(stack_address()) > MOST_STACK;
        if is_deep { self.too_deep() } else { Ok(Value::Unit) }
    }

    fn leave(
        &mut self,
        mark: Mark,
        result: syn::Result<Value<'a>>,
        expr: &Expr,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        match self.or_as_written(mark, result, expr, scope)? {
            Value::Number(Number { real, .. }) if self.out.graph.depth(real) > MOST_DEPTH => self.too_deep(),
            Value::Number(number) => {
                self.note_term(number.real, expr);
                Ok(Value::Number(number))
            }
            value => Ok(value),
        }
    }

    /// Keeps the source of a number, at which the error of `#[quick]` may point.
    fn note_term(&mut self, id: SourceId, source: &dyn ToTokens) {
        if self.definition.quick.is_some() && self.out.graph.on_x(id) {
            self.out.terms.entry(id.id()).or_insert_with(|| source.to_token_stream());
        }
    }

    fn too_deep(&mut self) -> syn::Result<Value<'a>> {
        let message = format!(
            "this definition is too deep: the limit is {MOST_DEPTH} operations that each use the last"
        );
        self.excess(&self.definition.name, message)
    }

    fn dispatch(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        match expr {
            Expr::Unary(unary) => self.unary(unary, scope),
            Expr::Binary(binary) => self.binary(binary, scope),
            Expr::Cast(cast) => self.cast(cast, scope),
            Expr::Call(call) => self.call(call, scope),
            Expr::MethodCall(call) => self.method_call(call, scope),
            Expr::If(branch) => self.branch(branch, scope),
            _ => self.dispatch_unchained(expr, scope),
        }
    }

    /// The expressions that do not come in long chains.
    fn dispatch_unchained(&mut self, expr: &'a Expr, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        match expr {
            Expr::Lit(literal) => self.literal(&literal.lit),
            Expr::Path(path) => self.name(path, scope),
            Expr::Reference(reference) if reference.mutability.is_none() => {
                self.value(&reference.expr, scope)
            }
            Expr::Match(source) => self.matching(source, scope),
            Expr::Block(block) if block.label.is_none() => self.block(&block.block, scope),
            Expr::Const(constant) => self.block(&constant.block, scope),
            Expr::Assign(assignment) => self.assignment(&assignment.left, &assignment.right, scope),
            Expr::ForLoop(source) => self.for_loop(source, scope),
            Expr::While(it) => {
                self.repeat(Some(&it.cond), &it.body, it.label.as_ref(), &it.while_token, scope)
            }
            Expr::Loop(it) => self.repeat(None, &it.body, it.label.as_ref(), &it.loop_token, scope),
            Expr::Return(exit) => self.exit(Exit::Return, None, exit.expr.as_deref(), expr, scope),
            Expr::Break(exit) => {
                self.exit(Exit::Break, exit.label.as_ref(), exit.expr.as_deref(), expr, scope)
            }
            Expr::Continue(exit) => self.exit(Exit::Continue, exit.label.as_ref(), None, expr, scope),
            Expr::Closure(closure) => Ok(Value::Closure(closure, self.frozen(scope))),
            Expr::Tuple(tuple) if tuple.elems.is_empty() => Ok(Value::Unit),
            // It is undefined, whether a real or an integer is wanted.
            Expr::Macro(call) if call.mac.path.is_ident("unreachable") => {
                let nan = self.out.verbatim().constant(f64::NAN);
                Ok(Value::Number(Number::integer(nan, rvg_runtime::Interval::point(0.0), None)))
            }
            Expr::Macro(call) => match self.definition.expansions.of(&call.mac) {
                Some(expansion) => self.dispatch_unchained(expansion, scope),
                None => unsupported::macro_call(&call.mac),
            },
            Expr::Repeat(array) => self.repeated(&array.expr, &array.len, scope),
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
                return Ok(Value::Condition(Condition::always(&mut self.out.verbatim(), flag.value)));
            }
            _ => return fail(literal, "expected a number"),
        };
        if !suffix.is_empty() && suffix != "f64" && IntegerType::named(suffix).is_none() {
            self.is_mistaken |= suffix != "f32";
            return fail(
                literal,
                format!("a number cannot end in `{suffix}`; numbers are `f64`, and a product needs its `*`"),
            );
        }
        let Some(number) = digits.parse::<f64>().ok().filter(|number| number.is_finite()) else {
            return self
                .mistake(literal, "this number is too large for `f64`; write the `log_density` instead");
        };
        Ok(Value::Number(match digits.parse() {
            Ok(whole) if is_integer => self.whole_constant(whole),
            _ => Number::real(self.out.verbatim().constant(number)),
        }))
    }
}

//! Calls of the functions of `rvg::math`.

use super::output::Storage;
use super::value::{Items, Number, Scope, Sequence, Value};
use super::{Lowering, Precondition, Slice, builtins, unsupported};
use crate::errors::fail;
use crate::graph::integrals::Request;
use crate::graph::interpret::Constants;
use crate::graph::tables::{Column, Table};
use crate::graph::{Binary, Graph, Id, Node, Unary};
use crate::syntax::{Kind, Row};
use proc_macro2::TokenStream;
use quote::ToTokens;
use rvg_runtime::{Join, ShortArray, Special};
use syn::{Expr, ExprCall, Path};

/// Each function, and its arguments. The first seven are bare built-ins too.
const FUNCTIONS: &[(&str, &[&str])] = &[
    ("gamma", &["x"]),
    ("ln_gamma", &["x"]),
    ("erf", &["x"]),
    ("erfc", &["x"]),
    ("normal_cdf", &["x"]),
    ("softplus", &["x"]),
    ("sigmoid", &["x"]),
    ("digamma", &["x"]),
    ("ln_beta", &["a", "b"]),
    ("ln_factorial", &["k"]),
    ("ln_choose", &["n", "k"]),
    ("gamma_p", &["a", "x"]),
    ("gamma_q", &["a", "x"]),
    ("beta_inc", &["a", "b", "x"]),
    ("bessel_i", &["order", "x"]),
    ("bessel_k", &["order", "x"]),
    ("bessel_j", &["n", "x"]),
    ("interp", &["x", "xs", "ys"]),
    ("interp_log", &["x", "xs", "ys"]),
    ("histogram", &["x", "edges", "heights"]),
    ("integral", &["a", "b", "|t| …"]),
];

/// A constant list is read item by item up to this length, which the limit on tokens would not reach.
const MOST_ITEMS: f64 = 50_000.0;

pub fn exists(name: &str) -> bool {
    FUNCTIONS.iter().any(|(known, _)| *known == name)
}

/// Whether a path is that of the module, under the name of the library or of its package.
fn is_module(path: &[String]) -> bool {
    matches!(path, [library, module] if ["rvg", "rvg_sampler"].contains(&library.as_str()) && module == "math")
}

impl<'a> Lowering<'a> {
    /// The function of `rvg::math` that a path names.
    pub(super) fn math_function(&mut self, path: &Path, scope: &Scope<'a>) -> Option<&'static str> {
        let mut module = scope.resolved(path);
        let name = module.pop()?;
        let &(name, _) = FUNCTIONS.iter().find(|(known, _)| *known == name)?;
        if let Some(ident) = path.get_ident().filter(|_| module.is_empty()) {
            let (is_outermost, glob) = scope.globs().find(|(_, glob)| is_module(glob))?;
            let is_local = scope.spellings().any(|spelling| spelling == name);
            (!is_local && !scope.is_declared(ident)).then_some(())?;
            self.out.globbed.extend(is_outermost.then(|| (glob[0].clone(), ident.clone())));
            return Some(name);
        }
        is_module(&module).then_some(name)
    }

    pub(super) fn math_call(
        &mut self,
        name: &str,
        call: &'a ExprCall,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let arguments: Vec<&Expr> = call.args.iter().collect();
        let id = match (name, &arguments[..]) {
            ("interp", &[x, xs, ys]) => self.table(Join::Line, x, [xs, ys], scope)?,
            ("interp_log", &[x, xs, ys]) => self.table(Join::Power, x, [xs, ys], scope)?,
            ("histogram", &[x, edges, heights]) => self.table(Join::Level, x, [edges, heights], scope)?,
            ("integral", &[from, to, integrand]) => self.integral([from, to], integrand, scope)?,
            _ => {
                let numbers = self.operands(arguments, scope);
                self.special(name, &numbers, call)?
            }
        };
        self.note_origin(id, call);
        Ok(Value::real(id))
    }

    /// Points errors of domain at a call.
    fn note_origin(&mut self, id: Id, call: &ExprCall) {
        if self.out.graph.value(id).is_none() {
            self.out.origins.entry(id).or_insert_with(|| call.to_token_stream());
        }
    }

    /// A function of numbers.
    pub(super) fn special(
        &mut self,
        name: &str,
        numbers: &[Number],
        source: &dyn ToTokens,
    ) -> syn::Result<Id> {
        let takes_counts = matches!(name, "ln_factorial" | "ln_choose");
        let mut real = |number: &Number| if takes_counts { self.as_in_rust(number) } else { number.real };
        let reals: Vec<Id> = numbers.iter().map(&mut real).collect();
        let has_constants = name.starts_with("bessel") || matches!(name, "gamma_p" | "gamma_q" | "beta_inc");
        if has_constants && reals.iter().rev().skip(1).any(|&id| self.out.graph.on_x(id)) {
            let what = format!("`{name}` with an order or a shape that depends on the variable");
            return unsupported::refuse(source, &what, "only its last argument may");
        }
        // Rust would divide integers here, where no one means that.
        let is_quotient = |order: &Number| order.certain().is_some() && !order.is_plain_integer();
        if name.starts_with("bessel") && numbers.first().is_some_and(is_quotient) {
            return self.mistake(
                source,
                "this order is a division of integers; write floats, as in `1.0 / 3.0`, or cast it `as f64`",
            );
        }
        let mut typed = self.out.graph.typed();
        Ok(match (name, &reals[..]) {
            ("digamma", &[x]) => typed.unary(Unary::Digamma, x),
            ("ln_beta", &[a, b]) => {
                let sum = typed.add(a, b);
                typed.ln_gammas(&[(1.0, a), (1.0, b), (-1.0, sum)], 0.0)
            }
            ("ln_factorial", &[k]) => typed.ln_gammas(&[(1.0, k)], 1.0),
            ("ln_choose", &[n, k]) => {
                let rest = typed.rest_of(n, k);
                typed.ln_gammas(&[(1.0, n), (-1.0, k), (-1.0, rest)], 1.0)
            }
            ("gamma_p", &[a, x]) => typed.incomplete(Special::LnGammaP, &[a], x),
            ("gamma_q", &[a, x]) => typed.incomplete(Special::LnGammaQ, &[a], x),
            ("beta_inc", &[a, b, x]) => typed.incomplete(Special::LnBetaInc, &[a, b], x),
            ("bessel_i", &[order, x]) => typed.bessel_i(order, x),
            ("bessel_k", &[order, x]) => typed.bessel_k(order, x),
            ("bessel_j", &[order, x]) => typed.bessel_j(order, x),
            _ => match builtins::apply(&mut typed, name, &reals) {
                Ok(id) => id,
                Err(_) => {
                    let arguments =
                        FUNCTIONS.iter().find(|(known, _)| *known == name).map_or(&[][..], |entry| entry.1);
                    let message =
                        format!("`{name}` has the wrong arguments; write `{name}({})`", arguments.join(", "));
                    return self.mistake(source, message);
                }
            },
        })
    }

    fn table(&mut self, join: Join, x: &'a Expr, lists: [&'a Expr; 2], scope: &Scope<'a>) -> syn::Result<Id> {
        let u = self.operand(x, scope).real;
        let [(places, first), (heights, second)] =
            [self.column(lists[0], scope)?, self.column(lists[1], scope)?];
        let (table, constants) = (Table { join, columns: [places, heights] }, [first, second].concat());
        let graph = &self.out.graph;
        if constants.iter().any(|&id| graph.on_x(id) || graph.loops(id) != 0) {
            let what = "a table that changes with the variable, or with the row of some data";
            return unsupported::refuse(lists[1], what, "make its knots constants or parameters");
        }
        if !table.columns.iter().all(|column| matches!(column, Column::Array(_))) {
            self.out.preconditions.push(Precondition::Knots(table, constants.clone()));
        } else if let Err(bad) = graph.columns_of(table, &[], &|_| f64::NAN).knots().check() {
            return self.mistake(lists[usize::from(bad.is_of_heights())], bad);
        }
        Ok(self.out.graph.look_up(table, u, constants))
    }

    /// A list of numbers, and the constants that it needs.
    fn column(&mut self, list: &'a Expr, scope: &Scope<'a>) -> syn::Result<(Column, Vec<Id>)> {
        let sequence = match self.value(list, scope)? {
            // A field of a parameter, or a constant from outside.
            Value::Foreign(foreign) if foreign.is_constant && foreign.arguments.is_empty() => {
                let (label, storage) =
                    (foreign.code.to_string().replace(' ', ""), Storage::Column(TokenStream::new()));
                let slice = self.slice(Slice { code: foreign.code, label, storage });
                return Ok((Column::Data(slice), Vec::new()));
            }
            value => self.sequence_from(value, list)?,
        };
        let Some(sequence) = sequence else { return fail(list, "expected a slice or an array") };
        let of_reals = |sequence: &Sequence| match sequence.items {
            Items::Slice(slice, Row::Number(Kind::Real | Kind::Other)) => Some(slice),
            _ => None,
        };
        if let Some(slice) = of_reals(&sequence) {
            return Ok((Column::Data(slice), Vec::new()));
        } else if let Items::Stepped(whole, start, 1.0) = &sequence.items
            && let Some(slice) = of_reals(whole)
        {
            return Ok((Column::Part(slice), vec![*start, sequence.count]));
        }
        let count = self
            .out
            .graph
            .value(sequence.count)
            .filter(|&count| count <= MOST_ITEMS && !sequence.is_filtered());
        let Some(count) = count else {
            return unsupported::refuse(
                list,
                "this kind of list in a table",
                "pass an array or a slice of `f64`",
            );
        };
        let mut items = Vec::new();
        for position in 0..count as u32 {
            let position = self.out.graph.constant(position.into());
            let item = self.item(&sequence, position, list)?;
            items.push(self.number_from(item, list)?.real);
        }
        let graph = &mut self.out.graph;
        if items.iter().any(|&id| graph.on_x(id)) || !graph.are_known(&items, &[]) {
            return Ok((Column::List(items.len()), items));
        }
        let constants = Constants::new(graph, &[]);
        Ok((Column::Array(graph.array(items.iter().map(|&id| constants.get(id)).collect())), Vec::new()))
    }

    fn integral(&mut self, limits: [&'a Expr; 2], integrand: &'a Expr, scope: &Scope<'a>) -> syn::Result<Id> {
        let [from, to] = limits.mapped(|limit| self.operand(limit, scope).real);
        let graph = &mut self.out.graph;
        let whole = self
            .range
            .unwrap_or_else(|| [f64::NEG_INFINITY, f64::INFINITY].mapped(|end| graph.constant(end)));
        let is_fixed = |id: Id| !graph.on_x(id) && graph.loops(id) == 0;
        let (fixed, moving) = match (is_fixed(from), is_fixed(to)) {
            (true, _) => (from, vec![(1.0, to)]),
            (_, true) => (to, vec![(-1.0, from)]),
            _ => {
                let inside = graph.point_within(whole);
                (graph.substitute(from, inside), vec![(1.0, to), (-1.0, from)])
            }
        };
        let ranges: Vec<[Id; 2]> = moving.iter().map(|&(_, limit)| graph.range_over(limit, whole)).collect();
        let hull = |graph: &mut Graph, more: &[Id]| {
            [(0, Binary::Min), (1, Binary::Max)].mapped(|(side, op)| {
                let ends: Vec<Id> =
                    ranges.iter().map(|range| range[side]).chain(more.iter().copied()).collect();
                graph.balanced(op, &ends)
            })
        };
        let (range, inner) = (hull(graph, &[]), hull(graph, &[fixed]));
        let outer = self.range.replace(inner);
        let body = self.integrand(integrand, scope);
        self.range = outer;

        let (integrand_source, integrand, graph) = (integrand, body?, &mut self.out.graph);
        if graph.loops(integrand) | graph.loops(fixed) != 0 {
            let what = "an integrand that changes with the row of some data";
            return unsupported::refuse(integrand_source, what, "put the sum inside the integral");
        }
        let table = match graph.tabulated(Request { integrand, fixed, range, is_hazard: false }) {
            Ok(table) => table,
            Err(fault) => return self.mistake(integrand_source, fault),
        };
        let mut term = |&(sign, limit): &(f64, Id)| {
            let integral = graph.integral_to(table, limit);
            if sign > 0.0 { integral } else { graph.typed().scale(sign, integral) }
        };
        let terms: Vec<Id> = moving.iter().map(&mut term).collect();
        Ok(graph.typed().join(Binary::Add, &terms))
    }

    /// A function of one number, with `X` for that number.
    fn integrand(&mut self, function: &'a Expr, scope: &Scope<'a>) -> syn::Result<Id> {
        let of = |lowering: &mut Self, variable: Node| {
            let variable = Value::real(lowering.out.graph.intern(variable));
            let value = lowering.apply_named(function, scope, vec![variable])?;
            lowering.number_from(value, function).map(|number| number.real)
        };
        // With a stand-in for its own variable, it shows whether it has the sampler's.
        let mark = self.mark();
        let trial = of(self, Node::Parameter(usize::MAX));
        self.rewind(mark);
        if trial.is_ok_and(|id| self.out.graph.on_x(id)) {
            let remedy = "it may stand only in the limits, so take it out of the integral or substitute";
            return unsupported::refuse(function, "an integrand that holds the sampler's variable", remedy);
        }
        match of(self, Node::X)? {
            id if self.out.graph.is_opaque(id) => unsupported::refuse(
                function,
                "an integrand that calls your own code",
                "move that into this `sampler!`",
            ),
            id => Ok(id),
        }
    }
}

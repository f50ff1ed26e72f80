//! Calls of the functions of `rvg::math`.

use crate::errors::fail;
use crate::eval::Constants;
use crate::integrate::Limits;
use crate::ir::{Binary, Column, Id, Node, Table, Unary};
use crate::lower::builtins;
use crate::lower::output::Storage;
use crate::lower::value::{Items, Number, Scope, Sequence, Value};
use crate::lower::{Lowering, Precondition, Slice, bare, unsupported};
use crate::source::SourceId;
use crate::syntax::{Kind, Row, element_type, kind_of};
use proc_macro2::TokenStream;
use quote::ToTokens;
use rvg_runtime::{Join, ShortArray, Special};
use syn::{Expr, ExprCall, ExprLit, ExprUnary, Item, Lit, Path, StaticMutability, UnOp};

/// A constant list is read item by item up to this length, which the limit on tokens would not reach.
const MOST_ITEMS: f64 = 50_000.0;

/// Whether a path is that of the module, under the name of the library or of its package.
fn is_module(path: &[String]) -> bool {
    matches!(path, [library, module] if ["rvg", "rvg_sampler"].contains(&library.as_str()) && module == "math")
}

/// The numbers of an array of `f32` literals, or of a constant that is one. The graph has no arithmetic in `f32`, so
/// it can read such a list only as a whole.
fn singles(list: &Expr, scope: &Scope, is_parameter: &dyn Fn(&syn::Ident) -> bool) -> Option<Vec<f64>> {
    fn lent(list: &Expr) -> &Expr {
        if let Expr::Reference(reference) = bare(list) { lent(&reference.expr) } else { bare(list) }
    }
    fn literal(item: &Expr) -> Option<(f32, &str)> {
        match bare(item) {
            Expr::Lit(ExprLit { lit: Lit::Float(own), attrs }) if attrs.is_empty() => {
                Some((own.base10_parse().ok()?, own.suffix()))
            }
            Expr::Lit(ExprLit { lit: Lit::Int(own), .. }) if own.suffix() == "f32" => {
                Some((own.base10_parse().ok()?, "f32"))
            }
            Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => {
                literal(expr).map(|(size, suffix)| (-size, suffix))
            }
            _ => None,
        }
    }
    let (array, is_declared_so) = match lent(list) {
        Expr::Path(path) => {
            let name = path
                .path
                .get_ident()
                .filter(|name| scope.spelt(&scope.name(name)).is_none() && !is_parameter(name))?;
            let (attributes, ty, value) = match scope.declared(name)?.item {
                Item::Const(item) => (&item.attrs, &item.ty, &item.expr),
                Item::Static(item) if matches!(item.mutability, StaticMutability::None) => {
                    (&item.attrs, &item.ty, &item.expr)
                }
                _ => return None,
            };
            unsupported::unless_unconditional(attributes).ok()?;
            (kind_of(element_type(ty)?) == Kind::Single).then_some((lent(value), true))?
        }
        array => (array, false),
    };
    let Expr::Array(array) = array else { return None };
    let items: Vec<_> = array.elems.iter().map(literal).collect::<Option<_>>()?;
    let is_single = is_declared_so || items.iter().any(|&(_, suffix)| suffix == "f32");
    (is_single && items.iter().all(|(_, suffix)| ["", "f32"].contains(suffix)))
        .then(|| items.iter().map(|&(number, _)| number.into()).collect())
}

impl<'a> Lowering<'a> {
    /// The function of `rvg::math` that a path names.
    pub fn math_function(&mut self, path: &Path, scope: &Scope<'a>) -> Option<&'static str> {
        let mut module = scope.resolved(path);
        let name = module.pop()?;
        let &(name, _) = builtins::MATH.iter().find(|(known, _)| *known == name)?;
        if let Some(ident) = path.get_ident().filter(|_| module.is_empty()) {
            let (is_outermost, glob) = scope.globs().find(|(_, glob)| is_module(glob))?;
            let is_local = scope.spellings().any(|spelling| spelling == name);
            (!is_local && !scope.is_declared(ident)).then_some(())?;
            self.out.globbed.extend(is_outermost.then(|| (glob[0].clone(), ident.clone())));
            return Some(name);
        }
        is_module(&module).then_some(name)
    }

    pub fn math_call(&mut self, name: &str, call: &'a ExprCall, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        let arguments: Vec<&Expr> = call.args.iter().collect();
        let id = match (name, &arguments[..]) {
            ("interp", &[x, xs, ys]) => self.table(Join::Line, x, [xs, ys], scope)?,
            ("interp_log", &[x, xs, ys]) => self.table(Join::Power, x, [xs, ys], scope)?,
            ("histogram", &[x, edges, heights]) => self.table(Join::Level, x, [edges, heights], scope)?,
            ("histogram_2d", &[x, y, xs, ys, heights]) => {
                self.grid(Join::Level, [x, y], [xs, ys, heights], scope)?
            }
            ("interp_2d", &[x, y, xs, ys, values]) => {
                self.grid(Join::Line, [x, y], [xs, ys, values], scope)?
            }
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
    fn note_origin(&mut self, id: SourceId, call: &ExprCall) {
        if self.out.graph.value(id).is_none() {
            self.out.origins.entry(id.id()).or_insert_with(|| call.to_token_stream());
        }
    }

    /// The modified Bessel function of a `pmf` whose order depends on the variable, and whose argument does not.
    fn by_order(&mut self, name: &str, numbers: &[Number]) -> Option<Special> {
        let (graph, [order, argument]) = (&self.out.graph, numbers) else { return None };
        let is_quotient = order.certain().is_some() && !order.is_plain_integer();
        (graph.is_discrete && graph.on_x(order.real) && !graph.on_x(argument.real) && !is_quotient)
            .then_some(())?;
        let (parameters, is_counted) =
            (self.definition.parameters(), self.variable.is_some_and(|k| k.lo >= 0.0));
        let is_made_of = |is_leaf: &dyn Fn(&Node) -> bool| {
            let is_step = |id: Id| matches!(graph[id], Node::Binary(Binary::Add | Binary::Mul, ..));
            graph
                .below_while(&[order.real.id()], is_step)
                .into_iter()
                .all(|id| is_step(id) || is_leaf(&graph[id]))
        };
        let is_whole = is_made_of(&|node| match *node {
            Node::Constant(bits) => f64::from_bits(bits).fract() == 0.0,
            Node::Parameter(place) => matches!(parameters[place].kind, Kind::Integer(_)),
            _ => *node == Node::X,
        });
        let is_size = is_made_of(&|node| match *node {
            Node::Constant(bits) => f64::from_bits(bits) >= 0.0,
            Node::X => is_counted,
            _ => matches!(node, Node::Unary(Unary::Abs, _)),
        });
        match name {
            "bessel_k" => Some(Special::KByOrder),
            // Below zero, only a whole order is like its negative.
            "bessel_i" if is_whole || is_size || order.certain().is_some() => Some(Special::IByOrder),
            _ => None,
        }
    }

    /// A function of numbers.
    pub fn special(
        &mut self,
        name: &str,
        numbers: &[Number],
        source: &dyn ToTokens,
    ) -> syn::Result<SourceId> {
        let takes_counts = matches!(name, "ln_factorial" | "ln_choose");
        let mut real = |number: &Number| if takes_counts { self.as_in_rust(number) } else { number.real };
        let reals: Vec<SourceId> = numbers.iter().map(&mut real).collect();
        let has_constants = name.starts_with("bessel") || matches!(name, "gamma_p" | "gamma_q" | "beta_inc");
        if let Some(function) = self.by_order(name, numbers) {
            return Ok(self.out.verbatim().bessel_by_order(function, reals[0], reals[1]));
        } else if has_constants && reals.iter().rev().skip(1).any(|&id| self.out.graph.on_x(id)) {
            let what = format!("`{name}` with an order or a shape that depends on the variable");
            return unsupported::refuse(source, &what, "only its last argument may");
        } else if name == "voigt" && reals.iter().skip(1).any(|&id| self.out.graph.on_x(id)) {
            let what = "`voigt` with a width that depends on the variable";
            return unsupported::refuse(source, what, "only its first argument may");
        }
        // Rust would divide integers here, where no one means that.
        let is_quotient = |order: &Number| order.certain().is_some() && !order.is_plain_integer();
        if name.starts_with("bessel") && numbers.first().is_some_and(is_quotient) {
            return self.mistake(
                source,
                "this order is a division of integers; write floats, as in `1.0 / 3.0`, or cast it `as f64`",
            );
        }
        let mut verbatim = self.out.verbatim();
        Ok(match (name, &reals[..]) {
            ("digamma", &[x]) => verbatim.unary(Unary::Digamma, x),
            ("ln_beta", &[a, b]) => {
                let sum = verbatim.add(a, b);
                verbatim.ln_gammas(&[(1.0, a), (1.0, b), (-1.0, sum)], 0.0)
            }
            ("ln_factorial", &[k]) => verbatim.ln_gammas(&[(1.0, k)], 1.0),
            ("ln_choose", &[n, k]) => {
                let rest = verbatim.rest_of(n, k);
                verbatim.ln_gammas(&[(1.0, n), (-1.0, k), (-1.0, rest)], 1.0)
            }
            ("gamma_p", &[a, x]) => verbatim.by_logarithm(Special::LnGammaP, &[a], x),
            ("gamma_q", &[a, x]) => verbatim.by_logarithm(Special::LnGammaQ, &[a], x),
            ("beta_inc", &[a, b, x]) => verbatim.by_logarithm(Special::LnBetaInc, &[a, b], x),
            ("voigt", &[x, sigma, gamma]) => verbatim.by_logarithm(Special::LnVoigt, &[sigma, gamma], x),
            ("landau", &[x]) => verbatim.by_logarithm(Special::LnLandau, &[], x),
            ("bessel_i", &[order, x]) => verbatim.bessel_i(order, x),
            ("bessel_k", &[order, x]) => verbatim.bessel_k(order, x),
            ("bessel_j", &[order, x]) => verbatim.bessel_j(order, x),
            _ => match builtins::apply(&mut verbatim, name, &reals) {
                Ok(id) => id,
                Err(_) => {
                    let arguments = builtins::MATH
                        .iter()
                        .find(|(known, _)| *known == name)
                        .map_or(&[][..], |entry| entry.1);
                    let message =
                        format!("`{name}` has the wrong arguments; write `{name}({})`", arguments.join(", "));
                    return self.mistake(source, message);
                }
            },
        })
    }

    fn table(
        &mut self,
        join: Join,
        x: &'a Expr,
        lists: [&'a Expr; 2],
        scope: &Scope<'a>,
    ) -> syn::Result<SourceId> {
        let u = self.operand(x, scope).real;
        let [(places, first), (heights, second)] =
            [self.column(lists[0], scope)?, self.column(lists[1], scope)?];
        let (table, constants) = (Table { join, columns: [places, heights] }, [first, second].concat());
        let graph = &self.out.graph;
        if constants.iter().any(|&id| !graph.is_fixed(id)) {
            let what = "a table that changes with the variable, or with the row of some data";
            return unsupported::refuse(lists[1], what, "make its knots constants or parameters");
        }
        if !table.columns.iter().all(|column| matches!(column, Column::Array(_))) {
            self.out.preconditions.push(Precondition::Knots(table, constants.clone()));
        } else if let Err(bad) = graph.tables.columns(table, &[], &|_| f64::NAN).knots().check() {
            return self.mistake(lists[usize::from(bad.is_of_heights())], bad);
        }
        let function = self.out.graph.tables.function(table);
        Ok(self.out.verbatim().node(Node::Apply(function, u, constants)))
    }

    /// A list of numbers, and the constants that it needs.
    pub(super) fn column(
        &mut self,
        list: &'a Expr,
        scope: &Scope<'a>,
    ) -> syn::Result<(Column, Vec<SourceId>)> {
        let is_parameter =
            |name: &syn::Ident| self.definition.parameters().iter().any(|own| own.name == *name);
        if let Some(numbers) = singles(list, scope, &is_parameter) {
            return Ok((Column::Array(self.out.graph.tables.array(numbers)), Vec::new()));
        }
        let sequence = match self.value(list, scope)? {
            // A field of a parameter, or a constant from outside.
            Value::Foreign(foreign) if foreign.is_constant && foreign.arguments.is_empty() => {
                let (label, storage) =
                    (foreign.code.to_string().replace(' ', ""), Storage::Column(TokenStream::new()));
                let slice = self.slice(Slice { code: foreign.code, label, storage });
                return Ok((Column::Data(slice), Vec::new()));
            }
            // A table is checked whatever branch it is in, and in one that is not taken its row may be missing.
            Value::Foreign(row)
                if self.is_inner_list(&row) && self.path.is_empty() && self.escapes.is_empty() =>
            {
                let label = format!("the rows of {}", row.name);
                let slice = self.slice(Slice::counted(row.name, label));
                return Ok((Column::Row { slice, depth: row.arguments.len() }, row.arguments));
            }
            value => self.sequence_from(value, list)?,
        };
        let Some(sequence) = sequence else { return fail(list, "expected a slice or an array") };
        let of_reals = |sequence: &Sequence| match sequence.items {
            Items::Slice(slice, Row::Number(Kind::Real | Kind::Single | Kind::Other)) => Some(slice),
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
                "pass an array or a slice of `f64` or `f32`",
            );
        };
        let mut items = Vec::new();
        for position in 0..count as u32 {
            let position = self.out.verbatim().constant(position.into());
            let item = self.item(&sequence, position, list)?;
            items.push(self.number_from(item, list)?.real);
        }
        let (graph, roots) = (&mut self.out.graph, items.iter().map(|item| item.id()).collect::<Vec<_>>());
        if items.iter().any(|&id| graph.on_x(id)) || !graph.are_known(&roots, &[]) {
            return Ok((Column::List(items.len()), items));
        }
        let constants = Constants::new(graph, &[]);
        Ok((
            Column::Array(graph.tables.array(items.iter().map(|&id| constants.get(id)).collect())),
            Vec::new(),
        ))
    }

    fn integral(
        &mut self,
        limits: [&'a Expr; 2],
        integrand: &'a Expr,
        scope: &Scope<'a>,
    ) -> syn::Result<SourceId> {
        let limits = limits.mapped(|limit| self.operand(limit, scope).real);
        let limits = Limits::new(&mut self.out.graph, limits, self.range);
        let outer = self.range.replace(limits.inner);
        let body = self.integrand(integrand, scope);
        self.range = outer;
        let body = body?;
        if self.out.graph.loops(body) | self.out.graph.loops(limits.fixed) != 0 {
            let what = "an integrand that changes with the row of some data";
            return unsupported::refuse(integrand, what, "put the sum inside the integral");
        }
        limits.integral(&mut self.out.graph, body).or_else(|fault| self.mistake(integrand, fault))
    }

    /// A function of one number, with `X` for that number.
    fn integrand(&mut self, function: &'a Expr, scope: &Scope<'a>) -> syn::Result<SourceId> {
        let of = |lowering: &mut Self, variable: Node<SourceId>| {
            let variable = Value::real(lowering.out.verbatim().node(variable));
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

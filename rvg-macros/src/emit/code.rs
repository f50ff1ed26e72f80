//! Writes nodes as straight-line Rust. Those on x are generic over `Real`, and the others are `f64`.

use super::constants::cost;
use super::tables;
use super::words::{local, number, numbered, slice_name, tabulation_name};
use crate::ir::{Binary, Fold, Graph, Id, Integral, Node, Unary};
use crate::lower::{Lowered, argument_name};
use crate::order::sort;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use rvg_runtime::ShortArray;
use std::collections::{HashMap, HashSet};

/// A value that is used once is written in place, up to this depth. Fewer `let`s compile faster.
const MOST_INLINED: usize = 6;

/// A loop's node, its kind and its body.
type Accumulator = (Id, Fold, Id);

/// The body of one function.
pub struct Code<'a> {
    lowered: &'a Lowered,
    pub graph: &'a Graph,
    /// How to write each node that is already there, and how deeply that nests.
    written: HashMap<Id, (TokenStream, usize)>,
    uses: HashMap<Id, usize>,
}

impl<'a> Code<'a> {
    /// `inputs` are the nodes that the surrounding code provides, and `roots` all that will be asked for.
    pub fn new(
        lowered: &'a Lowered,
        inputs: impl IntoIterator<Item = (Id, TokenStream)>,
        roots: &[Id],
    ) -> Self {
        let written: HashMap<_, _> = inputs.into_iter().map(|(id, code)| (id, (code, 0))).collect();
        let (graph, mut uses) = (&lowered.graph, HashMap::new());
        for id in graph.below_while(roots, |id| !written.contains_key(&id)) {
            for child in graph[id].children() {
                // What does not vary in a loop is computed before it.
                let crosses =
                    graph.loops(child) != graph.loops(id) && !matches!(graph[id], Node::Loop { .. });
                let is_captured = graph.integral(id).is_some();
                *uses.entry(child).or_default() += if crosses || is_captured { 2 } else { 1 };
            }
        }
        roots.iter().for_each(|&root| *uses.entry(root).or_default() += 2);
        Self { lowered, graph, written, uses }
    }

    /// A node that `statements` has computed, in its own type.
    pub fn get(&self, id: Id) -> TokenStream {
        self.written[&id].0.clone()
    }

    pub fn all(&self, ids: &[Id]) -> Vec<TokenStream> {
        ids.iter().map(|&id| self.get(id)).collect()
    }

    /// A node as a `Real`.
    pub fn lifted(&self, id: Id) -> TokenStream {
        let code = self.get(id);
        if self.graph.on_x(id) { code } else { quote!(<RvgReal as __rvg::Real>::of(#code)) }
    }

    /// Statements that compute `roots` outside any loop.
    pub fn statements(&mut self, roots: &[Id]) -> TokenStream {
        self.scope(roots, 0)
    }

    /// Computes what `roots` need of the nodes whose loop variables are all `open`. Loops that are ready
    /// together and have one count share a pass.
    fn scope(&mut self, roots: &[Id], open: u32) -> TokenStream {
        let graph = self.graph;
        let needed = graph
            .reached(roots, &|id| if self.written.contains_key(&id) { Vec::new() } else { eager(graph, id) });
        let (mut stages, mut plan) = (HashMap::<Id, usize>::new(), Vec::<Vec<Id>>::new());
        for id in needed.into_iter().filter(|id| !self.written.contains_key(id)) {
            let after =
                graph[id].children().iter().filter_map(|child| stages.get(child)).max().copied().unwrap_or(0);
            let here = graph.loops(id) & !open == 0;
            // Loops take the odd stages, and everything else the even ones.
            let stage = if here && matches!(graph[id], Node::Loop { .. }) {
                (after + 1) | 1
            } else {
                after + after % 2
            };
            stages.insert(id, stage);
            plan.resize(plan.len().max(stage + 1), Vec::new());
            plan[stage].extend(here.then_some(id));
        }
        let mut code = TokenStream::new();
        for (stage, ids) in plan.into_iter().enumerate() {
            if stage % 2 == 0 {
                code.extend(ids.into_iter().filter_map(|id| self.define(id, open)));
                continue;
            }
            let mut passes: Vec<((u32, Id), Vec<Accumulator>)> = Vec::new();
            for id in ids {
                if let Node::Loop { fold, depth, count, body } = graph[id] {
                    match passes.iter_mut().find(|pass| pass.0 == (depth, count)) {
                        Some(pass) => pass.1.push((id, fold, body)),
                        None => passes.push(((depth, count), vec![(id, fold, body)])),
                    }
                }
            }
            sort(&mut passes, |a, b| a.0 < b.0);
            code.extend(
                passes.into_iter().map(|((depth, count), sums)| self.pass(depth, count, &sums, open)),
            );
        }
        code
    }

    fn pass(&mut self, depth: u32, count: Id, sums: &[Accumulator], open: u32) -> TokenStream {
        let outside: HashSet<Id> = self.written.keys().copied().collect();
        let bodies: Vec<Id> = sums.iter().map(|&(.., body)| body).collect();
        let count = match self.graph[count] {
            Node::Length(slice) => length(slice),
            _ => {
                let count = self.get(count);
                quote!((#count as usize))
            }
        };
        let columns = columns(self.graph, &bodies, depth);
        let (lane, index) = (local("lane"), numbered("i", depth as usize));
        let loads = columns.as_ref().map(|columns| self.loads(columns, &count, depth, open));
        let statements = self.scope(&bodies, open | 1 << depth);
        let [mut before, mut steps, mut buffers, mut stores, mut after]: [TokenStream; 5] =
            Default::default();
        for &(id, fold, body) in sums {
            let (name, term) = (numbered("v", id.0), self.get(body));
            let (start, step) =
                if fold == Fold::Product { (quote!(1f64), quote!(*)) } else { (quote!(-0f64), quote!(+)) };
            let start =
                if self.graph.on_x(id) { quote!(<RvgReal as __rvg::Real>::of(#start)) } else { start };
            let terms = numbered("terms", id.0);
            buffers.extend(quote!(let mut #terms = [#start; __rvg::rows::BLOCK];));
            stores.extend(quote!(#terms[#lane] = #term;));
            let (a, b) = (local("a"), local("b"));
            let joined = quote!(__rvg::rows::join(#terms, #count - #index, |#a, #b| #a #step #b));
            let term = if columns.is_some() { joined } else { term };
            if fold == Fold::Total {
                before.extend(quote!(let mut #name = __rvg::plain::Total::ZERO;));
                steps.extend(quote!(#name = #name.plus(#term);));
                after.extend(quote!(let #name = #name.value();));
            } else {
                before.extend(quote!(let mut #name = #start;));
                steps.extend(quote!(#name = #name #step #term;));
            }
        }
        self.written.retain(|id, _| outside.contains(id));
        self.written.extend(sums.iter().map(|&(id, ..)| (id, (numbered("v", id.0).into_token_stream(), 0))));
        let Some(loads) = loads else {
            return quote!(#before for #index in 0..#count { #statements #steps } #after);
        };
        // The terms of a block are computed side by side, and then joined.
        quote! {
            #before
            for #index in 0..usize::div_ceil(#count, __rvg::rows::BLOCK) {
                let #index = #index * __rvg::rows::BLOCK;
                #loads
                #buffers
                for #lane in 0..__rvg::rows::BLOCK { #statements #stores }
                #steps
            }
            #after
        }
    }

    /// Statements that fill an array for each of the `columns` of a block, from which they are read after that. Those that
    /// are not data as it stands are computed row by row.
    fn loads(&mut self, columns: &[Id], count: &TokenStream, depth: u32, open: u32) -> TokenStream {
        let (lane, index, name) =
            (local("lane"), numbered("i", depth as usize), |id: Id| numbered("column", id.0));
        let (mut code, mut computed) = (TokenStream::new(), Vec::new());
        for &id in columns {
            let name = name(id);
            code.extend(match column_of(self.graph, id, depth).map(slice_name) {
                Some(data) => quote!(let #name = __rvg::rows::Rows::block(#data, #index);),
                None => {
                    computed.push(id);
                    quote!(let mut #name = [0f64; __rvg::rows::BLOCK];)
                }
            });
        }
        if !computed.is_empty() {
            let outside: HashSet<Id> = self.written.keys().copied().collect();
            let (statements, values) = (self.scope(&computed, open | 1 << depth), self.all(&computed));
            self.written.retain(|id, _| outside.contains(id));
            let names = computed.into_iter().map(name);
            code.extend(quote! {
                for #lane in 0..usize::min(__rvg::rows::BLOCK, #count - #index) {
                    let #index = #index + #lane;
                    #statements
                    #(#names[#lane] = #values;)*
                }
            });
        }
        for &id in columns {
            let name = name(id);
            self.written.insert(id, (quote!(#name[#lane]), 0));
        }
        code
    }

    /// The value of a `Ranged` node. Its second form is computed only when it is asked for.
    fn ranged(&mut self, value: Id, lifted: Id, open: u32) -> TokenStream {
        let outside: HashSet<Id> = self.written.keys().copied().collect();
        let (statements, result) = (self.scope(&[lifted], open), self.get(lifted));
        self.written.retain(|id, _| outside.contains(id));
        let value = self.get(value);
        quote!(<RvgReal as __rvg::Real>::ranged(#value, || { #statements #result }))
    }

    fn define(&mut self, id: Id, open: u32) -> Option<TokenStream> {
        let node = &self.graph[id];
        if let Some(integral) = self.graph.integral(id).filter(|integral| integral.array.is_none()) {
            let inputs: Vec<_> = node.children().into_iter().map(|input| (input, self.get(input))).collect();
            let (name, table) = (tabulation_name(id), tabulation(self.lowered, integral, &inputs));
            self.written.insert(id, (quote!(#name.view()), 0));
            return Some(quote!(let #name = #table;));
        }
        let code = if let Node::Ranged(value, lifted) = *node {
            self.ranged(value, lifted, open)
        } else {
            self.expression(id)
        };
        let depth = eager(self.graph, id).iter().map(|child| self.written[child].1 + 1).max().unwrap_or(0);
        let is_call = matches!(node, Node::Call(..));
        if node.children().is_empty() || (self.uses[&id] == 1 && depth < MOST_INLINED && !is_call) {
            self.written.insert(id, (code, depth));
            return None;
        }
        let name = numbered("v", id.0);
        self.written.insert(id, (quote!(#name), 0));
        Some(quote!(let #name = #code;))
    }

    fn expression(&self, id: Id) -> TokenStream {
        let graph = self.graph;
        let same = |child: Id| if graph.on_x(id) { self.lifted(child) } else { self.get(child) };
        let real = |name: &str, arguments: &[TokenStream]| {
            let name = format_ident!("{name}");
            quote!(__rvg::Real::#name(#(#arguments),*))
        };
        match graph[id] {
            Node::Constant(bits) => number(f64::from_bits(bits)),
            Node::X => local("x").into_token_stream(),
            Node::Var(n) => numbered("x", n.into()).into_token_stream(),
            Node::Parameter(_) => number(f64::NAN),
            Node::Length(slice) => cast(length(slice)),
            Node::Index(depth) => cast(numbered("i", depth as usize).into_token_stream()),
            Node::Element(slice, position) => {
                let (data, index) = (slice_name(slice), self.get(position));
                match graph[position] {
                    Node::Index(depth) => {
                        let index = numbered("i", depth as usize);
                        quote!(__rvg::rows::Rows::nth(#data, #index))
                    }
                    _ if graph.on_x(position) => quote!(__rvg::rows::lookup(#data, #index)),
                    _ => quote!(__rvg::rows::element(#data, #index)),
                }
            }
            Node::Unary(op, a) if op.is_plain() => plain(op, self.get(a)),
            Node::Unary(op, a) => real(op.name(), &[self.get(a)]),
            Node::Binary(Binary::Mul, a, b) if graph.is(a, -1.0) => negated(self.get(b)),
            Node::Binary(Binary::Mul, a, b) if graph.on_x(a) != graph.on_x(b) => {
                let (factor, rest) = if graph.on_x(a) { (b, a) } else { (a, b) };
                real("scale", &[self.get(rest), self.get(factor)])
            }
            Node::Binary(Binary::Pow, a, b) => real("pow", &[self.get(a), self.get(b)]),
            Node::Binary(Binary::Fused(function, order), a, b) => {
                let (function, order) = (format_ident!("{function:?}"), format_ident!("{order:?}"));
                real(
                    "fused",
                    &[
                        self.get(a),
                        quote!(__rvg::Fused::#function),
                        quote!(__rvg::Order::#order),
                        self.get(b),
                    ],
                )
            }
            Node::Binary(op, a, b) => {
                let (a, b) = (same(a), same(b));
                match op {
                    Binary::Add => quote!((#a + #b)),
                    Binary::Mul => quote!((#a * #b)),
                    Binary::Max => real("max", &[a, b]),
                    Binary::Min => negated(real("max", &[negated(a), negated(b)])),
                    Binary::LnAddExp => real("ln_add_exp", &[a, b]),
                    Binary::Meet => real("meet", &[a, b]),
                    Binary::Heeding => real("heeding", &[a, b]),
                    Binary::Plain(op) => {
                        let name = format_ident!("{}", op.facts().name);
                        quote!(__rvg::plain::#name(#a, #b))
                    }
                    Binary::Div | Binary::Pow | Binary::Fused(..) => quote!((#a / #b)),
                }
            }
            Node::Select(test, a, b) => real("select", &[same(test), same(a), same(b)]),
            Node::Lost(result, a, b) => {
                let values = [result, a, b].mapped(|id| self.get(id));
                quote!(__rvg::plain::lost(#(#values),*))
            }
            Node::Call(call, ref arguments) if self.lowered.calls[call].is_read && !graph.on_x(id) => {
                // The variable of a loop need not pass through a float.
                let index = |&index: &Id| match graph[index] {
                    Node::Index(depth) => numbered("i", depth as usize).into_token_stream(),
                    _ => self.get(index),
                };
                let (names, indices) =
                    ((0..arguments.len() - 1).map(argument_name), arguments[1..].iter().map(index));
                let code = &self.lowered.calls[call].code;
                quote!({ let (#(#names,)*) = (#(#indices,)*); #code })
            }
            Node::Call(call, ref arguments) => {
                let (guard, code) = (local("taken"), &self.lowered.calls[call].code);
                let (names, values) =
                    ((0..arguments.len() - 1).map(argument_name), arguments.iter().map(|&a| same(a)));
                let closure = quote!(|[#guard, #(#names),*]| if #guard > 0.0 { #code } else { f64::NAN });
                real("opaque", &[quote!([#(#values),*]), closure])
            }
            Node::Apply(crate::ir::Function::Grid(own), u, ref constants) if graph.on_x(constants[0]) => {
                let (grid, reading) =
                    (tables::grid(self.lowered, own, &self.all(&constants[1..])), tables::reading(own));
                let (u, v) = (same(u), same(constants[0]));
                quote!(#grid.read(#reading, #u, #v))
            }
            Node::Apply(function, u, ref constants) => {
                tables::apply(self.lowered, function, &self.get(u), &self.all(constants))
            }
            Node::Fact(fact, ref operands) => tables::fact(self.lowered, id, fact, &self.all(operands)),
            Node::Lift(a) => self.lifted(a),
            Node::Loop { .. } | Node::Ranged(..) => numbered("v", id.0).into_token_stream(),
        }
    }
}

/// The expression that tabulates an integral in a constructor, given the nodes that it needs and their code.
fn tabulation(lowered: &Lowered, integral: Integral, inputs: &[(Id, TokenStream)]) -> TokenStream {
    let (x, check, is_hazard) = (local("x"), local("check"), integral.request.is_hazard);
    let body = |roots: &[Id]| {
        let mut code = Code::new(lowered, inputs.iter().cloned(), roots);
        (code.statements(roots), roots.iter().map(|&root| code.lifted(root)).collect::<Vec<_>>())
    };
    let [(for_value, value), (for_all, all)] =
        [body(&integral.derivatives[..1]), body(&integral.derivatives)];
    let [fixed, lower, upper, knots, period] = [0, 1, 2, 3, 4].map(|place| &inputs[place].1);
    let cost = cost([5, 6, 7, 8, 9].map(|place| inputs[place].1.clone()), integral.burden);
    quote!({
        type RvgReal = __rvg::Wide;
        __rvg::Integrand {
            value: &|#x: RvgReal| { let _ = #x; #for_value #(#value)* },
            derivatives: &|#x: RvgReal| { let _ = #x; #for_all [#(#all),*] },
            knots: #knots,
            period: #period,
            cost: #cost,
            is_hazard: #is_hazard,
        }
        .tabulate(#fixed, [#lower, #upper], #check)?
    })
}

/// The children that are computed before a node.
fn eager(graph: &Graph, id: Id) -> Vec<Id> {
    if let Node::Ranged(value, _) = graph[id] { vec![value] } else { graph[id].children() }
}

/// The numbers that a loop needs of each row, if it is worth doing in blocks: it has a logistic function, and otherwise
/// only arithmetic on x.
pub fn columns(graph: &Graph, bodies: &[Id], depth: u32) -> Option<Vec<Id>> {
    let in_row = |id: Id| graph.loops(id) >> depth & 1 == 1;
    let is_logistic = |id: Id| matches!(graph[id], Node::Unary(Unary::Softplus | Unary::Sigmoid, _));
    let is_side_by_side = |id: Id| match graph[id] {
        Node::Binary(Binary::Add | Binary::Mul | Binary::Div, ..) | Node::Select(..) => true,
        Node::Binary(Binary::Pow, _, exponent) => graph.is(exponent, 2.0),
        _ => is_logistic(id),
    };
    let mut nodes = graph.below_while(bodies, |id| in_row(id) && is_side_by_side(id));
    nodes.retain(|&id| in_row(id));
    let (inner, columns): (Vec<Id>, Vec<Id>) = nodes.into_iter().partition(|&id| is_side_by_side(id));
    let pays = inner.iter().any(|&id| is_logistic(id) && graph.on_x(id))
        || inner.iter().any(|&id| is_logistic(id))
            && columns.iter().all(|&id| column_of(graph, id, depth).is_some());
    (pays && !columns.iter().any(|&id| graph.on_x(id))).then_some(columns)
}

/// The slice that a node reads at the variable of a loop.
fn column_of(graph: &Graph, id: Id, depth: u32) -> Option<usize> {
    let Node::Element(slice, index) = graph[id] else { return None };
    (graph[index] == Node::Index(depth)).then_some(slice)
}

fn length(slice: usize) -> TokenStream {
    let data = slice_name(slice);
    quote!(__rvg::rows::Rows::count(#data))
}

fn cast(code: TokenStream) -> TokenStream {
    quote!((#code as f64))
}

fn negated(code: TokenStream) -> TokenStream {
    quote!((-#code))
}

fn plain(op: Unary, argument: TokenStream) -> TokenStream {
    let name = format_ident!("{}", op.name());
    quote!(__rvg::plain::#name(#argument))
}

//! Writes an expression as a formula for people.

use super::functions::{Binary, Plain, Unary};
use super::graph::Graph;
use super::node::{Fact, Fold, Function, Id, Node};
use rvg_runtime::{Fused, Order, Reading, Short, Special};

/// A longer formula is cut off: written out, an expression can be exponentially larger than its graph.
const MOST_CHARACTERS: usize = 300;

/// What the numbered things in a graph are called.
pub struct Names<'a> {
    pub variables: Vec<&'a str>,
    pub parameters: Vec<String>,
    pub slices: Vec<String>,
    pub calls: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Power,
    Atom,
}

pub fn formula(graph: &Graph, names: &Names, id: Id) -> String {
    let mut printer = Printer { graph, names, text: String::new(), depth: 0 };
    printer.write(id, Level::Sum);
    match printer.text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{} …", &printer.text[..end]),
        None => printer.text,
    }
}

struct Printer<'a> {
    graph: &'a Graph,
    names: &'a Names<'a>,
    text: String,
    depth: usize,
}

/// A product: its constant, and the powers above and below the line.
struct Factors(f64, Vec<(Id, f64)>, Vec<(Id, f64)>);

impl Printer<'_> {
    fn put(&mut self, text: &str) {
        self.text += text;
    }

    fn number(&mut self, value: f64) {
        self.put(&format!("{:.10}", Short(value)));
    }

    fn call(&mut self, name: &str, arguments: &[Id]) {
        self.put(name);
        for (i, &argument) in arguments.iter().enumerate() {
            self.put(if i == 0 { "(" } else { ", " });
            self.write(argument, Level::Sum);
        }
        self.put(if arguments.is_empty() { "" } else { ")" });
    }

    fn factors(&self, id: Id) -> Factors {
        let mut factors = Factors(1.0, Vec::new(), Vec::new());
        for id in self.graph.flatten(Binary::Mul, id, 32).unwrap_or_else(|| vec![id]) {
            match self.graph[id] {
                Node::Constant(bits) => factors.0 *= f64::from_bits(bits),
                Node::Binary(Binary::Pow, base, exponent)
                    if self.graph.value(exponent).is_some_and(|n| n < 0.0) =>
                {
                    factors.2.push((base, -self.graph.value(exponent).unwrap_or(-1.0)));
                }
                Node::Binary(Binary::Div, a, b) => {
                    factors.1.extend((!self.graph.is(a, 1.0)).then_some((a, 1.0)));
                    factors.2.push((b, 1.0));
                }
                _ => factors.1.push((id, 1.0)),
            }
        }
        factors
    }

    fn write(&mut self, id: Id, needed: Level) {
        if self.text.len() > 4 * MOST_CHARACTERS || self.depth > 200 {
            return self.put("…");
        }
        let level = match self.graph[id] {
            Node::Binary(Binary::Add, ..) | Node::Select(..) => Level::Sum,
            Node::Binary(Binary::Mul | Binary::Div, ..) | Node::Loop { .. } => Level::Product,
            Node::Binary(Binary::Pow, _, n) if self.graph.value(n).is_some_and(|n| n < 0.0) => Level::Product,
            Node::Binary(Binary::Pow, _, n) if !self.graph.is(n, 0.5) => Level::Power,
            Node::Constant(bits) if f64::from_bits(bits) < 0.0 => Level::Product,
            _ => Level::Atom,
        };
        self.depth += 1;
        self.put(if level < needed { "(" } else { "" });
        self.write_bare(id, level);
        self.put(if level < needed { ")" } else { "" });
        self.depth -= 1;
    }

    fn write_bare(&mut self, id: Id, level: Level) {
        let names = self.names;
        match self.graph[id].clone() {
            Node::Constant(bits) => self.number(f64::from_bits(bits)),
            Node::Var(n) => self.put(names.variables[usize::from(n)]),
            Node::Parameter(i) => self.put(&names.parameters[i]),
            Node::Length(slice) => self.put(&format!("len({})", names.slices[slice])),
            Node::Index(depth) => {
                let is_taken = |letter: &String| {
                    names.parameters.contains(letter) || names.variables.contains(&letter.as_str())
                };
                let mut letters = ('i'..='z').map(String::from).filter(|letter| !is_taken(letter));
                self.put(&letters.nth(depth as usize).unwrap_or_else(|| format!("i{depth}")));
            }
            Node::Element(slice, index) => {
                self.put(&format!("{}[", names.slices[slice]));
                self.write(index, Level::Sum);
                self.put("]");
            }
            Node::Unary(Unary::LnAbs, a) => {
                self.put("ln|");
                self.write(a, Level::Sum);
                self.put("|");
            }
            Node::Binary(Binary::Add, a, b) => {
                self.sum(self.graph.flatten(Binary::Add, id, 1024).unwrap_or_else(|| vec![a, b]))
            }
            Node::Binary(Binary::Meet | Binary::Heeding | Binary::Plain(Plain::Either), a, _)
            | Node::Lift(a)
            | Node::Ranged(a, _) => self.write(a, Level::Power),
            Node::Binary(Binary::Plain(op), a, b) => self.call(op.facts().name, &[a, b]),
            Node::Binary(Binary::Mul | Binary::Div | Binary::Pow, a, b) if level == Level::Product => {
                match self.factors(id) {
                    Factors(_, above, _) if above == [(id, 1.0)] => {
                        self.product(Factors(1.0, vec![(a, 1.0), (b, 1.0)], Vec::new()))
                    }
                    factors => self.product(factors),
                }
            }
            Node::Binary(Binary::Pow, a, _) if level == Level::Atom => self.call("sqrt", &[a]),
            Node::Binary(Binary::Pow, a, b) => {
                self.write(a, Level::Atom);
                self.put("^");
                self.write(b, Level::Atom);
            }
            Node::Binary(Binary::Fused(function, order), u, c) => {
                let name = match function {
                    Fused::LnRising => "ln_rising_factorial",
                    Fused::Stirling => "stirling_remainder",
                    Fused::Compound => "ln_compound_growth",
                    Fused::LnShift => "ln_sum",
                    Fused::LnExpM1 => "ln_abs_exp_m1",
                    Fused::LnSquare => "ln_square_plus",
                    Fused::ExpOver => "exp_m1_over",
                    Fused::LnOver => "ln_1p_over",
                    Fused::LnErfcGap => "ln_erfc_gap",
                    Fused::LnExpOver => "ln_exprel",
                    Fused::LnAngle => "ln_half_pi_plus_atan",
                };
                let arguments = if matches!(
                    function,
                    Fused::Stirling | Fused::LnExpM1 | Fused::LnAngle | Fused::LnExpOver
                ) {
                    &[u][..]
                } else {
                    &[u, c]
                };
                self.call(&format!("{name}{}", if order == Order::Value { "" } else { "′" }), arguments);
            }
            Node::Unary(Unary::Seam, a) => self.write(a, Level::Sum),
            Node::Unary(op, a) => self.call(op.name(), &[a]),
            Node::Binary(Binary::LnAddExp, a, b) => self.call("ln_add_exp", &[a, b]),
            Node::Binary(op, a, b) => self.call(&format!("{op:?}").to_lowercase(), &[a, b]),
            Node::Select(test, a, b) => {
                for (text, part) in [("if ", test), (" < 0 { ", a), (" } else { ", b)] {
                    self.put(text);
                    self.write(part, Level::Sum);
                }
                self.put(" }");
            }
            Node::Lost(result, ..) => self.call("lost", &[result]),
            Node::Loop { fold, body, .. } => {
                self.call(if fold == Fold::Product { "Π" } else { "Σ" }, &[body])
            }
            // The first argument only says whether the call is made. A read of data has brackets for the others.
            Node::Call(call, arguments)
                if names.calls[call].matches("[]").count() + 1 == arguments.len() && arguments.len() > 1 =>
            {
                let mut indices = arguments[1..].iter();
                for piece in names.calls[call].split("[]") {
                    self.put(piece);
                    if let Some(&index) = indices.next() {
                        self.put("[");
                        self.write(index, Level::Sum);
                        self.put("]");
                    }
                }
            }
            Node::Call(call, arguments) => self.call(&names.calls[call], &arguments[1..]),
            Node::Apply(function, u, constants) => self.function(function, u, &constants),
            Node::Fact(Fact::Definite, operands) => self.function(Function::Integral, operands[1], &operands),
            Node::Fact(Fact::Horizon, _) => self.put("horizon"),
            Node::Fact(..) => self.put("…"),
        }
    }

    fn function(&mut self, function: Function, u: Id, constants: &[Id]) {
        let (name, order, constants) = match function {
            Function::Special(function, order) => {
                let name = match function {
                    Special::ScaledI => "ln_scaled_bessel_i",
                    Special::ScaledK => "ln_scaled_bessel_k",
                    Special::IByOrder => "ln_scaled_bessel_i_of_order",
                    Special::KByOrder => "ln_scaled_bessel_k_of_order",
                    Special::BesselJ => "bessel_j",
                    Special::Jinc => "jinc",
                    Special::LnGammaP => "ln_gamma_p",
                    Special::LnGammaQ => "ln_gamma_q",
                    Special::LnBetaInc => "ln_beta_inc",
                    Special::LnLandau => "ln_landau",
                    Special::LnVoigt => "ln_voigt",
                };
                (name, order, constants.to_vec())
            }
            Function::Table { table, order, .. } => (
                self.graph.tables.of_knots[table].join.name(),
                if order == 0 { Order::Value } else { Order::Slope },
                Vec::new(),
            ),
            Function::Grid(grid) => {
                let name = self.graph.tables.of_knots[grid.tables[0]].join.name();
                let at = if grid.is_swapped { [constants[0], u] } else { [u, constants[0]] };
                return match grid.reading {
                    Reading::Derivative(0, 0) => self.call(&format!("{name}_2d"), &at),
                    Reading::Derivative(..) => self.call(&format!("{name}_2d′"), &at),
                    Reading::Share => self.call("share_of_next_row", &[u]),
                    Reading::End(..) | Reading::Stride | Reading::Row => self.put("…"),
                };
            }
            Function::Integral => {
                let fixed = self.graph.integral(constants[0]).map(|integral| integral.request.fixed);
                ("integral", Order::Value, fixed.into_iter().collect())
            }
        };
        self.call(
            &format!("{name}{}", if order == Order::Value { "" } else { "′" }),
            &[constants, vec![u]].concat(),
        );
    }

    fn sum(&mut self, terms: Vec<Id>) {
        self.write(terms[0], Level::Product);
        for &term in &terms[1..] {
            let Factors(constant, above, below) = self.factors(term);
            self.put(if constant < 0.0 { " - " } else { " + " });
            self.product(Factors(constant.abs(), above, below));
        }
    }

    fn product(&mut self, Factors(constant, above, below): Factors) {
        self.put(if constant < 0.0 { "-" } else { "" });
        // x / 3 reads better than 0.3333333333 * x.
        let divisor = Some(1.0 / constant.abs())
            .filter(|d| *d > 1.5 && *d < 1e9 && (d - d.round()).abs() < 1e-14 * d && !above.is_empty());
        let shown = above.is_empty() || (constant.abs() != 1.0 && divisor.is_none());
        if shown {
            self.number(constant.abs());
        }
        for (i, &(factor, _)) in above.iter().enumerate() {
            self.put(if shown || i > 0 { " * " } else { "" });
            self.write(factor, Level::Product);
        }
        for (factor, power) in below {
            self.put(" / ");
            self.write(factor, if power == 1.0 { Level::Power } else { Level::Atom });
            if power != 1.0 {
                self.put("^");
                self.number(power);
            }
        }
        if let Some(divisor) = divisor {
            self.put(" / ");
            self.number(divisor.round());
        }
    }
}

//! The operations of the graph.

use super::functions::{Binary, Form, Unary};
use rvg_runtime::{Order, Reading, Special};

/// A node's place in its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub usize);

/// An operation on operands of the kind `I`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node<I = Id> {
    /// The bits of an `f64`.
    Constant(u64),
    /// One of the variables that are drawn. What depends on any of them is *on x*.
    Var(u8),
    /// A number, by its place among the parameters.
    Parameter(usize),
    /// The length of a slice.
    Length(usize),
    /// An element of a slice, at an index. One that is on x is held within the slice.
    Element(usize, I),
    /// The variable of the loop at this depth.
    Index(u32),
    Unary(Unary, I),
    Binary(Binary, I, I),
    /// `if a < 0 { b } else { c }`.
    Select(I, I, I),
    /// 1 if the first, computed from the others, overflowed or underflowed; otherwise 0. Only free of x.
    Lost(I, I, I),
    /// A number that is free of x, as a `Real`. What is built on it counts as being on x.
    Lift(I),
    /// A number that is NaN if it overflowed or underflowed on the way, and the same built on `Lift`s.
    Ranged(I, I),
    /// The sum or product of `body`, with the variable at `depth` running from 0 up to `count`.
    Loop {
        fold: Fold,
        depth: u32,
        count: I,
        body: I,
    },
    /// A piece of the user's own code, and the numbers that it is given.
    Call(usize, Vec<I>),
    /// A function of a number, with constants that are free of x and stay as they were written.
    Apply(Function, I, Vec<I>),
    /// A number that is read from a table or an integral and is free of x, and the nodes that it rests on.
    Fact(Fact, Vec<I>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Special(Special, Order),
    /// A table of knots, whose derivatives mark the jumps in those from the one numbered `first_marked`.
    Table {
        table: usize,
        order: u8,
        first_marked: u8,
    },
    /// A table in two coordinates. Its first constant is the second of them, which in a joint density may be on x.
    Grid(Grid),
    /// An integral up to its argument. Its one constant is `Tabulated`.
    Integral,
}

/// What is read from a table in two coordinates, whose lists are kept as two tables of knots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Grid {
    /// The first places with the values, and the second places.
    pub tables: [usize; 2],
    /// How many of the constants of its lists belong to the first.
    pub split: usize,
    /// Whether the coordinates are taken in the other order.
    pub is_swapped: bool,
    pub reading: Reading,
}

impl Grid {
    /// Each table with its part of the constants of the lists.
    pub fn with<T>(self, constants: &[T]) -> [(usize, &[T]); 2] {
        [(self.tables[0], &constants[..self.split]), (self.tables[1], &constants[self.split..])]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    Table(usize, rvg_runtime::Fact),
    /// The table of an integral, which is no number. One that is made at run time rests on the fixed limit, the
    /// range of the other, the number of knots, the period, five costs, and the inputs of the integrand.
    Tabulated(usize),
    /// These rest on a `Tabulated`: one end of it, where a hazard leaves no survivors, and its value at a second node.
    Reach(usize),
    Horizon,
    Definite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fold {
    Sum,
    /// A sum that is right to its last digit. Only free of x.
    Total,
    Product,
}

impl<I: Copy> Node<I> {
    /// The first variable. The passes that know of only one work on this.
    pub const X: Self = Self::Var(0);

    /// Makes the nodes of a form from the bottom up, with these operands in its holes.
    pub fn of_form(form: &Form, holes: &[I], make: &mut dyn FnMut(Self) -> I) -> I {
        let mut part = |form: &Form| Self::of_form(form, holes, make);
        let node = match *form {
            Form::Hole(place) => return holes[place],
            Form::X => Self::X,
            Form::Number(value) => Self::Constant(value.to_bits()),
            Form::Unary(op, a) => Self::Unary(op, part(a)),
            Form::Binary(op, a, b) => Self::Binary(op, part(a), part(b)),
            Form::Select(test, a, b) => Self::Select(part(test), part(a), part(b)),
        };
        make(node)
    }

    /// The operand that must be a plain number.
    pub fn constant_operand(&self) -> Option<I> {
        if let Self::Binary(Binary::Pow | Binary::Fused(..), _, b) = *self { Some(b) } else { None }
    }

    pub fn children(&self) -> Vec<I> {
        match *self {
            Self::Element(_, a) | Self::Unary(_, a) | Self::Lift(a) => vec![a],
            Self::Binary(_, a, b) | Self::Ranged(a, b) | Self::Loop { count: a, body: b, .. } => vec![a, b],
            Self::Select(a, b, c) | Self::Lost(a, b, c) => vec![a, b, c],
            Self::Call(_, ref arguments) | Self::Fact(_, ref arguments) => arguments.clone(),
            Self::Apply(_, u, ref constants) => [&[u], &constants[..]].concat(),
            Self::Constant(_) | Self::Var(_) | Self::Parameter(_) | Self::Length(_) | Self::Index(_) => {
                Vec::new()
            }
        }
    }

    pub fn map_children<J>(&self, f: &mut dyn FnMut(I) -> J) -> Node<J> {
        let all = |ids: &[I], f: &mut dyn FnMut(I) -> J| ids.iter().map(|&id| f(id)).collect();
        match *self {
            Self::Constant(bits) => Node::Constant(bits),
            Self::Var(n) => Node::Var(n),
            Self::Parameter(place) => Node::Parameter(place),
            Self::Length(slice) => Node::Length(slice),
            Self::Index(depth) => Node::Index(depth),
            Self::Element(slice, a) => Node::Element(slice, f(a)),
            Self::Unary(op, a) => Node::Unary(op, f(a)),
            Self::Binary(op, a, b) => Node::Binary(op, f(a), f(b)),
            Self::Lift(a) => Node::Lift(f(a)),
            Self::Ranged(a, b) => Node::Ranged(f(a), f(b)),
            Self::Lost(a, b, c) => Node::Lost(f(a), f(b), f(c)),
            Self::Select(a, b, c) => Node::Select(f(a), f(b), f(c)),
            Self::Loop { fold, depth, count, body } => {
                Node::Loop { fold, depth, count: f(count), body: f(body) }
            }
            Self::Call(call, ref arguments) => Node::Call(call, all(arguments, f)),
            Self::Apply(function, u, ref constants) => Node::Apply(function, f(u), all(constants, f)),
            Self::Fact(fact, ref operands) => Node::Fact(fact, all(operands, f)),
        }
    }
}

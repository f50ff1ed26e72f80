//! What an expression can stand for while it is being lowered.

use crate::graph::{Graph, Id};
use proc_macro2::TokenStream;
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::{Expr, ExprClosure, Ident};

#[derive(Clone)]
pub enum Value<'a> {
    /// `integer` is the value under Rust's integer division, if every operand is an integer. Only a cast, an
    /// index or a range asks for it; elsewhere `1 / 2` is a half.
    Number {
        real: Id,
        integer: Option<Id>,
    },
    Condition(Condition),
    Tuple(Rc<[Value<'a>]>),
    Sequence(Rc<Sequence<'a>>),
    Closure(&'a ExprClosure, Scope<'a>),
    Foreign(Foreign),
    /// An error has been reported for it, and nothing more should be.
    Poison,
}

impl Value<'_> {
    pub fn real(real: Id) -> Self {
        Self::Number { real, integer: None }
    }

    pub fn integer(id: Id) -> Self {
        Self::Number { real: id, integer: Some(id) }
    }
}

/// The user's own code, whose type is not known until it is used.
#[derive(Clone)]
pub struct Foreign {
    pub code: TokenStream,
    /// The name in it that the macro does not know.
    pub name: TokenStream,
    pub arguments: Vec<Id>,
}

/// A slice, an array, a range or an iterator over them.
pub struct Sequence<'a> {
    pub count: Id,
    pub label: String,
    pub items: Items<'a>,
    /// How many adapters it is made of.
    pub size: usize,
}

pub enum Items<'a> {
    Slice(usize),
    List(Vec<Value<'a>>),
    /// The integers from this one.
    Range(Id),
    /// Another sequence, from this position in this direction.
    Stepped(Rc<Sequence<'a>>, Id, f64),
    Zip([Rc<Sequence<'a>>; 2]),
    Map(Rc<Sequence<'a>>, &'a Expr, Scope<'a>),
}

#[derive(Clone)]
pub enum Condition {
    /// The node is below zero.
    Negative(Id),
    Not(Rc<Condition>),
    /// Both, and how many comparisons that is.
    And(Rc<[Condition; 2]>, usize),
}

impl Condition {
    pub fn always(graph: &mut Graph, holds: bool) -> Self {
        Self::Negative(graph.constant(if holds { -1.0 } else { 1.0 }))
    }

    pub fn not(self) -> Self {
        match self {
            Self::Not(inner) => (*inner).clone(),
            _ => Self::Not(self.into()),
        }
    }

    pub fn and(self, other: Self) -> Self {
        let size = self.size() + other.size();
        Self::And([self, other].into(), size)
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Negative(_) => 1,
            Self::Not(inner) => inner.size(),
            Self::And(_, size) => *size,
        }
    }

    /// `if self { yes } else { no }`.
    pub fn choose(&self, graph: &mut Graph, yes: Id, no: Id) -> Id {
        match self {
            Self::Negative(test) => graph.select(*test, yes, no),
            Self::Not(inner) => inner.choose(graph, no, yes),
            Self::And(both, _) => {
                let second = both[1].choose(graph, yes, no);
                both[0].choose(graph, second, no)
            }
        }
    }

    /// 1 where it holds, and 0 elsewhere.
    pub fn indicator(&self, graph: &mut Graph) -> Id {
        let (one, zero) = (graph.constant(1.0), graph.constant(0.0));
        self.choose(graph, one, zero)
    }
}

/// The local names, innermost last.
#[derive(Clone, Default)]
pub struct Scope<'a>(Rc<Vec<(String, Value<'a>)>>);

impl<'a> Scope<'a> {
    pub fn declare(&mut self, name: &Ident, value: Value<'a>) {
        Rc::make_mut(&mut self.0).push((name.unraw().to_string(), value));
    }

    pub fn get(&self, name: &Ident) -> Option<&Value<'a>> {
        let name = name.unraw().to_string();
        self.0.iter().rev().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| name.as_str())
    }
}

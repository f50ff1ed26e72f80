//! What an expression can stand for while it is being lowered.

use super::exact::Exact;
use super::scope::{Declared, Names};
use crate::ir::Graph;
use crate::source::{SourceId, Verbatim};
use crate::syntax::Row;
use proc_macro2::TokenStream;
use rvg_runtime::{Interval, ShortArray};
use std::rc::Rc;
use syn::{Expr, ExprClosure};

pub type Scope<'a> = Names<'a, Value<'a>>;

#[derive(Clone)]
pub enum Value<'a> {
    Number(Number),
    Condition(Condition),
    Tuple(Rc<[Value<'a>]>),
    Sequence(Rc<Sequence<'a>>),
    Closure(&'a ExprClosure, Scope<'a>),
    Function(Declared<'a>),
    Foreign(Foreign),
    /// Code without x that could not be lowered, and why. It serves as a number or a condition, and as nothing else.
    Unread(Foreign, syn::Error),
    /// `()`.
    Unit,
    /// What `return`, `break` and `continue` give.
    Never,
    /// A variable that may be assigned to, by its place among the cells. Only a scope holds one.
    Cell(usize),
    /// A variable that has no value yet.
    Unset,
    /// An error has been reported for it, and nothing more should be.
    Poison,
}

impl Value<'_> {
    pub fn real(real: SourceId) -> Self {
        Self::Number(Number::real(real))
    }
}

#[derive(Clone)]
pub struct Number {
    /// Its value with integers taken as reals, so that `1 / 2` is a half.
    pub real: SourceId,
    /// What Rust makes of it, if every operand may be an integer. Only a cast, an index, a range and the like
    /// ask for it.
    pub integer: Option<Integer>,
}

#[derive(Clone)]
pub struct Integer {
    pub value: SourceId,
    /// For the user's own constants and functions: a test that is below zero if rustc finds one to be a float.
    pub unless: Option<SourceId>,
    pub bounds: Interval,
    /// For one whose digits are known otherwise than from `value`. Only free of x.
    pub exact: Option<Exact>,
}

impl Number {
    pub fn real(real: SourceId) -> Self {
        Self { real, integer: None }
    }

    pub fn integer(value: SourceId, bounds: Interval, exact: Option<Exact>) -> Self {
        Self { real: value, integer: Some(Integer { value, unless: None, bounds, exact }) }
    }

    /// The integer, if it is known to be one.
    pub fn certain(&self) -> Option<&Integer> {
        self.integer.as_ref().filter(|integer| integer.unless.is_none())
    }

    /// Whether it is an integer with no division in it.
    pub fn is_plain_integer(&self) -> bool {
        self.certain().is_some_and(|integer| integer.value == self.real)
    }
}

/// The user's own code, whose type is not known until it is used.
#[derive(Clone)]
pub struct Foreign {
    pub code: TokenStream,
    /// The name in it that the macro does not know.
    pub name: TokenStream,
    pub arguments: Vec<SourceId>,
    /// Whether it calls nothing, and so may be evaluated twice.
    pub is_constant: bool,
    /// Whether the code is short enough to show in place of its name.
    pub is_simple: bool,
    pub form: Form,
}

/// How the code of a `Foreign` stands to what the user wrote.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// It has the same type.
    Same,
    /// The same, but it makes a list of something other than `f64`, which cannot be read as data.
    Unreadable,
    /// It is a row of the user's type, where the user may have a reference to that.
    Row,
    /// Likewise, it is what a pattern took out of such a type.
    Part,
}

impl Form {
    pub fn keeps_type(self) -> bool {
        matches!(self, Self::Same | Self::Unreadable)
    }
}

/// A slice, an array, a range or an iterator over them.
pub struct Sequence<'a> {
    pub count: SourceId,
    pub label: String,
    pub items: Items<'a>,
    /// How many adapters it is made of.
    pub size: usize,
}

impl<'a> Sequence<'a> {
    pub fn written_out(&self) -> Option<&[Value<'a>]> {
        if let Items::List(items) = &self.items { Some(items) } else { None }
    }

    /// Whether reading an item runs code.
    pub fn has_closure(&self) -> bool {
        match &self.items {
            Items::Map(..) | Items::Filter(..) => true,
            Items::Stepped(inner, ..) | Items::Windows(inner, ..) => inner.has_closure(),
            Items::Zip(sides) => sides.iter().any(|side| side.has_closure()),
            _ => false,
        }
    }

    /// Whether some of its positions may have no item.
    pub fn is_filtered(&self) -> bool {
        match &self.items {
            Items::Filter(..) => true,
            Items::Map(inner, ..) => inner.is_filtered(),
            _ => false,
        }
    }
}

pub enum Items<'a> {
    /// Data, by its first column.
    Slice(usize, Row),
    /// A parameter whose rows are of the user's type.
    Own(Foreign),
    List(Vec<Value<'a>>),
    /// The integers from this one.
    Range(Number),
    /// Another sequence, from this position in steps of this size.
    Stepped(Rc<Sequence<'a>>, SourceId, f64),
    Zip([Rc<Sequence<'a>>; 2]),
    Map(Rc<Sequence<'a>>, &'a Expr, Scope<'a>),
    Filter(Rc<Sequence<'a>>, &'a Expr, Scope<'a>),
    /// Parts of another sequence: how long each is, and how far apart they start.
    Windows(Rc<Sequence<'a>>, SourceId, SourceId),
}

#[derive(Clone)]
pub enum Condition {
    /// The node is below zero.
    Negative(SourceId),
    Not(Rc<Condition>),
    /// Both, and how many comparisons that is.
    And(Rc<[Condition; 2]>, usize),
}

impl Condition {
    pub fn always(graph: &mut Verbatim, holds: bool) -> Self {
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

    pub fn and_unless_known(self, other: Self, graph: &Graph) -> Self {
        match (self.known(graph), other.known(graph)) {
            (Some(true), _) => other,
            (_, Some(true)) => self,
            _ => self.and(other),
        }
    }

    /// The nodes whose signs it goes by.
    pub fn tests(&self) -> Vec<SourceId> {
        match self {
            Self::Negative(test) => vec![*test],
            Self::Not(inner) => inner.tests(),
            Self::And(both, _) => both.iter().flat_map(Self::tests).collect(),
        }
    }

    /// Whether it holds, given which of its tests are known to be below zero.
    pub fn decided(&self, is_negative: &impl Fn(SourceId) -> Option<bool>) -> Option<bool> {
        match self {
            Self::Negative(test) => is_negative(*test),
            Self::Not(inner) => inner.decided(is_negative).map(|holds| !holds),
            Self::And(both, _) => match both.each_ref().mapped(|part| part.decided(is_negative)) {
                [Some(false), _] | [_, Some(false)] => Some(false),
                [a, b] => a.and(b),
            },
        }
    }

    /// Whether it holds, if constants decide that.
    pub fn known(&self, graph: &Graph) -> Option<bool> {
        self.decided(&|test| graph.value(test).map(|value| value < 0.0))
    }

    /// One comparison, which is false where `flaws` is below zero.
    pub fn unless_flawed(self, flaws: Option<SourceId>) -> Self {
        let size = self.size();
        match flaws {
            Some(test) => Self::And([Self::Negative(test).not(), self].into(), size),
            None => self,
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Negative(_) => 1,
            Self::Not(inner) => inner.size(),
            Self::And(_, size) => *size,
        }
    }

    /// `if self { yes } else { no }`.
    pub fn choose(&self, graph: &mut Verbatim, yes: SourceId, no: SourceId) -> SourceId {
        match self {
            Self::Negative(test) => graph.select(*test, yes, no),
            Self::Not(inner) => inner.choose(graph, no, yes),
            Self::And(both, _) => {
                let second = both[1].choose(graph, yes, no);
                both[0].choose(graph, second, no)
            }
        }
    }

    /// `value` where it holds, and 0 elsewhere. If it is on x, it is taken to hold unless `with_x`.
    pub fn guard(&self, graph: &mut Verbatim, value: SourceId, with_x: bool) -> SourceId {
        let (indicator, zero) = (self.indicator(graph), graph.constant(0.0));
        if with_x || !graph.on_x(indicator) { self.choose(graph, value, zero) } else { value }
    }

    /// −1 where it holds, and 1 elsewhere.
    pub fn test(&self, graph: &mut Verbatim) -> SourceId {
        let [holds, fails] = [-1.0, 1.0].mapped(|sign| graph.constant(sign));
        self.choose(graph, holds, fails)
    }

    /// 1 where it holds, and 0 elsewhere.
    pub fn indicator(&self, graph: &mut Verbatim) -> SourceId {
        let (one, zero) = (graph.constant(1.0), graph.constant(0.0));
        self.choose(graph, one, zero)
    }
}

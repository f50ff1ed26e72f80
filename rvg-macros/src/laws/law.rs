//! A law that has been recognised.

use super::amounts::{Amounts, Condition, Test};
use crate::ir::{Binary, Graph, Id, Node, Unary};

/// A value of one of the types in the runtime's `laws`.
#[derive(Clone)]
pub struct Algorithm {
    pub name: &'static str,
    pub fields: Vec<(&'static str, Field)>,
}

#[derive(Clone)]
pub enum Field {
    Number(Id),
    Numbers(Vec<Id>),
    /// A law whose type is the argument of this one's.
    Generic(Algorithm),
    /// A value whose type is fixed.
    Law(Algorithm),
}

impl Algorithm {
    pub fn new(name: &'static str, numbers: &[(&'static str, Id)]) -> Self {
        Self { name, fields: numbers.iter().map(|&(name, id)| (name, Field::Number(id))).collect() }
    }

    /// This as the field `law` of another.
    pub fn within(self, name: &'static str, numbers: &[(&'static str, Id)]) -> Self {
        let mut outer = Self::new(name, numbers);
        outer.fields.push(("law", Field::Generic(self)));
        outer
    }

    pub fn numbers(&self) -> Vec<Id> {
        let of = |(_, field): &(&str, Field)| match field {
            &Field::Number(id) => vec![id],
            Field::Numbers(ids) => ids.clone(),
            Field::Generic(inner) | Field::Law(inner) => inner.numbers(),
        };
        self.fields.iter().flat_map(of).collect()
    }

    /// Whether tables over a range of shapes are quicker than it.
    pub fn is_slow(&self) -> bool {
        const SLOW: [&str; 6] =
            ["Student", "VonMises", "NormalInverseGaussian", "NoncentralGamma", "PowerLaw", "Inverse"];
        SLOW.contains(&self.name)
            || matches!(self.field("law"), Some(Field::Generic(inner)) if inner.is_slow())
    }

    /// Some of what its `is_served` tests.
    pub fn own_tests(&self) -> Vec<Condition> {
        let of = |(name, field): &(&str, Field)| match (*name, field) {
            ("rate" | "exponent", &Field::Number(number))
                if matches!(self.name, "Exponentiated" | "Power") =>
            {
                vec![Condition::new(Test::Positive, number)]
            }
            // These may be infinite.
            ("lower" | "upper" | "rate" | "slope" | "last", _)
                if !matches!(self.name, "BetaBetween" | "Triangular") =>
            {
                Vec::new()
            }
            ("scale" | "shape" | "a" | "b" | "freedom", &Field::Number(number)) => {
                vec![Condition::new(Test::Positive, number)]
            }
            (_, &Field::Number(number)) => vec![Condition::new(Test::Finite, number)],
            (_, Field::Numbers(_)) => Vec::new(),
            (_, Field::Generic(inner) | Field::Law(inner)) => inner.own_tests(),
        };
        self.fields.iter().flat_map(of).collect()
    }

    fn field(&self, wanted: &str) -> Option<&Field> {
        self.fields.iter().find(|(name, _)| *name == wanted).map(|(_, field)| field)
    }

    pub fn number(&self, wanted: &str) -> Option<Id> {
        if let Some(&Field::Number(id)) = self.field(wanted) { Some(id) } else { None }
    }
}

pub struct Law {
    /// A `Placed` or a `Counted`.
    pub algorithm: Algorithm,
    /// What people call it, and its parameters.
    pub name: &'static str,
    pub parameters: Vec<(&'static str, Id)>,
    /// The function of x that has that law, unless it is x.
    pub variable: Option<Id>,
    /// What must hold, beside the algorithm's own test.
    pub conditions: Vec<Condition>,
    /// What was assumed in reading the formula as terms, before those were matched.
    pub premises: Vec<Condition>,
    /// The numbers that one of the two refuses if they are NaN.
    pub tested: Vec<Id>,
}

impl Law {
    pub fn new(algorithm: Algorithm, name: &'static str, parameters: &[(&'static str, Id)]) -> Self {
        let (conditions, premises, tested) = Default::default();
        Self {
            algorithm,
            name,
            parameters: parameters.to_vec(),
            variable: None,
            conditions,
            premises,
            tested,
        }
    }

    pub fn is_discrete(&self) -> bool {
        self.algorithm.name == "Counted"
    }

    /// The law that it shifts and scales.
    pub fn inner(&self) -> Option<&Algorithm> {
        if let Field::Generic(inner) = self.algorithm.field("law")? { Some(inner) } else { None }
    }

    /// Its shift, if it is a baked shape.
    pub fn shift_of_shape(&self) -> Option<Id> {
        self.algorithm.number("shift").filter(|_| self.inner().is_some_and(|inner| inner.fields.is_empty()))
    }

    /// The baked shape that it is a shift and a scale of, with no reflection.
    pub fn shape(&self, graph: &Graph) -> Option<&'static str> {
        let inner = self.inner()?;
        (inner.fields.is_empty() && graph.is(self.algorithm.number("direction")?, 1.0)).then_some(inner.name)
    }

    /// Takes the conditions, without those that others make needless.
    pub(super) fn finished(mut self, mut amounts: Amounts) -> Option<Self> {
        let numbers = self.algorithm.numbers();
        amounts.keep_in_range(&numbers);
        self.tested = amounts.conditions.iter().map(|condition| condition.number).collect();
        amounts.drop_implied(&self.algorithm.own_tests());
        let (graph, mut conditions) = (&*amounts.graph, amounts.conditions.clone());
        let spreading = graph.below_while(&numbers, |id| spreads_nan(graph, id));
        // A row that is NaN shows in the sums, if every one of them runs over it.
        let is_summed = |loops: &[(u32, Id)]| {
            spreading
                .iter()
                .all(|&id| !matches!(graph[id], Node::Loop { depth, count, .. } if loops != [(depth, count)]))
        };
        conditions.retain(|&Condition { test, number, ref loops }| {
            !(test == Test::Finite
                && matches!(graph[number], Node::Element(..))
                && spreading.contains(&number)
                && is_summed(loops))
        });
        self.conditions = amounts.over_rows(conditions);
        let mut all = numbers.iter().chain(self.conditions.iter().map(|condition| &condition.number));
        all.all(|&id| amounts.graph.is_fixed(id)).then_some(self)
    }
}

/// Whether a node is NaN whenever an operand is.
fn spreads_nan(graph: &Graph, id: Id) -> bool {
    match graph[id] {
        Node::Binary(Binary::Pow, _, exponent) => graph.value(exponent).is_some(),
        Node::Binary(op, ..) => matches!(op, Binary::Add | Binary::Mul | Binary::Div),
        Node::Unary(op, _) => matches!(op, Unary::Exp | Unary::Ln | Unary::Ln1p | Unary::Abs),
        ref node => matches!(node, Node::Loop { .. }),
    }
}

//! Foresees the general route of `sample_once`, for the generated docs and for `#[quick]`. The runtime's `once` chooses
//! it, and may still fall back on a slower one for the parameters that it is given.

use super::Model;
use crate::algebra::{derivative, rewrite, simplified};
use crate::eval::Signs;
use crate::ir::{Binary, Column, Function, Graph, Id, Jumps, Node, Pieces};
use crate::methods::Trait;
use crate::prove::Certificate;
use crate::syntax::{Definition, Key};
use quote::ToTokens;
use rvg_runtime::{FEW_KNOTS, Formula, Integers, Settled, Shape, ShortArray, Source};

/// The route where no law and no family serves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Formula,
    Root,
    Knots,
    Tangents,
    Secants,
    Raised,
    Search,
    Walk,
    /// A walk if the support is short, and otherwise the staircase.
    WalkIfShort,
    Staircase(Hindrance),
    Table(Hindrance),
}

/// What leaves only a slow route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hindrance {
    OwnCode,
    Integral,
    /// Those of a `pmf` or a `cdf`, of which one is enough.
    Jumps,
    /// Those of a density, which have no fixed number.
    Steps,
    Knots,
}

/// Millions of evaluations of so few steps fit in a budget, and counting them would slow a quick draw by a sixth.
const CHEAP: f64 = 200.0;

impl Hindrance {
    /// Whether an expression as written has it.
    fn is_in(self, graph: &mut Graph, id: Id) -> bool {
        let simple = simplified(graph, id, &mut Signs::default());
        self.is_in_simplified(graph, simple)
    }

    /// A branch that the parameters may pass over does not count, such as the changing sign of a negative base's power.
    fn is_in_simplified(self, graph: &mut Graph, id: Id) -> bool {
        let avoided = matches!(self, Self::Jumps | Self::Steps).then(|| {
            rewrite(graph, id, |graph, node| match *node {
                Node::Select(test, a, b) if graph.is_fixed(test) => [[a, b], [b, a]]
                    .into_iter()
                    .find(|&[own, other]| {
                        graph.on_x(own) && self.shows_in(graph, own) && !self.shows_in(graph, other)
                    })
                    .map(|pair| pair[1]),
                _ => None,
            })
        });
        self.shows_in(graph, avoided.unwrap_or(id))
    }

    fn shows_in(self, graph: &mut Graph, id: Id) -> bool {
        if self == Self::Jumps {
            return derivative(graph, id, Jumps::Marked) != derivative(graph, id, Jumps::Ignored);
        }
        graph.varying(&[id]).into_iter().any(|id| match (self, &graph[id]) {
            (Self::OwnCode, Node::Call(..)) | (Self::Steps, Node::Element(..)) => true,
            (Self::Steps, Node::Unary(op, _)) => op.facts().pieces == Pieces::Rounds,
            (Self::Integral, Node::Apply(Function::Integral, ..)) => true,
            (Self::Knots, &Node::Apply(Function::Table { table, .. }, ..)) => {
                let table = graph.tables.of_knots[table];
                table.columns.iter().all(|column| matches!(column, Column::Array(_)))
                    && graph.tables.columns(table, &[], &|_| f64::NAN).numbers[0].len() > FEW_KNOTS
            }
            _ => false,
        })
    }

    /// What is wrong with the term that has it, and what to do.
    fn words(self) -> [&'static str; 2] {
        match self {
            Self::OwnCode => [
                "runs as your own code, which cannot be bounded",
                "write it in this `sampler!`, in a form that the macro reads",
            ],
            Self::Integral => ["needs an integral that has no closed form", "write the integral out"],
            Self::Jumps => ["may jump", "write it without jumps"],
            Self::Steps => ["is a function with steps", "write it without steps"],
            Self::Knots => ["is a long table", "give it fewer knots"],
        }
    }
}

impl Model {
    pub(super) fn foresee(&mut self) -> Route {
        let (layout, h) = (self.layout, self.derived.h);
        let has = |formula: Formula| layout.given & formula.bit() != 0;
        let is_agreed =
            |formula: Formula| !has(formula) || self.derived.agreed.iter().any(|own| own.0 == formula);
        let is_direct = self.method.is(Trait::Direct) && layout.integers.is_none();
        let graph = &mut self.lowered.graph;
        let is_opaque = graph.is_opaque(h);
        let is_consistent = is_agreed(Formula::Quantile) && is_agreed(Formula::Cdf);
        if is_direct
            && (layout.source == Source::Quantile
                || is_consistent && (has(Formula::Quantile) || has(Formula::Solved)))
        {
            Route::Formula
        } else if let Some(kind) = layout.integers {
            self.foresee_integers(kind)
        } else if self.derived.is_blend() {
            Route::Knots
        } else if layout.integrates {
            Route::Table(Hindrance::Integral)
        } else if is_opaque {
            let has_shape = matches!((self.method.shape)(&layout.options), Shape::Concave(_));
            if has_shape { Route::Secants } else { Route::Table(Hindrance::OwnCode) }
        } else if layout.source == Source::Cdf && !is_agreed(Formula::Cdf) && !layout.is_unbroken {
            Route::Table(Hindrance::Jumps)
        } else if self.method.is(Trait::HasFamilies)
            && has(Formula::Rest)
            && Hindrance::Knots.is_in_simplified(graph, h)
        {
            Route::Table(Hindrance::Knots)
        } else if always(graph, self.derived.log_concave) {
            Route::Tangents
        } else if is_direct && layout.source == Source::Cdf {
            Route::Root
        } else if Hindrance::Steps.is_in_simplified(graph, h) {
            Route::Staircase(Hindrance::Steps)
        } else {
            Route::Raised
        }
    }

    fn foresee_integers(&mut self, kind: Integers) -> Route {
        let (graph, h) = (&mut self.lowered.graph, self.derived.h);
        let ends = self.given.support.mapped(|end| graph.value(end));
        let is_endless = ends.into_iter().flatten().any(f64::is_infinite);
        let count = ends[0].zip(ends[1]).map(|(lower, upper)| upper - lower);
        let most = if graph.is_opaque(h) { Integers::MOST_EXPLORED } else { Integers::SHORT as f64 };
        if self.layout.given & Formula::Total.bit() != 0 {
            Route::Search
        } else if always(graph, self.derived.log_concave) {
            Route::Tangents
        } else if !is_endless && (kind.reads_data || count.map_or(graph.is_opaque(h), |count| count <= most))
        {
            Route::Walk
        } else if graph.is_opaque(h) {
            Route::Table(Hindrance::OwnCode)
        } else if !Hindrance::Jumps.is_in_simplified(graph, h) {
            Route::Raised
        } else if count.is_none() && !is_endless {
            Route::WalkIfShort
        } else {
            Route::Staircase(Hindrance::Jumps)
        }
    }

    /// The routes that no parameters can need.
    pub fn settled(&self) -> Settled {
        let (graph, layout) = (&self.lowered.graph, self.layout);
        let is_short = match self.given.support.mapped(|end| graph.value(end)) {
            [Some(lower), Some(upper)] => lower.abs().max(upper.abs()) < 1e6,
            _ => self.spanned_slice().is_some(),
        };
        let is_plain = layout.opaque == 0 && layout.given & Formula::Digits.bit() == 0;
        Settled {
            is_log_concave: always(graph, self.derived.log_concave),
            is_boundable: layout.integers.is_none()
                && layout.source == Source::Density
                && layout.opaque == 0
                && !layout.integrates,
            is_list: layout.varies
                && is_plain
                && is_short
                && layout.integers.is_some_and(|kind| kind.is_weights),
            is_cheap: self.cost.steps.iter().all(|&id| graph.value(id).is_some_and(|steps| steps < CHEAP)),
        }
    }

    /// The slice whose indices are the support, if there is one.
    pub fn spanned_slice(&self) -> Option<usize> {
        let (graph, [lower, upper]) = (&self.lowered.graph, self.given.support);
        let ends = graph
            .flatten(Binary::Add, upper, 2)
            .filter(|ends| graph.is(lower, -0.5) && ends.contains(&lower))?;
        ends.iter().find_map(|&id| if let Node::Length(slice) = graph[id] { Some(slice) } else { None })
    }

    /// Whether a definition reads data at each evaluation.
    pub fn passes_over_data(&self) -> bool {
        let graph = &self.lowered.graph;
        graph.varying(&[self.derived.h]).into_iter().any(|id| matches!(graph[id], Node::Loop { .. }))
    }

    /// The error of `#[quick]`, at the smallest term that stands in the way. `has_family` says that tables are baked.
    pub fn require_quick(&mut self, definition: &Definition, has_family: bool) -> syn::Result<()> {
        let is_asked = definition.quick.is_some() && definition.parameters.is_some();
        let (slow, hindrance) = match self.route {
            _ if !is_asked || has_family || self.law.is_some() || self.compound.is_some() => return Ok(()),
            Route::Staircase(hindrance) => ("bound the whole distribution by a staircase", hindrance),
            Route::Table(hindrance) => ("build a table", hindrance),
            _ => return Ok(()),
        };
        let keys = [Key::LogDensity, Key::Density, Key::Hazard, Key::Survival, Key::Cdf];
        let key = definition.keys.first_of(&keys);
        let (graph, terms) = (&mut self.lowered.graph, &self.lowered.terms);
        let written: Vec<Id> = key.and_then(|key| self.given.get(key)).into_iter().map(Id::from).collect();
        let mut below = graph.varying(&written).into_iter();
        let term = below.find_map(|id| terms.get(&id).filter(|_| hindrance.is_in(graph, id))).cloned();
        let place = term.or_else(|| Some(definition.keys.get(key?)?.to_token_stream()));
        let [problem, advice] = hindrance.words();
        let cause = self.lowered.calls.iter().find_map(|call| call.cause.as_ref());
        let cause = cause.filter(|_| hindrance == Hindrance::OwnCode).map(|cause| format!(". Here {cause}"));
        Err(syn::Error::new_spanned(
            place.unwrap_or_else(|| definition.quick.to_token_stream()),
            format!(
                "this {problem}, so `sample_once` must {slow} for each draw; {advice}, or remove `#[quick]`{}",
                cause.unwrap_or_default()
            ),
        ))
    }
}

/// Whether a property is proved whatever the parameters are.
fn always(graph: &Graph, certificate: Certificate) -> bool {
    certificate.is_some_and(|id| graph.is(id, 0.0))
}

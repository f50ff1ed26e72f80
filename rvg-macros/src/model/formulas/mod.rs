//! Derives h, its derivatives and the other formulas from what is given, and tries the sign rules on them.

mod blend;
mod concavity;
mod degenerate;
mod density;
mod family;
mod integers;
mod knots;
mod other_keys;
mod rounding;
mod surface;
mod telescope;
mod warped;

pub use family::{Family, Obstacle};
pub use knots::KnotTable;
pub use surface::{Extra, Surface};
pub use warped::Warp;

use super::{Derived, Given};
use crate::algebra::{Build, derivative, with_expansion};
use crate::eval::Signs;
use crate::ir::{Flaws, Graph, Id, Jumps, Node, Unary};
use crate::lower::Condition;
use crate::methods::{Entry, Trait};
use crate::prove::{Certificate, Prover};
use crate::source::{SourceId, Verbatim, lifted};
use crate::stabilise::{
    Logarithms, all_factored, guarded, guarded_in_rows, has_log_of_rows, in_range, ranged, stable_form,
    undefined_if, with_watches,
};
use crate::syntax::{Definition, Key, Kind};
use rvg_runtime::formulas::{Fields, Values};
use rvg_runtime::{Formula, Layout, Options, Shape, ShortArray};

struct Derivation<'a> {
    definition: &'a Definition,
    graph: &'a mut Graph,
    given: &'a Given,
    /// Ranges for x in the support.
    signs: Signs,
    /// The given `log_density` before its logarithms were made stable.
    unstable: Option<Id>,
    layout: Layout,
    out: Derived,
}

pub fn derive(
    definition: &Definition,
    method: &Entry,
    graph: &mut Graph,
    given: &Given,
) -> (Layout, Derived) {
    let options = definition.annotation.as_ref().map_or(Options::DEFAULT, |annotation| annotation.options);
    let layout = Layout {
        varies: !definition.parameters().is_empty(),
        must_prove: definition.proved.is_some(),
        single: definition.output == "f32",
        options,
        ..Layout::PLAIN
    };
    let (h, offset) = (graph.unknown(), graph.constant(0.0));
    let (formulas, agreed, shown) = Default::default();
    let out = Derived {
        h,
        offset,
        written: as_written(graph, given),
        family: None,
        warp: None,
        formulas,
        knot_tables: Vec::new(),
        defined: None,
        log_concave: None,
        t_concave: None,
        agreed,
        shown,
    };
    let signs = assumptions(definition, graph, given, given.support);
    let mut derivation = Derivation { definition, graph, given, signs, unstable: None, layout, out };
    if let Some(slope) = derivation.density(method) {
        let c = match (method.shape)(&options) {
            Shape::Concave(c) if c != 0.0 => Some(c),
            _ => method.is(Trait::LikesConcavity).then_some(options.c),
        };
        derivation.knot_tables(method);
        derivation.survivors();
        derivation.concavity(slope, c);
        if definition.keys.is_discrete {
            derivation.integers();
            derivation.telescope();
        }
        derivation.warp();
        derivation.without_shapes();
        derivation.repeats(slope);
        derivation.proposal(method);
    }
    derivation.inverse(method);
    if method.is(Trait::HasFamilies) && derivation.layout.varies {
        derivation.out.family = Some(derivation.family());
    }
    derivation.degenerate();
    derivation.guard();
    (derivation.layout, derivation.out)
}

fn as_written(graph: &mut Graph, given: &Given) -> Id {
    let other = || given.get(Key::Cdf).or(given.get(Key::Quantile)).map(|written| (written, false));
    let Some((written, plain)) = given.either(Key::LogDensity, Key::Density).or_else(other) else {
        return graph.unknown();
    };
    let lifted = lifted(graph, written.id());
    if plain { graph.intern(Node::Unary(Unary::Ln, lifted)) } else { lifted }
}

/// What `require`, the parameters' types and the range of x tell of signs.
pub fn assumptions(definition: &Definition, graph: &mut Graph, given: &Given, range: [Id; 2]) -> Signs {
    let mut signs = Signs::default();
    let mut conditions: Vec<&Condition> =
        given.clauses.iter().filter_map(|clause| clause.condition.as_ref()).collect();
    while let Some(condition) = conditions.pop() {
        match condition {
            &Condition::Negative(id) => {
                let positive = graph.neg(id.id());
                signs.assume(graph, positive, true);
            }
            Condition::Not(inner) => {
                if let Condition::Negative(id) = **inner {
                    signs.assume(graph, id.id(), false);
                }
            }
            Condition::And(both, _) => conditions.extend(both.iter()),
        }
    }
    for (place, _) in definition
        .parameters()
        .iter()
        .enumerate()
        .filter(|(_, parameter)| matches!(parameter.kind, Kind::Integer(ty) if !ty.signed))
    {
        let parameter = graph.intern(Node::Parameter(place));
        signs.assume(graph, parameter, false);
    }
    let x = graph.x();
    for (sign, end) in [1.0, -1.0].into_iter().zip(range) {
        let beyond_zero = signs.range(graph, end).has(sign, false);
        let gap = graph.sub(x, end);
        for fact in [Some(gap), beyond_zero.then_some(x)].into_iter().flatten() {
            let fact = graph.scale(sign, fact);
            signs.assume(graph, fact, true);
        }
    }
    signs
}

/// A given function in its simplest form, which says nothing of where it is undefined; and a test that does.
#[derive(Clone, Copy)]
struct Simplified {
    value: Id,
    flaws: Id,
}

impl Simplified {
    /// `is_size` says that its logarithm will be taken, so that it needs its digits where it is small.
    fn new(graph: &mut Graph, signs: &mut Signs, written: SourceId, is_size: bool) -> Self {
        let (value, valid) = (stable_form(graph, signs, written, is_size), graph.constant(1.0));
        let flaws = Verbatim::on(graph)
            .flaws(written, Flaws::Domains)
            .map(|test| stable_form(graph, signs, test, true));
        let flaws = flaws.map(|test| if graph.is_opaque(test) { test } else { all_factored(graph, test) });
        Self { value, flaws: flaws.filter(|&test| !signs.is_nonnegative(graph, test)).unwrap_or(valid) }
    }

    /// `value`, made NaN where the function is.
    fn where_defined(self, graph: &mut Graph, value: Id) -> Id {
        let undefined = graph.constant(f64::NAN);
        graph.select(self.flaws, undefined, value)
    }
}

impl Derivation<'_> {
    fn simplified(&mut self, written: SourceId) -> Simplified {
        Simplified::new(self.graph, &mut self.signs, written, false)
    }

    fn given(&mut self, key: Key) -> Option<Id> {
        self.given.get(key).map(|written| self.simplified(written).value)
    }

    /// The user's own code leaves nothing to prove, so a form with it must show by itself where it is undefined.
    fn checked_at_points(&mut self, function: Simplified, value: Id) -> Id {
        if self.graph.is_opaque(function.flaws) { function.where_defined(self.graph, value) } else { value }
    }

    fn prover(&mut self) -> Prover<'_> {
        Prover::new(self.graph, &mut self.signs, self.given.support)
    }

    fn stable(&mut self, id: Id, logarithm: bool) -> Id {
        Logarithms::stabilise(self.graph, &mut self.signs, id, logarithm)
    }

    /// Ranges for another variable than x, which the node `X` then stands for.
    fn signs_on(&mut self, range: [f64; 2]) -> Signs {
        let range = range.mapped(|end| self.graph.constant(end));
        assumptions(self.definition, self.graph, self.given, range)
    }

    fn add<F: Fields<Id>>(&mut self, fields: F) {
        self.add_values(fields.tagged());
    }

    fn add_values(&mut self, values: Values<Id>) {
        let Some(formula) = values.formula() else { return };
        let roots: Vec<Id> = roots_of(&values);
        let opaque = roots.iter().any(|&root| self.graph.is_opaque(root));
        self.layout.opaque |= if opaque { formula.bit() } else { 0 };
        self.layout.given |= formula.bit();
        self.out.formulas.push((formula, roots));
    }

    /// The slope of an expression, if it has one that is known.
    fn slope(&mut self, id: Id, jumps: Jumps) -> Id {
        if self.graph.is_opaque(id) { self.graph.unknown() } else { derivative(self.graph, id, jumps) }
    }

    /// `id`, with its multiplied-out form unless the sign rules can do without; and what they make of it.
    fn signed(&mut self, id: Id, positive: bool) -> (Id, Certificate) {
        let plain = self.prover().sign(id, positive, false);
        if plain.is_some_and(|certificate| self.graph.is(certificate, 0.0)) || self.graph.is_opaque(id) {
            return (id, plain);
        }
        let both = with_expansion(self.graph, id);
        (both, self.prover().sign(both, positive, false))
    }

    /// Guards all that bounds and proofs rest on. If h itself has lost its range, there is no sampler.
    fn guard(&mut self) {
        let (graph, out) = (&mut *self.graph, &mut self.out);
        // Beside the user's own code there are no wide numbers to fall back on.
        let watch = |graph: &mut Graph, root: Id| {
            if graph.is_opaque(root) { root } else { with_watches(graph, root) }
        };
        let is_mixture = !graph.is_opaque(out.h) && has_log_of_rows(graph, out.h);
        let h = watch(graph, out.h);
        let h = ranged(graph, h);
        let (h, lost) = guarded(graph, h);
        (out.h, out.offset) = (h, undefined_if(graph, lost, out.offset));
        for (formula, roots) in &mut out.formulas {
            // No bound rests on these, so a product in them may be infinite or zero.
            let is_unguarded = matches!(
                formula,
                Formula::Validity
                    | Formula::ProposalValidity
                    | Formula::Cdf
                    | Formula::Quantile
                    | Formula::Survivors
                    | Formula::Digits
                    | Formula::Rounding
                    | Formula::Extremes
            );
            let has_retry = matches!(
                formula,
                Formula::Slope
                    | Formula::Curve
                    | Formula::WarpedHeight
                    | Formula::WarpedCurve
                    | Formula::Quantile
            );
            let derivatives = match formula {
                Formula::Slope | Formula::Curve | Formula::Convexity => 1,
                Formula::WarpedSlope | Formula::WarpedCurvature => 0,
                _ => usize::MAX,
            }..;
            for (place, root) in roots.iter_mut().enumerate() {
                // A derivative divides by higher powers of a row's width than h does.
                *root = if is_mixture && derivatives.contains(&place) {
                    guarded_in_rows(graph, *root)
                } else {
                    *root
                };
                *root = if has_retry { watch(graph, *root) } else { *root };
                *root = if is_unguarded { ranged(graph, *root) } else { in_range(graph, *root) };
            }
        }
        let warped = out.warp.iter_mut().map(|warp| &mut warp.concave);
        for certificate in [&mut out.log_concave, &mut out.t_concave].into_iter().chain(warped).flatten() {
            *certificate = guarded(graph, *certificate).0;
        }
    }
}

/// The expressions of a formula, in the order of its fields.
pub fn roots_of(values: &Values<Id>) -> Vec<Id> {
    (0..).map_while(|place| values.get(place)).collect()
}

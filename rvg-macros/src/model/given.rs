//! The values of a definition's keys, as nodes. Functions are as written, and numbers are simplified.

use crate::errors::Errors;
use crate::ir::{Binary, Id, Node};
use crate::lower::{Atoms, Condition, Harm, Lowered, Lowering, bare};
use crate::source::SourceId;
use crate::syntax::{Definition, Key};
use rvg_runtime::ShortArray;
use std::collections::HashMap;
use syn::{BinOp, Expr, Pat};

pub struct Given {
    pub support: [Id; 2],
    pub start: Vec<Id>,
    pub atoms: Option<Atoms>,
    pub clauses: Vec<Clause>,
    /// What the user calls x.
    pub variable: String,
    /// The logarithm of the survival function, for a `hazard` or a `survival`.
    pub survivors: Option<SourceId>,
    /// Above zero where the integers of a `pmf` lose the digits of a remainder, and those of a difference or a quotient.
    pub roundings: [SourceId; 2],
    functions: HashMap<Key, SourceId>,
    numbers: HashMap<Key, Id>,
}

/// One of the parts of `require` that `&&` joins.
pub struct Clause {
    pub written: Expr,
    /// What it means, if it is only comparisons.
    pub condition: Option<Condition>,
    /// A node that is 1 where it holds, if it reads no data. It lets `k > 0` compare an `f64`.
    pub indicator: Option<Id>,
}

const FUNCTIONS: [Key; 9] = [
    Key::Hazard,
    Key::Survival,
    Key::LogDensity,
    Key::Density,
    Key::Cdf,
    Key::Quantile,
    Key::Derivative,
    Key::ProposalDensity,
    Key::ProposalLogDensity,
];
const NUMBERS: [Key; 4] = [Key::Envelope, Key::Mode, Key::Area, Key::CdfAtMode];

impl Given {
    pub fn lower(definition: &Definition, errors: &mut Errors) -> (Lowered, Self) {
        let (keys, mut lowering) = (&definition.keys, Lowering::new(definition, errors));
        let mut support = [f64::NEG_INFINITY, f64::INFINITY].mapped(|end| lowering.out.graph.constant(end));
        match keys.get(Key::Support).map(bare) {
            Some(Expr::Range(range)) if keys.is_discrete => support = lowering.integer_support(range),
            Some(Expr::Range(range)) => {
                for (end, expr) in support.iter_mut().zip([&range.start, &range.end]) {
                    *end = expr.as_ref().map_or(*end, |expr| lowering.constant(expr));
                }
            }
            Some(other) if keys.is_discrete => {
                lowering.errors.at(other, "`support` takes a range: `..`, `0..`, `0..n` or `1..=6`")
            }
            Some(other) => {
                lowering.errors.at(other, "`support` takes a range: `..`, `0.0..`, `..0.0` or `0.0..1.0`")
            }
            None => {}
        }
        let (mut functions, mut numbers) = (HashMap::new(), HashMap::new());
        for (key, expr) in FUNCTIONS.into_iter().chain(NUMBERS).filter_map(|key| Some((key, keys.get(key)?)))
        {
            let unit = [0.0, 1.0].mapped(|end| lowering.out.graph.constant(end));
            lowering.range = Some(if key == Key::Quantile { unit } else { support });
            if NUMBERS.contains(&key) {
                numbers.insert(key, lowering.constant(expr));
            } else {
                functions.insert(key, lowering.function(keys.spelling(key), expr));
            }
        }
        let mut start = Vec::new();
        match keys.get(Key::Start).map(bare) {
            Some(Expr::Array(array)) if !array.elems.is_empty() => {
                start.extend(array.elems.iter().map(|point| lowering.constant(point)))
            }
            Some(other) => lowering.errors.at(other, "`start` takes an array of points, as in `[-1.0, 1.0]`"),
            None => {}
        }
        if let Some(proposal) = keys
            .get(Key::Proposal)
            .filter(|expr| !matches!(bare(expr), Expr::Closure(c) if c.inputs.len() == 1))
        {
            lowering.errors.at(
                proposal,
                "`proposal` takes a closure that makes one draw, as in `|rng| rng.random::<f64>()`",
            );
        }
        if let Some(name) = keys.name(Key::Require).filter(|_| definition.parameters.is_none()) {
            lowering
                .errors
                .at(name, "`require` is a condition on parameters, and this sampler has none; remove it");
        }
        let atoms = keys.get(Key::Atoms).and_then(|atoms| lowering.atoms(atoms));
        let mut lowered = lowering.out;
        let clauses = lower_clauses(definition, &mut lowered);
        let roundings = [true, false].mapped(|is_total| {
            let of_kind =
                lowered.roundings.iter().filter(|rounding| (rounding.harm == Harm::Total) == is_total);
            let mut terms: Vec<SourceId> = of_kind.map(|rounding| rounding.excess).collect();
            terms.dedup();
            lowered.verbatim().join(Binary::Max, &terms)
        });
        (
            lowered,
            Self {
                support,
                start,
                atoms,
                clauses,
                variable: variable(definition).unwrap_or_else(|| "x".into()),
                survivors: None,
                roundings,
                functions,
                numbers,
            },
        )
    }

    pub fn number(&self, key: Key) -> Option<Id> {
        self.numbers.get(&key).copied()
    }

    pub fn get(&self, key: Key) -> Option<SourceId> {
        self.functions.get(&key).copied()
    }

    pub fn set(&mut self, key: Key, id: SourceId) {
        self.functions.insert(key, id);
    }

    /// The expression under one of two keys, and whether it is the one that is not a logarithm.
    pub fn either(&self, logarithmic: Key, plain: Key) -> Option<(SourceId, bool)> {
        self.get(logarithmic).map(|id| (id, false)).or(self.get(plain).map(|id| (id, true)))
    }
}

/// Lowers `require`, which comes last, and lends the parameters to the user's own code.
pub fn lower_clauses(definition: &Definition, lowered: &mut Lowered) -> Vec<Clause> {
    let clauses = definition.keys.get(Key::Require).map(clauses).unwrap_or_default();
    let lower = |clause: &Expr| {
        let condition = Lowering::clause(definition, lowered, clause);
        let indicator = condition.as_ref().map(|condition| condition.indicator(&mut lowered.verbatim()).id());
        let reads_data = |node: &Node| {
            matches!(
                node,
                Node::Element(..) | Node::Loop { .. } | Node::Length(_) | Node::Fact(..) | Node::Apply(..)
            )
        };
        let indicator = indicator.filter(|&id| !lowered.graph.has(id, &reads_data));
        Clause { written: clause.clone(), condition, indicator }
    };
    let clauses = clauses.into_iter().map(lower).collect();
    lowered.calls.iter_mut().for_each(|call| call.code = definition.with_lent_parameters(call.code.clone()));
    clauses
}

fn clauses(condition: &Expr) -> Vec<&Expr> {
    match bare(condition) {
        Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
            [clauses(&both.left), clauses(&both.right)].concat()
        }
        clause => vec![clause],
    }
}

fn variable(definition: &Definition) -> Option<String> {
    let key =
        definition.keys.first_of(&[Key::LogDensity, Key::Density, Key::Cdf, Key::Hazard, Key::Survival])?;
    let Expr::Closure(closure) = bare(definition.keys.get(key)?) else { return None };
    let pattern = match closure.inputs.first()? {
        Pat::Type(typed) => &typed.pat,
        pattern => pattern,
    };
    if let Pat::Ident(name) = pattern { Some(name.ident.to_string()) } else { None }
}

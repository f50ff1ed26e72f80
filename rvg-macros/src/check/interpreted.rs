//! A model that the runtime can work on before any code exists.

use crate::eval::{Constants, Program};
use crate::ir::{Columns, Function, Id, Node};
use crate::model::{Family, Model, roots_of};
use crate::prove::Certificate;
use crate::syntax::Key;
use rvg_runtime::formulas::{Fields, Slope, Values};
use rvg_runtime::{Cost, Formula, Join, KnotTable, Layout, Real, ShortArray, Spec};

pub struct Interpreted {
    spec: Spec,
    cost: Cost,
    start: Vec<f64>,
    /// Each with its slope and its level, and its weight.
    knot_tables: Vec<(Columns, [f64; 2], Option<f64>)>,
    h: Program,
    /// A standard shape has none. `member::compare` holds it to the form that it came from.
    written: Option<Program>,
    /// By `Formula as usize`.
    formulas: Vec<Option<Program>>,
}

impl Interpreted {
    pub fn new(model: &Model, parameters: &[f64]) -> Self {
        let (graph, derived) = (&model.lowered.graph, &model.derived);
        let constants = Constants::new(graph, parameters);
        let holds = |certificate: Certificate| certificate.is_some_and(|id| constants.get(id) == 0.0);
        let number = |key: Key| model.given.number(key).map(|id| constants.get(id));
        let spec = Spec {
            // A few dozen bytes for each definition, which generated code has as a constant.
            layout: Box::leak(Box::new(model.layout)),
            support: model.given.support.mapped(|end| constants.get(end)),
            offset: constants.get(derived.offset),
            mode: number(Key::Mode),
            area: number(Key::Area),
            cdf_at_mode: number(Key::CdfAtMode),
            envelope: number(Key::Envelope),
            defined: holds(derived.defined),
            log_concave: holds(derived.log_concave),
            t_concave: holds(derived.t_concave),
            agreed: derived
                .agreed
                .iter()
                .filter(|&&(_, id)| holds(Some(id)))
                .map(|(formula, _)| formula.bit())
                .sum(),
        };
        let start = model.given.start.iter().map(|&id| constants.get(id)).collect();
        let knot_tables = derived.knot_tables.iter().filter_map(|table| {
            let Node::Apply(Function::Table { table: index, .. }, _, own) = &graph[table.node] else {
                return None;
            };
            let columns = graph.tables.columns(graph.tables.of_knots[*index], own, &|id| constants.get(id));
            let weight = table.weight.map(|id| constants.get(id));
            Some((columns, [table.slope, table.level].mapped(|id| constants.get(id)), weight))
        });
        let programs = Self::of(model, &constants, spec, derived.h, &derived.formulas);
        let written = Some(Program::new(graph, &constants, &[derived.written]));
        Self { start, knot_tables: knot_tables.collect(), written, ..programs }
    }

    fn of(model: &Model, constants: &Constants, spec: Spec, h: Id, all: &[(Formula, Vec<Id>)]) -> Self {
        let (graph, cost) = (&model.lowered.graph, model.cost.interpreted(constants));
        let program = |formula: &Formula| {
            all.iter().find(|(own, _)| own == formula).map(|(_, roots)| Program::new(graph, constants, roots))
        };
        let h = Program::new(graph, constants, &[h]);
        let formulas = Formula::ALL.iter().map(program).collect();
        Self { spec, cost, start: Vec::new(), knot_tables: Vec::new(), h, written: None, formulas }
    }

    pub fn with_layout(mut self, layout: Layout) -> Self {
        self.spec.layout = Box::leak(Box::new(layout));
        self
    }

    /// The standard shape of a family.
    pub fn standard(model: &Model, family: &Family, parameters: &[f64]) -> Self {
        let written = family.written.map(Fields::tagged);
        let mut standard = Self::of_formulas(
            model,
            [family.h, family.slope],
            written.as_slice(),
            family.support,
            parameters,
        );
        standard.spec.defined = written.is_none();
        standard
    }

    /// A density that is given by its logarithm, the slope of that, and any other formulas.
    pub fn of_formulas(
        model: &Model,
        [h, slope]: [Id; 2],
        others: &[Values<Id>],
        support: [f64; 2],
        parameters: &[f64],
    ) -> Self {
        let (graph, Layout { must_prove, integers, .. }) = (&model.lowered.graph, model.layout);
        let listed = |values: &Values<Id>| Some((values.formula()?, roots_of(values)));
        let formulas: Vec<_> =
            others.iter().chain([&Slope { h, slope }.tagged()]).filter_map(listed).collect();
        let given = formulas.iter().map(|(formula, _)| formula.bit()).sum();
        let spec = Spec {
            layout: Box::leak(Box::new(Layout {
                given,
                varies: false,
                must_prove,
                integers,
                ..Layout::PLAIN
            })),
            support,
            offset: 0.0,
            mode: None,
            area: None,
            cdf_at_mode: None,
            envelope: None,
            defined: true,
            log_concave: false,
            t_concave: false,
            agreed: 0,
        };
        Self::of(model, &Constants::new(graph, parameters), spec, h, &formulas)
    }
}

impl rvg_runtime::Model for Interpreted {
    /// It may have a table of segments, whose head says how they are joined.
    const FACTOR: Option<Join> = Some(Join::Level);

    fn spec(&self) -> &Spec {
        &self.spec
    }

    fn cost(&self) -> Cost {
        self.cost
    }

    fn start(&self) -> &[f64] {
        &self.start
    }

    fn knots(&self, index: usize) -> Option<KnotTable<'_>> {
        let (columns, [slope, level], weight) = self.knot_tables.get(index)?;
        Some(KnotTable {
            knots: columns.knots(),
            slope: *slope,
            level: *level,
            weight: *weight,
            weighed: f64::NAN,
        })
    }

    fn value<T: Real>(&self, x: T) -> T {
        self.h.run(&[x])(0)
    }

    fn written<T: Real>(&self, x: T) -> T {
        self.written.as_ref().map_or(x.unknown(), |written| written.run(&[x])(0))
    }

    fn formula<T: Real>(&self, formula: Formula, x: T) -> Values<T> {
        match &self.formulas[formula as usize] {
            Some(program) => Values::from_fn(formula, program.run(&[x])),
            None => Values::Missing,
        }
    }
}

//! A model that the runtime can work on before any code exists.

use crate::graph::certificate::Certificate;
use crate::graph::interpret::{Constants, Program};
use crate::graph::{Columns, Function, Id, Node};
use crate::model::{Family, Model};
use crate::syntax::Key;
use rvg_runtime::formulas::{Fields, Slope, Values};
use rvg_runtime::{Formula, KnotTable, Layout, Real, ShortArray, Spec};

pub struct Interpreted {
    spec: Spec,
    start: Vec<f64>,
    /// Each with its slope and its level.
    measured: Vec<(Columns, [f64; 2])>,
    h: Program,
    typed: Program,
    /// By `Formula as usize`.
    formulas: Vec<Option<Program>>,
}

impl Interpreted {
    pub fn new(model: &Model, parameters: &[f64]) -> Self {
        let (graph, derived) = (&model.lowered.graph, &model.derived);
        let constants = Constants::new(graph, parameters);
        let holds = |certificate: Certificate| certificate.is_some_and(|id| constants.get(id) == 0.0);
        let number = |key: Key| model.given.get(key).map(|id| constants.get(id));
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
        let mut formulas: Vec<Option<Program>> = Formula::ALL.iter().map(|_| None).collect();
        for (formula, roots) in &derived.formulas {
            formulas[*formula as usize] = Some(Program::new(graph, &constants, roots));
        }
        let start = model.given.start.iter().map(|&id| constants.get(id)).collect();
        let [h, typed] = [derived.h, derived.typed].mapped(|root| Program::new(graph, &constants, &[root]));
        let measured = derived.measured.iter().filter_map(|table| {
            let Node::Through(Function::Table { table: index, .. }, _, own) = &graph[table.node] else {
                return None;
            };
            let columns = graph.columns(*index, own, &|id| constants.get(id));
            Some((columns, [table.slope, table.level].mapped(|id| constants.get(id))))
        });
        Self { spec, start, measured: measured.collect(), h, typed, formulas }
    }
}

impl Interpreted {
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
        let graph = &model.lowered.graph;
        let (constants, must_prove) = (Constants::new(graph, parameters), model.layout.must_prove);
        let (mut formulas, mut given): (Vec<Option<Program>>, _) =
            (Formula::ALL.iter().map(|_| None).collect(), 0);
        for values in others.iter().chain([&Slope { h, slope }.tagged()]) {
            let Some(formula) = values.formula() else { continue };
            let roots: Vec<Id> = (0..).map_while(|place| values.get(place)).collect();
            (formulas[formula as usize], given) =
                (Some(Program::new(graph, &constants, &roots)), given | formula.bit());
        }
        let spec = Spec {
            layout: Box::leak(Box::new(Layout {
                given,
                varies: false,
                must_prove,
                integers: model.layout.integers,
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
        let [h, typed] = [h; 2].mapped(|root| Program::new(graph, &constants, &[root]));
        Self { spec, start: Vec::new(), measured: Vec::new(), h, typed, formulas }
    }
}

impl rvg_runtime::Model for Interpreted {
    fn spec(&self) -> &Spec {
        &self.spec
    }

    fn start(&self) -> &[f64] {
        &self.start
    }

    fn knots(&self, index: usize) -> Option<KnotTable<'_>> {
        let (columns, [slope, level]) = self.measured.get(index)?;
        Some(KnotTable { knots: columns.knots(), slope: *slope, level: *level })
    }

    fn value<T: Real>(&self, x: T) -> T {
        self.h.run(x)(0)
    }

    fn written<T: Real>(&self, x: T) -> T {
        self.typed.run(x)(0)
    }

    fn formula<T: Real>(&self, formula: Formula, x: T) -> Values<T> {
        match &self.formulas[formula as usize] {
            Some(program) => Values::from_fn(formula, program.run(x)),
            None => Values::Missing,
        }
    }
}

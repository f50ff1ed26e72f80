//! A model that the runtime can work on before any code exists.

use crate::graph::certificate::Certificate;
use crate::graph::interpret::{Constants, Program};
use crate::model::Model;
use crate::syntax::Key;
use rvg_runtime::formulas::Values;
use rvg_runtime::{Formula, Real, Spec};

pub struct Interpreted {
    spec: Spec,
    start: Vec<f64>,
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
            support: model.given.support.map(|end| constants.get(end)),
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
        let [h, typed] = [derived.h, derived.typed].map(|root| Program::new(graph, &constants, &[root]));
        Self { spec, start, h, typed, formulas }
    }
}

impl rvg_runtime::Model for Interpreted {
    fn spec(&self) -> &Spec {
        &self.spec
    }

    fn start(&self) -> &[f64] {
        &self.start
    }

    fn value<T: Real>(&self, x: T) -> T {
        self.h.run(x)(0)
    }

    fn typed<T: Real>(&self, x: T) -> T {
        self.typed.run(x)(0)
    }

    fn formula<T: Real>(&self, formula: Formula, x: T) -> Values<T> {
        match &self.formulas[formula as usize] {
            Some(program) => Values::from_fn(formula, program.run(x)),
            None => Values::Missing,
        }
    }
}

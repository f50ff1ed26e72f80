//! Runs every proof that comes before set-up.

use super::domain::Domain;
use super::sampled::Samples;
use super::{agreement, high_end, hints, jump, quantile, shape};
use crate::error::{Fault, Part, Property};
use crate::model::log_function::LogFunction;
use crate::model::{Evidence, Formula, Proofs, Shape, Source, Target};
use crate::number::power::allowance;
use crate::setup::bound::cover::HeapCover;
use crate::setup::integrate::quadrature::Quadrature;
use crate::setup::search::bisection::{Outcome, THOROUGH};

/// Adds to the `proofs` of its domain what a method that needs `shape` assumes of a definition.
pub fn verify(target: &dyn Target, shape: Shape, mut proofs: Proofs) -> Result<Proofs, Fault> {
    let spec = target.numbers();
    if spec.layout.source == Source::Quantile {
        if !proofs.is_complete() {
            proofs.record(Property::QuantileIncreases, quantile::check(target, quantile::MANY_STEPS)?);
        }
        return Ok(proofs);
    }
    for (formula, part, property) in [
        (Formula::Quantile, Part::Quantile, Property::QuantileIncreases),
        (Formula::Proposal, Part::Proposal, Property::ProposalDefined),
    ] {
        if spec.has(formula) {
            proofs.record(property, Domain { target, part }.prove()?);
        }
    }
    if spec.layout.integrates && shape != Shape::Any {
        HeapCover::coarse(target)?;
    }
    let needs_samples = shape != Shape::Any || spec.has(Formula::Derivative);
    let samples = (spec.is_opaque() && needs_samples).then(|| Samples::new(target)).transpose()?;
    verify_shape(target, shape, samples.as_ref(), &mut proofs)?;
    verify_repeats(target, samples.as_ref(), &mut proofs)?;
    if let Some(mode) = spec.mode {
        let evidence = match shape {
            Shape::Concave(_) => hints::single_mode(target, mode).map(|()| proofs.weakest())?,
            _ => hints::any_mode(target, mode)?,
        };
        proofs.record(Property::Mode, evidence);
    }
    if spec.area.is_some() || spec.cdf_at_mode.is_some() {
        hints::areas(target, &Quadrature::plain(target)?)?;
    }
    hints::start(target)?;
    Ok(proofs)
}

fn verify_shape(
    target: &dyn Target,
    shape: Shape,
    samples: Option<&Samples>,
    proofs: &mut Proofs,
) -> Result<(), Fault> {
    let spec = target.numbers();
    // Elsewhere a dip may be rounding.
    let is_sharp = |&x: &f64| target.at(x).width() < allowance(target.h(x));
    // What no enclosure decides is at least checked wherever there is mass.
    let decide = |prove: &dyn Fn() -> Outcome, witness: &dyn Fn(&Samples) -> Option<f64>| {
        let found = match samples {
            Some(samples) => witness(samples),
            None => match prove() {
                Outcome::Undecided => Samples::new(target).ok().as_ref().and_then(witness).filter(is_sharp),
                outcome => return outcome,
            },
        };
        found.map_or(Outcome::Undecided, Outcome::Refuted)
    };
    let (property, outcome) = match shape {
        Shape::Any => return Ok(()),
        Shape::Concave(c) => {
            let prove =
                || if spec.is_concave(c) { Outcome::Proved } else { shape::concave(target, c, THOROUGH) };
            let outcome = decide(&prove, &|samples| samples.not_concave(c));
            (if c == 0.0 { Property::LogConcave } else { Property::TConcave }, outcome)
        }
        Shape::Monotone => {
            let pole = high_end(target)?;
            let prove = || shape::monotone(target, pole, THOROUGH);
            (Property::Monotone, decide(&prove, &|samples| samples.not_monotone(pole)))
        }
    };
    let fault = |x: f64| match shape {
        Shape::Concave(c) => Fault::NotConcave { c, x },
        _ => Fault::NotMonotone { x },
    };
    proofs.record(property, outcome.evidence().map_err(fault)?);
    Ok(())
}

/// Compares a CDF with the integral of its own slope.
fn continuous(target: &dyn Target, table: &Quadrature) -> Result<(), Fault> {
    let (agreement, panels) = (agreement::cdf(target, table), table.view().0);
    // The comparison does not look where the slope has no mass.
    let compared = panels.get(0).end(0).next_up()..panels.get(panels.len() - 1).end(1);
    match jump::find(target, Some(table)) {
        Some(fault @ (Fault::Jump { x, .. } | Fault::Negative { x, .. }))
            if agreement.is_err() || !compared.contains(&x) =>
        {
            Err(fault)
        }
        _ => agreement,
    }
}

/// Compares what is given twice, unless algebra has done so.
fn verify_repeats(target: &dyn Target, samples: Option<&Samples>, proofs: &mut Proofs) -> Result<(), Fault> {
    let spec = target.numbers();
    let mut table = None;
    for (formula, property) in [
        (Formula::Derivative, Property::DerivativeAgrees),
        (Formula::Cdf, Property::CdfAgrees),
        (Formula::Quantile, Property::QuantileAgrees),
    ] {
        let is_source = formula == Formula::Cdf && spec.layout.source == Source::Cdf;
        let agreed = spec.agreed & formula.bit() != 0;
        if !spec.has(formula) || (is_source && (agreed || spec.is_opaque())) {
            continue;
        }
        proofs.record(property, if agreed { Evidence::Proved } else { Evidence::Checked });
        if agreed {
            continue;
        } else if formula == Formula::Derivative {
            samples
                .map_or_else(|| agreement::derivative(target), |samples| samples.check_derivative(target))?;
            continue;
        }
        let table = match &mut table {
            Some(table) => table,
            empty => empty.insert(Quadrature::plain(target)?),
        };
        if is_source {
            continuous(target, table)?
        } else if formula == Formula::Cdf {
            agreement::cdf(target, table)?
        } else {
            agreement::quantile(target, table)?
        }
    }
    Ok(())
}

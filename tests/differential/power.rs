//! The judge can fail: it flags a twin that is slightly wrong, and wrong verdicts.

use crate::judge::auditor::{Finished, Word};
use crate::judge::masses::{self, WRONG_PMF};
use crate::judge::reference::{Form, Plain};
use crate::judge::runner::DRAWS;
use crate::judge::sweep::survey::{Twin, sum};
use crate::judge::sweep::{self, Sweep, Ways};
use crate::judge::{
    ACCEPTED_INVALID, COMPARED, Case, Finding, Function, Judge, REFUSED_VALID, RIGHTLY_REFUSED, SAW,
    WRONG_DRAWS, WRONG_LOG_DENSITY, WRONG_TABLE, each,
};
use rand::RngExt;

rvg::sampler! {
    struct Ramp(floor: f64) { support: -1.0..1.0, density: |x| floor + x }
    struct Stairs(floor: f64) { support: -1..9, pmf: |k| floor + k as f64 }
}

fn kinds(findings: Vec<Finding>) -> Vec<&'static str> {
    findings.into_iter().map(|finding| finding.0).filter(|&kind| kind != SAW).collect()
}

fn verdicts(floor: f64, twin: Function, draws: usize) -> Vec<&'static str> {
    let case = Case {
        plain: Plain { form: Form::Density, function: twin, support: (-1.0, 1.0), window: (-1.0, 1.0) },
        admitted: true,
        once: None,
        build: &|visit| {
            let ramp = Ramp::new(floor)?;
            visit(Finished::new(&ramp, None, None), Some(&|x| ramp.log_density(x)), &|rng, out| {
                ramp.fill(rng, out)
            });
            Ok(())
        },
    };
    kinds(Judge { seed: 0, draws, sets: 1 }.judge(&case))
}

#[test]
fn a_tilted_twin_is_flagged() {
    let tilted = |tilt: f64, draws| verdicts(2.0, &|x| (2.0 + x) * (1.0 + tilt * x), draws);
    assert_eq!(tilted(0.0, 500_000), [COMPARED]);
    assert_eq!(tilted(1e-7, DRAWS), [WRONG_TABLE, WRONG_LOG_DENSITY, COMPARED]);
    assert_eq!(tilted(0.04, 500_000), [WRONG_TABLE, WRONG_LOG_DENSITY, WRONG_DRAWS, COMPARED]);
    assert_eq!(tilted(0.25, DRAWS), [WRONG_TABLE, WRONG_LOG_DENSITY, WRONG_DRAWS, COMPARED]);
}

#[test]
fn draws_in_a_short_gap_are_flagged() {
    assert!(verdicts(2.0, &|x| if x.abs() < 0.01 { 0.0 } else { 2.0 + x }, DRAWS).contains(&WRONG_DRAWS));
}

#[test]
fn wrong_verdicts_are_flagged() {
    assert_eq!(verdicts(2.0, &|x| 0.9 + x, DRAWS), [ACCEPTED_INVALID]);
    assert_eq!(verdicts(0.9, &|x| 2.0 + x, DRAWS), [REFUSED_VALID]);
    assert_eq!(verdicts(0.9, &|x| 0.9 + x, DRAWS), [RIGHTLY_REFUSED]);
}

#[test]
fn wrong_masses_are_flagged() {
    let verdicts = |floor: f64, twin: Function| -> Vec<_> {
        let case = masses::Case {
            log_mass: &|k| twin(k).ln(),
            window: (-1.0, 8.0),
            once: None,
            build: &|visit| {
                let stairs = Stairs::new(floor)?;
                let pick = |word| Word(word).sample(&stairs) as f64;
                visit(
                    Finished::new(&stairs, None, Some(&pick)),
                    Some(&|k| stairs.pmf(k as i64)),
                    &|rng, out| each(rng, out, &|rng| rng.sample(&stairs) as f64),
                );
                Ok(())
            },
        };
        kinds(Judge { seed: 0, draws: DRAWS, sets: 1 }.judge_masses(&case))
    };
    assert_eq!(verdicts(2.0, &|k| 2.0 + k), [COMPARED]);
    assert_eq!(verdicts(2.0, &|k| 2.000_001 + k), [WRONG_TABLE, WRONG_PMF, COMPARED]);
    assert_eq!(verdicts(2.0, &|k| 9.0 + k), [WRONG_TABLE, WRONG_PMF, WRONG_DRAWS, COMPARED]);
    assert_eq!(verdicts(2.0, &|k| 0.5 + k), [ACCEPTED_INVALID]);
    assert_eq!(verdicts(0.5, &|k| 2.0 + k), [REFUSED_VALID]);
}

/// What becomes of `Ramp` at its edges, if its twin has this tilt.
fn swept<const TILT: i32>() -> Vec<&'static str> {
    let sweep = Sweep {
        ordinary: &[2.0],
        suits: true,
        is_tame: true,
        is_opaque: false,
        twin: |v, visit| {
            let h = &|x: f64| sum(&[(v[0] + x).ln(), f64::from(TILT) * 1e-7 * x]);
            let (support, spacing) = ([-1.0, 1.0], [f64::EPSILON, 0.0]);
            visit(&Twin {
                h,
                support,
                landmarks: &[0.0],
                holds: true,
                is_discrete: false,
                gaps: 0,
                spacing,
                atoms: &[],
            })
        },
        sampler: |v, _, visit| {
            let build = &|visit: sweep::Visit| {
                let ramp = Ramp::new(v[0])?;
                visit(Finished::new(&ramp, None, None), ramp.report(), &|rng, out| {
                    ramp.fill(rng, out);
                    Ok(())
                });
                Ok(())
            };
            visit(&Ways { build, once: None, adaptive: None })
        },
    };
    let mut kinds = kinds(Judge { seed: 0, draws: DRAWS, sets: 3 }.judge_sweep(&sweep));
    kinds.sort_unstable();
    kinds.dedup();
    kinds
}

#[test]
fn a_tilted_twin_is_flagged_in_a_sweep() {
    assert_eq!(swept::<0>(), [sweep::RIGHT, sweep::INVALID]);
    assert_eq!(swept::<1>(), [sweep::RIGHT, sweep::INVALID, WRONG_TABLE]);
    assert!(swept::<4_000_000>().contains(&WRONG_DRAWS));
}

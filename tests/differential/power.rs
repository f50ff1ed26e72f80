//! The judge can fail: it flags a twin that is slightly wrong, and wrong verdicts.

use crate::judge::reference::{Form, Plain};
use crate::judge::runner::DRAWS;
use crate::judge::{
    ACCEPTED_INVALID, COMPARED, Case, Function, Judge, REFUSED_VALID, RIGHTLY_REFUSED, WRONG_DRAWS,
    WRONG_LOG_DENSITY,
};

rvg::sampler! {
    struct Ramp(floor: f64) { support: -1.0..1.0, density: |x| floor + x }
}

fn verdicts(floor: f64, twin: Function, draws: usize) -> Vec<&'static str> {
    let case = Case {
        plain: Plain { form: Form::Density, function: twin, support: (-1.0, 1.0), window: (-1.0, 1.0) },
        admitted: true,
        once: None,
        build: &|visit| {
            let ramp = Ramp::new(floor)?;
            visit(Some(&|x| ramp.log_density(x)), &|rng, out| ramp.fill(rng, out));
            Ok(())
        },
    };
    Judge { seed: 0, draws }.judge(&case).into_iter().map(|finding| finding.0).collect()
}

#[test]
fn a_tilted_twin_is_flagged() {
    let tilted = |tilt: f64, draws| verdicts(2.0, &|x| (2.0 + x) * (1.0 + tilt * x), draws);
    assert_eq!(tilted(0.0, 500_000), [COMPARED]);
    assert_eq!(tilted(1e-7, DRAWS), [WRONG_LOG_DENSITY, COMPARED]);
    assert_eq!(tilted(0.04, 500_000), [WRONG_LOG_DENSITY, WRONG_DRAWS, COMPARED]);
    assert_eq!(tilted(0.25, DRAWS), [WRONG_LOG_DENSITY, WRONG_DRAWS, COMPARED]);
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

//! Judges a sampler against its plain closure. The scratch crate builds this folder as an optimised library.

#[path = "../../methods/auditor/mod.rs"]
pub mod auditor;
pub mod masses;
pub mod own;
pub mod reference;
pub mod runner;
pub mod special;
mod statistics;
pub mod sweep;

use auditor::{Finished, Typed};
use reference::{Form, Plain, Reference, Validity};
use rvg::Error;
use rvg::rand::{Rng, RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

pub type Function<'a> = &'a dyn Fn(f64) -> f64;
pub type Fill<'a> = &'a dyn Fn(&mut dyn Rng, &mut [f64]);
pub type Once<'a> = &'a dyn Fn(&mut dyn Rng) -> Result<f64, Error>;
/// Takes a built sampler's table, its `log_density` and its draws.
pub type Visit<'a> = &'a mut dyn FnMut(Finished, Option<Function>, Fill);

/// A definition with its types erased, so that each one instantiates little.
pub struct Case<'a> {
    pub plain: Plain<'a>,
    /// False if `require` fails, or the mass is known to be infinite.
    pub admitted: bool,
    pub build: &'a dyn Fn(Visit) -> Result<(), Error>,
    pub once: Option<Once<'a>>,
}

/// A kind of outcome, and its evidence.
pub type Finding = (&'static str, String);

pub const COMPARED: &str = "compared";
pub const COMPARED_ONCE: &str = "compared sample_once";
pub const RIGHTLY_REFUSED: &str = "rightly refused";
pub const UNDECIDED: &str = "too nearly valid to judge";
pub const WRONG_LOG_DENSITY: &str = "wrong log-density";
pub const WRONG_DRAWS: &str = "wrong draws";
pub const WRONG_TABLE: &str = "wrong table";
pub const FALSE_PROOF: &str = "false proof";
pub const ACCEPTED_INVALID: &str = "accepted though invalid";
pub const REFUSED_VALID: &str = "refused though valid";
pub const REFUSED_ONCE: &str = "refused by sample_once";
/// No outcome: its evidence names something that was compared, and that only the run could tell.
pub const SAW: &str = "saw";

/// Below this logarithm a plain density loses its digits, and the library need not.
const UNDERFLOW: f64 = -700.0;
const POINTS: usize = 200;
const DRAWS_ONCE: usize = 150;

pub struct Judge {
    pub seed: u64,
    pub draws: usize,
    /// How many sets of parameters a swept definition gets.
    pub sets: usize,
}

/// Fills a slice one draw at a time.
pub fn each(rng: &mut dyn Rng, out: &mut [f64], draw: &dyn Fn(&mut dyn Rng) -> f64) {
    out.fill_with(|| draw(rng));
}

impl Judge {
    pub fn judge(&self, case: &Case) -> Vec<Finding> {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(!self.seed);
        let validity = match case.admitted {
            true => case.plain.validity(),
            false => Validity::Invalid("`require` is false, or the mass is infinite".into()),
        };
        let reference = match validity {
            Validity::Valid => Reference::new(&case.plain),
            Validity::Doubtful => return vec![(UNDECIDED, String::new())],
            Validity::Invalid(why) => return must_refuse(case, &why, rng),
        };
        let mut findings = Vec::new();
        let built = (case.build)(&mut |finished, log_density, fill| {
            findings.extend(audited(
                &finished,
                reference.typed(&|x| case.plain.log_density(x).unwrap_or(f64::NAN)),
            ));
            let wrong = log_density.and_then(|found| wrong_log_density(&case.plain, found, rng));
            findings.extend(wrong.map(|evidence| (WRONG_LOG_DENSITY, evidence)));
            let mut draws = vec![0.0; self.draws];
            fill(rng, &mut draws);
            findings.extend(wrong_draws(&case.plain, &reference, &draws).map(|why| (WRONG_DRAWS, why)));
            findings.push((COMPARED, String::new()));
        });
        if let Err(error) = built {
            return vec![refusal(&case.plain, &error, REFUSED_VALID)];
        }
        match case.once.map(|once| (0..DRAWS_ONCE).map(|_| once(rng)).collect::<Result<Vec<_>, _>>()) {
            Some(Ok(draws)) => {
                let wrong = wrong_draws(&case.plain, &reference, &draws);
                findings.extend(wrong.map(|evidence| ("wrong draws from sample_once", evidence)));
                findings.push((COMPARED_ONCE, String::new()));
            }
            Some(Err(error)) => findings.push(refusal(&case.plain, &error, REFUSED_ONCE)),
            None => {}
        }
        findings
    }
}

fn audited(finished: &Finished, typed: Typed) -> Option<Finding> {
    match finished.audit(typed) {
        Ok(kind) => kind.map(|kind| (SAW, kind.into())),
        Err(why) => Some((WRONG_TABLE, why)),
    }
}

fn must_refuse(case: &Case, why: &str, rng: &mut dyn Rng) -> Vec<Finding> {
    let kind = if (case.build)(&mut |_, _, _| {}).is_ok() {
        ACCEPTED_INVALID
    } else if case.once.is_some_and(|once| (0..DRAWS_ONCE).all(|_| once(rng).is_ok())) {
        "accepted by sample_once though invalid"
    } else {
        RIGHTLY_REFUSED
    };
    vec![(kind, why.into())]
}

/// The library may find a gap that the grid misses; it is believed if the closure is NaN at its witness.
fn refusal(plain: &Plain, error: &Error, otherwise: &'static str) -> Finding {
    let text = error.to_string();
    let numbers = text.split([' ', ',', ';', ':']).filter_map(|word| word.parse::<f64>().ok());
    let mut nearby = numbers.flat_map(|x| [x, x * (1.0 - 1e-5), x * (1.0 + 1e-5)]);
    let confirmed = nearby.any(|x| plain.holds(x) && plain.log_density(x).is_some_and(f64::is_nan));
    (if confirmed { RIGHTLY_REFUSED } else { otherwise }, text)
}

fn wrong_log_density(plain: &Plain, found: Function, rng: &mut dyn Rng) -> Option<String> {
    (0..POINTS).find_map(|i| {
        let x = plain.place((i as f64 + rng.random_range(0.01..0.99)) / POINTS as f64);
        let (expected, found) = (plain.log_density(x)?, found(x));
        // The text is well conditioned except near a zero, a pole or a jump, which moving x measures.
        let mut tolerance = 2e-9 + 1e-12 * expected.abs();
        for beside in plain.beside(x) {
            let moved = plain.log_density(beside)?;
            tolerance += if moved == expected { 0.0 } else { (moved - expected).abs() };
            if moved.is_finite() != expected.is_finite() {
                return None;
            }
        }
        let underflows = plain.form == Form::Density && expected < UNDERFLOW && found < UNDERFLOW;
        let agrees = underflows
            || found == expected
            || (expected.is_finite() && (found - expected).abs() <= tolerance);
        (!agrees).then(|| format!("at x = {x:?} it is {found:?}, and the closure gives {expected:?}"))
    })
}

fn wrong_draws(plain: &Plain, reference: &Reference, draws: &[f64]) -> Option<String> {
    if let Some(x) = draws.iter().find(|&&x| !(x > plain.support.0 && x < plain.support.1)) {
        return Some(format!("{x:?} is not inside the support"));
    }
    let is_empty = |x: f64| plain.log_density(x) == Some(f64::NEG_INFINITY);
    // An inversion may stray into a gap with the chance of its u-error, so one such draw proves nothing.
    let strays =
        draws.iter().take(1000).filter(|&&x| is_empty(x) && plain.beside(x).into_iter().all(is_empty));
    if let [x, _, rest @ ..] = &strays.collect::<Vec<_>>()[..] {
        return Some(format!("{x:?} and {} more draws are where the density is 0", rest.len() + 1));
    }
    statistics::misfit(&reference::bins(&reference.points), draws)
}

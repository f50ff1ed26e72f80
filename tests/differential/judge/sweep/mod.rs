//! Judges one definition at many sets of parameters. At an edge it may be refused, but must never draw wrongly.

mod atoms;
mod draws;
mod quadrature;
pub mod survey;
pub mod values;

use super::auditor::{Finished, Typed};
use super::{ACCEPTED_INVALID, FALSE_PROOF, Finding, Judge, Once, REFUSED_VALID, SAW, WRONG_DRAWS, audited};
use rvg::rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::{Error, Report};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};
use survey::{Mass, Survey, Twin};
use values::Values;

/// Each set of parameters ends as one of these, or as a failure.
pub const RIGHT: &str = "sets compared";
pub const INVALID: &str = "sets rightly refused";
pub const DECLINED: &str = "sets refused at an edge or for their shape";
pub const UNJUDGED: &str = "sets that floats cannot judge";

/// Words of a report that name each route of `sample_once`.
pub const ROUTES: [&str; 13] = [
    "a mixture of",
    "the algorithm of its law",
    "the baked tables of its family",
    "inversion by a formula",
    "inversion of the CDF by Newton's method",
    "a hat from the given mode and area",
    "tangents, since the density is concave",
    "adaptive rejection, checking the shape",
    "tangents, since the density of",
    "raised by bounds on the curvature",
    "a walk over the support",
    "a staircase of interval bounds",
    "the method's whole set-up",
];

const DRAWS: usize = 3000;
const DRAWS_ONCE: usize = 200;
/// A route may take seconds at an edge, so `sample_once` is called no more after this long: as a rule, and if patient.
/// That only cuts short a seeded list of draws, which is tested at the same level whatever its length.
const TIME_FOR_ONCE: [Duration; 2] = [Duration::from_millis(4), Duration::from_millis(40)];
/// One set in this many gets that patience, and is tried for a panic even if it cannot be judged.
const PATIENT: usize = 8;
/// The u-error of a report is measured at test points, and may be this many times larger between them.
const BETWEEN_TESTS: f64 = 2.0;
/// The most that the library lets rounding move h.
const ROUNDING_LIMIT: f64 = 0.01;

pub type TryFill<'a> = &'a dyn Fn(&mut dyn Rng, &mut [f64]) -> Result<(), Error>;
pub type Visit<'a> = &'a mut dyn FnMut(Finished, Report, TryFill);
type WithTwin<'a> = &'a mut dyn FnMut(&Twin);
type WithWays<'a> = &'a mut dyn FnMut(&Ways);
type Build<'a> = &'a dyn Fn(Visit) -> Result<(), Error>;

/// A definition whose parameters are left open.
pub struct Sweep<'a> {
    pub ordinary: &'a [f64],
    /// Whether its method takes its shape at those.
    pub suits: bool,
    /// Whether no literal in it is tiny or huge.
    pub is_tame: bool,
    /// Whether it calls own functions, so that nothing is proved.
    pub is_opaque: bool,
    pub twin: fn(&[f64], WithTwin),
    pub sampler: fn(&[f64], &Hints, WithWays),
}

/// The ways to draw with one set of parameters.
pub struct Ways<'a> {
    pub build: Build<'a>,
    pub once: Option<Once<'a>>,
    pub adaptive: Option<TryFill<'a>>,
}

/// What a user might know of a distribution, and pass in.
pub struct Hints {
    pub mode: f64,
    pub area: f64,
    pub cdf_at_mode: f64,
    pub envelope: f64,
    pub left: f64,
    pub right: f64,
}

impl Hints {
    const ANY: Self = Self { mode: 0.5, area: 1.0, cdf_at_mode: 0.5, envelope: 9.0, left: 0.25, right: 0.75 };

    fn of(twin: &Twin, Mass { points, top, log_area, .. }: &Mass) -> Self {
        let first = |is_past: &dyn Fn(&(f64, f64)) -> bool| {
            *points.iter().find(|p| is_past(p)).unwrap_or(&(top.x, 1.0))
        };
        Self {
            mode: top.x,
            area: log_area.exp(),
            cdf_at_mode: first(&|point| point.0 >= top.x).1,
            envelope: 1.5 * top.h.exp() * (twin.support[1] - twin.support[0]),
            left: first(&|point| point.1 > 0.2).0,
            right: first(&|point| point.1 > 0.8).0,
        }
    }
}

impl Judge {
    pub fn judge_sweep(&self, sweep: &Sweep) -> Vec<Finding> {
        let (mut findings, mut tried, mut done) = (Vec::new(), Vec::<Vec<u64>>::new(), 0);
        for turn in 0..if sweep.ordinary.is_empty() { 1 } else { 4 * self.sets } {
            let rng = &mut Xoshiro256PlusPlus::seed_from_u64(!self.seed ^ (turn as u64) << 40);
            let values = match turn {
                0 => Values::ordinary(sweep.ordinary),
                _ if turn % 2 == 1 && turn / 2 < sweep.ordinary.len() => {
                    Values::with_zero(sweep.ordinary, turn / 2)
                }
                _ => Values::at_edges(sweep.ordinary, rng),
            };
            let bits: Vec<u64> = values.numbers.iter().map(|number| number.to_bits()).collect();
            if done == self.sets || tried.contains(&bits) {
                continue;
            }
            tried.push(bits);
            let found =
                catch_unwind(AssertUnwindSafe(|| judge_set(sweep, &values, turn % PATIENT == 0, rng)));
            let found = found.unwrap_or_else(|_| vec![("panic", String::new())]);
            super::runner::note_progress();
            done += usize::from(!found.is_empty());
            let placed = |(kind, why): Finding| {
                (kind, if kind == SAW { why } else { format!("at {:?}: {why}", values.numbers) })
            };
            findings.extend(found.into_iter().map(placed));
        }
        findings
    }
}

fn judge_set(sweep: &Sweep, values: &Values, is_patient: bool, rng: &mut dyn Rng) -> Vec<Finding> {
    let (tame, mut findings) = (sweep.is_tame && values.are_tame(), Vec::new());
    (sweep.twin)(&values.numbers, &mut |twin| {
        let survey = &twin.survey(tame);
        let hints = match survey {
            Survey::Valid(mass) => Hints::of(twin, mass),
            Survey::Undecided(_) if !is_patient => return,
            _ => Hints::ANY,
        };
        let mut trial = Trial {
            twin,
            survey,
            tame,
            findings: &mut findings,
            drew: false,
            is_proved: sweep.is_opaque.then_some(false),
            refusal: None,
        };
        (sweep.sampler)(&values.numbers, &hints, &mut |ways| trial.try_each(ways, is_patient, rng));
        let outcome = match (survey, trial.refusal) {
            (Survey::Undecided(why), _) => (UNJUDGED, why.to_string()),
            (Survey::Invalid(why), _) => (if trial.drew { ACCEPTED_INVALID } else { INVALID }, why.clone()),
            (Survey::Valid(_), Some(why)) if sweep.suits && values.edges.is_empty() => (REFUSED_VALID, why),
            (Survey::Valid(_), Some(why)) if !trial.drew => (DECLINED, why),
            (Survey::Valid(_), _) => (RIGHT, String::new()),
        };
        if outcome.0 == RIGHT {
            findings.extend(values.edges.iter().map(|edge| (SAW, edge.to_string())));
        }
        findings.push(outcome);
    });
    findings
}

/// What becomes of one set of parameters.
struct Trial<'a> {
    twin: &'a Twin<'a>,
    survey: &'a Survey,
    tame: bool,
    findings: &'a mut Vec<Finding>,
    /// Whether any way gave all of its draws.
    drew: bool,
    /// Unknown if there is no report.
    is_proved: Option<bool>,
    refusal: Option<String>,
}

impl Trial<'_> {
    fn try_each(&mut self, ways: &Ways, is_patient: bool, rng: &mut dyn Rng) {
        let (mut text, is_judged) = (String::new(), !matches!(self.survey, Survey::Undecided(_)));
        let built = (ways.build)(&mut |finished, report, fill| {
            text = report.to_string();
            self.is_proved = Some(report.is_proved());
            self.audit(&finished, report.u_error().unwrap_or(0.0));
            // A hat that fits badly gets no more trials than a good one.
            let count = DRAWS as f64 / (report.expected_trials() / 4.0).max(1.0);
            self.compare("new", filled(fill, count as usize, rng));
        });
        if let Err(error) = built {
            self.compare("new", Err(error));
        }
        if let Some(adaptive) = ways.adaptive {
            self.compare("adaptive", filled(adaptive, DRAWS / 6, rng));
        }
        if let Some(once) = ways.once {
            let end = Instant::now() + TIME_FOR_ONCE[usize::from(is_patient && is_judged)];
            let turns = (0..DRAWS_ONCE).take_while(|&turn| turn == 0 || Instant::now() < end);
            if self.compare("sample_once", turns.map(|_| once(rng)).collect()) && is_judged {
                let route = ROUTES.into_iter().find(|route| text.contains(route));
                self.findings.extend(route.map(|route| (SAW, route.into())));
            }
        }
    }

    fn audit(&mut self, finished: &Finished, u_error: f64) {
        // The auditor would read the atoms in an inverse, and in the integer that a word picks.
        let shows_atoms = !self.twin.atoms.is_empty() && (self.twin.is_discrete || finished.inverts());
        if let (Survey::Valid(Mass { points, accuracy, noise, .. }), false) = (self.survey, shows_atoms) {
            let rounding = if self.tame { 1e-9 + 16.0 * noise } else { ROUNDING_LIMIT };
            let typed = Typed {
                h: &|x| self.twin.at(x),
                points,
                accuracy: accuracy + BETWEEN_TESTS * u_error,
                rounding,
            };
            self.findings.extend(audited(finished, typed));
        }
    }

    /// Says whether there were draws.
    fn compare(&mut self, way: &str, draws: Result<Vec<f64>, Error>) -> bool {
        let mass = if let Survey::Valid(mass) = self.survey { Some(mass) } else { None };
        match &draws {
            Ok(draws) => {
                let wrong = atoms::rest(self.twin, mass, draws, &mut Xoshiro256PlusPlus::seed_from_u64(0))
                    .map_or_else(Some, |rest| {
                        draws::outside(self.twin, &rest).or_else(|| draws::wrong(self.twin, mass?, &rest))
                    });
                self.findings.extend(wrong.map(|why| (WRONG_DRAWS, format!("from `{way}`, {why}"))));
                self.drew = true;
            }
            Err(error) => {
                let why = format!("`{way}` says {error}");
                // A trial may refute what was only checked, and at an edge a proof may run out of work.
                let is_proved =
                    self.is_proved.unwrap_or(self.tame || way != "new" || why.contains("as typed"));
                if mass.is_some() && is_proved && why.contains("fault of rvg") {
                    self.findings.push((FALSE_PROOF, why.clone()));
                }
                self.refusal.get_or_insert(why);
            }
        }
        draws.is_ok()
    }
}

fn filled(fill: TryFill, count: usize, rng: &mut dyn Rng) -> Result<Vec<f64>, Error> {
    let mut out = vec![0.0; count];
    fill(rng, &mut out).map(|()| out)
}

//! What a sampler says of itself.

use crate::draw::atoms::{self, Atoms};
use crate::draw::storage::summary::{Route, Summary};
use crate::error::{Arguments, Error, Fault};
use crate::number::math::exp;
use crate::number::{Short, ShortArray};
use crate::once;
use core::fmt::{self, Display};

/// A CDF whose ends are this near to 0 and 1 is not worth a remark, and nor is a smaller lump.
const WHOLE: f64 = 1e-9;

/// The words that describe a definition.
#[derive(Debug)]
pub struct About {
    /// The name of the generated type.
    pub name: &'static str,
    /// Why it has its method.
    pub reason: &'static str,
    /// Its formulas, one to a line.
    pub formulas: &'static str,
    /// What was found of its parameters, if it has any that a family could have.
    pub family: &'static str,
    /// The standard law that its formula is, if it is one.
    pub law: &'static str,
}

impl About {
    /// The error that a fault is for the user.
    #[inline]
    pub(crate) fn blame(&self, fault: Fault) -> Error {
        Arguments(self.name).blame(fault)
    }
}

/// A sampler's formulas, its method and the reason for it, its costs, and what is proved. Print it.
#[derive(Clone, Copy, Debug)]
pub struct Report {
    pub(crate) about: &'static About,
    pub(crate) method: &'static str,
    /// Its ends, or if it is discrete its first and its last integer.
    pub(crate) support: [f64; 2],
    pub(crate) summary: Summary,
    pub(crate) trials: f64,
    pub(crate) bytes: usize,
    pub(crate) once: Option<once::Route>,
    pub(crate) is_discrete: bool,
    /// Whether it is its law for these parameters.
    pub(crate) is_lawful: bool,
    /// How many atoms it has, and their probability.
    pub(crate) atoms: (usize, f64),
}

/// The trials for each draw, if there are `spill` for each one that lands in the support.
pub(crate) fn expected_trials(summary: &Summary, spill: f64) -> f64 {
    let trials = spill * exp(summary.log_hat - summary.log_area);
    if summary.route != Route::Rejection || trials < 1.0 { 1.0 } else { trials }
}

impl Report {
    #[doc(hidden)]
    #[must_use]
    pub fn with_atoms(self, atoms: Atoms) -> Self {
        let count = atoms.iter().count();
        Self {
            atoms: (count, atoms.total()),
            bytes: self.bytes + size_of::<f64>() * atoms::words(count),
            ..self
        }
    }

    /// The method's name, as `#[method(…)]` takes it.
    pub fn method(&self) -> &'static str {
        self.method
    }

    /// The mean number of trials for one draw: the hat's area over the density's, and 1 if it has no hat.
    pub fn expected_trials(&self) -> f64 {
        self.trials
    }

    /// For `rejection`, the M with density ≤ M × proposal density, both as written.
    pub fn envelope(&self) -> Option<f64> {
        Some(self.summary.envelope).filter(|envelope| !envelope.is_nan())
    }

    /// For numerical inversion, the largest |F(x(u)) − u| that was achieved.
    pub fn u_error(&self) -> Option<f64> {
        Some(self.summary.u_error).filter(|error| !error.is_nan())
    }

    /// The size of the sampler's tables.
    pub fn table_bytes(&self) -> usize {
        self.bytes
    }

    /// Whether everything that the method assumes is proved, as opposed to checked at points.
    pub fn is_proved(&self) -> bool {
        self.summary.proofs.is_complete()
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([lower, upper], name) = (self.support, self.about.name);
        if self.is_discrete {
            writeln!(f, "{name} on the integers from {:.0} to {:.0}", lower + 0.0, upper + 0.0)?;
        } else if lower.is_nan() {
            // The formulas of a joint density start with its support.
            writeln!(f, "{name}")?;
        } else {
            writeln!(f, "{name} on ({:.9}, {:.9})", Short(lower), Short(upper))?;
        }
        self.about.formulas.lines().try_for_each(|line| writeln!(f, "  {line}"))?;
        if let (count @ 1.., total) = self.atoms {
            writeln!(f, "  atoms:    {count}, with the probability {:.9} in all", Short(total))?;
        }
        let [first, last] = self.summary.cdf_ends;
        if first.abs() > WHOLE || (last - 1.0).abs() > WHOLE {
            let [first, last] =
                [first, last].mapped(|level| Short(if level.abs() > WHOLE { level } else { 0.0 }));
            writeln!(
                f,
                "  cdf:      runs from {first:.9} to {last:.9} on the support, and is rescaled to run from 0 to 1; any lump at an end is left out, unless it is among the `atoms`"
            )?;
        }
        for (share, end) in self.summary.lumps.into_iter().zip([lower, upper]).filter(|lump| lump.0 > WHOLE) {
            let (percent, end) = (Short(100.0 * share), Short(end));
            writeln!(
                f,
                "  lump:     {percent:.4}% of the mass is at {end:.9}, and is drawn as the nearest float inside"
            )?;
        }
        writeln!(f, "  method:   {}, because {}", self.method, self.about.reason)?;
        let error = Short(self.summary.u_error);
        match self.summary.route {
            Route::Rejection => writeln!(f, "  draws:    exact"),
            Route::Law => writeln!(f, "  draws:    exact, by the algorithm of its law"),
            Route::Listed => writeln!(f, "  draws:    exact, from an alias table"),
            Route::Summed => writeln!(f, "  draws:    exact, by a search of the summed masses"),
            Route::Given => writeln!(f, "  draws:    exact, by the given quantile function"),
            Route::Solved => writeln!(f, "  draws:    exact, by the closed form that solves the CDF for x"),
            Route::Interpolation => {
                writeln!(f, "  draws:    approximate, by polynomials; u-error {error:.2}")
            }
            Route::RootFinding => writeln!(f, "  draws:    approximate, by root finding; u-error {error:.2}"),
        }?;
        if self.summary.route != Route::Law {
            writeln!(f, "  trials:   {:.4} expected for each draw", self.trials)?;
        }
        if self.summary.route == Route::Solved && self.about.reason.contains("`cdf`") {
            writeln!(
                f,
                "  faster:   `#[method(table)]`, which has no `quantile`; or `#[method(pinv)]`, which is approximate"
            )?;
        }
        if let Some(envelope) = self.envelope() {
            writeln!(f, "  envelope: {:.7}, given that the proposal follows its density", Short(envelope))?;
        }
        if self.is_lawful {
            writeln!(f, "  law:      {}", self.about.law)?;
        }
        if !self.about.family.is_empty() {
            writeln!(f, "  family:   {}", self.about.family)?;
        }
        if let Some(route) = self.once {
            writeln!(f, "  once:     `sample_once` uses {route}")?;
        }
        write!(f, "  table:    {} bytes", self.bytes)?;
        for (label, proved) in [("proved: ", true), ("checked:", false)] {
            for (i, property) in self.summary.proofs.list(proved).enumerate() {
                let note = if proved { "" } else { " (at points only)" };
                write!(f, "\n  {}  {property}{note}", if i == 0 { label } else { "        " })?;
            }
        }
        Ok(())
    }
}

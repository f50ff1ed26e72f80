//! What can be wrong with a measured table.

use crate::number::{Join, Knots, Numbers, Short};
use core::fmt::{self, Display};

/// Differences of numbers up to this do not overflow.
const LARGEST: f64 = 0.5 * f64::MAX;

/// Why knots make no function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BadKnots {
    join: Join,
    flaw: Flaw,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    Lengths { places: usize, heights: usize },
    NoWidth,
    Order { index: usize, place: f64, before: f64 },
    Place { index: usize, value: f64 },
    Height { index: usize, value: f64 },
}

impl Knots<'_> {
    /// Finds the first mistake in the table.
    pub fn check(self) -> Result<(), BadKnots> {
        self.flaw().map_or(Ok(()), |flaw| Err(BadKnots { join: self.join, flaw }))
    }

    fn flaw(self) -> Option<Flaw> {
        let Self { join, places, heights } = self;
        if places.len() != heights.len() + usize::from(join == Join::Level) {
            return Some(Flaw::Lengths { places: places.len(), heights: heights.len() });
        }
        let (least_place, least_height) =
            if join == Join::Power { (f64::from_bits(1), 0.0) } else { (-LARGEST, -LARGEST) };
        if self.is_whole() {
            // Most tables are sound, which is seen several knots at a time.
            let ([start, end], widths) = (places.ends(), places.over_pairs(|place, next| next - place));
            let sizes = heights.over_pairs(|_, next| if join == Join::Power { next } else { next.abs() });
            let is_ordered = least_place <= start && start < end && end <= LARGEST && widths.least >= 0.0;
            let has_heights = sizes.least >= 0.0 && (least_height..=LARGEST).contains(&heights.at(0));
            if is_ordered && has_heights && widths.sum.is_finite() && sizes.sum <= LARGEST {
                return None;
            }
        }
        let outside =
            |values: Numbers, least: f64| values.iter().position(|value| !(least..=LARGEST).contains(&value));
        if let Some(index) = outside(places, least_place) {
            Some(Flaw::Place { index, value: places.at(index) })
        } else if let Some(index) = outside(heights, least_height) {
            Some(Flaw::Height { index, value: heights.at(index) })
        } else if let Some(index) = (1..places.len()).find(|&i| places.at(i) < places.at(i - 1)) {
            Some(Flaw::Order { index, place: places.at(index), before: places.at(index - 1) })
        } else {
            places.iter().all(|place| place == places.at(0)).then_some(Flaw::NoWidth)
        }
    }
}

impl BadKnots {
    /// Whether the mistake is in the heights, and not in the places.
    pub fn is_of_heights(self) -> bool {
        matches!(self.flaw, Flaw::Height { .. } | Flaw::Lengths { .. })
    }
}

impl Display for BadKnots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, knot) = (self.join.name(), if self.join == Join::Level { "edge" } else { "knot" });
        let needs = |value: f64, otherwise: &'static str| match () {
            () if !value.is_finite() => "it must be a finite number",
            () if value.abs() > 1e300 => "that is too large, so rescale the table",
            () => otherwise,
        };
        match self.flaw {
            Flaw::Lengths { places, heights } => {
                let extra = usize::from(self.join == Join::Level);
                let rule = ["a height for each knot", "one more edge than heights"][extra];
                let index = places.saturating_sub(extra).min(heights);
                write!(
                    f,
                    "the lengths given to `{name}` do not match, from index {index} on: there are {places} {knot}s \
                     and {heights} heights, and it needs {rule}"
                )
            }
            Flaw::NoWidth => write!(f, "`{name}` needs at least two different {knot}s"),
            Flaw::Order { index, place, before } => write!(
                f,
                "the {knot}s of `{name}` are out of order at index {index}: {} comes after {}; sort them into \
                 increasing order",
                Short(place),
                Short(before)
            ),
            Flaw::Place { index, value } => {
                let need = needs(value, "a log-log table needs positive knots");
                write!(f, "the {knot} of `{name}` at index {index} is {}; {need}", Short(value))
            }
            Flaw::Height { index, value } => {
                let need = needs(value, "a log-log table cannot be negative");
                write!(f, "the height of `{name}` at index {index} is {}; {need}", Short(value))
            }
        }
    }
}

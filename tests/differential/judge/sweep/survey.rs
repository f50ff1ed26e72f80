//! Finds the mass of a plain closure at any scale, and says when floats cannot settle what it stands for.

use super::quadrature::{Quadrature, SMALL_MASS};

/// Nodes come this near to zero and go this far, which leaves room for a scale of 1e±100.
const NEAREST: f64 = 1e-200;
const FARTHEST: f64 = 1e200;
/// Each node is this many times farther from its landmark than the last.
const GROWTH: f64 = 4.0;
const MOST_HILLS: usize = 8;
/// A cell with less of the mass than this, as a logarithm, is left out.
const NEGLIGIBLE: f64 = -40.0;
/// What the quadrature may be off by, and the most that the floats may add to that.
const ACCURACY: [f64; 2] = [1e-6, 0.02];
const LAST_EXACT_INTEGER: f64 = (1u64 << 53) as f64;

/// A log-density, with the size of its terms, by which it is rounded.
#[derive(Clone, Copy)]
pub struct Sum {
    pub value: f64,
    size: f64,
    /// A bit for each factor that is zero, or for each such part of a mixture.
    vanished: u32,
    /// One for the largest part.
    largest: u32,
}

fn bits(values: impl Iterator<Item = f64>, level: f64) -> u32 {
    values.enumerate().map(|(i, value)| u32::from(value == level) << i).sum()
}

pub fn sum(terms: &[f64]) -> Sum {
    let (value, size) = (terms.iter().sum(), terms.iter().map(|term| term.abs()).sum());
    Sum { value, size, vanished: bits(terms.iter().copied(), f64::NEG_INFINITY), largest: 0 }
}

/// The log-density of a mixture. A part's rounding counts by its share.
pub fn mixed(parts: &[Sum]) -> Sum {
    let most = parts.iter().map(|part| part.value).fold(f64::MIN, f64::max).min(f64::MAX);
    let share = |part: &Sum| (part.value - most).exp();
    let total: f64 = parts.iter().map(share).sum();
    let size = parts.iter().map(|part| (share(part) / total * part.size).max(0.0)).sum();
    let [vanished, largest] =
        [f64::NEG_INFINITY, most].map(|level| bits(parts.iter().map(|part| part.value), level));
    Sum { value: most + total.ln(), size, vanished, largest }
}

/// A definition at one set of parameters, in a form that keeps its digits.
pub struct Twin<'a> {
    pub h: &'a dyn Fn(f64) -> Sum,
    /// For masses, the first integer and the one after the last.
    pub support: [f64; 2],
    /// The places at which a narrow feature may be. The first is taken from x before anything else.
    pub landmarks: &'a [f64],
    /// Whether it is the definition at these parameters.
    pub holds: bool,
    pub is_discrete: bool,
    /// A bit for each factor that may fall to zero at once. In any other, that is an overflow.
    pub gaps: u32,
    /// The relative spacing of the floats that are drawn, and the least spacing.
    pub spacing: [f64; 2],
    /// Values with their probabilities. All else describes the rest.
    pub atoms: &'a [(f64, f64)],
}

pub enum Survey {
    Valid(Mass),
    Invalid(String),
    Undecided(&'static str),
}

pub struct Mass {
    /// Rising places, each with the probability below it.
    pub points: Vec<(f64, f64)>,
    pub accuracy: f64,
    /// The rounding in h where the mass is.
    pub noise: f64,
    pub log_area: f64,
    /// The highest point.
    pub top: Node,
}

#[derive(Clone, Copy)]
pub struct Node {
    pub x: f64,
    pub h: f64,
}

impl Twin<'_> {
    pub fn at(&self, x: f64) -> f64 {
        (self.h)(self.snapped(x)).value
    }

    fn is_gap(&self, x: f64) -> bool {
        (self.h)(x).vanished & self.gaps != 0
    }

    fn snapped(&self, x: f64) -> f64 {
        if self.is_discrete { x.floor() } else { x }
    }

    pub fn contains(&self, x: f64) -> bool {
        (x > self.support[0] || (self.is_discrete && x == self.support[0])) && x < self.support[1]
    }

    /// With parameters that are `tame`, nothing overflows near the origin, so a NaN there is meant.
    pub fn survey(&self, tame: bool) -> Survey {
        let [lower, upper] = self.support;
        if !self.holds {
            return Survey::Undecided("the twin does not hold");
        } else if !(lower < upper) {
            return Survey::Invalid("the support is empty".into());
        } else if let Some(survey) = super::atoms::flaw(self) {
            return survey;
        }
        let mut nodes = Vec::new();
        [0.0, lower, upper].iter().chain(self.landmarks).for_each(|&place| self.surround(place, &mut nodes));
        if self.is_discrete {
            self.landmarks.iter().for_each(|&place| self.surround(-place, &mut nodes));
        }
        (1..64).for_each(|i| self.add(lower + (upper - lower) * f64::from(i) / 64.0, &mut nodes));
        tidy(&mut nodes);
        let near: Vec<_> = nodes.iter().filter(|node| (1e-2..30.0).contains(&node.x.abs())).collect();
        // A negative factor has no logarithm, but in a gap it does no harm.
        let is_nan = |node: &Node| node.h.is_nan() && !self.is_gap(node.x);
        if tame && 10 * near.iter().filter(|node| is_nan(node)).count() > near.len() {
            return Survey::Invalid("the closure is NaN".into());
        }
        self.hills(&nodes).into_iter().for_each(|top| self.surround(top, &mut nodes));
        tidy(&mut nodes);
        self.weigh(&nodes, tame).unwrap_or_else(|survey| survey)
    }

    fn add(&self, x: f64, nodes: &mut Vec<Node>) {
        if self.contains(x) {
            nodes.push(Node { x: self.snapped(x), h: self.at(x) });
        }
    }

    /// Far from any other place, the nodes around zero serve.
    fn surround(&self, place: f64, nodes: &mut Vec<Node>) {
        if !place.is_finite() {
            return;
        } else if self.is_discrete || self.at(place).is_finite() {
            self.add(place, nodes);
        }
        let mut distance =
            (2.0 * f64::EPSILON * place.abs()).max(if self.is_discrete { 1.0 } else { NEAREST });
        while distance < if place == 0.0 { FARTHEST } else { GROWTH * place.abs() } {
            [place - distance, place + distance].into_iter().for_each(|x| self.add(x, nodes));
            distance *= GROWTH;
        }
    }

    /// The tops of the highest hills.
    fn hills(&self, nodes: &[Node]) -> Vec<f64> {
        let highest = nodes.iter().map(|node| node.h).fold(f64::NEG_INFINITY, f64::max);
        let is_hill = |[left, top, right]: [f64; 3]| {
            top > left && top >= right && (top == highest || top - left.min(right) > 0.1)
        };
        let mut hills: Vec<_> =
            nodes.windows(3).filter(|three| is_hill([0, 1, 2].map(|i| three[i].h))).collect();
        hills.sort_by(|a, b| b[1].h.total_cmp(&a[1].h));
        hills.iter().take(MOST_HILLS).map(|three| self.climb(three[0].x, three[1], three[2].x)).collect()
    }

    fn climb(&self, mut left: f64, mut top: Node, mut right: f64) -> f64 {
        for _ in 0..60 {
            let [a, b] = [left, right].map(|end| end.midpoint(top.x)).map(|x| Node { x, h: self.at(x) });
            (left, top, right) = if a.h > top.h && a.h >= b.h {
                (left, a, top.x)
            } else if b.h > top.h {
                (top.x, b, right)
            } else {
                (a.x, top, b.x)
            };
        }
        self.snapped(top.x)
    }

    fn weigh(&self, nodes: &[Node], tame: bool) -> Result<Survey, Survey> {
        // The last integer has a cell too.
        let end = nodes.last().filter(|_| self.is_discrete).map(|last| Node { x: last.x + 1.0, ..*last });
        let ends: Vec<Node> = nodes.iter().copied().chain(end).collect();
        let most = |cell: &[Node]| cell[0].h.max(cell[1].h) + (cell[1].x - cell[0].x).ln();
        let largest = ends.windows(2).map(most).fold(f64::NEG_INFINITY, f64::max);
        let unit =
            largest + ends.windows(2).map(|cell| (most(cell) - largest).exp().max(0.0)).sum::<f64>().ln();
        if !unit.is_finite() {
            return Err(Survey::Undecided("the closure has no finite mass"));
        }
        let mut blur =
            self.beyond(nodes.iter(), 0, unit, tame)? + self.beyond(nodes.iter().rev(), 1, unit, tame)?;
        blur += self.near_zero(unit);
        let cells: Vec<_> = ends.windows(2).filter(|cell| most(cell) > unit + NEGLIGIBLE).collect();
        let (mut noise, mut coarsest) = (0f64, 0f64);
        for (cell, &Node { x, h }) in cells.iter().flat_map(|cell| cell.iter().map(move |node| (cell, node)))
        {
            let loses_part = || cell.iter().any(|end| (self.h)(end.x).vanished & (self.h)(x).largest != 0);
            if h.is_nan() || (!tame && ((h == f64::NEG_INFINITY && !self.is_gap(x)) || loses_part())) {
                return Err(Survey::Undecided("the closure overflows beside its mass"));
            }
            let (share, spacing) = (h + (cell[1].x - cell[0].x).ln() - unit, self.spacing_at(x));
            // Beyond this size the logarithm of a width is lost in h.
            if share > -16.0 || h.abs().min(unit.abs()) > 1e13 {
                noise = noise.max(4.0 * f64::EPSILON * (self.h)(x).size.max(h.abs()));
            }
            let is_inexact = self.is_discrete && x.abs() > LAST_EXACT_INTEGER;
            coarsest = coarsest.max(if is_inexact { share } else { h + spacing.ln() - unit }.exp());
        }
        blur += 4.0 * (coarsest + if self.is_discrete { SMALL_MASS } else { 0.0 });
        if !(noise + blur < ACCURACY[1]) || cells.is_empty() {
            return Err(Survey::Undecided("the floats are too coarse"));
        }
        let mut quadrature = Quadrature::new(self, unit, noise, blur);
        cells.iter().for_each(|cell| quadrature.add(cell[0].x, cell[1].x));
        let (points, total) = quadrature.finish().ok_or(Survey::Undecided("the closure is too rough"))?;
        if total < 1e-3 {
            return Err(Survey::Undecided("the mass is between nodes that are far apart"));
        }
        let accuracy = ACCURACY[0] + noise + blur / total;
        let top = *nodes.iter().filter(|node| !node.h.is_nan()).max_by(|a, b| a.h.total_cmp(&b.h)).unwrap();
        Ok(match accuracy < ACCURACY[1] {
            true => Survey::Valid(Mass { points, accuracy, noise, log_area: unit + total.ln(), top }),
            false => Survey::Undecided("the floats are too coarse"),
        })
    }

    /// More than the mass that is nearer to zero than any node.
    fn near_zero(&self, unit: f64) -> f64 {
        let distances = std::iter::successors(Some(NEAREST), |x| Some(x / GROWTH).filter(|&x| x > 1e-320));
        let places = distances.flat_map(|x| [-x, x]).filter(|&x| !self.is_discrete && self.contains(x));
        let shares = places.map(|x: f64| GROWTH * (self.at(x) + x.abs().ln() - unit).exp());
        shares.filter(|share| share.is_finite()).sum()
    }

    fn spacing_at(&self, x: f64) -> f64 {
        let [relative, least] = self.spacing;
        let spacing = relative * x.abs() + f64::EPSILON * (x - self.landmarks[0]).abs() + least.max(NEAREST);
        if self.is_discrete { 0.0 } else { spacing }
    }

    /// The mass past the outermost node on one side, if the density goes on as a power.
    fn beyond<'n>(
        &self,
        mut inwards: impl Iterator<Item = &'n Node>,
        side: usize,
        unit: f64,
        tame: bool,
    ) -> Result<f64, Survey> {
        let end = self.support[side];
        let log_distance = |node: &Node| if end.is_finite() { node.x - end } else { node.x }.abs().ln();
        let outer = inwards.next().filter(|node| node.h > f64::NEG_INFINITY);
        let Some(outer) = outer.filter(|_| !(self.is_discrete && end.is_finite())) else { return Ok(0.0) };
        let apart = |node: &Node| (log_distance(node) - log_distance(outer)).abs();
        let inner =
            inwards.find(|node| apart(node) > 1.0).ok_or(Survey::Undecided("the support is a few floats"))?;
        let level = |node: &Node| node.h + log_distance(node) - unit;
        let decay = (level(inner) - level(outer)) / apart(inner);
        // A decay that rounding hides may be as slow as the least float.
        let mass = (level(outer) - if decay > 1e-3 { decay.ln() } else { -750.0 }).exp();
        match tame && level(outer) > -5.0 && decay < if end.is_finite() { -1e-3 } else { 1e-3 } {
            true => Err(Survey::Invalid(format!("the mass towards {end} is infinite"))),
            false => Ok(mass),
        }
    }
}

fn tidy(nodes: &mut Vec<Node>) {
    nodes.sort_by(|a, b| a.x.total_cmp(&b.x));
    nodes.dedup_by(|a, b| a.x == b.x);
}

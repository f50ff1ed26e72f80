//! Works out what a picture of a sampler shows.

use super::histogram::Histogram;
use super::reference::Reference;
use super::svg;
use super::svg::{Curve, Figure, Role};
use crate::draw::atoms::Atoms;
use crate::draw::family::Standard;
use crate::error::{Error, Fault};
use crate::methods::{Counts, Inversion, Method, Table};
use crate::model::{Model, Target};
use crate::number::integer::Integer;
use crate::sampler::{About, Adaptive, Relative, Sampler, Tables};
use crate::setup::hull::Slot;
use crate::setup::integrate::fitter::Accuracy;
use crate::setup::integrate::quadrature::Quadrature;
use crate::setup::tables::Plan;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

const BINS: usize = 60;
const POINTS: usize = 600;
/// One box edge in this many is drawn; all of them would merge into a block.
const EDGE_STRIDE: usize = 64;

type Outline<'a> = &'a dyn Fn(f64) -> Option<[f64; 2]>;

/// The density, the hat and the squeeze over a histogram, with uprights at `marks`.
fn density(
    title: String,
    target: &dyn Target,
    reference: &Reference,
    (draws, atoms): (&[f64], Atoms),
    outline: Outline,
    marks: (&str, &[f64]),
) -> Vec<Figure> {
    let histogram = Histogram::new(draws, &reference.cdf, atoms, target.numbers().range(), BINS);
    let axis = histogram.axis;
    let bin = (axis.ends[1] - axis.ends[0]) / BINS as f64;
    // On a logarithmic axis the height is the probability in each decade.
    let height = |x: f64, h: f64| {
        atoms.share()
            * (h - reference.log_area.unwrap_or(0.0)).exp()
            * if axis.logarithmic { x * core::f64::consts::LN_10 } else { 1.0 }
    };
    let trace = |y: &dyn Fn(f64) -> Option<f64>| -> Vec<(f64, f64)> {
        let places = (0..POINTS).map(|i| (i as f64 + 0.5) / POINTS as f64);
        places.filter_map(|t| Some((axis.coordinate(t), y(axis.x(t)).filter(|y| !y.is_nan())?))).collect()
    };
    let steps = |shares: &[f64]| -> Vec<(f64, f64)> {
        let ends = |(i, share): (usize, &f64)| {
            [i, i + 1].map(|edge| (axis.coordinate(edge as f64 / BINS as f64), share / bin))
        };
        shares.iter().enumerate().flat_map(ends).collect()
    };
    let curve = |role, label: &str, points| Curve { role, label: label.to_string(), points };
    let bound = |which: usize| trace(&|x| Some(height(x, outline(x)?[which])));
    let upright = |&x: &f64| {
        let place = if axis.logarithmic { x.log10() } else { x };
        (axis.ends[0]..axis.ends[1])
            .contains(&place)
            .then(|| [(place, 0.0), (place, height(x, target.h(x))), (place, 0.0)])
    };
    let exact = match reference.log_area {
        Some(_) => trace(&|x| Some(height(x, target.h(x)))),
        None => steps(&histogram.expected),
    };
    let (hat, top) = (bound(0), histogram.tallest() / bin);
    let highest = hat.iter().chain(&exact).fold(top, |highest, point| highest.max(point.1));
    let mut curves = vec![
        curve(Role::Histogram, &format!("{} draws", draws.len()), steps(&histogram.drawn)),
        curve(Role::Marks, marks.0, marks.1.iter().filter_map(upright).flatten().collect()),
        curve(Role::Density, "density", exact),
        curve(Role::Hat, "hat", hat),
        curve(Role::Squeeze, "squeeze", bound(1)),
    ];
    curves.retain(|curve| curve.points.iter().any(|point| point.1 > 0.0));
    let name = if axis.logarithmic { "log10(x)" } else { "x" };
    let x_label = format!("{name}   ({:.1}% of the mass lies off the axis)", 100.0 * histogram.unseen());
    let main = Figure { title, x_label, x: axis.ends, y: [0.0, 1.35 * highest.min(1.7 * top)], curves };
    [main].into_iter().chain(stems(&histogram)).collect()
}

/// A stem for the probability of each atom that is in no bin, over a bar for its draws.
fn stems(histogram: &Histogram) -> Option<Figure> {
    let mut atoms = histogram.atoms.clone();
    atoms.truncate(POINTS);
    atoms.sort_by(|a, b| a.value.total_cmp(&b.value));
    let (first, last) = (atoms.first()?.value, atoms.last()?.value);
    let margin = if last > first { 0.1 * (last - first) } else { first.abs().max(1.0) };
    let half = (last - first + 2.0 * margin) / (4 * BINS) as f64;
    let bars = atoms.iter().flat_map(|atom| {
        [(-half, 0.0), (-half, atom.drawn), (half, atom.drawn), (half, 0.0)].map(|(x, y)| (atom.value + x, y))
    });
    let stems = atoms.iter().flat_map(|atom| [0.0, atom.expected, 0.0].map(|height| (atom.value, height)));
    let curves = vec![
        Curve { role: Role::Histogram, label: "draws".into(), points: bars.collect() },
        Curve { role: Role::Density, label: "probability".into(), points: stems.collect() },
    ];
    let (x, y) = ([first - margin, last + margin], [0.0, 1.6 * histogram.atoms[0].expected]);
    Some(Figure { title: "atoms".into(), x_label: "x".into(), x, y, curves })
}

/// The quantile function and its error.
fn inversion(quantile: &dyn Fn(f64) -> f64, target: &dyn Target, reference: &Reference) -> [Figure; 2] {
    let axis = super::histogram::Axis::new(&reference.cdf, target.numbers().range());
    let accuracy = Accuracy { absolute: 1e-15, relative: 1.0, floor: 1e-16 };
    let exact = (reference.log_area.is_some()).then(|| Quadrature::new(target, accuracy).ok()).flatten();
    let cdf = |x: f64| exact.as_ref().map_or_else(|| (reference.cdf)(x), |table| table.view().cdf(x));
    let trace = |y: &dyn Fn(f64) -> f64| -> Vec<(f64, f64)> {
        (0..POINTS).map(|i| (i as f64 + 0.5) / POINTS as f64).map(|u| (u, y(u))).collect()
    };
    let figure = |title: &str, y: [f64; 2], role, points| Figure {
        title: title.to_string(),
        x_label: "u".to_string(),
        x: [0.0, 1.0],
        y,
        curves: vec![Curve { role, label: String::new(), points }],
    };
    let errors = trace(&|u| cdf(quantile(u)) - u);
    let worst = 1.2 * errors.iter().fold(1e-16f64, |worst, point| worst.max(point.1.abs()));
    let values = trace(&|u| if axis.logarithmic { quantile(u).log10() } else { quantile(u) });
    [
        figure(
            if axis.logarithmic { "log10 of the quantile" } else { "quantile x(u)" },
            axis.ends,
            Role::Density,
            values,
        ),
        figure("error F(x(u)) - u", [-worst, worst], Role::Hat, errors),
    ]
}

/// A stem for the probability of each bin of integers, over the draws in it.
fn masses(title: String, histogram: &Histogram, draws: usize) -> Figure {
    let (axis, edges) = (histogram.axis, histogram.integers.as_deref().unwrap_or_default());
    let places: Vec<f64> = edges.iter().map(|k| if axis.logarithmic { k.log10() } else { k - 0.5 }).collect();
    let bars =
        places.windows(2).zip(&histogram.drawn).flat_map(|(bin, &share)| [(bin[0], share), (bin[1], share)]);
    let stems = places
        .windows(2)
        .zip(&histogram.expected)
        .flat_map(|(bin, &share)| [0.0, share, 0.0].map(|height| (0.5 * (bin[0] + bin[1]), height)));
    let label = if edges.windows(2).all(|bin| bin[1] - bin[0] == 1.0) { "mass" } else { "mass of each bin" };
    let curves = vec![
        Curve { role: Role::Histogram, label: format!("{draws} draws"), points: bars.collect() },
        Curve { role: Role::Density, label: label.into(), points: stems.collect() },
    ];
    let name = if axis.logarithmic { "log10(k)" } else { "k" };
    let x_label = format!("{name}   ({:.1}% of the mass lies off the axis)", 100.0 * histogram.unseen());
    Figure { title, x_label, x: axis.ends, y: [0.0, 1.35 * histogram.tallest()], curves }
}

fn picture(about: &About, figures: Result<Vec<Figure>, Fault>) -> String {
    figures
        .map_or_else(|fault| svg::message(&about.blame(fault).to_string()), |figures| svg::render(&figures))
}

/// What makes the draws of a picture.
type Draw<'a, V> = &'a mut dyn FnMut() -> Result<V, Error>;

impl<K: Method<Variate = f64>, M: Model, T: Tables> Sampler<K, M, T> {
    fn picture(
        &self,
        words: &[f64],
        atoms: Atoms,
        n: usize,
        draw: Draw<f64>,
        quantile: Option<&dyn Fn(f64) -> f64>,
    ) -> String {
        let figures = |draws: Vec<f64>| {
            let reference = Reference::new(&self.model)?;
            let edges: Vec<f64> = K::edges(words).iter().copied().step_by(EDGE_STRIDE).collect();
            let (title, label) =
                (format!("{} by {}", self.about.name, K::NAME), format!("every {EDGE_STRIDE}th box"));
            let outline = |x| K::outline(words, &self.model, x);
            let mut figures =
                density(title, &self.model, &reference, (&draws, atoms), &outline, (&label, &edges));
            figures.extend(quantile.into_iter().flat_map(|q| inversion(q, &self.model, &reference)));
            Ok(figures)
        };
        match (0..n).map(|_| draw()).collect() {
            Ok(draws) => picture(self.about, figures(draws)),
            Err(error) => svg::message(&error.to_string()),
        }
    }

    /// `Name::plot`, for a rejection method.
    pub fn plot(&self, atoms: Atoms, n: usize, draw: Draw<f64>) -> String {
        self.picture(self.tables.words(), atoms, n, draw, None)
    }
}

impl<M: Model + Standard> Relative<M> {
    /// `Name::plot`. One that draws from its family's tables is shown with a table of its own.
    pub fn plot(&self, atoms: Atoms, n: usize, draw: Draw<f64>) -> String {
        match self.own().ok_or_else(|| Plan::new::<Table, M>(&self.model)) {
            Ok(own) => own.plot(atoms, n, draw),
            Err(Ok(plan)) => self.picture(&plan.words, atoms, n, draw, None),
            Err(Err(fault)) => picture(self.about, Err(fault)),
        }
    }
}

impl<K: Inversion, M: Model, T: Tables> Sampler<K, M, T> {
    /// `Name::plot`, for an inversion method.
    pub fn plot_inversion(&self, atoms: Atoms, n: usize, draw: Draw<f64>) -> String {
        self.picture(self.tables.words(), atoms, n, draw, Some(&|u| self.quantile(u)))
    }
}

impl<I: Integer, const INVERTS: bool, M: Model, T: Tables> Sampler<Counts<I, INVERTS>, M, T> {
    /// `Name::plot`, on the integers.
    pub fn plot(&self, atoms: Atoms, n: usize, draw: Draw<I>) -> String {
        let draws: Vec<f64> = (0..n).map_while(|_| draw().ok().map(I::real)).collect();
        let title = format!("{} by {}", self.about.name, Counts::<I, INVERTS>::NAME);
        let figures = |histogram| {
            [masses(title, &histogram, draws.len())].into_iter().chain(stems(&histogram)).collect()
        };
        picture(
            self.about,
            self.with_sums(|sums, _| Histogram::of_integers(&draws, sums, atoms, BINS)).map(figures),
        )
    }
}

impl<M: Model> Adaptive<M> {
    /// An SVG picture of the hull as it stands: the density, its tangent hat and its chord squeeze.
    pub fn plot(&self) -> String {
        let hull = &self.hull;
        let outline = |x: f64| {
            let over = |slot: &Slot| {
                Some([hull.level + slot.piece.log_height(hull.power, x)?, hull.chord(slot.knot, x)])
            };
            hull.slots.iter().find_map(over)
        };
        let knots: Vec<f64> = hull.knots.iter().map(|knot| knot.x).collect();
        let title = format!("{} with {} hull points", self.about.name, knots.len());
        let figure = |reference| {
            density(title, &self.model, &reference, (&[], Atoms::new(&[])), &outline, ("hull points", &knots))
        };
        picture(self.about, Reference::new(&self.model).map(figure))
    }
}

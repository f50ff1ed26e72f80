//! Pictures of a joint sampler: for each pair of variables, a map of the density beside one of the draws.

use super::inspect::{Bins, PILOTS, shares, sorted};
use super::model::JointModel;
use super::sampler::Joint;
use crate::inspect::histogram::label;
use crate::number::math::sqrt;
use crate::sampler::Tables;
use core::fmt::Write;
use rand_core::Rng;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

/// The squares along a side of a map, and the pixels along a square.
const SQUARES: usize = 60;
const PIXELS: usize = 5;
const SIDE: usize = SQUARES * PIXELS;
/// The room that a map takes with its labels, and where its corner is in that.
const ROOM: [usize; 2] = [380, SIDE + 84];
const CORNER: [usize; 2] = [66, 34];
const TICKS: usize = 4;
/// The points with mass from which the density is mapped.
const POINTS: f64 = 1e6;

struct Axis {
    name: &'static str,
    ends: [f64; 2],
}

impl Axis {
    /// The stretch that holds nearly all of some values, without the far part of a heavy tail.
    fn new(name: &'static str, values: &[f64], [lower, upper]: [f64; 2]) -> Self {
        let [first, left, right, last] =
            [0.002, 0.25, 0.75, 0.998].map(|level| values[(level * PILOTS as f64) as usize]);
        let (from, to) = (first.max(left - 5.0 * (right - left)), last.min(right + 5.0 * (right - left)));
        Self { name, ends: [(from - 0.1 * (to - from)).max(lower), (to + 0.1 * (to - from)).min(upper)] }
    }

    fn at(&self, share: f64) -> f64 {
        self.ends[0] + share * (self.ends[1] - self.ends[0])
    }

    fn edges(&self) -> Vec<f64> {
        (0..=SQUARES).map(|i| self.at(i as f64 / SQUARES as f64)).collect()
    }
}

/// One map. `shares` has a border of bins that are off it, and `full` is the share that is darkest.
fn draw(
    svg: &mut String,
    place: [usize; 2],
    title: &str,
    [across, up]: [&Axis; 2],
    shares: &[f64],
    full: f64,
) -> core::fmt::Result {
    let [left, top] = [0, 1].map(|i| place[i] * ROOM[i] + CORNER[i]);
    write!(
        svg,
        "<g transform=\"translate({left} {top})\"><g fill=\"#00467d\" shape-rendering=\"crispEdges\">"
    )?;
    for (i, j) in (0..SQUARES).flat_map(|i| (0..SQUARES).map(move |j| (i, j))) {
        // The root lets the tails be seen.
        let shade = sqrt(shares[(i + 1) * (SQUARES + 2) + j + 1] / full).min(1.0);
        if shade >= 0.01 {
            let (x, y) = (i * PIXELS, SIDE - (j + 1) * PIXELS);
            write!(svg, "<path d=\"M{x} {y}h{PIXELS}v{PIXELS}H{x}\" opacity=\"{shade:.2}\"/>")?;
        }
    }
    write!(svg, "</g><rect width=\"{SIDE}\" height=\"{SIDE}\" fill=\"none\" stroke=\"black\"/>")?;
    let mut text = |x: isize, y: isize, anchor: &str, words: &str| {
        write!(svg, "<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{words}</text>")
    };
    let side = SIDE as isize;
    for tick in 0..=TICKS {
        let (share, offset) = (tick as f64 / TICKS as f64, (tick * SIDE / TICKS) as isize);
        text(offset, side + 18, "middle", &label(across.at(share), across.ends))?;
        text(-5, side - offset + 4, "end", &label(up.at(share), up.ends))?;
    }
    text(side / 2, -12, "middle", title)?;
    text(side / 2, side + 38, "middle", across.name)?;
    text(-30, side * 3 / 8 + 4, "end", up.name)?;
    writeln!(svg, "</g>")
}

fn document(rows: usize, body: &str) -> String {
    let (width, height) = (2 * ROOM[0], rows * ROOM[1]);
    format!(
        "<svg width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" xmlns=\"http://www.w3.org/2000/svg\" \
         font-family=\"sans-serif\" font-size=\"13\">\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

impl<M: JointModel, T: Tables, const N: usize> Joint<M, T, N> {
    /// `Name::plot`.
    pub fn plot<R: Rng + ?Sized>(&self, rng: &mut R, n: usize) -> String {
        let (pilots, draws) =
            match self.draws(rng, PILOTS).and_then(|pilots| Ok((pilots, self.draws(rng, n)?))) {
                Ok(both) => both,
                Err(error) => {
                    let words = error.to_string().replace('&', "&amp;").replace('<', "&lt;");
                    return document(1, &format!("<text x=\"8\" y=\"20\">{words}</text>\n"));
                }
            };
        let (outline, name, mut svg) = (self.model.outline(), self.about.name, String::new());
        let axes: Vec<Axis> =
            (0..N).map(|i| Axis::new(outline.names[i], &sorted(&pilots, i), outline.support[i])).collect();
        let pairs: Vec<_> = (0..N).flat_map(|second| (0..second).map(move |first| [first, second])).collect();
        let edges =
            |pair: &[usize; 2], axis| if pair.contains(&axis) { axes[axis].edges() } else { Vec::new() };
        let sets: Vec<_> =
            pairs.iter().map(|pair| Bins { edges: (0..N).map(|i| edges(pair, i)).collect() }).collect();
        let masses = self.masses(&sets, POINTS * self.report().trials, false);
        for (row, (pair, bins)) in pairs.iter().zip(&sets).enumerate() {
            let (expected, mut drawn) = (shares(&masses[row]), vec![0.0; bins.count()]);
            draws.iter().for_each(|point| drawn[bins.of(point)] += 1.0 / n as f64);
            let rows = expected.chunks(SQUARES + 2).skip(1).take(SQUARES);
            let full = rows.flat_map(|row| &row[1..=SQUARES]).fold(0.0, |most, &share| f64::max(most, share));
            let maps = [(format!("{name}: density"), &expected), (format!("{n} draws"), &drawn)];
            for (column, (title, shares)) in maps.into_iter().enumerate() {
                // Writing to a string cannot fail.
                let _ = draw(&mut svg, [column, row], &title, pair.map(|axis| &axes[axis]), shares, full);
            }
        }
        document(N * (N - 1) / 2, &svg)
    }
}

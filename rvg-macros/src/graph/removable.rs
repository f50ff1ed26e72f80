//! Near a point where terms cancel, as those of (sin q − q·cos q) / q³ do at 0, an expression is replaced by its
//! series. The two join to the last digit.

use super::series::Series;
use super::{Binary, Graph, Id, Node, Unary};
use std::collections::{HashMap, HashSet};

/// The terms that are kept, and those that are computed to see how fast the rest fall.
const KEPT: usize = 16;
const COMPUTED: usize = 44;
/// Enough terms to see whether the first ones cancel. It is much quicker.
const GLANCE: usize = 8;
/// A larger expression is not tried.
const MOST_NODES: usize = 48;

impl Graph {
    /// A typed expression with a series wherever its rounding would matter. That is under a quotient, a root or a
    /// logarithm; `exposed` says that the whole is.
    pub fn with_series(&mut self, root: Id, exposed: bool) -> Id {
        let (mut pending, mut seen, mut mended) = (vec![(root, exposed)], HashSet::new(), HashMap::new());
        while let Some((id, exposed)) = pending.pop() {
            if !self.on_x(id) || self.is_frozen(id) || !seen.insert((id, exposed)) {
                continue;
            }
            let divides = self.divides(id);
            let is_sum = matches!(self[id], Node::Binary(Binary::Add, ..));
            if let Some(series) = (divides || is_sum).then(|| self.mended(id, exposed || divides)).flatten() {
                mended.insert(id, series);
                continue;
            }
            let exposed = divides
                || match self[id] {
                    Node::Unary(op, _) => op == Unary::Ln || (exposed && op == Unary::Abs),
                    Node::Binary(Binary::Pow, _, power) => exposed || self.whole(power).is_none(),
                    _ => exposed,
                };
            pending.extend(self.open_children(id).into_iter().map(|child| (child, exposed)));
        }
        if mended.is_empty() { root } else { self.replaced(root, mended) }
    }

    fn divides(&self, id: Id) -> bool {
        let inverts = |id: Id| {
            self.on_x(id)
                && matches!(self[id], Node::Binary(Binary::Pow, _, n) if self.value(n).is_some_and(|n| n < 0.0))
        };
        match self[id] {
            Node::Binary(Binary::Div, _, divisor) => self.on_x(divisor),
            Node::Binary(Binary::Mul, a, b) => inverts(a) || inverts(b),
            _ => inverts(id),
        }
    }

    /// The one node that `id` is a function of with no parameters, and the nodes from there to `id`.
    fn variable_of(&self, id: Id, keeps_scale: bool) -> Option<(Id, Vec<Id>)> {
        let is_plain = |id: Id| match self[id] {
            Node::Binary(Binary::Mul | Binary::Div, a, b)
                if keeps_scale
                    && [a, b].iter().any(|&a| self[a] == Node::X)
                    && self.on_x(a) != self.on_x(b) =>
            {
                false
            }
            Node::Unary(..) | Node::Binary(Binary::Add | Binary::Mul | Binary::Div | Binary::Pow, ..) => {
                self[id].children().iter().all(|&child| self.on_x(child) || self.value(child).is_some())
            }
            _ => false,
        };
        let mut nodes = vec![id];
        for next in 0..=MOST_NODES {
            let Some(&node) = nodes.get(next) else {
                nodes.sort_unstable();
                let mut leaves = nodes.iter().copied().filter(|&id| self.on_x(id) && !is_plain(id));
                return leaves.next().filter(|_| leaves.next().is_none()).map(|leaf| (leaf, nodes.clone()));
            };
            let children = if self.on_x(node) && is_plain(node) { self[node].children() } else { Vec::new() };
            for child in children {
                if !nodes.contains(&child) {
                    nodes.push(child);
                }
            }
        }
        None
    }

    /// The series of the last of `nodes`, in powers of the distance of `variable` from `centre`.
    fn series(&self, nodes: &[Id], variable: Id, centre: f64, length: usize) -> Option<Series> {
        self.all_series(nodes, variable, centre, length)?.remove(nodes.last()?)
    }

    fn all_series(
        &self,
        nodes: &[Id],
        variable: Id,
        centre: f64,
        length: usize,
    ) -> Option<HashMap<Id, Series>> {
        let mut all: HashMap<Id, Series> = HashMap::new();
        for &id in nodes {
            let series = match self[id] {
                _ if id == variable => Series::line(centre, 1.0, length),
                Node::Constant(bits) => Series::line(f64::from_bits(bits), 0.0, length),
                Node::Unary(op, a) => all.get(&a)?.unary(op),
                Node::Binary(Binary::Pow, a, b) => all.get(&a)?.power(self.value(b)?),
                Node::Binary(op, a, b) => all.get(&a)?.binary(op, all.get(&b)?),
                _ => None,
            };
            all.insert(id, series?);
        }
        Some(all)
    }

    fn mended(&mut self, id: Id, exposed: bool) -> Option<Id> {
        let (variable, nodes) = self.variable_of(id, true).or_else(|| self.variable_of(id, false))?;
        let shift = |&id: &Id| match self[id] {
            Node::Binary(Binary::Add, a, b) if a == variable || b == variable => {
                self.value(a).or(self.value(b)).map(|c| -c)
            }
            _ => None,
        };
        let centres: Vec<f64> =
            [0.0, 1.0].into_iter().chain(nodes.iter().filter_map(shift).take(2)).collect();
        // One cancelled term is an ordinary zero, which only has neighbours of every size at 0.
        let cancels = |centre: &f64| {
            let glance = self.series(&nodes, variable, *centre, GLANCE);
            let is_pole = |&id: &Id| {
                self.series(&nodes[..=nodes.partition_point(|&node| node < id)], variable, *centre, GLANCE)
                    .is_some_and(|series| series.start < 0)
            };
            glance.is_some_and(|series| series.cancelled > i32::from(*centre != 0.0))
                && (exposed || self[id].children().iter().any(is_pole))
        };
        let centre = centres.into_iter().find(cancels)?;
        self.cancels_when_simplified(id, variable).then_some(())?;
        let all = self.all_series(&nodes, variable, centre, COMPUTED)?;
        let series = all.get(&id).filter(|series| series.terms.len() >= 2 * KEPT)?;
        let radius = radius(&series.terms)?;
        let near = self.polynomial(series, variable, centre);
        let agrees = [-radius, radius].into_iter().all(|distance| {
            let place = HashMap::from([(variable, self.constant(centre + distance))]);
            let mut at = |form: Id| {
                let there = self.replaced(form, place.clone());
                self.value(there)
            };
            // A narrow peak in between shows neither in the sum's series nor here, but its own series diverges.
            at(near).zip(at(id)).is_some_and(|(a, b)| (a - b).abs() <= 1e-11 * a.abs())
                && nodes.iter().all(|node| at(*node).is_some_and(|value| all[node].sums_to(value, distance)))
        });
        let distance = self.shift(variable, -centre);
        let distance = self.unary(Unary::Abs, distance);
        let test = self.shift(distance, -radius);
        let test = self.unary(Unary::Seam, test);
        agrees.then(|| self.select(test, near, id))
    }

    /// Whether a sum is left once 1 − cos x and its like have become functions of their own.
    fn cancels_when_simplified(&mut self, id: Id, variable: Id) -> bool {
        let place = HashMap::from([(variable, self.x())]);
        let bare = self.replaced(id, place);
        let simple = self.rewrite(bare, |graph, node| Some(graph.build(node.clone())));
        let is_sum = |id: Id| {
            matches!(self[id], Node::Binary(Binary::Add, ..)) && self.on_x(id) && !self.is_linear(id)
        };
        self.below(&[simple]).into_iter().any(is_sum)
    }

    fn polynomial(&mut self, series: &Series, variable: Id, centre: f64) -> Id {
        let distance = self.shift(variable, -centre);
        let stride = if series.terms.iter().skip(1).step_by(2).all(|&term| term == 0.0) { 2 } else { 1 };
        let (step, mut sum) = (self.powc(distance, stride as f64), self.constant(0.0));
        for &term in series.terms[..KEPT].iter().step_by(stride).rev() {
            let product = self.mul(sum, step);
            sum = self.shift(product, term);
        }
        let lead = self.powc(distance, f64::from(series.start));
        self.mul(lead, sum)
    }
}

/// The largest power of two within which the terms that are dropped are below the last digit, and the first term
/// outweighs the others.
fn radius(terms: &[f64]) -> Option<f64> {
    let size = |radius: f64, from: usize| {
        (from..terms.len()).rev().fold(0.0, |sum, k| (sum + terms[k].abs()) * radius)
            * rvg_runtime::math::powf(radius, from as f64 - 1.0)
    };
    let fits =
        |&radius: &f64| size(radius, KEPT) < 1e-17 * terms[0].abs() && size(radius, 1) < 0.7 * terms[0].abs();
    std::iter::successors(Some(1024.0), |radius| Some(0.5 * radius)).take(30).find(fits)
}

//! Near a point where terms cancel, as those of (sin q − q·cos q) / q³ do at 0, an expression is replaced by its
//! series. The two join to the last digit.

use super::exposed::with_products;
use super::series::Series;
use crate::algebra::{Build, replaced, rewrite, simplified};
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Node, Unary};
use crate::source::SourceId;
use std::collections::{HashMap, HashSet};

/// The terms that are kept, and those that are computed to see how fast the rest fall.
const KEPT: usize = 16;
const COMPUTED: usize = 44;
/// Enough terms to see whether the first ones cancel. It is much quicker.
const GLANCE: usize = 8;
/// A larger expression is not tried.
const MOST_NODES: usize = 48;

/// The simplest form of an expression as written, with a series wherever its rounding would matter. That is under a quotient, a root or a
/// logarithm; `exposed` says that the whole is.
pub fn stable_form(graph: &mut Graph, signs: &mut Signs, root: SourceId, exposed: bool) -> Id {
    if graph.is_opaque(root) {
        return simplified(graph, root, signs);
    }
    let mended = with_series(graph, root.id(), exposed);
    let simple = simplified(graph, mended, signs);
    match with_products(graph, signs, simple, exposed) {
        same if same == simple => simple,
        // The signs of the products may settle tests.
        products => simplified(graph, products, signs),
    }
}

fn with_series(graph: &mut Graph, root: Id, exposed: bool) -> Id {
    let (mut pending, mut seen, mut mended) = (vec![(root, exposed)], HashSet::new(), HashMap::new());
    while let Some((id, exposed)) = pending.pop() {
        if !graph.on_x(id) || graph.is_frozen(id) || !seen.insert((id, exposed)) {
            continue;
        }
        let divides = divides(graph, id);
        let is_sum = graph.is_sum(id);
        if let Some(series) = (divides || is_sum).then(|| mended_at(graph, id, exposed || divides)).flatten()
        {
            mended.insert(id, series);
            continue;
        }
        let exposed = divides
            || match graph[id] {
                Node::Unary(op, _) => op == Unary::Ln || (exposed && op == Unary::Abs),
                Node::Binary(Binary::Pow, _, power) => exposed || graph.whole(power).is_none(),
                _ => exposed,
            };
        pending.extend(graph.open_children(id).into_iter().map(|child| (child, exposed)));
    }
    if mended.is_empty() { root } else { replaced(graph, root, mended) }
}

fn divides(graph: &Graph, id: Id) -> bool {
    let inverts = |id: Id| {
        graph.on_x(id)
            && matches!(graph[id], Node::Binary(Binary::Pow, _, n) if graph.value(n).is_some_and(|n| n < 0.0))
    };
    match graph[id] {
        Node::Binary(Binary::Div, _, divisor) => graph.on_x(divisor),
        Node::Binary(Binary::Mul, a, b) => inverts(a) || inverts(b),
        _ => inverts(id),
    }
}

/// The one node that `id` is a function of with no parameters, and the nodes from there to `id`.
fn variable_of(graph: &Graph, id: Id, keeps_scale: bool) -> Option<(Id, Vec<Id>)> {
    let is_plain = |id: Id| match graph[id] {
        Node::Binary(Binary::Mul | Binary::Div, a, b)
            if keeps_scale
                && [a, b].iter().any(|&a| graph[a] == Node::X)
                && graph.on_x(a) != graph.on_x(b) =>
        {
            false
        }
        Node::Unary(..) | Node::Binary(Binary::Add | Binary::Mul | Binary::Div | Binary::Pow, ..) => {
            graph[id].children().iter().all(|&child| graph.on_x(child) || graph.value(child).is_some())
        }
        _ => false,
    };
    let mut nodes = vec![id];
    for next in 0..=MOST_NODES {
        let Some(&node) = nodes.get(next) else {
            nodes.sort_unstable();
            let mut leaves = nodes.iter().copied().filter(|&id| graph.on_x(id) && !is_plain(id));
            return leaves.next().filter(|_| leaves.next().is_none()).map(|leaf| (leaf, nodes.clone()));
        };
        let children = if graph.on_x(node) && is_plain(node) { graph[node].children() } else { Vec::new() };
        for child in children {
            if !nodes.contains(&child) {
                nodes.push(child);
            }
        }
    }
    None
}

/// The series of the last of `nodes`, in powers of the distance of `variable` from `centre`.
fn series_of(graph: &Graph, nodes: &[Id], variable: Id, centre: f64, length: usize) -> Option<Series> {
    all_series(graph, nodes, variable, centre, length)?.remove(nodes.last()?)
}

fn all_series(
    graph: &Graph,
    nodes: &[Id],
    variable: Id,
    centre: f64,
    length: usize,
) -> Option<HashMap<Id, Series>> {
    let mut all: HashMap<Id, Series> = HashMap::new();
    for &id in nodes {
        let series = match graph[id] {
            _ if id == variable => Series::line(centre, 1.0, length),
            Node::Constant(bits) => Series::line(f64::from_bits(bits), 0.0, length),
            Node::Unary(op, a) => all.get(&a)?.unary(op),
            Node::Binary(Binary::Pow, a, b) => all.get(&a)?.power(graph.value(b)?),
            Node::Binary(op, a, b) => all.get(&a)?.binary(op, all.get(&b)?),
            _ => None,
        };
        all.insert(id, series?);
    }
    Some(all)
}

fn mended_at(graph: &mut Graph, id: Id, exposed: bool) -> Option<Id> {
    let (variable, nodes) = variable_of(graph, id, true).or_else(|| variable_of(graph, id, false))?;
    let shift = |&id: &Id| match graph[id] {
        Node::Binary(Binary::Add, a, b) if a == variable || b == variable => {
            graph.value(a).or(graph.value(b)).map(|c| -c)
        }
        _ => None,
    };
    let centres: Vec<f64> = [0.0, 1.0].into_iter().chain(nodes.iter().filter_map(shift).take(2)).collect();
    // One cancelled term is an ordinary zero, which only has neighbours of every size at 0.
    let cancels = |centre: &f64| {
        let glance = series_of(graph, &nodes, variable, *centre, GLANCE);
        let is_pole = |&id: &Id| {
            series_of(graph, &nodes[..=nodes.partition_point(|&node| node < id)], variable, *centre, GLANCE)
                .is_some_and(|series| series.start < 0)
        };
        glance.is_some_and(|series| series.cancelled > i32::from(*centre != 0.0))
            && (exposed || graph[id].children().iter().any(is_pole))
    };
    let centre = centres.into_iter().find(cancels)?;
    cancels_when_simplified(graph, id, variable).then_some(())?;
    let all = all_series(graph, &nodes, variable, centre, COMPUTED)?;
    let series = all.get(&id).filter(|series| series.terms.len() >= 2 * KEPT)?;
    let radius = radius(&series.terms)?;
    let near = polynomial_of(graph, series, variable, centre);
    let agrees = [-radius, radius].into_iter().all(|distance| {
        let place = HashMap::from([(variable, graph.constant(centre + distance))]);
        let mut at = |form: Id| {
            let there = replaced(graph, form, place.clone());
            graph.value(there)
        };
        // A narrow peak in between shows neither in the sum's series nor here, but its own series diverges.
        at(near).zip(at(id)).is_some_and(|(a, b)| (a - b).abs() <= 1e-11 * a.abs())
            && nodes.iter().all(|node| at(*node).is_some_and(|value| all[node].sums_to(value, distance)))
    });
    let distance = graph.shift(variable, -centre);
    let distance = graph.unary(Unary::Abs, distance);
    let test = graph.shift(distance, -radius);
    let test = graph.unary(Unary::Seam, test);
    agrees.then(|| graph.select(test, near, id))
}

/// Whether a sum is left once 1 − cos x and its like have become functions of their own.
fn cancels_when_simplified(graph: &mut Graph, id: Id, variable: Id) -> bool {
    let place = HashMap::from([(variable, graph.x())]);
    let bare = replaced(graph, id, place);
    let simple = rewrite(graph, bare, |graph, node| Some(graph.build(node.clone())));
    let is_sum = |id: Id| graph.is_sum(id) && graph.on_x(id) && !graph.is_linear(id);
    graph.below(&[simple]).into_iter().any(is_sum)
}

fn polynomial_of(graph: &mut Graph, series: &Series, variable: Id, centre: f64) -> Id {
    let distance = graph.shift(variable, -centre);
    let stride = if series.terms.iter().skip(1).step_by(2).all(|&term| term == 0.0) { 2 } else { 1 };
    let (step, mut sum) = (graph.powc(distance, stride as f64), graph.constant(0.0));
    for &term in series.terms[..KEPT].iter().step_by(stride).rev() {
        let product = graph.mul(sum, step);
        sum = graph.shift(product, term);
    }
    let lead = graph.powc(distance, f64::from(series.start));
    graph.mul(lead, sum)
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

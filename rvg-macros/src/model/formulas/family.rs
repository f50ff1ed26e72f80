//! Finds the shift and the scale that leave one standard shape, or one for each value of the baked parameters.

use super::Derivation;
use super::surface::Surface;
use crate::algebra::{Build, collected, derivative, root_of, substitute, term_of, terms_of};
use crate::ir::{Binary, Graph, Id, Jumps, Node, Plain, Unary};
use crate::stabilise::{in_range, watched};
use crate::syntax::Key;
use crate::transform::{LeftOver, Quantity, Standardiser, Units, quantity_of};
use rvg_runtime::formulas::Validity;
use rvg_runtime::{Formula, ShortArray};

/// How many places are tried as the origin of z.
const MOST_SHIFTS: usize = 6;
/// A larger log-density is not worth a table in every build, unless `#[bake]` asks for one.
const MOST_NODES: usize = 200;

/// A definition in which x is `shift` + `scale`·z.
pub struct Family {
    pub shift: Id,
    pub scale: Id,
    /// The log-density of z, in which only baked parameters are left.
    pub h: Id,
    pub slope: Id,
    pub support: [f64; 2],
    /// Whether each end of the given support moves within that one.
    pub moves: [bool; 2],
    /// What is left to prove of z, unless the sign rules settle it.
    pub written: Option<Validity<Id>>,
    /// Arguments are a member if these are positive, those are finite, and the certificate holds.
    pub positive: Vec<Id>,
    pub finite: Vec<Id>,
    pub certificate: Option<Id>,
    /// What is baked over the ranges, if there are any.
    pub surface: Option<Surface>,
}

/// Why a definition is not a family.
pub enum Obstacle {
    /// This can be said of it.
    Kind(&'static str),
    /// These parts change the shape.
    Shape(Vec<Id>),
}

impl Family {
    /// Arguments for which a step of the shift or the scale leaves the range of the floats are no member.
    fn guard(&mut self, graph: &mut Graph) {
        for number in [&mut self.shift, &mut self.scale].into_iter().chain(&mut self.positive) {
            *number = watched(graph, *number, false);
        }
        let drawn = self.surface.iter_mut().map(|surface| &mut surface.drawn);
        for root in [&mut self.h, &mut self.slope].into_iter().chain(drawn) {
            *root = in_range(graph, *root);
        }
    }
}

impl Derivation<'_> {
    pub(super) fn family(&mut self) -> Result<Family, Obstacle> {
        let (definition, h) = (self.definition, self.out.h);
        let known: Vec<usize> = definition.ranges().iter().map(|range| range.place).collect();
        let others = [
            Key::Cdf,
            Key::Quantile,
            Key::Derivative,
            Key::Mode,
            Key::Area,
            Key::CdfAtMode,
            Key::Hazard,
            Key::Survival,
        ];
        if definition.keys.first_of(&others).is_some() {
            return Err(Obstacle::Kind(
                "keys beside `support`, `require` and the density must be checked for each value",
            ));
        } else if self.graph.is_opaque(h) {
            return Err(Obstacle::Kind("the density calls your own functions of x"));
        } else if !self.graph.is(self.given.roundings[0], 0.0) {
            return Err(Obstacle::Kind("it takes a remainder of an integer that may pass 2⁵³"));
        } else if !self.graph.tables.is_empty() {
            return Err(Obstacle::Kind("it has a measured table or an integral"));
        } else if definition.bake.is_none() && self.graph.below(&[h]).len() > MOST_NODES {
            return Err(Obstacle::Kind("the density is long"));
        }
        let mut found = Vec::new();
        if definition.keys.is_discrete {
            // Integers have no scale, and are not shifted by reals.
            let zero = self.graph.constant(0.0);
            found.push(
                self.standardised(&known, zero, Units::default(), |standardiser| standardiser.log_density(h)),
            );
            if known.is_empty() && found[0].is_ok() {
                return Err(Obstacle::Kind(
                    "masses are only baked over a range of a parameter that they depend on",
                ));
            }
        } else {
            found.extend(self.shifts(&known).into_iter().map(|shift| self.around(shift, &known)));
            found.extend(self.completed_square(&known).map(Ok));
        }
        let rank = |found: &Result<Family, LeftOver>| match found {
            Ok(family) => family.moves.iter().filter(|&&moves| moves).count(),
            Err(LeftOver(units)) => 3 + units.0.len(),
        };
        match found.into_iter().min_by_key(rank) {
            Some(Ok(mut family)) => {
                self.note_finite(&mut family);
                family.surface = (!known.is_empty()).then(|| self.surface(family.h, family.support, &known));
                family.guard(self.graph);
                Ok(family)
            }
            Some(Err(LeftOver(units))) => Err(Obstacle::Shape(units.0.into_keys().collect())),
            None => Err(Obstacle::Shape(vec![h])),
        }
    }

    /// 0, the places where a line in h is zero, and the ends of the support.
    fn shifts(&mut self, known: &[usize]) -> Vec<Id> {
        let graph = &mut *self.graph;
        let curved: Vec<Id> = terms_of(graph, self.out.h)
            .iter()
            .map(|term| term.basis)
            .filter(|&id| !graph.is_linear(id))
            .collect();
        let nodes = graph.below_while(&curved, |id| graph.on_x(id) && !graph.is_linear(id));
        let mut shifts: Vec<Id> = nodes.into_iter().filter_map(|id| Some(root_of(graph, id)?.1)).collect();
        shifts.extend(self.given.support);
        shifts.retain(|&id| graph.loops(id) == 0 && !graph.is_known(id, known));
        shifts.dedup();
        shifts.truncate(MOST_SHIFTS);
        shifts.insert(0, graph.constant(0.0));
        shifts
    }

    fn around(&mut self, shift: Id, known: &[usize]) -> Result<Family, LeftOver> {
        // The node `X` stands for the scale until something decides it.
        let (open, h, support) = (self.graph.x(), self.out.h, self.given.support);
        let mut first = Standardiser::new(self.graph, known, shift, Units::of(open));
        let demand = match first.log_density(h) {
            Err(LeftOver(units)) => Some(units),
            Ok(_) => support.into_iter().find_map(|end| first.place(end).err()).map(|LeftOver(units)| units),
        };
        let scale = match demand {
            Some(mut units) => match units.0.remove(&open) {
                Some(power) => Units::default().times(&units, -1.0 / power),
                None => return Err(LeftOver(units)),
            },
            None => Units::default(),
        };
        self.standardised(known, shift, scale, |standardiser| standardiser.log_density(h))
    }

    /// A normal density, however its terms are spread over sums.
    fn completed_square(&mut self, known: &[usize]) -> Option<Family> {
        let graph = &mut *self.graph;
        let (slope, zero) = (derivative(graph, self.out.h, Jumps::Marked), graph.constant(0.0));
        let curve = derivative(graph, slope, Jumps::Marked);
        let curve = Some(collected(graph, curve)).filter(|&curve| !graph.on_x(curve) && curve != zero)?;
        let (rise, precision, z) = (substitute(graph, slope, zero), graph.neg(curve), graph.x());
        let (shift, Quantity { units, .. }) =
            (graph.div(rise, precision), quantity_of(graph, precision, known, &mut Vec::new()));
        let standard = |standardiser: &mut Standardiser| {
            let (rest, square) = (standardiser.number(precision).rest, standardiser.graph.powc(z, 2.0));
            let product = standardiser.graph.mul(rest, square);
            Ok(standardiser.graph.scale(-0.5, product))
        };
        self.standardised(known, shift, Units::default().times(&units, -0.5), standard).ok()
    }

    fn standardised(
        &mut self,
        known: &[usize],
        shift: Id,
        scale: Units,
        log_density: impl FnOnce(&mut Standardiser) -> Result<Id, LeftOver>,
    ) -> Result<Family, LeftOver> {
        let mut standardiser = Standardiser::new(self.graph, known, shift, scale.clone());
        let h = log_density(&mut standardiser)?;
        let mut positive = std::mem::take(&mut standardiser.assumed);
        let ends = self.given.support.mapped(|end| {
            let end = standardiser.place(end).ok().and_then(|place| standardiser.graph.value(place));
            positive.extend(std::mem::take(&mut standardiser.assumed).into_iter().filter(|_| end.is_some()));
            end
        });
        let settled = self.out.defined.is_some_and(|id| standardiser.graph.is(id, 0.0));
        let written = self
            .out
            .formulas
            .iter()
            .find(|(formula, _)| *formula == Formula::Validity)
            .map(|(_, roots)| [roots[0], roots[1]]);
        let written = written
            .filter(|_| !settled)
            .map(|[size, domain]| standard_written(&mut standardiser, size, domain));
        positive.extend(
            scale.0.keys().chain(standardiser.assumed.iter().filter(|_| matches!(written, Some(Ok(_))))),
        );
        let (written, certificate) = match (written.transpose(), self.out.defined) {
            (Ok(written), _) => (written, None),
            (Err(_), Some(certificate)) => (None, Some(certificate)),
            (Err(left_over), None) => return Err(left_over),
        };
        positive.sort_unstable();
        positive.dedup();
        // A shape with a pole or an edge at its origin is one of positive z.
        let least = if self.definition.keys.is_discrete {
            -0.5
        } else if has_edge_at_zero(self.graph, h) && ends[1].is_none_or(|end| end > 0.0) {
            0.0
        } else {
            f64::NEG_INFINITY
        };
        Ok(Family {
            shift,
            scale: scale.node(self.graph),
            h,
            slope: derivative(self.graph, h, Jumps::Marked),
            support: [ends[0].unwrap_or(least), ends[1].unwrap_or(f64::INFINITY)],
            moves: ends.mapped(|end| end.is_none()),
            written,
            positive,
            finite: Vec::new(),
            certificate,
            surface: None,
        })
    }

    /// Adds the conditions under which the constant of the log-density is finite, which need none of its logarithms.
    fn note_finite(&mut self, family: &mut Family) {
        let graph = &*self.graph;
        let opens = |id: Id| {
            matches!(graph[id], Node::Binary(Binary::Add | Binary::Mul | Binary::Plain(Plain::Either), ..))
        };
        let parts = |id: Id| match graph[id] {
            Node::Binary(Binary::Plain(_), a, _) if opens(id) => vec![a],
            ref node if opens(id) => node.children(),
            _ => Vec::new(),
        };
        family
            .finite
            .extend(graph.value(self.out.offset).filter(|value| !value.is_finite()).map(|_| self.out.offset));
        for id in graph.reached(&[self.out.offset], &parts).into_iter().filter(|&id| !opens(id)) {
            match graph[id] {
                Node::Constant(bits) if f64::from_bits(bits).is_finite() => {}
                Node::Unary(Unary::Ln | Unary::LnGamma, a) if family.positive.contains(&a) => {}
                Node::Unary(Unary::Ln | Unary::LnGamma, a) => family.positive.push(a),
                _ => family.finite.push(id),
            }
        }
    }
}

fn standard_written(standardiser: &mut Standardiser, size: Id, domain: Id) -> Result<Validity<Id>, LeftOver> {
    let domain = match standardiser.graph[domain] {
        Node::Select(flaws, undefined, otherwise) => {
            let flaws = standardiser.sign(flaws)?;
            standardiser.graph.select(flaws, undefined, otherwise)
        }
        _ => domain,
    };
    let size = if let Node::Binary(Binary::Meet, plain, _) = standardiser.graph[size] { plain } else { size };
    Ok(Validity { size: standardiser.sign(size)?, domain })
}

fn has_edge_at_zero(graph: &mut Graph, h: Id) -> bool {
    let z = graph.x();
    graph.below(&[h]).into_iter().any(|id| match graph[id] {
        Node::Unary(Unary::Ln | Unary::LnAbs, a) => term_of(graph, a).basis == z,
        Node::Binary(Binary::Pow, a, power) => {
            graph.whole(power).is_none_or(|n| n < 0.0) && term_of(graph, a).basis == z
        }
        _ => false,
    })
}

//! Where an expression is NaN, as a test that is below zero just there.
//!
//! With that in hand, a rewrite need only be right where the expression is defined.

use super::{Binary, Fact, Fold, Graph, Id, Node, Plain, Unary};
use rvg_runtime::ShortArray;

/// What counts as making an expression NaN.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Flaws {
    /// A function outside its domain. Overflow does not count, since nothing overflows on the way to h.
    Domains,
    /// A part that is free of x and comes to NaN, as 0 / 0 does.
    Constants,
    /// Either: what `max` and the comparisons go by.
    Both,
}

impl Graph {
    /// Whether a node can be NaN although its children are not.
    pub(super) fn can_make_nan(&self, node: &Node) -> bool {
        use Unary::*;
        let ordinary = |id: Id| self.value(id).is_some_and(f64::is_normal);
        match *node {
            Node::Constant(bits) => f64::from_bits(bits).is_nan(),
            Node::Unary(op, _) => {
                matches!(op, Ln | Log2 | Log10 | Ln1p | Asin | Acos | Acosh | Atanh | Gamma | Sin | Cos | Tan)
            }
            Node::Binary(Binary::Add | Binary::Mul | Binary::Div, a, b) => !ordinary(a) && !ordinary(b),
            Node::Binary(Binary::Pow, _, exponent) => self.whole(exponent).is_none(),
            Node::Binary(Binary::Plain(Plain::Rem | Plain::Quotient), ..)
            | Node::Loop { .. }
            | Node::Call(..)
            | Node::Through(..)
            | Node::Fact(Fact::Definite, _) => true,
            _ => false,
        }
    }

    /// A test that is below zero where `root` is NaN; nothing if it never is.
    pub fn flaws(&mut self, root: Id, kind: Flaws) -> Option<Id> {
        let looks_inside = |graph: &Self, id: Id| {
            (graph.on_x(id) || kind == Flaws::Domains) && !graph.flaws.contains_key(&(id, kind))
        };
        for id in self.below_while(&[root], |id| looks_inside(self, id)) {
            if !self.flaws.contains_key(&(id, kind)) {
                let test =
                    if looks_inside(self, id) { self.flaws_within(id, kind) } else { self.when_nan(id) };
                self.flaws.insert((id, kind), test);
            }
        }
        self.flaws[&(root, kind)]
    }

    /// Records that a node which gets round NaN in its parts is itself NaN only where `test` is below zero.
    pub(super) fn set_flaws(&mut self, id: Id, test: Option<Id>) {
        self.flaws.extend([Flaws::Domains, Flaws::Both].mapped(|kind| ((id, kind), test)));
    }

    /// A test that is below zero where either is. The second need not be defined where the first is below zero.
    pub fn either_flaw(&mut self, first: Option<Id>, second: Option<Id>) -> Option<Id> {
        let (Some(a), Some(b), true) = (first, second, first != second) else { return first.or(second) };
        let flawed = self.constant(-1.0);
        Some(self.typed().select(a, flawed, b))
    }

    /// A test of the value itself, which only points can make of a node on x.
    pub(super) fn when_nan(&mut self, id: Id) -> Option<Id> {
        if !self.traits[id].risks_nan {
            return None;
        }
        let mut typed = self.typed();
        if !typed.graph.on_x(id) {
            return Some(typed.unary(Unary::Validity, id));
        }
        let (size, [valid, flawed]) =
            (typed.unary(Unary::Abs, id), [1.0, -1.0].mapped(|value| typed.constant(value)));
        let below_zero = typed.sub(flawed, size);
        Some(typed.select(below_zero, valid, flawed))
    }

    /// Whether a node is made of constants by steps that all give NaN, and so were not folded.
    pub(super) fn is_undefined_constant(&self, id: Id) -> bool {
        let value = |id: Id| self.value(id).unwrap_or(f64::NAN);
        let is_known = |id: Id| match self[id] {
            Node::Constant(_) => true,
            Node::Unary(op, a) => op.apply_to_number(value(a)).is_nan(),
            Node::Binary(op, a, b) => op.apply_to_numbers(value(a), value(b)).is_nan(),
            _ => false,
        };
        let may_be = self.traits[id].risks_nan && !self.on_x(id) && value(id).is_nan();
        may_be && self.below_while(&[id], is_known).into_iter().all(is_known)
    }

    /// The children's flaws are known.
    fn flaws_within(&mut self, id: Id, kind: Flaws) -> Option<Id> {
        let node = self[id].clone();
        let inner: Vec<Option<Id>> =
            node.children().iter().map(|&child| self.flaws[&(child, kind)]).collect();
        let valid = self.constant(1.0);
        match node {
            Node::Call(..) if kind == Flaws::Constants => None,
            Node::Call(..) | Node::Constant(_) | Node::Fact(Fact::Definite, _) => self.when_nan(id),
            Node::Fact(..) => None,
            // The second is another form of the first, or may be NaN by design.
            Node::Binary(Binary::Plain(Plain::Either), ..) => inner[0],
            Node::Ranged(..) | Node::Unary(Unary::Validity, _) => None,
            // A condition has dealt with its own NaN.
            Node::Select(test, ..) => {
                inner[1].or(inner[2])?;
                Some(self.typed().select(test, inner[1].unwrap_or(valid), inner[2].unwrap_or(valid)))
            }
            Node::Loop { depth, count, body, .. } => {
                // A row of NaN outside any branch spoils every x, which needs no pass over the data to be seen.
                let branches =
                    || self.below(&[body]).into_iter().any(|id| matches!(self[id], Node::Select(..)));
                let each = inner[1].filter(|_| kind != Flaws::Constants || branches())?;
                let mut typed = self.typed();
                let [flawed, sound, half] = [-1.0, 0.0, 0.5].mapped(|value| typed.constant(value));
                let body = typed.select(each, flawed, sound);
                let rows = typed.graph.intern(Node::Loop { fold: Fold::Sum, depth, count, body });
                Some(typed.add(rows, half))
            }
            _ => {
                let own = if kind == Flaws::Constants { Vec::new() } else { self.margins(&node) };
                let tests = inner.into_iter().chain(own.into_iter().map(Some));
                tests.fold(None, |so_far, test| self.either_flaw(so_far, test))
            }
        }
    }

    /// What must not be below zero for a function to be within its domain.
    fn margins(&mut self, node: &Node) -> Vec<Id> {
        let mut typed = self.typed();
        let one = typed.constant(1.0);
        let mut margins = match *node {
            Node::Unary(Unary::Ln | Unary::Log2 | Unary::Log10, a) => vec![a],
            Node::Unary(Unary::Ln1p, a) => vec![typed.add(a, one)],
            Node::Unary(Unary::Acosh, a) => vec![typed.sub(a, one)],
            Node::Unary(Unary::Asin | Unary::Acos | Unary::Atanh, a) => {
                vec![typed.add(a, one), typed.sub(one, a)]
            }
            Node::Binary(Binary::Pow, base, exponent) => {
                let floor = typed.unary(Unary::Floor, exponent);
                let fraction = typed.sub(floor, exponent);
                vec![typed.select(fraction, base, one)]
            }
            // 0 / 0. Between the reals it may be taken as its limit, but an integer has no neighbours.
            Node::Binary(Binary::Div, a, b) if typed.graph.is_discrete && typed.graph.on_x(b) => {
                let flawed = typed.constant(-1.0);
                let by_top = typed.if_nonzero(a, one, flawed);
                vec![typed.if_nonzero(b, one, by_top)]
            }
            Node::Through(function, u, ref constants) => typed.margins_through(function, u, constants),
            _ => Vec::new(),
        };
        margins.retain(|&margin| self.value(margin).is_none_or(|value| value < 0.0));
        margins
    }
}

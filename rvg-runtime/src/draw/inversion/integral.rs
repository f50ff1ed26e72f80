//! The CDF of a density as a table of panels, accurate in both tails.

use super::panel::Panel;
use crate::draw::storage::record::Rows;
use crate::number::ShortArray;

/// A view of a table of panels whose masses add up to 1.
#[derive(Clone, Copy)]
pub struct Integral<'a>(pub Rows<'a, Panel>);

impl Integral<'_> {
    #[inline]
    pub fn panel(self, index: usize) -> Panel {
        self.0.get(index)
    }

    /// The index of the panel that holds `x`, or of one next to it.
    pub fn index_at(self, x: f64) -> usize {
        self.0.count_while(0..self.0.len() - 1, |place| place.ends[1] < x)
    }

    /// The index of the panel that holds the point with `mass` on one side of it.
    pub fn index_of(self, side: usize, mass: f64) -> usize {
        if side == 0 {
            self.0.count_while(1..self.0.len(), |place| place.outside[0] < mass)
        } else {
            self.0.count_while(0..self.0.len() - 1, |place| place.outside[1] >= mass)
        }
    }

    pub fn cdf(self, x: f64) -> f64 {
        let panel = self.panel(self.index_at(x));
        let below = panel.mass_beyond(0, x);
        if below < 0.5 { below } else { (1.0 - panel.mass_beyond(1, x)).max(0.5) }
    }

    /// The largest mass between two neighbouring floats, roughly. No quantile function can do better.
    pub fn heaviest_float(self) -> f64 {
        let heaviest = |panel: Panel| {
            let at_ends = [0, 1].mapped(|side| {
                let inner = if side == 0 { panel.end(0).next_up() } else { panel.end(1).next_down() };
                panel.mass_beyond(side, inner) - panel.outside(side)
            });
            at_ends[0].max(at_ends[1])
        };
        self.0.iter().map(heaviest).fold(0.0, f64::max)
    }

    /// The point with `mass` on one side of it.
    pub fn solve(self, side: usize, mass: f64) -> f64 {
        self.panel(self.index_of(side, mass)).solve(side, mass, f64::NAN)
    }
}

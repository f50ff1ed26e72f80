//! Draws from a table of boxes between two bounds (after Chopin 2011).
//!
//! The boxes are in order, so a bound is an index. A trial picks among the boxes that may reach between the bounds and
//! all of the cold portions, and is rejected if it falls outside.

use super::{Breach, Family};
use crate::draw::storage::record::{Field, record};
use crate::draw::table::boxes::{self, PORTIONS};
use crate::model::Model;
use crate::number::floats::split_word;
use rand_core::Rng;

/// The slots that z is sorted into.
pub const SLOTS: usize = 1024;
/// With fewer boxes than this between the bounds, most trials would be cold or outside.
const FEWEST_BOXES: usize = 12;
/// With this many, nearly none is.
const MANY_BOXES: usize = 400;
/// After this many trials outside the bounds, the general path is the better bet.
const TRIES: usize = 32;

record! {
    /// The slots are of equal length, but for the outer two. For each, and once more, the number of edges in those
    /// before it follows.
    pub struct Ruler {
        pub origin: f64,
        pub slots_per_unit: f64,
    }
}

impl Ruler {
    /// It never falls as z rises, so it orders a bound and an edge rightly whatever it rounds to.
    #[inline(always)]
    pub fn slot(self, z: f64) -> usize {
        (((z - self.origin) * self.slots_per_unit) as u32 as usize).min(SLOTS - 1)
    }
}

/// The boxes that may reach between two bounds.
#[derive(Clone, Copy)]
pub struct Window {
    bounds: [f64; 2],
    first: usize,
    boxes: usize,
    /// How many of them certainly lie within.
    inner: usize,
    cold: usize,
}

impl Window {
    #[inline(always)]
    pub fn new(family: &Family, bounds: [f64; 2]) -> Option<Self> {
        let (words, count) = (family.words, boxes::unbroken(family.words));
        let ruler = Ruler::load(words, family.index);
        let edges_by = |side: usize| {
            let at = family.index + Ruler::WORDS + ruler.slot(bounds[side]);
            if family.moves[side] { <[usize; 2]>::load(words, at) } else { [side * (count + 1); 2] }
        };
        let ([below, up_to], [from, through]) = (edges_by(0), edges_by(1));
        let first = below.saturating_sub(1);
        let window = Self {
            bounds,
            first,
            boxes: through.min(count).saturating_sub(first),
            inner: from.saturating_sub(up_to),
            cold: PORTIONS - count,
        };
        (window.boxes >= FEWEST_BOXES).then_some(window)
    }

    pub fn is_wide(self) -> bool {
        self.inner >= MANY_BOXES
    }

    #[inline(always)]
    pub fn draw<M: Model, R: Rng + ?Sized>(
        self,
        words: &[f64],
        model: &M,
        rng: &mut R,
    ) -> Option<Result<f64, Breach>> {
        for _ in 0..TRIES {
            let (portion, word) = split_word(rng.next_u64(), self.boxes + self.cold);
            let z = if portion < self.boxes {
                boxes::in_box(words, self.first + portion, word)
            } else {
                match Breach::among(boxes::cold(words, model, model.spec(), rng.next_u64(), rng.next_u64()))?
                {
                    Ok(z) => z.unwrap_or(f64::NAN),
                    Err(breach) => return Some(Err(breach)),
                }
            };
            if z > self.bounds[0] && z < self.bounds[1] {
                return Some(Ok(z));
            }
        }
        None
    }
}

//! One draw from a sum of measured tables, by composition: a table by its mass, a segment of it by its area, and the
//! point within that by inversion. The masses were found in the pass that checked the tables.

use crate::model::Model;
use crate::model::knot_table::MASSES;
use crate::number::floats::unit;
use rand_core::Rng;

/// The masses of so many terms are kept, since those of `interp_log` are found only here.
const KEPT: usize = 4;

/// Nothing, and no use of the generator, unless the density is such a sum and each of its terms has a mass.
#[inline(always)]
pub fn draw<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Option<f64> {
    let (spec, mut first) = (model.spec(), [0.0; KEPT]);
    let terms = || (0..).map_while(|index| model.knots(index)).enumerate();
    let mut total = 0.0;
    for (index, table) in terms() {
        let mass = table.mass(spec.support);
        first.get_mut(index).into_iter().for_each(|kept| *kept = mass);
        total += mass;
    }
    MASSES.contains(&total).then_some(())?;
    // The last term that has mass and starts at or below the level.
    let (level, mut below, mut chosen, mut start) = (unit(rng.next_u64()) * total, 0.0, 0, 0.0);
    for (index, table) in terms() {
        let mass = first.get(index).copied().unwrap_or_else(|| table.mass(spec.support));
        let is_reached = (below <= level) & (mass > 0.0);
        (chosen, start) = core::hint::select_unpredictable(is_reached, (index, below), (chosen, start));
        below += mass;
    }
    let table = model.knots(chosen)?;
    let area = (level - start) / table.factor();
    let segment = table.knots.segment_past(table.range(spec.support)?, area)?;
    Some(spec.confine(table.x(segment.spread().quantile(unit(rng.next_u64())))))
}

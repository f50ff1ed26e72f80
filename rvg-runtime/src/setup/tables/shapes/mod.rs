//! Bakes a family: one table for a single shape, or a cell for each small range of shapes.

mod band;
mod frames;
mod lattice;
mod steps;

use super::plan::Plan;
use crate::draw::family::axis::Axis;
use crate::draw::family::between::{Ruler, SLOTS};
use crate::draw::family::cell::{FRONT, Frame, entry};
use crate::draw::storage::record::Record;
use crate::draw::table::boxes;
use crate::error::{Fault, Property};
use crate::model::{Evidence, Target, Variable};
use crate::number::floats::word;
use crate::number::math::ln;
use crate::number::{Interval, ShortArray};
use crate::setup::search::bisection::{Outcome, Verdict, inside, search};
use alloc::boxed::Box;
use alloc::vec::Vec;
use band::Patch;
use steps::Laid;

/// The most that the tables of one range and of two may take.
const MOST_KIB: [usize; 2] = [256, 2048];
/// A cell takes about this many bytes, and never many more.
const CELL_BYTES: usize = 3500;
/// Cells are first this many slots wide: an octave.
const FIRST_SPAN: usize = 16;
/// A cell is split while more than this part of its trials is loose, and there is room. Two axes need so many more
/// cells that less is asked of them.
const GOAL: [f64; 2] = [0.008, 0.12];
/// A cell with more cold trials than this is no quicker than the general path.
const MOST_COLD: f64 = 0.8;
/// Where steps lose more than this part in a frame that moves, a small cell whose frame stays does better.
const STEEP: f64 = 0.14;
/// How many cells may be tried for each that there is room for, which bounds the time.
const PATIENCE: usize = 3;
/// How many intervals the proof that a cell's densities are valid may take.
const VALIDITY_BUDGET: usize = 600;
/// So few edges at each end are left out of a ruler, whose slots they would stretch.
const OUTLYING_EDGES: usize = 24;

/// The tables of a family.
pub struct Tabulated {
    /// Their words.
    pub plan: Plan,
    /// The place of the index in them.
    pub index: usize,
    /// The least distance over which the density of z changes.
    pub spread: f64,
    /// The largest size of z.
    pub reach: f64,
    /// The part of the slots that have a cell.
    pub served: f64,
}

/// Adds to the table of a standard shape what bounds that move need.
pub(crate) fn with_ruler(mut plan: Plan, moves: [bool; 2]) -> Result<Tabulated, Fault> {
    let (count, index) = (boxes::unbroken(&plan.words), plan.words.len());
    let widths =
        boxes::edges(&plan.words).windows(2).map(|pair| pair[1] - pair[0]).filter(|&width| width > 0.0);
    let mut widths: Vec<f64> = widths.collect();
    widths.sort_unstable_by(f64::total_cmp);
    // Next to a pole boxes are as narrow as floats allow, so the narrowest eighth say nothing.
    let spread = 0.25 * boxes::PORTIONS as f64 * widths.get(widths.len() / 8).ok_or(Fault::ZeroDensity)?;
    let reach =
        boxes::steps(&plan.words).map(|step| step.left.abs().max(step.right.abs())).fold(spread, f64::max);
    if moves != [false; 2] {
        let edges = boxes::edges(&plan.words)[..=count].to_vec();
        if count <= 2 * OUTLYING_EDGES {
            return Err(Fault::Islands);
        }
        let [origin, end] = [edges[OUTLYING_EDGES], edges[count - OUTLYING_EDGES]];
        let ruler = Ruler {
            origin: origin - 0.25 * (end - origin),
            slots_per_unit: SLOTS as f64 / (1.5 * (end - origin)),
        };
        ruler.append_to(&mut plan.words);
        plan.words
            .extend((0..=SLOTS).map(|slot| word(edges.partition_point(|&edge| ruler.slot(edge) < slot))));
    }
    Ok(Tabulated { plan, index, spread, reach, served: 1.0 })
}

/// The log-density g of a variable t, over ranges of one or two parameters.
pub trait Shapes {
    /// Whether the distribution has the masses e^g at the integers.
    fn is_stepped(&self) -> bool;
    /// Whether the budget of work is spent, so that no more cells are to be tried.
    fn is_spent(&self) -> bool {
        false
    }
    /// Encloses g.
    fn height(&self, t: Interval, shape: [Interval; 2]) -> Interval;
    /// Encloses g″.
    fn curvature(&self, t: Interval, shape: [Interval; 2]) -> Interval;
    /// Encloses g′ over a tail. If the variable is z itself, `t` and the slope are those of ln|z|.
    fn tail(&self, side: usize, t: Interval, shape: [Interval; 2]) -> Interval;
    /// Encloses g in a frame, differentiated once by w and twice along an axis.
    fn mixed_partial(&self, axis: usize, frame: &Frame, w: Interval, shape: [Interval; 2]) -> Interval;
    /// Whether the density is certainly defined and not negative.
    fn is_valid(&self, z: Interval, shape: [Interval; 2]) -> bool;
    /// g for one shape, on a range of t.
    fn of_t(&self, shape: [f64; 2], range: [f64; 2]) -> Box<dyn Target>;
    /// What is wrong with one shape, if `require` admits it.
    fn fault(&self, shape: [f64; 2]) -> Option<Fault>;
}

/// Why ranges are not baked.
pub enum Refusal {
    /// They hold a shape that is no density.
    Invalid {
        /// Its parameters.
        shape: [f64; 2],
        /// What is wrong.
        fault: Fault,
    },
    /// They are too wide.
    TooLarge {
        /// The wider one.
        axis: usize,
        /// The limit.
        most_kib: usize,
    },
    /// No cell could be bounded.
    NoBounds,
}

/// Some slots, and their table if one could be made.
struct Tile {
    slots: [[usize; 2]; 2],
    laid: Option<Laid>,
}

impl Tile {
    fn cold(&self) -> f64 {
        self.laid.as_ref().map_or(1.0, |laid| laid.cold)
    }

    fn loose(&self) -> f64 {
        self.laid.as_ref().map_or(1.0, |laid| laid.loose)
    }

    fn spans(&self) -> [usize; 2] {
        self.slots.mapped(|[from, to]| to - from)
    }
}

/// Bakes the densities of z on `support`, over one or two axes.
pub fn many_shapes(
    shapes: &dyn Shapes,
    axes: &[Axis],
    variable: Variable,
    support: [f64; 2],
) -> Result<Tabulated, Refusal> {
    let slots = [axes[0].slots, axes.get(1).map_or(1, |axis| axis.slots)];
    let (most_kib, index_bytes) = (MOST_KIB[axes.len() - 1], 8 * (slots[0] * slots[1] + FRONT));
    let room = (1024 * most_kib).saturating_sub(index_bytes);
    if slots[0].div_ceil(FIRST_SPAN) * slots[1].div_ceil(FIRST_SPAN) > room / CELL_BYTES {
        return Err(Refusal::TooLarge { axis: usize::from(slots[1] > slots[0]), most_kib });
    }
    let range = variable.range(support).ok_or(Refusal::NoBounds)?;
    let values = |slots: [[usize; 2]; 2]| {
        [0, 1].mapped(|i| axes.get(i).map_or([0.0; 2], |axis| axis.values(slots[i])))
    };
    let tile = |slots: [[usize; 2]; 2]| {
        let patch = Patch {
            shapes,
            values: values(slots),
            axes: axes.len(),
            variable,
            is_stepped: shapes.is_stepped(),
            range,
            is_free: false,
        };
        Tile { slots, laid: if shapes.is_spent() { None } else { lay(&patch, support) } }
    };
    let spans =
        |count: usize| (0..count).step_by(FIRST_SPAN).map(move |from| [from, count.min(from + FIRST_SPAN)]);
    let mut tiles = Vec::new();
    for slots in spans(slots[0]).flat_map(|first| spans(slots[1]).map(move |second| [first, second])) {
        tiles.push(tile(slots));
        if tiles.len() <= 2 {
            find_fault(shapes, &tiles[tiles.len() - 1..], &values)?;
        }
    }
    let bytes = |tiles: &[Tile]| {
        tiles.iter().flat_map(|tile| &tile.laid).map(|laid| 8 * laid.words.len()).sum::<usize>()
    };
    for _ in 0..PATIENCE * room / CELL_BYTES / 2 {
        let open = (0..tiles.len())
            .filter(|&i| tiles[i].spans() != [1, 1] && tiles[i].loose() > GOAL[axes.len() - 1]);
        let loss = |i: usize| tiles[i].loose() * (tiles[i].spans()[0] * tiles[i].spans()[1]) as f64;
        let Some(worst) = open
            .max_by(|&a, &b| loss(a).total_cmp(&loss(b)))
            .filter(|_| bytes(&tiles) + 3 * CELL_BYTES < room && !shapes.is_spent())
        else {
            break;
        };
        let (mut halves, axis) =
            ([tiles[worst].slots; 2], usize::from(tiles[worst].spans()[1] > tiles[worst].spans()[0]));
        let middle = halves[0][axis][0].midpoint(halves[0][axis][1]);
        (halves[0][axis][1], halves[1][axis][0]) = (middle, middle);
        tiles[worst] = tile(halves[0]);
        tiles.push(tile(halves[1]));
    }
    find_fault(shapes, &tiles, &values)?;
    tiles.retain(|tile| tile.cold() < MOST_COLD);
    if bytes(&tiles) > room {
        return Err(Refusal::TooLarge { axis: usize::from(slots[1] > slots[0]), most_kib });
    }
    assemble(&tiles, slots, variable, support).ok_or(Refusal::NoBounds)
}

/// The best table of a few frames, if the densities are proved valid.
fn lay(patch: &Patch, support: [f64; 2]) -> Option<Laid> {
    let range = inside(support.mapped(|end| end.clamp(f64::MIN, f64::MAX)));
    let mut judge = |left, right, _| {
        if patch.shapes.is_valid(Interval::new(left, right), patch.all()) {
            Verdict::Holds
        } else {
            Verdict::Open
        }
    };
    (search(range, VALIDITY_BUDGET, &mut judge) == Outcome::Proved).then_some(())?;
    let mut best: Option<Laid> = None;
    // Counts spread as the root of their distance from an end, which no frame that holds the end can follow.
    let curvature = patch
        .is_stepped
        .then(|| patch.shapes.curvature(Interval::new(patch.range[0], patch.range[1]), patch.all()));
    let free = Patch { is_free: true, ..*patch };
    let is_concave = curvature.is_some_and(|curvature| curvature.is_regular() && curvature.hi <= 0.0);
    let mut choices = Vec::new();
    for patch in &[&free, patch][usize::from(!is_concave)..] {
        choices.extend(frames::candidates(patch).into_iter().map(|choice| (*patch, choice)));
    }
    for (patch, (frame, anchor)) in choices {
        let band = band::Band::new(patch, frame, anchor);
        let laid =
            band.and_then(|band| if patch.is_stepped { lay_steps(band, patch) } else { steps::lay(&band) });
        best = laid.into_iter().chain(best).min_by(|a, b| a.cold.total_cmp(&b.cold));
        if best.as_ref().is_some_and(|laid| laid.cold < if patch.is_stepped { STEEP } else { 0.5 }) {
            break;
        }
    }
    best
}

/// The table for the steps of a band.
#[inline]
fn lay_steps(band: band::Band, patch: &Patch) -> Option<Laid> {
    let smooth = steps::looseness(&band);
    let laid = steps::lay(&lattice::stepped(band, patch)?)?;
    // A smaller cell does nothing for what the steps lose, unless it lets the frame stay.
    Some(Laid { loose: if laid.loose - smooth > STEEP { laid.loose } else { smooth }, ..laid })
}

/// Looks for a shape that is no density, in a few of the tiles that have no table.
fn find_fault(
    shapes: &dyn Shapes,
    tiles: &[Tile],
    values: &dyn Fn([[usize; 2]; 2]) -> [[f64; 2]; 2],
) -> Result<(), Refusal> {
    const MOST_TILES: usize = 4;
    let failed: Vec<&Tile> = tiles.iter().filter(|tile| tile.laid.is_none()).collect();
    for tile in failed.iter().step_by(failed.len().div_ceil(MOST_TILES).max(1)) {
        let [first, second] = values(tile.slots);
        for shape in [0, 1].mapped(|end| [first[end], second[end]]) {
            if let Some(fault) = shapes.fault(shape).filter(|fault| fault.denies_a_distribution()) {
                return Err(Refusal::Invalid { shape, fault });
            }
        }
    }
    Ok(())
}

/// The index, and then the cells.
fn assemble(tiles: &[Tile], slots: [usize; 2], variable: Variable, support: [f64; 2]) -> Option<Tabulated> {
    let mut places = alloc::vec![None; slots[0] * slots[1]];
    let (mut words, mut spread, mut trials) = (alloc::vec![0.0; places.len()], f64::INFINITY, 1f64);
    for (tile, laid) in tiles.iter().filter_map(|tile| Some((tile, tile.laid.as_ref()?))) {
        let [first, second] = tile.slots;
        (first[0]..first[1]).for_each(|row| {
            places[row * slots[1]..][second[0]..second[1]].fill(Some(entry(words.len(), laid.hot)))
        });
        words.extend(&laid.words);
        let [from, to] = laid.bulk.mapped(|t| variable.x(support, t));
        (spread, trials) = (spread.min((to - from).abs()), trials.max(laid.trials));
    }
    words.resize(words.len() + FRONT, 0.0);
    let end = words.len();
    places.iter().zip(&mut words).for_each(|(place, slot)| *slot = place.unwrap_or(entry(end, 0)));
    let mut plan = Plan::under_hat(words, ln(trials));
    plan.summary.log_area = 0.0;
    [Property::Defined, Property::Integrable, Property::Hat]
        .into_iter()
        .for_each(|property| plan.summary.proofs.record(property, Evidence::Proved));
    let served = places.iter().flatten().count() as f64 / (slots[0] * slots[1]) as f64;
    (served > 0.0).then_some(Tabulated { plan, index: 0, spread, reach: band::REACH, served })
}

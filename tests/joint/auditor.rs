//! Checks a finished table against plain Rust. It shares no code with the builder.

/// One box: the lower ends of its sides, the upper ends and the tilts, then the logarithm of its cap and its floor as a share of that.
struct Cell<'a>(&'a [f64]);

impl Cell<'_> {
    fn sides(&self) -> impl Iterator<Item = [f64; 3]> {
        let count = self.0.len() / 3;
        (0..count).map(move |i| [self.0[i], self.0[count + i], self.0[2 * count + i]])
    }

    fn bounds(&self) -> [f64; 2] {
        *self.0.last_chunk().unwrap()
    }

    fn log_mass(&self) -> f64 {
        self.bounds()[0] + self.sides().map(|side| (side[1] - side[0]).ln()).sum::<f64>()
    }

    fn holds(&self, point: &[f64]) -> bool {
        self.sides().zip(point).all(|(side, &x)| side[0] <= x && x < side[1])
    }
}

/// The chance of each slot of an alias table: its top bits are what it keeps, and its low bits who gets the rest.
fn chances(slots: &[f64]) -> Vec<f64> {
    let (mask, mut chances) = (u64::MAX >> (slots.len() as u64).leading_zeros(), vec![0.0; slots.len()]);
    for (own, slot) in slots.iter().map(|slot| slot.to_bits()).enumerate() {
        chances[own] += (slot & !mask) as f64;
        chances[(slot & mask) as usize] += ((1 << 62) - (slot & !mask)) as f64;
    }
    chances.iter().map(|chance| chance / 2f64.powi(62) / slots.len() as f64).collect()
}

/// Adds to each number `sign` times the multiples of the variables before it, which turns coordinates into variables or back.
fn sheared(point: &[f64], multiples: &[f64], sign: f64) -> Vec<f64> {
    let (mut moved, mut multiples) = (point.to_vec(), multiples.iter());
    for i in 0..point.len() {
        for j in 0..i {
            moved[i] += sign * multiples.next().unwrap() * if sign > 0.0 { moved[j] } else { point[j] };
        }
    }
    moved
}

/// Checks that `h` is between the floor and the cap all over each box, that each part is picked in proportion to its
/// volume, and that each of some `probes` is in just one box, unless the density there is nothing.
pub fn audit(
    words: &[f64],
    support: &[(f64, f64)],
    h: &dyn Fn(&[f64]) -> f64,
    probes: &[Vec<f64>],
) -> Result<(), String> {
    let (count, multiples, words) = (support.len(), &words[8..14], &words[16..]);
    let h = |coordinates: &[f64]| {
        let point = sheared(coordinates, multiples, 1.0);
        let is_inside = point.iter().zip(support).all(|(x, (lower, upper))| x >= lower && x <= upper);
        if is_inside { h(&point) } else { f64::NEG_INFINITY }
    };
    let (slots, rest) = words.split_at(2 * words.len() / (3 * count + 4));
    let cells: Vec<Cell> = rest.chunks(3 * count + 2).map(Cell).collect();
    let top = cells.iter().map(Cell::log_mass).fold(f64::MIN, f64::max);
    let total: f64 = cells.iter().map(|cell| (cell.log_mass() - top).exp()).sum();
    for (cell, chances) in cells.iter().zip(chances(slots).chunks(2)) {
        let ([cap, floor], mass) = (cell.bounds(), (cell.log_mass() - top).exp() / total);
        for (found, right) in chances.iter().zip([mass * floor, mass * (1.0 - floor)]) {
            if !((found - right).abs() <= 1e-9 * right + 1e-13) {
                return Err(format!("{:?} has the chance {found}, not {right}", cell.0));
            }
        }
        // Next to each corner, and at as many places inside.
        for place in 0..2u32 << count {
            let along = |axis: usize| match place >> count {
                0 => f64::from(place >> axis & 1) * 1.999_998 - 0.999_999,
                _ => {
                    (f64::from(place) * [0.618, 0.755, 0.570, 0.819][axis] + cap.abs()).fract() * 1.99 - 0.995
                }
            };
            let sides = || cell.sides().enumerate();
            let point: Vec<f64> =
                sides().map(|(i, side)| side[0] + (1.0 + along(i)) / 2.0 * (side[1] - side[0])).collect();
            let plane = 1.0 + sides().map(|(i, side)| side[2] * along(i)).sum::<f64>();
            let share = (h(&point) - cap).exp() / plane;
            // Plain Rust underflows where there is no mass to speak of.
            if mass > 1e-15 && !(plane > 0.0 && share <= 1.0 + 1e-7 && share >= floor * (1.0 - 1e-7)) {
                return Err(format!("at {point:?} the density is {share} of the cap of {:?}", cell.0));
            }
        }
    }
    let typical = cells.iter().max_by(|a, b| a.log_mass().total_cmp(&b.log_mass())).unwrap().bounds()[0];
    for point in probes {
        let point = &sheared(point, multiples, -1.0);
        let holders = cells.iter().filter(|cell| cell.holds(point)).count();
        if holders > 1 || (holders == 0 && h(point) > typical - 40.0) {
            return Err(format!("{point:?} is in {holders} boxes"));
        }
    }
    Ok(())
}

/// Points that are spread over a support, and over a few powers of ten where it has no end.
pub fn probes(support: &[(f64, f64)]) -> Vec<Vec<f64>> {
    let coordinate = |u: f64, &(lower, upper): &(f64, f64)| match (lower.is_finite(), upper.is_finite()) {
        (true, true) => lower + u * (upper - lower),
        (true, false) => lower + u / (1.0 - u),
        (false, true) => upper - u / (1.0 - u),
        (false, false) => (3.1 * (u - 0.5)).tan(),
    };
    let steps = [0.856_674_88, 0.733_891_86, 0.628_706_72, 0.538_597_26];
    (1..=300)
        .map(|i| {
            support
                .iter()
                .zip(steps)
                .map(|(side, step)| coordinate((f64::from(i) * step).fract(), side))
                .collect()
        })
        .collect()
}

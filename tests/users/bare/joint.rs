variates::sampler! {
    /// Two variables.
    pub struct Banana { support: (.., ..), log_density: |x, y| -x * x / 2.0 - 2.0 * (y - x * x).powi(2) }

    /// Three, of `f32`.
    #[method(table(kib = 8))]
    pub struct Wedge -> [f32; 3] { support: (0.0..1.0, 0.0..1.0, 0.0..1.0), density: |x, y, z| x + y * z }

    /// An image.
    #[method(inverse)]
    pub struct Tiles {
        support: (0.0..2.0, 0.0..1.0),
        density: |x, y| rvg::math::histogram_2d(x, y, &[0.0, 1.0, 2.0], &[0.0, 1.0], &[1.0, 3.0]),
    }

    /// It has no `new` without an allocator, and must still compile.
    pub struct Tilted(slope: f64, data: &[f64]) { support: (0.0..1.0, 0.0..data[0]), density: |x, y| 1.0 + slope * x * y }
}

/// Keeps the joint samplers in the library.
#[used]
static DRAW_JOINT: fn(u64) -> f64 = |seed| {
    let rng = &mut <variates::rand::rngs::Xoshiro256PlusPlus as variates::rand::SeedableRng>::seed_from_u64(seed);
    Banana.pdf(rng.sample(Banana)) + f64::from(rng.sample(Wedge)[2]) + Tiles.quantile(rng.sample(Tiles))[0]
};

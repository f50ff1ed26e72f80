use rvg::sampler;

fn ridge_without_end() {
    sampler! { struct S { support: (.., ..), log_density: |x, y| -(x - y).powi(2) } }
}

fn negative_in_a_corner() {
    sampler! { struct S { support: (0.0..1.0, 0.0..1.0), density: |x, y| 1.99 - x - y } }
    // Uses add no errors.
    let [_, _] = rvg::rand::RngExt::sample(&mut rvg::rand::rng(), S);
    let _ = (S.pdf([0.5, 0.5]), S.report());
}

sampler! {
    struct Undefined { support: (0.0..1.0, 0.0..1.0), density: |x, y| 1.0 + (x - y).sqrt() }
    struct NoMass { support: (0.0..1.0, 0.0..1.0), density: |x, y| if x + y > 3.0 { 1.0 } else { 0.0 } }
    struct Pole { support: (0.0..1.0, 0.0..1.0), density: |x, y| y / (1.0 - x).sqrt() }
    struct Short { support: (0.0..1.0, 0.0..1.0), density: |x, y| rvg::math::interp_2d(x, y, &[0.0, 1.0], &[0.0, 1.0], &[1.0, 2.0, 3.0]) }
    struct Wide { support: (0.0..2.0, 0.0..1.0), density: |x, y| rvg::math::histogram_2d(x, y, &[0.0, 1.0], &[0.0, 1.0], &[1.0]) }
    struct Empty { support: (0.0..1.0, 2.0..1.0), density: |x, y| x * y }
}

fn main() {}

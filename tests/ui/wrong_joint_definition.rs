fn own(x: f64) -> f64 {
    x
}

rvg::sampler! {
    struct TooFew { support: (0.0..1.0, 0.0..1.0), density: |x| x }
    struct TooMany { support: 0.0..1.0, density: |x, y| x * y }
    struct Five { support: (.., .., .., .., ..), log_density: |a, b, c, d, e| -a * a - b * b - c * c - d * d - e * e }
    struct NotARange { support: (0.0..1.0, 1.0), density: |x, y| x * y }
    struct WithMode { support: (0.0..1.0, 0.0..1.0), density: |x, y| x * y, mode: 1.0 }
    struct WithAtoms { support: (0.0..1.0, 0.0..1.0), density: |x, y| x * y, atoms: [(0.0, 0.5)] }
    struct WithCdf { support: (0.0..1.0, 0.0..1.0), cdf: |x, y| x * y }
    struct Masses { support: (0..3, 0..3), pmf: |j, k| 1.0 }
    #[method(ars)]
    struct ByArs { support: (0.0..1.0, 0.0..1.0), density: |x, y| x * y }
    #[method(inverse)]
    struct Inverted { support: (0.0..1.0, 0.0..1.0), density: |x, y| x * y }
    #[bake]
    #[quick]
    struct Family(a: f64) { support: (0.0..a, 0.0..1.0), density: |x, y| x * y }
    struct Scalar -> f32 { support: (0.0..1.0, 0.0..1.0), density: |x, y| x * y }
    struct Opaque() { support: (0.0..1.0, 0.0..1.0), density: |x, y| own(x) * y }
}

fn main() {}

rvg::sampler! {
    struct OverOne { atoms: [(0.0, 0.7), (1.0, 0.4)], support: 0.0..1.0, density: |x| x }
    struct Negative(a: f64) { atoms: [(0.0, -0.1)], support: 0.0..a, density: |x| x }
    struct NoList { atoms: (0.0, 0.7), support: 0.0..1.0, density: |x| x }
    struct NoPairs { atoms: [0.0, 0.7], support: 0.0..1.0, density: |x| x }
    struct Half -> u8 { atoms: [(0.5, 0.1)], support: 0..4, pmf: |k| k as f64 }
}

fn main() {}

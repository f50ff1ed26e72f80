rvg::sampler! {
    #[method(table(kib = 0))]
    struct Nothing { support: .., log_density: |x| -x * x }
    #[method(table(kib = 1))]
    struct Ripples { support: 0.0..3000.0, density: |x| x.sin().powi(40) }
    struct Huge -> f32 { support: 0.0.., log_density: |x| -x / 1e39 }
    struct Text -> String { support: 0.0..1.0, density: |x| x }
}

fn main() {}

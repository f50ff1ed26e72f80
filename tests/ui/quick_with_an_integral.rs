rvg::sampler! {
    #[quick]
    struct Soaked(a: f64) { support: 0.0..4.0, log_density: |x| x - rvg::math::integral(0.0, x, |t| (a * t * t).sin()) }
}

fn main() {}

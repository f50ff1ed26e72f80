rvg::sampler! {
    #[quick]
    struct Tilted(a: f64) { support: .., log_density: |x| a * x - cost(x) - x * x }
}

fn cost(x: f64) -> f64 {
    x.abs()
}

fn main() {}

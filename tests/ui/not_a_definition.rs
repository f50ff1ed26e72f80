rvg::sampler! {
    fn density(x: f64) -> f64 { -x * x }
}

fn main() {}

rvg::sampler! {
    #[quick]
    struct Stairs(a: f64) { support: 0.0.., log_density: |x| -x * x - a * x.floor() }
}

fn main() {}

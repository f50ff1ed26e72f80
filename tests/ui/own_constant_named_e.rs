const E: f64 = 1.5;

rvg::sampler! {
    struct S {
        support: 0.0..,
        log_density: |x| -E * x,
    }
}

fn main() {}

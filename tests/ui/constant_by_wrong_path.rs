rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -f64::PI * x * x,
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: 0.0..1.0,
        log_density: |x| 50.0 * (1e7 * x).sin(),
    }
}

fn main() {}

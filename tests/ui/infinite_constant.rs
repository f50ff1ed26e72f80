rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| 1.0 / 0.0 - x * x,
    }
}

fn main() {}

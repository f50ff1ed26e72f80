rvg::sampler! {
    struct S {
        support: 0.0..,
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

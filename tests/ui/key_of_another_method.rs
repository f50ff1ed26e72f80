rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -x * x,
        start: [-1.0, 1.0],
    }
}

fn main() {}

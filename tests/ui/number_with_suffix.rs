rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -2x * x,
    }
}

fn main() {}

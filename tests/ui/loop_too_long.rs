rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| (0..5000).map(|i| -x * x).sum(),
    }
}

fn main() {}

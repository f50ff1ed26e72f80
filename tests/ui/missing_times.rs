rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -2 x * x,
    }
}

fn main() {}

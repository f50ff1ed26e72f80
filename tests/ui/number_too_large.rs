rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -1e999 * x * x,
    }
}

fn main() {}

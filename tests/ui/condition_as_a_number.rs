rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -x * (x > 0.0),
    }
}

fn main() {}

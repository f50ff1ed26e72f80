rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| { -x * x; },
    }
}

fn main() {}

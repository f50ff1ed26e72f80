rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| { let z = x; },
    }
}

fn main() {}

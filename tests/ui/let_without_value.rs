rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| { let z; -x * x },
    }
}

fn main() {}

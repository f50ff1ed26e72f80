rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| unsafe { -x * x },
    }
}

fn main() {}

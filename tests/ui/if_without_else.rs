rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| if x > 0.0 { -x },
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| if x { -x } else { x },
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| { let mut s = -x * x; s += 1.0; s },
    }
}

fn main() {}

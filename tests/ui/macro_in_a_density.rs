rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| dbg!(-x * x),
    }
}

fn main() {}

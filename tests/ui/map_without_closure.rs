rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| [1.0, 2.0].iter().map(2.0).sum(),
    }
}

fn main() {}

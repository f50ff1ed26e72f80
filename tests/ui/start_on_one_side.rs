rvg::sampler! {
    #[method(ars)]
    struct S {
        support: ..,
        log_density: |x| -x * x,
        start: [1.0, 2.0],
    }
}

fn main() {}

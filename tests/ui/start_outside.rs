rvg::sampler! {
    #[method(ars)]
    struct S {
        support: 0.0..,
        log_density: |x| -x,
        start: [-1.0, 1.0],
    }
}

fn main() {}

rvg::sampler! {
    #[method(rejection)]
    struct S {
        support: -1e9..1e9,
        log_density: |x| -x * x,
    }
}

fn main() {}

rvg::sampler! {
    #[method(ssr)]
    struct S {
        support: ..,
        log_density: |x| -x * x,
        area: 1.0,
    }
}

fn main() {}

rvg::sampler! {
    #[method(srou)]
    struct S {
        support: ..,
        log_density: |x| -x * x,
        cdf_at_mode: 0.4,
    }
}

fn main() {}

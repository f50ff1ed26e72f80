rvg::sampler! {
    #[method(tdr(knots = 3))]
    struct S {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

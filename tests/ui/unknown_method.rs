rvg::sampler! {
    #[method(metropolis)]
    struct S {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

rvg::sampler! {
    #[method]
    struct S {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

rvg::sampler! {
    #[method(itdr)]
    struct S {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

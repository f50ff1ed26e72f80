rvg::sampler! {
    #[method(ars)]
    #[method(tdr)]
    struct S {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

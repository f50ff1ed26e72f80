rvg::sampler! {
    #[method(ars)]
    struct S {
        support: 0.0..1.0,
        quantile: |u| u,
    }
}

fn main() {}

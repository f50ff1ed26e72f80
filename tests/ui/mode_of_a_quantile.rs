rvg::sampler! {
    struct S {
        support: 0.0..1.0,
        quantile: |u| u,
        mode: 0.5,
    }
}

fn main() {}

rvg::sampler! {
    #[proved]
    struct S {
        support: 0.0..1.0,
        cdf: |x| x * x * (3.0 - 2.0 * x),
        quantile: |u| 0.5 - ((1.0 - 2.0 * u).asin() / 3.0).sin(),
    }
}

fn main() {}

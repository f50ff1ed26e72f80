rvg::sampler! {
    struct S {
        support: 0.0..,
        quantile: |u| -u.ln(),
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: 0.0..,
        log_density: |x| 1e16 * x.ln() - x,
    }
}

fn main() {}

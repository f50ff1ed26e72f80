//! The logarithm is undefined for x < 0; the support should be `0.0..`.

rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| x.ln() - x,
    }
}

fn main() {}

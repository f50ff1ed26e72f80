//! Rust reads this as (-x) ^ (2 / 2).

rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -x ^ 2 / 2,
    }
}

fn main() {}

//! Nothing says what to sample.

rvg::sampler! {
    struct S {
        support: 0.0..1.0,
    }
}

fn main() {}

//! It rises, then falls.

rvg::sampler! {
    #[method(itdr)]
    struct S {
        support: 0.0..,
        log_density: |x| x.ln() - x,
    }
}

fn main() {}

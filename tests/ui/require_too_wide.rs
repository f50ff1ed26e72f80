//! `require` admits k < 1.

rvg::sampler! {
    #[method(ars)]
    struct S(k: f64) {
        require: k > 0.0,
        support: 0.0..,
        log_density: |x| (k - 1.0) * x.ln() - x,
    }
}

fn main() {}

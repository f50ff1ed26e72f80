rvg::sampler! {
    struct S(y: &[f64]) {
        support: ..,
        log_density: |x| { let mut s = 0.0; for v in y { s -= (x - v).powi(2); } s },
    }
}

fn main() {}

rvg::sampler! {
    struct S(y: &[f64]) {
        support: ..,
        log_density: |x| y.iter().fold(0.0, |s, y| s - (x - y).powi(2)),
    }
}

fn main() {}

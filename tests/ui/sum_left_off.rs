rvg::sampler! {
    struct S(y: &[f64]) {
        support: ..,
        log_density: |x| y.iter().map(|y| -(x - y).powi(2)),
    }
}

fn main() {}

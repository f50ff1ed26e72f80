rvg::sampler! {
    struct S(y: &[f64]) {
        support: ..,
        log_density: |x| y.iter().zip(y).zip(y).map(|(a, b, c)| -(x - a * b * c).powi(2)).sum(),
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| (0..1000).map(|i| (0..1000).map(|j| -(x - i * j).powi(2)).sum::<f64>()).sum(),
    }
}

fn main() {}

rvg::sampler! {
    #[quick]
    struct Smoothed(y: &[f64]) { support: 0.0..1.0, log_density: |w| -y.iter().fold(0.0, |s, y| w * s + y).powi(2) }
}

fn main() {}

rvg::sampler! {
    struct S(y: &[f64]) {
        support: ..,
        log_density: |x| (0..).map(|i| -x * i).sum(),
    }
}

fn main() {}

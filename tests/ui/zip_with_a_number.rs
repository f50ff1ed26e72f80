rvg::sampler! {
    struct S(y: &[f64]) {
        support: ..,
        log_density: |x| y.iter().zip(x).sum(),
    }
}

fn main() {}

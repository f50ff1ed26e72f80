rvg::sampler! {
    struct S(y: &[f64]) {
        support: ..,
        log_density: |x| y.iter().map(2.0).sum(),
    }
}

fn main() {}

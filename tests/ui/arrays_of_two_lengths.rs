rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| [1.0, 2.0].iter().zip([1.0]).map(|(a, b)| -a * b * x * x).sum(),
    }
}

fn main() {}

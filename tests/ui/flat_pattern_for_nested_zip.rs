rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| [1.0, 2.0].iter().zip([3.0, 4.0]).zip([3.0, 4.0]).map(|(a, b, c)| -(x - a * b * c).powi(2)).sum(),
    }
}

fn main() {}

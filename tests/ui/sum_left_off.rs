rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| [1.0, 2.0].iter().map(|y| -(x - y).powi(2)),
    }
}

fn main() {}

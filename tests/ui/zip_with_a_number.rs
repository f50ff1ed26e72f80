rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| [1.0, 2.0].iter().zip(x).sum(),
    }
}

fn main() {}

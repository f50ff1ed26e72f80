rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| (0..).map(|i| -x * i).sum(),
    }
}

fn main() {}

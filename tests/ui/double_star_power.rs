rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -x ** 2,
    }
}

fn main() {}

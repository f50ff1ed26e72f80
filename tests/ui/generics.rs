rvg::sampler! {
    struct S<T> {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

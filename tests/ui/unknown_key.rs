rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -x * x,
        temperature: 2.0,
    }
}

fn main() {}

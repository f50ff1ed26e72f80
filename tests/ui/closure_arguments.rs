rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| { let f = |a, b| a * b; -f(x) },
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| { const K: f64 = 2.0; -K * x * x },
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| { if x < 0.0 { return x; } -x },
    }
}

fn main() {}

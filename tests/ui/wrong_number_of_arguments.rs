rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -x.powi(),
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -x.abs,
    }
}

fn main() {}

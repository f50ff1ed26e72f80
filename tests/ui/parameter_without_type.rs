rvg::sampler! {
    struct S(rate) {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

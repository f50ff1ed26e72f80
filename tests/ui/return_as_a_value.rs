rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| return -x * x,
    }
}

fn main() {}

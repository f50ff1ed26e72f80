rvg::sampler! {
    struct S {
        require: true,
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

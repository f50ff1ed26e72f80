rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -y * y,
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -(x * x) as f32,
    }
}

fn main() {}

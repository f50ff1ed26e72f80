rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| if (x > 0.0) & (x < 1.0) { 0.0 } else { x << 2 },
    }
}

fn main() {}

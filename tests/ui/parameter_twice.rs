rvg::sampler! {
    struct S(a: f64, a: f64) {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

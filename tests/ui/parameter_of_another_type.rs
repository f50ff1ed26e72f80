rvg::sampler! {
    struct S(data: Vec<f64>) {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

rvg::sampler! {
    struct S(y: &[f64]) {
        support: ..,
        log_density: |x| { let n = 1; own(&y[n..], x) },
    }
}

fn main() {}

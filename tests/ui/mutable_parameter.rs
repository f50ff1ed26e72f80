rvg::sampler! {
    struct S(y: &mut [f64]) {
        support: 0.0..2.0,
        density: |x| x * y[0],
    }
}

fn main() {}

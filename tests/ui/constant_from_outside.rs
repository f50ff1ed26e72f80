const M: f64 = 91.19;

rvg::sampler! {
    struct S {
        support: 0.0..200.0,
        density: |m| 1.0 / (1.0 + (m - M).powi(2)),
    }
}

fn main() {}

rvg::sampler! {
    const WIDTH: f64 = 0.0;
    struct Line { support: 0.0..5.0, density: |x| (-x).exp() + (-((x - 2.0) / WIDTH).powi(2)).exp() / WIDTH }
}

fn main() {}

rvg::sampler! {
    fn power(x: f64, n: u32) -> f64 { if n == 0 { 1.0 } else { x * power(x, n - 1) } }

    struct S {
        support: 0.0..1.0,
        density: |x| power(x, 3),
    }
}

fn main() {}

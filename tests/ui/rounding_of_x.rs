rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -x.abs().floor() - x % 2.0 - (x as i32) as f64,
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: 0.0..1.0,
        density: f64::exp,
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: 0.0..1.0,
        density: x * x,
    }
}

fn main() {}

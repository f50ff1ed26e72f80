rvg::sampler! {
    struct S {
        support: 1.0..,
        density: |x| x.powf(-1.001),
    }
}

fn main() {}

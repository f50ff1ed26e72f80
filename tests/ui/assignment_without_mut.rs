rvg::sampler! {
    struct S {
        support: 0.0..2.0,
        density: |x| { let y = x; y += 1.0; y },
    }
}

fn main() {}

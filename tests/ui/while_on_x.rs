rvg::sampler! {
    struct S {
        support: 1.0..9.0,
        density: |x| { let mut y = x; while y > 1.0 { y /= 2.0; } y },
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: 0.0..2.0,
        density: |x| { let y; if x < 1.0 { y = x; } y },
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: 0.0..2.0,
        density: |x| match x { 0.0..0.5 => 1.0, 1.0..2.0 => 2.0 },
    }
}

fn main() {}

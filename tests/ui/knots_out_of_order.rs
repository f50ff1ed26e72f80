use rvg::sampler;

sampler! {
    use rvg::math::interp;

    struct S {
        support: 0.0..3.0,
        density: |x| interp(x, &[0.0, 2.0, 1.0, 3.0], &[1.0, 2.0, 1.0, 1.0]),
    }
}

fn main() {}

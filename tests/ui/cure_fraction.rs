use rvg::sampler;

sampler! {
    struct S { support: 0.0.., hazard: |t| 0.1 * (-0.2 * t).exp() }
}

fn main() {}

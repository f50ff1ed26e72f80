rvg::sampler! {
    struct S {
        support: 0.0..1.0,
        density: |x| x,
        proposal: 0.5,
        proposal_density: |_| 1.0,
    }
}

fn main() {}

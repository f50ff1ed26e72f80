rvg::sampler! {
    struct S {
        support: ..,
        pdf: |x| (-x * x).exp(),
    }
}

fn main() {}

rvg::sampler! {
    struct S {
        support: .., |x| -x * x,
    }
}

fn main() {}

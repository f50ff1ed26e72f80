rvg::sampler! {
    struct S;
}

fn main() {}

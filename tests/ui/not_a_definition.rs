rvg::sampler! {
    enum Density { Flat }
}

fn main() {}

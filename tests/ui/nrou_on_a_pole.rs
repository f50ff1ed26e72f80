rvg::sampler! {
    #[method(nrou)]
    struct S {
        support: 0.0..1.0,
        density: |x| 1.0 / x.sqrt(),
    }
}

fn main() {}

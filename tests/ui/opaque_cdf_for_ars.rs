rvg::sampler! {
    #[method(ars)]
    struct S() {
        support: ..,
        cdf: |x| own(x),
    }
}

fn main() {}

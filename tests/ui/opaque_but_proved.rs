rvg::sampler! {
    #[proved]
    struct S() {
        support: ..,
        log_density: |x| own(x),
    }
}

fn main() {}

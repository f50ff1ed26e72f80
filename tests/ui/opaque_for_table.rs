rvg::sampler! {
    #[method(table)]
    struct S() {
        support: ..,
        log_density: |x| own(x),
    }
}

fn main() {}

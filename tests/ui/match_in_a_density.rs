rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| match x { _ => -x * x },
    }
}

fn main() {}

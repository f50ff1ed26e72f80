rvg::sampler! {
    #[method(asr)]
    struct S {
        suport: ..,
        log_density: |x| x ^ 2 + x.lnn(),
    }
    struct T {
        support: 1.0..,
        density: |x| 1.0 / x,
    }
}

fn main() {}

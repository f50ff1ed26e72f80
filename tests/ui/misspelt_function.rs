rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| -(x * x).sqroot() - expm1(x * x) - x.pwoi(2),
    }
}

fn main() {}

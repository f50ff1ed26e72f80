rvg::sampler! {
    #[method(tdr(c = -1.0, points = 2))]
    struct S {
        support: ..,
        log_density: |x| -x * x,
    }
    #[method(hinv(order = 4, u_error = 1e-20))]
    struct T {
        support: ..,
        log_density: |x| -x * x,
    }
    #[method(srou(mirror = 7))]
    struct U {
        support: ..,
        log_density: |x| -x * x,
    }
}

fn main() {}

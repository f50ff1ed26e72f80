use rvg::sampler;

sampler! {
    use rvg::math::{bessel_k, gamma_p, integral};

    struct OrderOfX { support: 1.0..2.0, density: |x| bessel_k(x, 1.0) }
    struct IntegerOrder { support: 1.0..2.0, density: |x| bessel_k(1 / 3, x) }
    struct NoShape { support: 1.0..2.0, density: |x| gamma_p(x) }
    struct NotImported { support: 1.0..2.0, density: |x| bessel_i(0.0, x) }
    struct InIntegrand { support: 1.0..2.0, density: |x| integral(0.0, 1.0, |t| (x * t).exp()) }
    struct Diverges { support: 1.0..2.0, density: |x| integral(0.0, x, |t| 1.0 / t) }
}

fn main() {}

//! Right formulas that are no law and that no rewrite foresees: terms that cancel in a tail, poles, kinks and jumps.
//! `tests/data/catalogue.py` has each in Python too.

crate::family::catalogue! {
    root_less_x(a: f64 = 2.5) { support: 0.0.., density: |x| ((x * x + 1.0).sqrt() - x).powf(a) }
    angle_left(a: f64 = 3.0) { support: 0.0.., density: |x| (PI / 2.0 - x.atan()).powf(a) }
    tanh_left(a: f64 = 0.7) { support: .., density: |x| (1.0 - (a * x).tanh()) * (1.0 + x.tanh()) * (2.0 + x.cos()) }
    odds_left(a: f64 = 0.8) { support: 0.0.., density: |x| (1.0 - (a * x).exp() / (1.0 + x + (a * x).exp())).sqrt() }
    ratio_left(c: f64 = 2.5) { support: 0.0.., density: |x| (1.0 - x.powf(c) / (1.0 + x + x.powf(c))) * (1.0 + x).ln() }
    horseshoe_bound(t: f64 = 0.5) { support: .., density: |x| (1.0 + 2.0 * t * t / (x * x)).ln() / (1.0 + x.abs()) }
    slash(s: f64 = 1.5) { support: .., density: |x| (1.0 - (-x * x / (2.0 * s * s)).exp()) / (x * x) * (2.0 + x.atan()) }
    sinc_squared(a: f64 = 1.3) { support: .., density: |x| ((a * x).sin() / x).powi(2) + (-x * x).exp() }
    rippled_pole(p: f64 = 0.5) { support: -1.0..1.0, density: |x| x.abs().powf(-p) * (2.0 + (5.0 * x).sin()) }
    moved_pole(m: f64 = 1.7, p: f64 = 0.6) { support: .., density: |x| (x - m).abs().powf(-p) * (-x * x / 2.0).exp() }
    pendulum(c: f64 = 2.0) { support: -c.sqrt()..c.sqrt(), density: |x| (2.0 + x) / (c - x * x).sqrt() }
    sine_pole(p: f64 = 0.4) { support: 0.0..PI, density: |x| x.sin().powf(-p) }
    product_normal(r: f64 = 0.4) { support: .., density: |x| (r * x).exp() * bessel_k(0.0, x.abs()) }
    variance_gamma(l: f64 = 1.8, b: f64 = 0.3) { support: .., density: |x| x.abs().powf(l - 0.5) * bessel_k(l - 0.5, x.abs()) * (b * x).exp() }
    k_distribution(a: f64 = 2.2, b: f64 = 3.5) { support: 0.0.., density: |x| x.powf((a + b) / 2.0 - 1.0) * bessel_k(a - b, 2.0 * (a * b * x).sqrt()) }
    hoyt(q: f64 = 0.4) { support: 0.0.., density: |x| x * (-(1.0 + q * q).powi(2) * x * x / (4.0 * q * q)).exp() * bessel_i(0.0, (1.0 - q.powi(4)) * x * x / (4.0 * q * q)) }
    bessel_tail(a: f64 = 0.5) { support: 0.0.., density: |x| (-x).exp() * bessel_i(a, x) / (1.0 + x).powi(2) }
    gamma_residual(a: f64 = 2.5) { support: 0.0.., density: |x| gamma_q(a, x) * (1.0 + x.sin().powi(2)) }
    sinh_arcsinh(e: f64 = 0.8, d: f64 = 0.6) { support: .., density: |x| (d * x.asinh() - e).cosh() * (-0.5 * (d * x.asinh() - e).sinh().powi(2)).exp() / (1.0 + x * x).sqrt() }
    three_lines(g: f64 = 0.05) { support: .., density: |x| 1.0 / ((x + 4.0).powi(2) + g * g) + 2.0 / (x * x + 1.0) + 0.5 / ((x - 30.0).powi(2) + g * g) }
    pseudo_voigt(w: f64 = 0.3) { support: .., density: |x| w / (1.0 + x * x) + (1.0 - w) * (-x * x * 2f64.ln()).exp() }
    far_island(m: f64 = 50.0) { support: .., density: |x| if (x - m).abs() < 2.0 { 1.0 + x.sin().powi(2) } else { 0.0 } }
    stairs(r: f64 = 0.4) { support: 0.0.., density: |x| (-r * x.floor()).exp() * (1.0 + x) }
    broken_power(a: f64 = 1.3, b: f64 = 2.7) { support: 0.0.., density: |x| x.powf(1.0 - a).min(x.powf(-b)) * (2.0 + (-x).exp()) }
    tsallis(q: f64 = 1.15, t: f64 = 0.1) { support: 0.0.., density: |p| p * (p * p + 0.02).sqrt() * (1.0 + (q - 1.0) * (p * p + 0.02).sqrt() / t).powf(-q / (q - 1.0)) }
    fermi_dirac(m: f64 = 20.0) { support: 0.0.., density: |x| x * (x * x + 1.0).sqrt() / (((x * x + 1.0).sqrt() - m).exp() + 1.0) }
    nfw(c: f64 = 10.0) { support: 0.0.., density: |x| ((1.0 + x).ln() - x / (1.0 + x)) / (x * x * (1.0 + x / c)) }
    log_tail(a: f64 = 2.0) { support: 0.0.., density: |x| (2.0 + x).ln().powi(3) / (1.0 + x).powf(a) }
    clayton(u: f64 = 0.3, t: f64 = 2.0) { support: 0.0..1.0, cdf: |v| u.powf(-t - 1.0) * (u.powf(-t) + v.powf(-t) - 1.0).powf(-1.0 / t - 1.0) }
    frank(u: f64 = 0.3, t: f64 = 5.0) { support: 0.0..1.0, cdf: |v| (-t * u).exp() * ((-t * v).exp() - 1.0) / ((-t).exp() - 1.0 + ((-t * u).exp() - 1.0) * ((-t * v).exp() - 1.0)) }
    gumbel_copula(u: f64 = 0.3, t: f64 = 2.5) { support: 0.0..1.0, cdf: |v| {
        let sum = (-u.ln()).powf(t) + (-v.ln()).powf(t);
        (-sum.powf(1.0 / t)).exp() * sum.powf(1.0 / t - 1.0) * (-u.ln()).powf(t - 1.0) / u
    } }
    joe(u: f64 = 0.3, t: f64 = 2.5) { support: 0.0..1.0, cdf: |v| {
        let (a, b) = ((1.0 - u).powf(t), (1.0 - v).powf(t));
        (a + b - a * b).powf(1.0 / t - 1.0) * (1.0 - u).powf(t - 1.0) * (1.0 - b)
    } }
    plackett(u: f64 = 0.3, t: f64 = 4.0) { support: 0.0..1.0, cdf: |v| 0.5 - 0.5 * (1.0 + (t - 1.0) * u - (t + 1.0) * v) / ((1.0 + (t - 1.0) * (u + v)).powi(2) - 4.0 * t * (t - 1.0) * u * v).sqrt() }

    generalised_poisson(t: f64 = 3.0, l: f64 = 0.8) -> u64 { support: 0.., log_pmf: |k| (k as f64 - 1.0) * (t + l * k as f64).ln() - l * k as f64 - ln_gamma(k as f64 + 1.0) }
    borel(m: f64 = 0.9) -> u64 { support: 1.., pmf: |k| (-m * k as f64).exp() * (m * k as f64).powf(k as f64 - 1.0) / gamma(k as f64 + 1.0) }
    catalan(p: f64 = 0.3) -> u64 { support: 0.., pmf: |k| ln_choose(2 * k, k).exp() / (k as f64 + 1.0) * (p * (1.0 - p)).powf(k as f64) }
    extra_zeros(z: f64 = 0.3, m: f64 = 40.0) -> u64 { support: 0.., pmf: |k| (if k == 0 { z } else { 0.0 }) + (1.0 - z) * (k as f64 * m.ln() - m - ln_factorial(k)).exp() }
    two_poissons(a: f64 = 5.0, b: f64 = 900.0) -> u32 { support: 0.., pmf: |k| (k as f64 * a.ln() - a - ln_factorial(k)).exp() + (k as f64 * b.ln() - b - ln_factorial(k)).exp() }
    mostly_even(r: f64 = 0.05) -> i64 { support: .., pmf: |k| (if k % 2 == 0 { 3.0 } else { 1.0 }) * (-r * (k as f64).abs()).exp() }
    whole_cauchy(m: f64 = -7.5, s: f64 = 0.4) -> i64 { support: .., pmf: |k| 1.0 / ((k as f64 - m).powi(2) + s * s) }
    u_shaped(n: u64 = 1000, a: f64 = 0.3, b: f64 = 0.6) -> u64 { support: 0..=n, pmf: |k| (ln_choose(n, k) + ln_beta(k as f64 + a, (n - k) as f64 + b)).exp() }
    mandelbrot(q: f64 = 2.7, s: f64 = 1.1) -> u32 { support: 1..=1_000_000, pmf: |k| (k as f64 + q).powf(-s) * (-1e-4 * k as f64).exp() }
}

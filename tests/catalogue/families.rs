//! Every family of scipy.stats whose density can be written in the language: as printed, with no hints, and with the
//! arguments that scipy's own tests use. The tests and the benchmark share them.
//!
//! Left out are those defined by a series or by an integral with the variable inside: `ksone`, `kstwo`, `kstwobign`,
//! `landau`, `levy_stable`, `nct`, `ncf`, `studentized_range`, `nchypergeom_wallenius` and `poisson_binom`.

crate::family::catalogue! {
    alpha(a: f64 = 3.57) { support: 0.0.., density: |x| (-0.5 * (a - 1.0 / x).powi(2)).exp() / (x * x * normal_cdf(a) * (2.0 * PI).sqrt()) }
    anglit() { support: -PI / 4.0..PI / 4.0, density: |x| (2.0 * x).cos() }
    arcsine() { support: 0.0..1.0, density: |x| 1.0 / (PI * (x * (1.0 - x)).sqrt()) }
    argus(c: f64 = 1.0) { support: 0.0..1.0, density: |x| x * (1.0 - x * x).sqrt() * (-c * c * (1.0 - x * x) / 2.0).exp() }
    beta(a: f64 = 2.31, b: f64 = 0.627) { support: 0.0..1.0, density: |x| gamma(a + b) * x.powf(a - 1.0) * (1.0 - x).powf(b - 1.0) / (gamma(a) * gamma(b)) }
    betaprime(a: f64 = 5.0, b: f64 = 6.0) { support: 0.0.., density: |x| x.powf(a - 1.0) * (1.0 + x).powf(-a - b) / ln_beta(a, b).exp() }
    bradford(c: f64 = 0.299) { support: 0.0..1.0, density: |x| c / ((1.0 + c).ln() * (1.0 + c * x)) }
    burr(c: f64 = 10.5, d: f64 = 4.3) { support: 0.0.., density: |x| c * d * x.powf(-c - 1.0) / (1.0 + x.powf(-c)).powf(d + 1.0) }
    burr12(c: f64 = 10.0, d: f64 = 4.0) { support: 0.0.., density: |x| c * d * x.powf(c - 1.0) / (1.0 + x.powf(c)).powf(d + 1.0) }
    cauchy() { support: .., density: |x| 1.0 / (PI * (1.0 + x * x)) }
    chi(k: f64 = 78.0) { support: 0.0.., density: |x| x.powf(k - 1.0) * (-x * x / 2.0).exp() / (2f64.powf(k / 2.0 - 1.0) * gamma(k / 2.0)) }
    chi2(k: f64 = 55.0) { support: 0.0.., density: |x| x.powf(k / 2.0 - 1.0) * (-x / 2.0).exp() / (2f64.powf(k / 2.0) * gamma(k / 2.0)) }
    cosine() { support: -PI..PI, density: |x| (1.0 + x.cos()) / (2.0 * PI) }
    crystalball(b: f64 = 2.0, m: f64 = 3.0) { support: .., density: |x| if x > -b { (-x * x / 2.0).exp() } else { (m / b.abs()).powf(m) * (-b * b / 2.0).exp() * (m / b.abs() - b.abs() - x).powf(-m) } }
    dgamma(a: f64 = 1.102) { support: .., density: |x| x.abs().powf(a - 1.0) * (-x.abs()).exp() / (2.0 * gamma(a)) }
    dpareto_lognorm(u: f64 = 3.0, s: f64 = 1.2, a: f64 = 1.5, b: f64 = 2.0) { support: 0.0.., density: |x| {
        let phi = |t: f64| (-t * t / 2.0).exp() / (2.0 * PI).sqrt();
        let (z, mills) = ((x.ln() - u) / s, |t: f64| (1.0 - normal_cdf(t)) / phi(t));
        a * b / ((a + b) * x) * phi(z) * (mills(a * s - z) + mills(b * s + z))
    } }
    dweibull(c: f64 = 2.069) { support: .., density: |x| c / 2.0 * x.abs().powf(c - 1.0) * (-x.abs().powf(c)).exp() }
    erlang(a: u32 = 10) { support: 0.0.., density: |x| x.powf(a as f64 - 1.0) * (-x).exp() / gamma(a as f64) }
    expon() { support: 0.0.., density: |x| (-x).exp() }
    exponnorm(k: f64 = 1.5) { support: .., density: |x| (1.0 / (2.0 * k * k) - x / k).exp() * erfc(-(x - 1.0 / k) / 2f64.sqrt()) / (2.0 * k) }
    exponpow(b: f64 = 2.697) { support: 0.0.., density: |x| b * x.powf(b - 1.0) * (1.0 + x.powf(b) - x.powf(b).exp()).exp() }
    exponweib(a: f64 = 2.892, c: f64 = 1.951) { support: 0.0.., density: |x| a * c * (1.0 - (-x.powf(c)).exp()).powf(a - 1.0) * (-x.powf(c)).exp() * x.powf(c - 1.0) }
    f(m: f64 = 29.0, n: f64 = 18.0) { support: 0.0.., density: |x| n.powf(n / 2.0) * m.powf(m / 2.0) * x.powf(m / 2.0 - 1.0) / ((n + m * x).powf((m + n) / 2.0) * ln_beta(m / 2.0, n / 2.0).exp()) }
    fatiguelife(c: f64 = 29.0) { support: 0.0.., density: |x| (x + 1.0) / (2.0 * c * (2.0 * PI * x.powi(3)).sqrt()) * (-(x - 1.0).powi(2) / (2.0 * x * c * c)).exp() }
    fisk(c: f64 = 3.086) { support: 0.0.., density: |x| c * x.powf(c - 1.0) / (1.0 + x.powf(c)).powi(2) }
    foldcauchy(c: f64 = 4.716) { support: 0.0.., density: |x| 1.0 / (PI * (1.0 + (x - c).powi(2))) + 1.0 / (PI * (1.0 + (x + c).powi(2))) }
    foldnorm(c: f64 = 1.952) { support: 0.0.., density: |x| (2.0 / PI).sqrt() * (c * x).cosh() * (-(x * x + c * c) / 2.0).exp() }
    gamma(a: f64 = 1.993) { support: 0.0.., density: |x| x.powf(a - 1.0) * (-x).exp() / gamma(a) }
    gausshyper(a: f64 = 13.764, b: f64 = 3.119, c: f64 = 2.515, z: f64 = 5.181) { support: 0.0..1.0, density: |x| x.powf(a - 1.0) * (1.0 - x).powf(b - 1.0) * (1.0 + z * x).powf(-c) }
    genexpon(a: f64 = 9.133, b: f64 = 16.232, c: f64 = 3.282) { support: 0.0.., density: |x| (a + b * (1.0 - (-c * x).exp())) * (-a * x - b * x + b / c * (1.0 - (-c * x).exp())).exp() }
    genextreme(c: f64 = -0.1) { support: 1.0 / c.., density: |x| (-(1.0 - c * x).powf(1.0 / c)).exp() * (1.0 - c * x).powf(1.0 / c - 1.0) }
    gengamma(a: f64 = 4.416, c: f64 = 3.119) { support: 0.0.., density: |x| c.abs() * x.powf(c * a - 1.0) * (-x.powf(c)).exp() / gamma(a) }
    gengamma__negative(a: f64 = 4.416, c: f64 = -3.119) { support: 0.0.., density: |x| c.abs() * x.powf(c * a - 1.0) * (-x.powf(c)).exp() / gamma(a) }
    genhalflogistic(c: f64 = 0.773) { support: 0.0..1.0 / c, density: |x| 2.0 * (1.0 - c * x).powf(1.0 / c - 1.0) / (1.0 + (1.0 - c * x).powf(1.0 / c)).powi(2) }
    genhyperbolic(p: f64 = 0.5, a: f64 = 1.5, b: f64 = -0.5) { support: .., density: |x| (b * x).exp() * bessel_k(p - 0.5, a * (1.0 + x * x).sqrt()) / (1.0 + x * x).sqrt().powf(0.5 - p) }
    geninvgauss(p: f64 = 2.3, b: f64 = 1.5) { support: 0.0.., density: |x| x.powf(p - 1.0) * (-b * (x + 1.0 / x) / 2.0).exp() }
    genlogistic(c: f64 = 0.412) { support: .., density: |x| c * (-x).exp() / (1.0 + (-x).exp()).powf(c + 1.0) }
    gennorm(b: f64 = 1.299) { support: .., density: |x| b / (2.0 * gamma(1.0 / b)) * (-x.abs().powf(b)).exp() }
    genpareto(c: f64 = 0.1) { support: 0.0.., density: |x| (1.0 + c * x).powf(-1.0 - 1.0 / c) }
    gibrat() { support: 0.0.., density: |x| (-0.5 * x.ln().powi(2)).exp() / (x * (2.0 * PI).sqrt()) }
    gompertz(c: f64 = 0.947) { support: 0.0.., density: |x| c * x.exp() * (-c * (x.exp() - 1.0)).exp() }
    gumbel_l() { support: .., density: |x| (x - x.exp()).exp() }
    gumbel_r() { support: .., density: |x| (-(x + (-x).exp())).exp() }
    halfcauchy() { support: 0.0.., density: |x| 2.0 / (PI * (1.0 + x * x)) }
    halfgennorm(b: f64 = 0.675) { support: 0.0.., density: |x| b / gamma(1.0 / b) * (-x.abs().powf(b)).exp() }
    halflogistic() { support: 0.0.., density: |x| 2.0 * (-x).exp() / (1.0 + (-x).exp()).powi(2) }
    halfnorm() { support: 0.0.., density: |x| (2.0 / PI).sqrt() * (-x * x / 2.0).exp() }
    hypsecant() { support: .., density: |x| 1.0 / (PI * x.cosh()) }
    invgamma(a: f64 = 4.067) { support: 0.0.., density: |x| x.powf(-a - 1.0) * (-1.0 / x).exp() / gamma(a) }
    invgauss(m: f64 = 0.145) { support: 0.0.., density: |x| (-(x - m).powi(2) / (2.0 * m * m * x)).exp() / (2.0 * PI * x.powi(3)).sqrt() }
    invweibull(c: f64 = 10.58) { support: 0.0.., density: |x| c * x.powf(-c - 1.0) * (-x.powf(-c)).exp() }
    irwinhall() { support: 0.0..4.0, density: |x| (x.powi(3) - 4.0 * (x - 1.0).max(0.0).powi(3) + 6.0 * (x - 2.0).max(0.0).powi(3) - 4.0 * (x - 3.0).max(0.0).powi(3)).max(0.0) / 6.0 }
    jf_skew_t(a: f64 = 8.0, b: f64 = 4.0) { support: .., density: |x| (1.0 + x / (a + b + x * x).sqrt()).powf(a + 0.5) * (1.0 - x / (a + b + x * x).sqrt()).powf(b + 0.5) }
    johnsonsb(a: f64 = 4.317, b: f64 = 3.184) { support: 0.0..1.0, density: |x| b / (x * (1.0 - x)) * (-(a + b * (x / (1.0 - x)).ln()).powi(2) / 2.0).exp() / (2.0 * PI).sqrt() }
    johnsonsu(a: f64 = 2.554, b: f64 = 2.248) { support: .., density: |x| b / (x * x + 1.0).sqrt() * (-(a + b * (x + (x * x + 1.0).sqrt()).ln()).powi(2) / 2.0).exp() / (2.0 * PI).sqrt() }
    kappa3(a: f64 = 1.0) { support: 0.0.., density: |x| a * (a + x.powf(a)).powf(-(a + 1.0) / a) }
    kappa4(h: f64 = -0.1, k: f64 = 0.1) { support: ..1.0 / k, density: |x| (1.0 - k * x).powf(1.0 / k - 1.0) * (1.0 - h * (1.0 - k * x).powf(1.0 / k)).powf(1.0 / h - 1.0) }
    laplace() { support: .., density: |x| 0.5 * (-x.abs()).exp() }
    laplace_asymmetric(k: f64 = 2.0) { support: .., density: |x| (if x >= 0.0 { (-x * k).exp() } else { (x / k).exp() }) / (k + 1.0 / k) }
    levy() { support: 0.0.., density: |x| (-1.0 / (2.0 * x)).exp() / (2.0 * PI * x.powi(3)).sqrt() }
    levy_l() { support: ..0.0, density: |x| (-1.0 / (2.0 * x.abs())).exp() / (x.abs() * (2.0 * PI * x.abs()).sqrt()) }
    loggamma(c: f64 = 0.414) { support: .., density: |x| (c * x - x.exp()).exp() / gamma(c) }
    logistic() { support: .., density: |x| (-x).exp() / (1.0 + (-x).exp()).powi(2) }
    loglaplace(c: f64 = 3.251) { support: 0.0.., density: |x| if x < 1.0 { c / 2.0 * x.powf(c - 1.0) } else { c / 2.0 * x.powf(-c - 1.0) } }
    lognorm(s: f64 = 0.954) { support: 0.0.., density: |x| (-x.ln().powi(2) / (2.0 * s * s)).exp() / (s * x * (2.0 * PI).sqrt()) }
    loguniform(a: f64 = 0.01, b: f64 = 1.25) { support: a..b, density: |x| 1.0 / (x * (b / a).ln()) }
    lomax(c: f64 = 1.877) { support: 0.0.., density: |x| c / (1.0 + x).powf(c + 1.0) }
    maxwell() { support: 0.0.., density: |x| (2.0 / PI).sqrt() * x * x * (-x * x / 2.0).exp() }
    mielke(k: f64 = 10.4, s: f64 = 4.6) { support: 0.0.., density: |x| k * x.powf(k - 1.0) / (1.0 + x.powf(s)).powf(1.0 + k / s) }
    moyal() { support: .., density: |x| (-(x + (-x).exp()) / 2.0).exp() / (2.0 * PI).sqrt() }
    nakagami(n: f64 = 4.967) { support: 0.0.., density: |x| 2.0 * n.powf(n) / gamma(n) * x.powf(2.0 * n - 1.0) * (-n * x * x).exp() }
    ncx2(k: f64 = 21.0, l: f64 = 1.056) { support: 0.0.., density: |x| 0.5 * (-(l + x) / 2.0).exp() * (x / l).powf((k - 2.0) / 4.0) * bessel_i((k - 2.0) / 2.0, (l * x).sqrt()) }
    norm() { support: .., density: |x| (-x * x / 2.0).exp() / (2.0 * PI).sqrt() }
    norminvgauss(a: f64 = 1.25, b: f64 = 0.5) { support: .., density: |x| a * bessel_k(1.0, a * (1.0 + x * x).sqrt()) / (PI * (1.0 + x * x).sqrt()) * ((a * a - b * b).sqrt() + b * x).exp() }
    pareto(b: f64 = 2.622) { support: 1.0.., density: |x| b / x.powf(b + 1.0) }
    pearson3(k: f64 = 0.1) { support: -2.0 / k.., density: |x| {
        let b = 2.0 / k;
        let (a, z) = (b * b, -b);
        b.abs() * (b * (x - z)).powf(a - 1.0) * (-b * (x - z)).exp() / gamma(a)
    } }
    powerlaw(a: f64 = 1.659) { support: 0.0..1.0, density: |x| a * x.powf(a - 1.0) }
    powerlaw__pole(a: f64 = 0.659) { support: 0.0..1.0, density: |x| a * x.powf(a - 1.0) }
    powerlognorm(c: f64 = 2.141, s: f64 = 0.446) { support: 0.0.., density: |x| c / (x * s) * (-(x.ln() / s).powi(2) / 2.0).exp() / (2.0 * PI).sqrt() * normal_cdf(-x.ln() / s).powf(c - 1.0) }
    powernorm(c: f64 = 4.445) { support: .., density: |x| c * (-x * x / 2.0).exp() / (2.0 * PI).sqrt() * normal_cdf(-x).powf(c - 1.0) }
    rayleigh() { support: 0.0.., density: |x| x * (-x * x / 2.0).exp() }
    rdist(c: f64 = 1.6) { support: -1.0..1.0, density: |x| (1.0 - x * x).powf(c / 2.0 - 1.0) / ln_beta(0.5, c / 2.0).exp() }
    recipinvgauss(m: f64 = 0.63) { support: 0.0.., density: |x| (-(1.0 - m * x).powi(2) / (2.0 * m * m * x)).exp() / (2.0 * PI * x).sqrt() }
    rel_breitwigner(r: f64 = 36.545) { support: 0.0.., density: |x| 1.0 / ((x * x - r * r).powi(2) + r * r) }
    rice(b: f64 = 0.775) { support: 0.0.., density: |x| x * (-(x * x + b * b) / 2.0).exp() * bessel_i(0.0, x * b) }
    semicircular() { support: -1.0..1.0, density: |x| 2.0 / PI * (1.0 - x * x).sqrt() }
    skewcauchy(a: f64 = 0.5) { support: .., density: |x| 1.0 / (PI * (x * x / (a * x.signum() + 1.0).powi(2) + 1.0)) }
    skewnorm(a: f64 = 4.0) { support: .., density: |x| 2.0 * (-x * x / 2.0).exp() / (2.0 * PI).sqrt() * normal_cdf(a * x) }
    t(n: f64 = 2.743) { support: .., density: |x| gamma((n + 1.0) / 2.0) / ((PI * n).sqrt() * gamma(n / 2.0)) * (1.0 + x * x / n).powf(-(n + 1.0) / 2.0) }
    trapezoid(c: f64 = 0.2, d: f64 = 0.8) { support: 0.0..1.0, density: |x| 2.0 / (d - c + 1.0) * if x < c { x / c } else if x <= d { 1.0 } else { (1.0 - x) / (1.0 - d) } }
    triang(c: f64 = 0.158) { support: 0.0..1.0, density: |x| if x < c { 2.0 * x / c } else { 2.0 * (1.0 - x) / (1.0 - c) } }
    truncexpon(b: f64 = 4.691) { support: 0.0..b, density: |x| (-x).exp() / (1.0 - (-b).exp()) }
    truncnorm(a: f64 = -1.098, b: f64 = 2.731) { support: a..b, density: |x| (-x * x / 2.0).exp() / ((2.0 * PI).sqrt() * (normal_cdf(b) - normal_cdf(a))) }
    truncnorm__side(a: f64 = 0.1, b: f64 = 2.0) { support: a..b, density: |x| (-x * x / 2.0).exp() / ((2.0 * PI).sqrt() * (normal_cdf(b) - normal_cdf(a))) }
    truncpareto(b: f64 = 1.8, c: f64 = 5.3) { support: 1.0..c, density: |x| b / (1.0 - c.powf(-b)) / x.powf(b + 1.0) }
    truncweibull_min(c: f64 = 2.5, a: f64 = 0.25, b: f64 = 1.75) { support: a..b, density: |x| c * x.powf(c - 1.0) * (-x.powf(c)).exp() / ((-a.powf(c)).exp() - (-b.powf(c)).exp()) }
    tukeylambda(l: f64 = 3.132) { support: -1.0 / l..1.0 / l, quantile: |u| (u.powf(l) - (1.0 - u).powf(l)) / l }
    uniform() { support: 0.0..1.0, density: |_| 1.0 }
    vonmises(k: f64 = 3.994) { support: -PI..PI, density: |x| (k * x.cos()).exp() / (2.0 * PI * bessel_i(0.0, k)) }
    wald() { support: 0.0.., density: |x| (-(x - 1.0).powi(2) / (2.0 * x)).exp() / (2.0 * PI * x.powi(3)).sqrt() }
    weibull_max(c: f64 = 2.869) { support: ..0.0, density: |x| c * (-x).powf(c - 1.0) * (-(-x).powf(c)).exp() }
    weibull_min(c: f64 = 1.787) { support: 0.0.., density: |x| c * x.powf(c - 1.0) * (-x.powf(c)).exp() }
    wrapcauchy(c: f64 = 0.031) { support: 0.0..2.0 * PI, density: |x| (1.0 - c * c) / (2.0 * PI * (1.0 + c * c - 2.0 * c * x.cos())) }

    bernoulli(p: f64 = 0.3) -> u64 { support: 0..=1, pmf: |k| if k == 0 { 1.0 - p } else { p } }
    betabinom(n: u64 = 5, a: f64 = 2.3, b: f64 = 0.63) -> u64 { support: 0..=n, pmf: |k| (ln_choose(n, k) + ln_beta(k as f64 + a, (n - k) as f64 + b) - ln_beta(a, b)).exp() }
    betanbinom(n: u64 = 5, a: f64 = 9.3, b: f64 = 1.0) -> u64 { support: 0.., pmf: |k| (ln_choose(n + k - 1, k) + ln_beta(a + n as f64, b + k as f64) - ln_beta(a, b)).exp() }
    binom(n: u64 = 5, p: f64 = 0.4) -> u64 { support: 0..=n, pmf: |k| ln_choose(n, k).exp() * p.powf(k as f64) * (1.0 - p).powf((n - k) as f64) }
    boltzmann(l: f64 = 1.4, n: u64 = 19) -> u64 { support: 0..n, pmf: |k| (1.0 - (-l).exp()) * (-l * k as f64).exp() / (1.0 - (-l * n as f64).exp()) }
    dlaplace(a: f64 = 0.8) -> i64 { support: .., pmf: |k| (a / 2.0).tanh() * (-a * (k as f64).abs()).exp() }
    geom(p: f64 = 0.5) -> u64 { support: 1.., pmf: |k| (1.0 - p).powf(k as f64 - 1.0) * p }
    hypergeom(m: u64 = 30, n: u64 = 12, d: u64 = 6) -> u64 { support: 0..=d, pmf: |k| (ln_choose(n, k) + ln_choose(m - n, d - k) - ln_choose(m, d)).exp() }
    logser(p: f64 = 0.6) -> u64 { support: 1.., pmf: |k| -p.powf(k as f64) / (k as f64 * (1.0 - p).ln()) }
    nbinom(n: f64 = 0.4, p: f64 = 0.4) -> u64 { support: 0.., pmf: |k| gamma(k as f64 + n) / (gamma(n) * gamma(k as f64 + 1.0)) * p.powf(n) * (1.0 - p).powf(k as f64) }
    nchypergeom_fisher(m: u64 = 140, n: u64 = 80, d: u64 = 60, w: f64 = 0.5) -> u64 { support: 0..=d, pmf: |k| (ln_choose(n, k) + ln_choose(m - n, d - k)).exp() * w.powf(k as f64) }
    nhypergeom(m: u64 = 20, n: u64 = 7, r: u64 = 1) -> u64 { support: 0..=n, pmf: |k| (ln_choose(k + r - 1, k) + ln_choose(m - r - k, n - k) - ln_choose(m, n)).exp() }
    planck(l: f64 = 0.51) -> u64 { support: 0.., pmf: |k| (1.0 - (-l).exp()) * (-l * k as f64).exp() }
    poisson(m: f64 = 0.6) -> u64 { support: 0.., pmf: |k| (-m).exp() * m.powf(k as f64) / gamma(k as f64 + 1.0) }
    randint(a: i64 = 7, b: i64 = 31) -> i64 { support: a..b, pmf: |_| 1.0 / (b - a) as f64 }
    skellam(a: f64 = 15.0, b: f64 = 8.0) -> i64 { support: .., pmf: |k| (-(a + b)).exp() * (a / b).powf(k as f64 / 2.0) * bessel_i((k as f64).abs(), 2.0 * (a * b).sqrt()) }
    yulesimon(a: f64 = 11.0) -> u64 { support: 1.., pmf: |k| a * ln_beta(k as f64, a + 1.0).exp() }
    zipf(a: f64 = 6.6) -> u64 { support: 1.., pmf: |k| 1.0 / (k as f64).powf(a) }
    zipfian(a: f64 = 0.75, n: u64 = 15) -> u64 { support: 1..=n, pmf: |k| 1.0 / (k as f64).powf(a) }
}

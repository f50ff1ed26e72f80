//! Transformed density rejection with the classic three-point hat, beside a refined one.

use rvg::sampler;

sampler! {
    #[method(tdr(c = 0.0, points = 3))]
    struct NormalByLogarithm { support: .., log_density: |x| -x * x / 2.0 }

    #[method(tdr(points = 3))]
    struct Normal { support: .., log_density: |x| -x * x / 2.0 }

    /// Not log-concave, so c = 0 would be a compile error.
    #[method(tdr(points = 3))]
    struct Cauchy { support: .., density: |x| 1.0 / (1.0 + x * x) }

    #[method(tdr)]
    struct RefinedCauchy { support: .., density: |x| 1.0 / (1.0 + x * x) }
}

fn main() {
    println!("{:30}{:>8}{:>11}", "", "trials", "published");
    for (name, report, published) in [
        ("normal, c = 0, three points", NormalByLogarithm.report(), "1.1284"),
        ("normal, c = -1/2, three points", Normal.report(), "1.3286"),
        ("Cauchy, c = -1/2, three points", Cauchy.report(), "1.1027"),
        ("Cauchy, c = -1/2, refined", RefinedCauchy.report(), "≤ 1.01"),
    ] {
        println!("{name:30}{:8.4}{published:>11}", report.expected_trials());
    }
}

//! `report`, `check` and `plot`.

use crate::common::generator;
use rand::RngExt;
use rvg::sampler;

sampler! {
    #[method(ars)]
    struct Gamma(shape: f64, scale: f64) { support: 0.0.., log_density: |t| (shape - 1.0) * t.ln() - t / scale + 2.0 }
    struct Wells { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 }
    struct Levy { support: 0.0.., log_density: |x| -1.5 * x.ln() - 0.5 / x }
    struct Atoms { support: 0.0..1.0, density: |x| (x * (1.0 - x)).powf(-0.999) }
    struct Given { support: 0.0..4.0, quantile: |u| -(1.0 - u).ln() }
}

#[test]
fn a_report_reads_as_mathematics() {
    let report = Gamma::new(2.5, 1.0).unwrap().report().to_string();
    for line in [
        "Gamma on (0, inf)",
        "h(t)    = (shape - 1) * ln(t) - t / scale + constant",
        "h′(t)   = (shape - 1) / t - 1 / scale",
        "method:   ars, because `#[method]` asks for it",
        "trials:   1.00",
        "the density is log-concave",
    ] {
        assert!(report.contains(line), "{report}");
    }
    assert!(Wells.report().to_string().contains("h(x)    = -(x^2 - 4)^2 / 8"), "{}", Wells.report());
    assert!(Wells.report().envelope().is_none() && Wells.report().u_error().is_none());
}

#[test]
fn the_check_fails_a_wrong_sampler() {
    sampler! {
        // The compiler cannot know that these proposals do not follow their densities.
        struct Skewed { support: 0.0..1.0, density: |x| x, proposal: |rng| rng.random::<f64>().powf(1.03), proposal_density: |_| 1.0 }
        struct Clipped { support: 0.0..1.0, density: |x| x, proposal: |rng| rng.random::<f64>() * 0.9995, proposal_density: |_| 1.0 }
    }
    let check = Skewed.check(&mut generator("wrong"), 1_000_000);
    assert!(check.p_value() < 1e-6 && check.to_string().contains("do NOT fit"), "{check}");
    assert!(Clipped.check(&mut generator("wrong"), 400_000).p_value() < 1e-6);
}

#[test]
fn the_checks_p_values_are_uniform_for_a_right_sampler() {
    let (mut rng, runs) = (generator("uniform p"), 500);
    let mut p: Vec<f64> = (0..runs).map(|_| Wells.check(&mut rng, 2000).p_value()).collect();
    p.sort_by(f64::total_cmp);
    let distance = p
        .iter()
        .zip(0..)
        .map(|(p, i)| (p - (f64::from(i) + 0.5) / f64::from(runs)).abs())
        .fold(0.0, f64::max);
    // Kolmogorov's bound at a significance of one in a thousand.
    assert!(distance < 1.95 / f64::from(runs).sqrt(), "{distance}");
}

#[test]
fn the_check_copes_with_heavy_tails_atoms_and_few_draws() {
    let mut rng = generator("check");
    for check in
        [Levy.check(&mut rng, 100_000), Atoms.check(&mut rng, 100_000), Given.check(&mut rng, 10_000)]
    {
        assert!(check.p_value() > 1e-4 && check.to_string().contains("####"), "{check}");
    }
    assert!((0..4).all(|n| (0.0..=1.0).contains(&Wells.check(&mut rng, n).p_value())));
}

#[cfg(feature = "plot")]
#[test]
fn a_plot_shows_the_parts_of_its_method() {
    let (mut rng, gamma) = (generator("plot"), Gamma::new(2.5, 1.0).unwrap());
    for (svg, labels) in [
        (Wells.plot(&mut rng, 1000), &["1000 draws", "density", "hat", "box"][..]),
        (gamma.plot(&mut rng, 0), &["hat", "squeeze"]),
        (Levy.plot(&mut rng, 1000), &["log10(x)"]),
        (Atoms.plot(&mut rng, 1000), &["density"]),
        (Given.plot(&mut rng, 1000), &["quantile", "error"]),
        (Gamma::adaptive(2.5, 1.0).unwrap().plot(), &["3 hull points", "squeeze"]),
    ] {
        assert!(svg.starts_with("<svg") && svg.trim_end().ends_with("</svg>") && !svg.contains("NaN"));
        assert!(labels.iter().all(|label| svg.contains(label)), "{labels:?}");
    }
}

sampler! {
    struct Loaded { support: -1..=4, pmf: |k| if k == 2 { 0.0 } else { (k + 2) as f64 } }
    struct Zipf -> u32 { support: 1..=1_000_000, pmf: |k| 1.0 / k as f64 }
}

#[test]
fn the_check_of_a_pmf_counts_each_integer() {
    let mut rng = generator("masses");
    let check = Loaded.check(&mut rng, 50_000);
    let text = check.to_string();
    assert!(check.p_value() > 1e-4 && text.contains("fit the masses"), "{text}");
    let has_bar = |k: i32| text.lines().any(|line| line.trim_start().starts_with(&format!("{k} #")));
    assert_eq!([-1, 0, 1, 2, 3, 4].map(has_bar), [true, true, true, false, true, true], "{text}");
    // Ties would make the p-values of a test for densities tiny, and a timid test would make them large.
    let small = (0..400).filter(|_| Loaded.check(&mut rng, 500).p_value() < 0.25).count();
    assert!((65..135).contains(&small), "{small}");
    assert!(Zipf.check(&mut rng, 50_000).p_value() > 1e-4);
}

#[cfg(feature = "plot")]
#[test]
fn the_plot_of_a_pmf_shows_masses() {
    let mut rng = generator("plot of masses");
    for (svg, labels) in [
        (Loaded.plot(&mut rng, 1000), ["1000 draws", "\nmass\n", "\nk   (0.0%"]),
        (Zipf.plot(&mut rng, 0), ["0 draws", "mass of each bin", "log10(k)"]),
    ] {
        assert!(svg.starts_with("<svg") && !svg.contains("NaN") && !svg.contains("density"));
        assert!(labels.iter().all(|label| svg.contains(label)), "{labels:?}");
    }
}

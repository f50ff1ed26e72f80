//! Writes the guide's pictures of finished samplers to the folder named by its argument.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;
use std::f64::consts::PI;
use std::fs;

sampler! {
    #[method(pinv)]
    struct Normal { support: .., log_density: |x| -((x - 100.0) / 25.0).powi(2) / 2.0 }
    #[method(rejection)]
    struct Parabola { support: 0.0..=3.0, density: |x| x * x / 9.0 }
    struct NormalFromCauchy {
        support: ..,
        log_density: |x| -x * x / 2.0,
        proposal: |rng| (PI * (rng.random::<f64>() - 0.5)).tan(),
        proposal_density: |x| 1.0 / (PI * (1.0 + x * x)),
    }
    #[method(tdr(points = 3))]
    struct Cauchy { support: .., density: |x| 1.0 / (1.0 + x * x) }
    struct DoubleWell { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 }
    struct FarTail { support: 100.0.., density: |x| (-x * x / 2.0).exp() }
    #[method(itdr)]
    struct GammaHalf { support: 0.0.., log_density: |x| -0.5 * x.ln() - x }
    struct Levy { support: 0.0.., log_density: |x| -1.5 * x.ln() - 0.5 / x }
}

/// Three gamma densities of ln x, as they are and then centred and scaled.
fn family() -> String {
    let mut svg = String::from(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 220" font-family="sans-serif" font-size="13"><rect width="640" height="220" fill="#fff"/>"##,
    );
    for (left, centred, title) in
        [(10.0, false, "Gamma shapes 4, 4.8 and 5.7, in ln x"), (330.0, true, "The same, centred and scaled")]
    {
        svg +=
            &format!(r##"<text x="{left}" y="20">{title}</text><path d="M{left} 200h300" stroke="#888"/>"##);
        for (shape, colour) in [(4.0f64, "#0072b2"), (4.8, "#009e73"), (5.7, "#d55e00")] {
            let point = |i: i32| {
                let w = f64::from(i - 55) / 12.0;
                let t = if centred { w / shape.sqrt() } else { 0.45 * w + (4.8 / shape).ln() };
                format!(
                    "{:.1},{:.1}",
                    left + 3.0 * f64::from(i),
                    200.0 - 160.0 * (shape * (t - t.exp_m1())).exp()
                )
            };
            let points: Vec<String> = (0..=100).map(point).collect();
            svg += &format!(
                r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="1.5"/>"#,
                points.join(" ")
            );
        }
    }
    svg + "</svg>\n"
}

fn main() -> std::io::Result<()> {
    let folder = std::env::args().nth(1).unwrap_or("target/pictures".into());
    fs::create_dir_all(&folder)?;
    let (rng, n) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), 20_000);
    for (name, svg) in [
        ("inversion", Normal.plot(rng, n)),
        ("rejection", Parabola.plot(rng, n)),
        ("proposal", NormalFromCauchy.plot(rng, n)),
        ("three_points", Cauchy.plot(rng, n)),
        ("table", DoubleWell.plot(rng, n)),
        ("far_tail", FarTail.plot(rng, n)),
        ("pole", GammaHalf.plot(rng, n)),
        ("heavy_tail", Levy.plot(rng, n)),
        ("family", family()),
    ] {
        fs::write(format!("{folder}/{name}.svg"), svg)?;
        println!("wrote {folder}/{name}.svg");
    }
    Ok(())
}

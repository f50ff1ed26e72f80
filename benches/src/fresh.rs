//! Families with a fresh parameter for each draw, beside generators that were written for them.

use crate::shapes::{KleinNishina, Student, VonMises};
use crate::timing::{Generator, each, head, race, uniform};
use rand::RngExt;
use rand::distr::Distribution;
use std::f64::consts::PI;

rvg::sampler! {
    #[bake]
    struct Normal(mean: f64, sd: f64) { require: sd > 0.0, support: .., log_density: |x| -(x - mean).powi(2) / (2.0 * sd * sd) }

    #[bake]
    struct Above(least: f64) { support: least.., log_density: |x| -x * x / 2.0 }
}

/// The cosine of a Compton scattering, by Kahn's method (1954).
fn kahn(rng: &mut Generator, energy: f64) -> f64 {
    loop {
        let [branch, u, v]: [f64; 3] = rng.random();
        let is_soft = branch * (2.0 * energy + 9.0) <= 2.0 * energy + 1.0;
        let loss =
            if is_soft { 1.0 + 2.0 * energy * u } else { (2.0 * energy + 1.0) / (2.0 * energy * u + 1.0) };
        let mu = 1.0 - (loss - 1.0) / energy;
        if v <= if is_soft { 4.0 * (loss - 1.0) / (loss * loss) } else { 0.5 * (mu * mu + 1.0 / loss) } {
            return mu;
        }
    }
}

/// A von Mises angle, by the method of Best and Fisher (1979).
fn best_and_fisher(rng: &mut Generator, kappa: f64) -> f64 {
    let tau = 1.0 + (1.0 + 4.0 * kappa * kappa).sqrt();
    let rho = (tau - (2.0 * tau).sqrt()) / (2.0 * kappa);
    let r = (1.0 + rho * rho) / (2.0 * rho);
    loop {
        let (angle, u): (f64, f64) = (rng.random_range(-PI..PI), rng.random());
        let cosine = (1.0 + r * angle.cos()) / (r + angle.cos());
        let c = kappa * (r - cosine);
        if c * (2.0 - c) > u || (c / u).ln() + 1.0 >= c {
            return cosine.acos().copysign(angle);
        }
    }
}

pub fn run() {
    head(&["Family", "Parameter", "`sample_once`, ns", "In uniform draws", "Peer", "Peer / ours"]);
    macro_rules! row {
        ($name:literal, $range:expr, |$rng:ident, $p:ident| $ours:expr, $peer:literal, $theirs:expr) => {
            let [ours, theirs, uniform] =
                race([each($range, |$rng, $p| $ours.unwrap()), each($range, |$rng, $p| $theirs), uniform()]);
            println!(
                "| {} | {} to {} | {ours:.1} | {:.1} | {} | {:.1} |",
                $name,
                $range[0],
                $range[1],
                ours / uniform,
                $peer,
                theirs / ours
            );
        };
    }
    row!(
        "normal above a bound",
        [-2.0, 2.0],
        |rng, p| Above::sample_once(rng, p),
        "rejecting rand_distr's normals",
        loop {
            let x: f64 = rng.sample(rand_distr::StandardNormal);
            if x > p {
                break x;
            }
        }
    );
    row!(
        "Student",
        [1.0, 100.0],
        |rng, p| Student::sample_once(rng, p, 0.0, 1.0),
        "rand_distr",
        rng.sample(rand_distr::StudentT::new(p).unwrap())
    );
    row!("Klein–Nishina", [0.01, 10.0], |rng, p| KleinNishina::sample_once(rng, p), "Kahn", kahn(rng, p));
    row!(
        "von Mises",
        [0.1, 50.0],
        |rng, p| VonMises::sample_once(rng, p),
        "Best and Fisher",
        best_and_fisher(rng, p)
    );
    let built = |rng: &mut Generator, p: f64| Normal::new(p, p).unwrap().sample(rng);
    let [built, once] =
        race([each([0.5, 2.0], built), each([0.5, 2.0], |rng, p| Normal::sample_once(rng, p, p).unwrap())]);
    println!("\nFor the normal, `new` and one draw take {:.1} ns more than `sample_once`.", built - once);
}

//! Densities of physics, astronomy and statistics, as they would be written in plain Rust. All are proved.

use crate::as_in_rust;
use std::f64::consts::PI;

macro_rules! proved {
    ($($name:ident { $($definition:tt)* })*) => {$(
        #[test]
        fn $name() {
            assert!(as_in_rust!($($definition)*).report().is_proved());
        }
    )*};
}

const LIFETIMES: &[(f64, bool)] = &[(1.2, true), (0.4, true), (3.0, false), (2.2, true), (3.0, false)];

proved! {
    watt_fission_spectrum {
        [const A: f64 = 0.988; const B: f64 = 2.249;]
        on 0.0.., |e| (-e / A).exp() * (B * e).sqrt().sinh()
    }

    klein_nishina {
        [
            const ELECTRON_KEV: f64 = 510.998_95;
            fn ratio(energy: f64, cosine: f64) -> f64 { (1.0 + energy / ELECTRON_KEV * (1.0 - cosine)).recip() }
        ]
        on 0.0..PI, |theta| {
            let (sin, cos) = theta.sin_cos();
            let r = ratio(662.0, cos);
            r * r * (r + 1.0 / r - sin * sin) * sin
        }
    }

    harmonic_oscillator {
        [
            fn hermite(n: u32, x: f64) -> f64 {
                if n == 0 { return 1.0; }
                let (mut previous, mut current) = (1.0, 2.0 * x);
                for k in 1..n {
                    let next = 2.0 * x * current - 2.0 * f64::from(k) * previous;
                    previous = current;
                    current = next;
                }
                current
            }
        ]
        on .., |x| hermite(3, x).powi(2) * (-x * x).exp()
    }

    beta_decay {
        (q: f64 = 1.71) on 0.0..q, |t| {
            const MASS: f64 = 0.511;
            if t >= q { return 0.0; }
            let energy = t + MASS;
            (t * t + 2.0 * t * MASS).sqrt() * energy * (q - t).powi(2)
        }
    }

    crystal_ball {
        (alpha: f64 = 1.5, n: f64 = 3.0) on -10.0..5.0, |z| {
            let (alpha, n): (f64, f64) = (alpha, n);
            let a = (n / alpha.abs()).powf(n) * (-0.5 * alpha * alpha).exp();
            let b = n / alpha.abs() - alpha.abs();
            match z > -alpha { true => (-0.5 * z * z).exp(), false => a * (b - z).powf(-n) }
        }
    }

    kroupa_mass_function {
        [const BREAKS: [f64; 2] = [0.08, 0.5]; const SLOPES: [f64; 3] = [0.3, 1.3, 2.3];]
        on 0.01..5.0, |m| {
            let mut scale = 1.0;
            for i in 0..BREAKS.len() {
                if m < BREAKS[i] { return scale * m.powf(-SLOPES[i]); }
                scale *= BREAKS[i].powf(SLOPES[i + 1] - SLOPES[i]);
            }
            scale * m.powf(-SLOPES[2])
        }
    }

    limb_darkening {
        (c: [f64; 4] = [0.5, -0.2, 0.6, -0.3]) on 0.0..1.0, |mu| {
            let mut intensity = 1.0;
            for (k, c) in c.iter().enumerate() {
                intensity -= c * (1.0 - mu.powf((k + 1) as f64 / 2.0));
            }
            mu * intensity
        }
    }

    wrapped_normal {
        (sd: f64 = 1.3) on -PI..PI, |angle| {
            (-4..=4).map(|k| angle + 2.0 * PI * k as f64).fold(0.0, |sum, y| sum + (-y * y / (2.0 * sd * sd)).exp())
        }
    }

    irwin_hall {
        [
            fn choose(n: u64, k: u64) -> u64 { (0..k).fold(1, |c, i| c * (n - i) / (i + 1)) }
        ]
        on 0.0..2.9, |x| {
            let mut sum = 0.0;
            for k in 0..=3u64 {
                let sign = if k % 2 == 0 { 1.0 } else { -1.0 };
                sum += sign * choose(3, k) as f64 * (x - k as f64).max(0.0).powi(2);
            }
            sum
        }
    }

    censored_weibull_shape {
        (lives: &[(f64, bool)] = LIFETIMES) on 0.0..8.0, |k| {
            let mut likelihood = 1.0;
            for &(t, died) in lives {
                let z = t / 2.5;
                if died { likelihood *= k * z.powf(k - 1.0); }
                likelihood *= (-z.powf(k)).exp();
            }
            likelihood
        }
    }
}

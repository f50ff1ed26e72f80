//! The standard distributions as UNU.RAN takes them: written for speed, with their modes and areas.

use crate::callback;
use crate::unuran::Distribution;
use std::f64::consts::PI;

const LINE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
const HALF_LINE: [f64; 2] = [0.0, f64::INFINITY];
pub const GAMMA_AREA: f64 = 1.329_340_388_179_137;

/// Calls `$each!` with each family's name, its rand_distr version and its keys.
#[macro_export]
macro_rules! for_each_family {
    ($each:ident) => {
        $each!(normal (rand_distr::StandardNormal) { support: .., log_density: |x| -x * x / 2.0 });
        $each!(gamma (rand_distr::Gamma::new(2.5, 1.0).unwrap()) { support: 0.0.., log_density: |x| 1.5 * x.ln() - x });
        $each!(beta (rand_distr::Beta::new(2.0, 5.0).unwrap()) { support: 0.0..1.0, density: |x| x * (1.0 - x).powi(4) });
        $each!(student (rand_distr::StudentT::new(3.0).unwrap()) { support: .., density: |x| (1.0 + x * x / 3.0).powi(-2) });
        $each!(cauchy (rand_distr::Cauchy::new(0.0, 1.0).unwrap()) { support: .., density: |x| 1.0 / (1.0 + x * x) });
        $each!(weibull (rand_distr::Weibull::new(1.0, 1.5).unwrap()) { support: 0.0.., log_density: |x| 0.5 * x.ln() - x.powf(1.5) });
    };
}

pub fn normal() -> Distribution {
    let functions = [callback!(|x| (-0.5 * x * x).exp()), callback!(|x| -x * (-0.5 * x * x).exp())];
    Distribution::new(LINE, false, functions).knowing(0.0, (2.0 * PI).sqrt())
}

pub fn gamma() -> Distribution {
    let functions =
        [callback!(|x| (1.5 * x.ln() - x).exp()), callback!(|x| (1.5 - x) * (0.5 * x.ln() - x).exp())];
    Distribution::new(HALF_LINE, false, functions).knowing(1.5, GAMMA_AREA)
}

pub fn gamma_half() -> Distribution {
    let functions =
        [callback!(|x| (-0.5 * x.ln() - x).exp()), callback!(|x| (-0.5 - x) * (-1.5 * x.ln() - x).exp())];
    Distribution::new(HALF_LINE, false, functions).knowing(0.0, PI.sqrt())
}

pub fn beta() -> Distribution {
    let functions =
        [callback!(|x| x * (1.0 - x).powi(4)), callback!(|x| (1.0 - 5.0 * x) * (1.0 - x).powi(3))];
    Distribution::new([0.0, 1.0], false, functions).knowing(0.2, 1.0 / 30.0)
}

pub fn student() -> Distribution {
    let functions = [
        callback!(|x| (1.0 + x * x / 3.0).powi(-2)),
        callback!(|x| -4.0 / 3.0 * x * (1.0 + x * x / 3.0).powi(-3)),
    ];
    Distribution::new(LINE, false, functions).knowing(0.0, 3f64.sqrt() * PI / 2.0)
}

pub fn cauchy() -> Distribution {
    let functions = [callback!(|x| 1.0 / (1.0 + x * x)), callback!(|x| -2.0 * x / (1.0 + x * x).powi(2))];
    Distribution::new(LINE, false, functions).knowing(0.0, PI)
}

pub fn weibull() -> Distribution {
    let density = callback!(|x| (0.5 * x.ln() - x.powf(1.5)).exp());
    let slope = callback!(|x| (0.5 / x.sqrt() - 1.5 * x) * (-x.powf(1.5)).exp());
    Distribution::new(HALF_LINE, false, [density, slope]).knowing(3f64.powf(-2.0 / 3.0), 2.0 / 3.0)
}

pub fn log_normal_density() -> Distribution {
    Distribution::new(LINE, true, [callback!(|x| -0.5 * x * x), callback!(|x| -x)])
}

pub fn log_gamma_density() -> Distribution {
    Distribution::new(HALF_LINE, true, [callback!(|x| 1.5 * x.ln() - x), callback!(|x| 1.5 / x - 1.0)])
}

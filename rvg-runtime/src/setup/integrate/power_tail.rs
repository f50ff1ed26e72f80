//! A tail that goes on as a power of x beyond where the density can be evaluated or integrated.

use crate::model::{Source, Target};
use crate::number::math::{exp, ln};

/// The sizes of x between which a tail is looked for.
const SIZES: [f64; 2] = [1e-300, 1e300];
/// A power must be steady over this ratio of x.
const LEAST_RATIO: f64 = 7.0;
/// The most by which a tail starts farther out than where it is first steady. There it is steadier still, and a sum
/// over integers is an integral.
const MOST_LEEWAY: f64 = 1e12;

/// How far the values of a density can be trusted.
struct Trust {
    /// They are blurred until the level has risen by this much from where they end.
    blurred: f64,
    /// Their error after that.
    noise: f64,
}

impl Trust {
    #[inline]
    fn of(density: &dyn Target) -> Self {
        let spec = density.numbers();
        match spec.layout.source {
            // Its slope is a difference of values that are nearly equal.
            Source::Cdf if spec.is_opaque() => Self { blurred: 14.0, noise: 1e-4 },
            _ if spec.layout.integrates => Self { blurred: 25.0, noise: 1e-6 },
            // It may fade through the subnormal numbers.
            _ => Self { blurred: 40.0, noise: 1e-10 },
        }
    }
}

/// A level is the logarithm of the mass for each unit of ln|x|. This one falls along a line in ln|x|.
pub struct PowerTail {
    pub start: f64,
    /// The level there.
    level: f64,
    /// How fast it falls, and the error of that.
    decay: f64,
    doubt: f64,
    /// The level where the density's values end.
    pub last_level: f64,
}

impl PowerTail {
    /// The tail on the side of `sign`, beyond `centre`, if it is a steady power.
    #[inline]
    pub fn find(density: &dyn Target, centre: f64, sign: f64) -> Option<Self> {
        let Trust { blurred, noise } = Trust::of(density);
        let level = |size: f64| density.h(sign * size) + ln(size);
        let mut sizes = core::iter::successors(Some(SIZES[1]), |size| Some(0.5 * size))
            .take_while(|&size| size > SIZES[0].max(sign * centre));
        let last_level = sizes.by_ref().map(level).find(|level| level.is_finite())?;
        let far = sizes.find(|&size| level(size) > last_level + blurred)?;
        let (span, lowest) = (|size: f64| ln(far) - ln(size), level(far));
        let decay = |size: f64| (level(size) - lowest) / span(size);
        let is_on_line = |&size: &f64| (decay(size) - decay(2.0 * size)).abs() * span(size) < noise;
        let near = sizes.skip(1).take_while(is_on_line).last().filter(|near| far / near > LEAST_RATIO)?;
        let start = near * exp(0.25 * span(near)).min(MOST_LEEWAY);
        let doubt = 4.0 * noise / span(start);
        Some(Self { start: sign * start, level: level(start), decay: decay(start), doubt, last_level })
    }

    /// The integral of |x − centre|^power over it, for a power of 1 or 2, as a multiple of e^`log_unit`. Nothing if that
    /// diverges.
    #[inline]
    pub fn moment(&self, centre: f64, power: f64, log_unit: f64) -> Option<f64> {
        // |x − centre| is |start|·(u + gap), and u has a Lomax distribution.
        let (gap, mean) = (1.0 - centre / self.start, 1.0 / (self.decay - 1.0));
        let weight =
            if power == 1.0 { mean + gap } else { 2.0 * mean * (1.0 / (self.decay - 2.0) + gap) + gap * gap };
        (self.decay > power + self.doubt)
            .then(|| exp(self.level - log_unit + power * ln(self.start.abs())) * weight / self.decay)
    }
}

//! Numbers in messages.

use arrayvec::ArrayString;
use core::fmt::{self, Display, Write};

/// Displays a number in the fewest digits, with an exponent only when it is very large or small.
#[derive(Clone, Copy, Debug)]
pub struct Short(pub f64);

impl Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let x = f.precision().map_or(self.0, |digits| round_to_digits(self.0, digits)) + 0.0;
        if x == 0.0 || (1e-4..1e9).contains(&x.abs()) { write!(f, "{x}") } else { write!(f, "{x:e}") }
    }
}

/// Rounds to significant decimal digits.
pub(crate) fn round_to_digits(x: f64, digits: usize) -> f64 {
    let mut text = ArrayString::<32>::new();
    let written = write!(text, "{x:.*e}", digits.clamp(1, 17) - 1);
    written.ok().and_then(|()| text.parse().ok()).unwrap_or(x)
}

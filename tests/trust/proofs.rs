//! The width of an enclosure at a jump does not pass for rounding, even where a search splits.

use crate::common::{assert_says, generator};
use rvg::sampler;

#[test]
fn a_jump_at_zero_hides_no_negative_density() {
    sampler! {
        struct Angle() { support: -2.0..1.0, density: |x| 0.02f64.atan2(x) - 0.3 }
        struct Reciprocal() { support: -2.0..1.0, density: |x| (1.0 / x).atan() + 1.0 }
    }
    assert_says(Angle::new(), &["negative"]);
    assert_says(Angle::sample_once(&mut generator("angle")), &["negative"]);
    assert_says(Reciprocal::sample_once(&mut generator("reciprocal")), &["negative"]);
}

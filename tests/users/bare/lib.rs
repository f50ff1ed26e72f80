//! A whole program with no `std` and no allocator. It would not link if either came in.

#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs, warnings, clippy::pedantic)]

include!("../definitions.rs");
include!("joint.rs");

/// Keeps the samplers in the library.
#[used]
static DRAW: fn(u64) -> Result<f64, variates::Error> = draw_all;

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

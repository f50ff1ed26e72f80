//! Prints a digest of many draws, with no `std` and no allocator. `.ci/portable` compares it between architectures.

#![no_std]
#![no_main]

include!("../definitions.rs");

#[link(name = "c")]
unsafe extern "C" {
    safe fn putchar(byte: i32) -> i32;
    safe fn abort() -> !;
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    let mut digest = 0u64;
    // Enough for every cold path to be taken.
    for seed in 0..3000 {
        let Ok(sum) = draw_all(seed) else { return 1 };
        digest = (digest ^ sum.to_bits()).wrapping_mul(0x100_0000_01b3).rotate_left(29);
    }
    for digit in 0..16 {
        putchar(b"0123456789abcdef"[(digest >> (4 * digit)) as usize % 16].into());
    }
    0
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    abort()
}

//! Cold functions that leave the floats of a hot loop in their registers.

/// Declares a cold function that is never inlined.
///
/// The usual convention of x86-64 saves no vector register, so one call, however rare, makes a loop keep its running sums
/// in memory. That of Windows saves ten, and any x86-64 target may use it.
macro_rules! apart {
    ($(#[$doc:meta])* fn $($rest:tt)*) => {
        $(#[$doc])*
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        #[cold]
        #[inline(never)]
        #[allow(improper_ctypes_definitions, reason = "only Rust calls it")]
        extern "win64-unwind" fn $($rest)*

        $(#[$doc])*
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        #[cold]
        #[inline(never)]
        fn $($rest)*
    };
}
pub(crate) use apart;

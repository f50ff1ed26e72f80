//! Functions of `f64`: the platform's with `std`, which are faster, and libm's without.

/// Cargo may build one copy of this crate for both the macro and the user's program, with the features of both. Only
/// then is the library chosen at run time.
#[cfg(all(feature = "std", feature = "baking"))]
static BAKING: core::sync::atomic::AtomicBool = core::sync::atomic::AtomicBool::new(false);

/// Makes this process compute with libm from now on, so that the tables it bakes are the same on every host.
#[cfg(feature = "baking")]
pub fn use_libm() {
    #[cfg(feature = "std")]
    BAKING.store(true, core::sync::atomic::Ordering::Relaxed);
}

macro_rules! either_library {
    ($($name:ident $libm:ident ($($more:ident)?);)*) => {$(
        #[doc = concat!("`f64::", stringify!($name), "`, with or without `std`.")]
        #[inline]
        pub fn $name(x: f64 $(, $more: f64)?) -> f64 {
            #[cfg(all(feature = "std", feature = "baking"))]
            if BAKING.load(core::sync::atomic::Ordering::Relaxed) {
                return libm::$libm(x $(, $more)?);
            }
            #[cfg(feature = "std")]
            return x.$name($($more)?);
            #[cfg(not(feature = "std"))]
            return libm::$libm(x $(, $more)?);
        }
    )*};
}

either_library! {
    exp exp(); ln log(); sqrt sqrt(); cbrt cbrt(); floor floor(); powf pow(y); hypot hypot(y);
    sin sin(); cos cos(); tan tan(); asin asin(); acos acos(); atan atan();
    sinh sinh(); cosh cosh(); tanh tanh(); atan2 atan2(y); ceil ceil(); trunc trunc(); log2 log2(); log10 log10();
}

/// ln(1 + x): a plain logarithm, corrected for the rounding of the sum.
#[inline]
pub fn ln_1p(x: f64) -> f64 {
    let sum = 1.0 + x;
    if sum > 0.0 && sum < 1e16 { ln(sum) + (x - (sum - 1.0)) / sum } else { ln(sum) }
}

/// eˣ − 1.
#[inline]
pub fn exp_m1(x: f64) -> f64 {
    if x.abs() > 0.7 { exp(x) - 1.0 } else { libm::expm1(x) }
}

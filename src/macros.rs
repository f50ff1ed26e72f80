//! The public macro. Going through `macro_rules!` gives generated code `$crate`, so the dependency may be
//! renamed or re-exported.

/// Defines samplers.
///
#[cfg_attr(doc, doc = rvg_macros::page!(language))]
#[cfg_attr(not(doc), doc = include_str!("../docs/language.md"))]
#[macro_export]
macro_rules! sampler {
    ($($definitions:tt)*) => {
        $crate::__private::resolve! { $crate::__private; $($definitions)* }
    };
}

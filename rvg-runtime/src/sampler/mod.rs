//! What generated types wrap and return.

#[cfg(feature = "alloc")]
mod adaptive;
mod atoms;
mod composed;
mod counts;
mod extension;
mod family;
mod hint;
mod law;
mod memo;
mod report;
mod tables;
mod wrapper;

#[cfg(feature = "alloc")]
pub use adaptive::{Adaptive, adaptive};
pub use atoms::or_panic;
pub use composed::Composed;
pub use counts::member_counted;
pub use extension::{Exposed, SamplerExt};
pub use family::{Relative, beside_gaps, member_drew};
pub use hint::{Inverts, NeedsMethodInverse};
pub use law::{law_counted, law_drew, mixture_counted, rarely, without_table};
pub use memo::{Memo, WithMemo};
pub use report::{About, Report};
pub use tables::{Aligned, Baked, Built, Tables};
pub use wrapper::{Sampler, sample_once};

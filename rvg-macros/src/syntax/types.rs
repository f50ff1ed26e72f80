//! The types of parameters and casts.

use crate::errors::fail;
use rvg_runtime::Interval;
use syn::Type;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Real,
    Integer(IntegerType),
    Slice,
    /// An error has been reported for its type.
    Invalid,
}

#[derive(Clone, Copy, PartialEq)]
pub struct IntegerType {
    pub signed: bool,
    pub bits: u8,
}

impl IntegerType {
    /// The macro cannot know the target, and takes `usize` to have 64 bits.
    pub fn named(name: &str) -> Option<Self> {
        let bits = match name.strip_prefix(['i', 'u'])? {
            "size" => 64,
            size @ ("8" | "16" | "32" | "64" | "128") => size.parse().ok()?,
            _ => return None,
        };
        Some(Self { signed: name.starts_with('i'), bits })
    }

    pub fn bounds(self) -> Interval {
        let most = (u128::MAX >> (128 - self.bits + u8::from(self.signed))) as f64;
        Interval::new(if self.signed { -most - 1.0 } else { 0.0 }, most)
    }
}

/// The kind of a primitive number type, or of `&[f64]`.
pub fn kind_of(ty: &Type) -> syn::Result<Kind> {
    let kind = match ty {
        Type::Group(group) => return kind_of(&group.elem),
        Type::Paren(paren) => return kind_of(&paren.elem),
        Type::Reference(reference) if reference.mutability.is_none() => match &*reference.elem {
            Type::Slice(slice) if kind_of(&slice.elem).ok() == Some(Kind::Real) => Some(Kind::Slice),
            _ => None,
        },
        Type::Path(path) => {
            path.path.segments.last().and_then(|last| match last.ident.to_string().as_str() {
                "f64" => Some(Kind::Real),
                name => IntegerType::named(name).map(Kind::Integer),
            })
        }
        _ => None,
    };
    kind.map_or_else(|| fail(ty, "this type is not supported; use `f64`, an integer type or `&[f64]`"), Ok)
}

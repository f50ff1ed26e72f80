//! The types of parameters and casts.

use rvg_runtime::Interval;
use syn::{Expr, ExprLit, GenericArgument, Lit, PathArguments, Type};

/// An array that is a row of data may be this long.
const MOST_COLUMNS: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Real,
    /// An `f32`.
    Single,
    Integer(IntegerType),
    Bool,
    /// A slice, an array or a `Vec` of `Row`s.
    Data,
    /// Any other type, of which only the compiler knows anything.
    Other,
}

impl Kind {
    pub fn is_number(self) -> bool {
        !matches!(self, Self::Data | Self::Other)
    }
}

/// One element of data.
pub enum Row {
    Number(Kind),
    Tuple(Vec<Row>),
    Array(Vec<Row>),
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

/// A type without its parentheses, visible or not.
pub fn bare_type(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare_type(&group.elem),
        Type::Paren(paren) => bare_type(&paren.elem),
        _ => ty,
    }
}

/// What a type refers to, or the type itself.
pub fn referent(ty: &Type) -> &Type {
    match bare_type(ty) {
        Type::Reference(reference) if reference.mutability.is_none() => referent(&reference.elem),
        ty => ty,
    }
}

/// The type of the elements of a slice, an array or a `Vec`, or of a reference to one.
pub fn element_type(ty: &Type) -> Option<&Type> {
    match referent(ty) {
        Type::Slice(slice) => Some(&slice.elem),
        Type::Array(array) => Some(&array.elem),
        Type::Path(path) => match &path.path.segments.last().filter(|last| last.ident == "Vec")?.arguments {
            PathArguments::AngleBracketed(list) => match list.args.first()? {
                GenericArgument::Type(element) => Some(element),
                _ => None,
            },
            _ => None,
        },
        _ => None,
    }
}

impl Row {
    pub fn of(ty: &Type) -> Option<Self> {
        match bare_type(ty) {
            Type::Tuple(tuple) if !tuple.elems.is_empty() => {
                tuple.elems.iter().map(Self::of).collect::<Option<_>>().map(Self::Tuple)
            }
            Type::Array(array) if primitive(&array.elem).is_some() => {
                let Expr::Lit(ExprLit { lit: Lit::Int(length), .. }) = &array.len else { return None };
                let length =
                    length.base10_parse().ok().filter(|length| (1..=MOST_COLUMNS).contains(length))?;
                (0..length).map(|_| Self::of(&array.elem)).collect::<Option<_>>().map(Self::Array)
            }
            ty => primitive(ty).map(Self::Number),
        }
    }
}

fn primitive(ty: &Type) -> Option<Kind> {
    let Type::Path(path) = bare_type(ty) else { return None };
    match path.path.segments.last()?.ident.to_string().as_str() {
        "f64" => Some(Kind::Real),
        "f32" => Some(Kind::Single),
        "bool" => Some(Kind::Bool),
        name => IntegerType::named(name).map(Kind::Integer),
    }
}

pub fn kind_of(ty: &Type) -> Kind {
    primitive(ty).unwrap_or_else(|| element_type(ty).and_then(Row::of).map_or(Kind::Other, |_| Kind::Data))
}

/// Whether it is `&[f64]`.
pub fn is_slice_of_reals(ty: &Type) -> bool {
    let Type::Reference(reference) = bare_type(ty) else { return false };
    matches!(bare_type(&reference.elem), Type::Slice(slice) if kind_of(&slice.elem) == Kind::Real)
}

//! Integer arithmetic beyond the 53 bits that a float holds, and the types of the user's own numbers.

/// An exact integer, or nothing if an operand was a float or a step overflowed.
#[derive(Clone, Copy, Debug)]
pub struct Whole(Option<i128>);

/// An operation on two integers, with Rust's meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the operator or method of that name")]
pub enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Min,
    Max,
    /// A cast to a type of this many bits, which are negated for a signed type.
    Wrap,
}

/// A primitive number type. A macro sees no types, so generated code asks this of the user's constants.
pub trait Primitive: Copy {
    /// Whether Rust divides it with rounding.
    const IS_INTEGER: bool;
    /// Its exact value.
    fn whole(self) -> Whole;
    /// The nearest `f64`.
    fn real(self) -> f64;
}

macro_rules! primitives {
    ($is_integer:literal: $($ty:ty)*) => {$(
        impl Primitive for $ty {
            const IS_INTEGER: bool = $is_integer;
            #[inline]
            fn whole(self) -> Whole {
                let value = self as i128;
                // A `u128` may not fit.
                Whole(($is_integer && value.is_negative() == (self < 0 as $ty)).then_some(value))
            }
            #[inline(always)]
            fn real(self) -> f64 {
                self as f64
            }
        }
    )*};
}

primitives!(true: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
primitives!(false: f32 f64);

impl Primitive for bool {
    const IS_INTEGER: bool = true;
    #[inline]
    fn whole(self) -> Whole {
        u8::from(self).whole()
    }
    #[inline(always)]
    fn real(self) -> f64 {
        u8::from(self).into()
    }
}

impl<T: Primitive> Primitive for &T {
    const IS_INTEGER: bool = T::IS_INTEGER;
    #[inline]
    fn whole(self) -> Whole {
        T::whole(*self)
    }
    #[inline(always)]
    fn real(self) -> f64 {
        T::real(*self)
    }
}

impl Whole {
    /// 1 if `code` gives an integer, and otherwise −1. The code is not run.
    #[inline]
    pub fn type_of<T: Primitive>(_code: impl FnOnce() -> T) -> f64 {
        if T::IS_INTEGER { 1.0 } else { -1.0 }
    }

    /// The integer that was rounded to `value`; nothing if more than one could have been.
    #[inline]
    pub fn of_rounded(value: f64) -> Self {
        Self((value.abs() < (1u64 << f64::MANTISSA_DIGITS) as f64).then_some(value as i128))
    }

    /// The integer that `code` gave as `value`, which is NaN if it was not run. It is run again only for digits that
    /// were lost.
    #[inline]
    pub fn of_call<T: Primitive>(value: f64, code: impl FnOnce() -> T) -> Self {
        match Self::of_rounded(value) {
            _ if !T::IS_INTEGER || value.is_nan() => Self(None),
            Self(None) => code().whole(),
            whole => whole,
        }
    }

    /// What `read` takes from the row at an index; nothing out of range.
    #[inline]
    pub fn of_row<R, T: Primitive>(rows: &[R], index: f64, read: impl FnOnce(&R) -> T) -> Self {
        rows.get(index as usize).map_or(Self(None), |row| read(row).whole())
    }

    /// The result of `operation`.
    #[inline]
    #[must_use]
    pub fn apply(self, operation: Operation, other: Self) -> Self {
        let (Some(a), Some(b)) = (self.0, other.0) else { return Self(None) };
        Self(match operation {
            Operation::Add => a.checked_add(b),
            Operation::Sub => a.checked_sub(b),
            Operation::Mul => a.checked_mul(b),
            Operation::Div => a.checked_div(b),
            Operation::Rem => a.checked_rem(b),
            Operation::Min => Some(a.min(b)),
            Operation::Max => Some(a.max(b)),
            Operation::Wrap if b < 0 => Some(a << (128 + b) >> (128 + b)),
            Operation::Wrap => i128::try_from((a as u128) << (128 - b) >> (128 - b)).ok(),
        })
    }

    /// The nearest float, or NaN.
    #[inline]
    pub fn to_f64(self) -> f64 {
        self.0.map_or(f64::NAN, |value| value as f64)
    }
}

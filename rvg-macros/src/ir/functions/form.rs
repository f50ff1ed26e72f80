//! Small expressions with holes, in which facts and rewrite rules are written.

use super::{Binary, Unary};

pub enum Form {
    /// The expression at this place among those that are given: `u`, `v` or `w`.
    Hole(usize),
    X,
    Number(f64),
    Unary(Unary, &'static Form),
    Binary(Binary, &'static Form, &'static Form),
    Select(&'static Form, &'static Form, &'static Form),
}

/// Writes a `Form`. `+`, `*` and `^` have no precedence: each takes all that follows it.
macro_rules! form {
    (u) => { $crate::ir::Form::Hole(0) };
    (v) => { $crate::ir::Form::Hole(1) };
    (w) => { $crate::ir::Form::Hole(2) };
    (x) => { $crate::ir::Form::X };
    (($($inner:tt)+)) => { form!($($inner)+) };
    ({ $value:expr }) => { $crate::ir::Form::Number($value) };
    ($value:literal $($rest:tt)*) => { form!({ $value } $($rest)*) };
    ($op:ident($($a:tt)+)) => { $crate::ir::Form::Unary($crate::ir::Unary::$op, &form!($($a)+)) };
    ($op:ident($($a:tt)+) $($rest:tt)+) => { form!(($op($($a)+)) $($rest)+) };
    ($a:tt + $($b:tt)+) => { $crate::ir::Form::Binary($crate::ir::Binary::Add, &form!($a), &form!($($b)+)) };
    ($a:tt * $($b:tt)+) => { $crate::ir::Form::Binary($crate::ir::Binary::Mul, &form!($a), &form!($($b)+)) };
    ($a:tt ^ $($b:tt)+) => { $crate::ir::Form::Binary($crate::ir::Binary::Pow, &form!($a), &form!($($b)+)) };
}
pub(crate) use form;

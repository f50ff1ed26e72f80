//! The operations of the graph.

use rvg_runtime::{Fused, Order, Real, Special, plain};

/// A node's place in its graph.
pub type Id = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of an `f64`.
    Constant(u64),
    X,
    /// A number, by its place among the parameters.
    Parameter(usize),
    /// The length of a slice.
    Length(usize),
    /// An element of a slice, at an index. One that is on x is held within the slice.
    Element(usize, Id),
    /// The variable of the loop at this depth.
    Index(u32),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    /// `if a < 0 { b } else { c }`.
    Select(Id, Id, Id),
    /// 1 if the first, computed from the others, overflowed or underflowed; otherwise 0. Only free of x.
    Lost(Id, Id, Id),
    /// A number that is free of x, as a `Real`. What is built on it counts as being on x.
    Lift(Id),
    /// A number that is NaN if it overflowed or underflowed on the way, and the same built on `Lift`s.
    Ranged(Id, Id),
    /// The sum or product of `body`, with the variable at `depth` running from 0 up to `count`.
    Loop {
        fold: Fold,
        depth: u32,
        count: Id,
        body: Id,
    },
    /// A piece of the user's own code, and the numbers that it is given.
    Call(usize, Vec<Id>),
    /// A function of a number, with constants that are free of x and stay as they were typed.
    Through(Function, Id, Vec<Id>),
    /// Something about a table or an integral, which is free of x, and the nodes that it rests on.
    Fact(Fact, Vec<Id>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Special(Special, Order),
    /// A measured table, whose derivatives mark the jumps in those from the one numbered `first_marked`.
    Table {
        table: usize,
        order: u8,
        first_marked: u8,
    },
    /// An integral up to its argument. Its one constant is `Tabulated`.
    Integral,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    Table(usize, rvg_runtime::Fact),
    /// The table of an integral, which is no number. One that is made at run time rests on the fixed limit, the
    /// range of the other, the number of knots, and the inputs of the integrand.
    Tabulated(usize),
    /// These rest on a `Tabulated`: one end of it, where a hazard leaves no survivors, and its value at a second node.
    Reach(usize),
    Horizon,
    Definite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fold {
    Sum,
    /// A sum that is right to its last digit. Only free of x.
    Total,
    Product,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    /// Also negation, as a product with −1.
    Mul,
    /// Only where multiplying by the inverse would change the result.
    Div,
    /// The exponent is free of x.
    Pow,
    /// The second operand is free of x.
    Fused(Fused, Order),
    Max,
    Min,
    LnAddExp,
    /// Two forms of one value.
    Meet,
    /// A function of the runtime's `plain` module. Only free of x.
    Plain(Plain),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Plain {
    Hypot,
    Atan2,
    Rem,
    Quotient,
    Wrap,
    /// A value, and a more accurate form of it that may be NaN.
    Either,
}

macro_rules! unary {
    (real: $($op:ident $name:ident)*; plain: $($plain:ident $function:ident)*;) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Unary { $($op,)* $($plain,)* }

        impl Unary {
            /// Its name as a method of `Real`, or in the runtime's `plain` if it `is_plain`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$op => stringify!($name),)* $(Self::$plain => stringify!($function),)* }
            }

            /// Whether it only applies to numbers that are free of x.
            pub fn is_plain(self) -> bool {
                matches!(self, $(Self::$plain)|*)
            }

            pub fn apply<T: Real>(self, x: T) -> T {
                match self { $(Self::$op => Real::$name(x),)* $(Self::$plain)|* => x.unknown() }
            }

            pub fn apply_to_number(self, x: f64) -> f64 {
                match self { $(Self::$plain => plain::$function(x),)* _ => self.apply(x) }
            }
        }
    };
}

unary! {
    real: Exp exp ExpM1 exp_m1 Ln ln LnAbs ln_abs Ln1p ln_1p LnAbsExpM1 ln_abs_exp_m1 Softplus softplus
        Sigmoid sigmoid Cbrt cbrt Abs abs Sign sign Dirac dirac Floor floor Comb comb Seam seam Unknown unknown Sin sin Cos cos Tan tan
        Asin asin Acos acos Atan atan Sinh sinh Cosh cosh Tanh tanh Asinh asinh Acosh acosh Atanh atanh
        Gamma gamma LnGamma ln_gamma Digamma digamma Trigamma trigamma Tetragamma tetragamma
        Erf erf Erfc erfc LnErfc ln_erfc Hazard inverse_mills HazardSlope inverse_mills_slope;
    plain: Ceil ceil Trunc trunc Round round Signum signum Log2 log2 Log10 log10 Validity validity
        UnlessNonnegative unless_nonnegative UnlessPositive unless_positive;
}

impl Unary {
    /// Whether the result has the sign of the argument, and is zero only where that is.
    pub fn keeps_sign(self) -> bool {
        use Unary::*;
        matches!(self, ExpM1 | Ln1p | Cbrt | Sign | Seam | Asin | Atan | Sinh | Tanh | Asinh | Atanh | Erf)
    }

    /// Whether the result is positive in exact arithmetic.
    pub fn is_positive(self) -> bool {
        use Unary::*;
        matches!(self, Exp | Softplus | Sigmoid | Cosh | Erfc | Trigamma | Hazard | HazardSlope)
    }

    /// Whether ordinary arguments make it overflow or underflow.
    pub fn saturates(self) -> bool {
        self.is_positive() || matches!(self, Self::Gamma | Self::Sinh | Self::ExpM1)
    }
}

impl Binary {
    /// Applies an operation that can involve x, except those whose second operand is a plain number.
    pub fn apply<T: Real>(self, a: T, b: T) -> T {
        match self {
            Self::Add => a + b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Max => a.max(b),
            Self::Min => -(-a).max(-b),
            Self::LnAddExp => a.ln_add_exp(b),
            Self::Meet => a.meet(b),
            Self::Plain(Plain::Hypot) => (a.pow(2.0) + b.pow(2.0)).pow(0.5),
            Self::Plain(Plain::Either) => a,
            Self::Plain(_) | Self::Fused(..) => a.unknown(),
            Self::Pow => (a.ln() * b).exp(),
        }
    }

    pub fn apply_to_numbers(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Pow => Real::pow(a, b),
            Self::Fused(kernel, order) => a.fused(kernel, order, b),
            Self::Plain(Plain::Hypot) => plain::hypot(a, b),
            Self::Plain(Plain::Atan2) => plain::atan2(a, b),
            Self::Plain(Plain::Rem) => plain::rem(a, b),
            Self::Plain(Plain::Quotient) => plain::quotient(a, b),
            Self::Plain(Plain::Wrap) => plain::wrap(a, b),
            Self::Plain(Plain::Either) => plain::either(a, b),
            _ => self.apply(a, b),
        }
    }
}

impl Node {
    /// The operand that must be a plain number.
    pub fn constant_operand(&self) -> Option<Id> {
        if let Self::Binary(Binary::Pow | Binary::Fused(..), _, b) = *self { Some(b) } else { None }
    }

    pub fn children(&self) -> Vec<Id> {
        match *self {
            Self::Element(_, a) | Self::Unary(_, a) | Self::Lift(a) => vec![a],
            Self::Binary(_, a, b) | Self::Ranged(a, b) | Self::Loop { count: a, body: b, .. } => vec![a, b],
            Self::Select(a, b, c) | Self::Lost(a, b, c) => vec![a, b, c],
            Self::Call(_, ref arguments) | Self::Fact(_, ref arguments) => arguments.clone(),
            Self::Through(_, u, ref constants) => [&[u], &constants[..]].concat(),
            _ => Vec::new(),
        }
    }

    pub fn map_children(&self, f: &mut dyn FnMut(Id) -> Id) -> Self {
        match *self {
            Self::Element(slice, a) => Self::Element(slice, f(a)),
            Self::Unary(op, a) => Self::Unary(op, f(a)),
            Self::Binary(op, a, b) => Self::Binary(op, f(a), f(b)),
            Self::Lift(a) => Self::Lift(f(a)),
            Self::Ranged(a, b) => Self::Ranged(f(a), f(b)),
            Self::Lost(a, b, c) => Self::Lost(f(a), f(b), f(c)),
            Self::Select(a, b, c) => Self::Select(f(a), f(b), f(c)),
            Self::Loop { fold, depth, count, body } => {
                Self::Loop { fold, depth, count: f(count), body: f(body) }
            }
            Self::Call(call, ref arguments) => Self::Call(call, arguments.iter().map(|&a| f(a)).collect()),
            Self::Through(function, u, ref constants) => {
                Self::Through(function, f(u), constants.iter().map(|&a| f(a)).collect())
            }
            Self::Fact(fact, ref operands) => Self::Fact(fact, operands.iter().map(|&a| f(a)).collect()),
            _ => self.clone(),
        }
    }
}

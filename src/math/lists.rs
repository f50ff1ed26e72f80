//! What the functions of measured tables take as a list.

/// Anything that lends a slice of `T`. Where the caller has left `T` open, it is `f64` from the call onwards.
///
/// A plain `AsRef<[T]>` would leave it open until the end of the function, so that `xs[0].sqrt()` would not compile after
/// `interp(x, &xs, &ys)` on a list of literals.
#[diagnostic::on_unimplemented(message = "a table needs a slice, an array or a `Vec` of `f64` or `f32`")]
pub trait List<T>: AsRef<[T]> {}

impl<T, L: AsRef<[T]> + Later<T, Steps>> List<T> for L {}

/// More steps than the compiler takes to find `T` through the references to a list.
type Steps = [[[[[[[[(); 0]; 0]; 0]; 0]; 0]; 0]; 0]; 0];

/// Settles `T` after so many steps of inference.
pub trait Later<T, Steps> {}

impl<T, L: Later<T, Fewer>, Fewer> Later<T, [Fewer; 0]> for L {}

// The compiler prefers what a `dyn` type says of itself to any `impl`.
impl<T, L> Later<T, ()> for L where dyn Allows<f64, Proof = ()>: Allows<T, Proof = ()> {}

#[diagnostic::on_unimplemented(message = "a table holds `f64` or `f32`, and not `{T}`")]
pub trait Allows<T> {
    type Proof;
}

impl<Any: ?Sized> Allows<f32> for Any {
    type Proof = ();
}

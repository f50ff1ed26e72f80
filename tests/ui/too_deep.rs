// Compilers align line numbers of one digit and of two in different ways, so every line that is quoted has two.
//
//
//
//
//
//
macro_rules! doubled {
    ([] $x:ident $($part:tt)*) => {
        rvg::sampler! { struct S(y: &[f64]) { support: .., log_density: |$x| { $($part)* $x } } }
    };
    ([$_once:tt $($more:tt)*] $x:ident $($part:tt)*) => {
        doubled!([$($more)*] $x $($part)* $($part)*);
    };
}

doubled!([. . . . . . . . . . .] x let x = x.sin(););

fn main() {}

macro_rules! doubled {
    ([] $x:ident $($part:tt)*) => {
        rvg::sampler! { struct S(y: &[f64]) { support: .., log_density: |$x| y$($part)*.sum() } }
    };
    ([$_once:tt $($more:tt)*] $x:ident $($part:tt)*) => {
        doubled!([$($more)*] $x $($part)* $($part)*);
    };
}

doubled!([. . . . . . .] x .rev());

fn main() {}

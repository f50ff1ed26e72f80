macro_rules! doubled {
    ([] $x:ident $($part:tt)*) => {
        rvg::sampler! { struct S { support: .., log_density: |$x| [1.0]$($part)*.sum() } }
    };
    ([$_once:tt $($more:tt)*] $x:ident $($part:tt)*) => {
        doubled!([$($more)*] $x $($part)* $($part)*);
    };
}

doubled!([. . . . . . .] x .rev());

fn main() {}

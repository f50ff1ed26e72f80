macro_rules! doubled {
    ([] $x:ident $($part:tt)*) => {
        rvg::sampler! { struct S { support: .., log_density: |$x| { let c = $x < 0.0; $($part)* if c { $x } else { -$x } } } }
    };
    ([$_once:tt $($more:tt)*] $x:ident $($part:tt)*) => {
        doubled!([$($more)*] $x $($part)* $($part)*);
    };
}

doubled!([. . . .] x let c = c && c;);

fn main() {}

//! A name means what the compiler takes it to, whichever macro wrote it.

use rvg::sampler;

#[test]
#[allow(unused_variables, reason = "one of each two names is hidden")]
fn a_let_from_a_procedural_macro_counts() {
    rewriter::visibly! {
        fn plain(x: f64, s: f64) -> f64 { HERE s * x }
        sampler! {
            struct Local { support: 0.0..2.0, log_density: |x| { let s = 2.0; HERE s * x } }
            struct Parameter(s: f64) { support: 0.0..2.0, log_density: |x| { HERE s * x } }
        }
    }
    assert_eq!(
        [plain(1.0, 2.0), Local.log_density(1.0), Parameter::new(2.0).unwrap().log_density(1.0)],
        [3.0; 3]
    );
}

#[test]
#[allow(unused_variables, reason = "one of each two names is hidden")]
fn a_hygienic_one_does_not() {
    rewriter::hygienically! {
        fn plain(x: f64, s: f64) -> f64 { HERE s * x }
        sampler! {
            struct Local { support: 0.0..2.0, log_density: |x| { let s = 2.0; HERE s * x } }
            struct Parameter(s: f64) { support: 0.0..2.0, log_density: |x| { HERE s * x } }
        }
    }
    assert_eq!(
        [plain(1.0, 2.0), Local.log_density(1.0), Parameter::new(2.0).unwrap().log_density(1.0)],
        [2.0; 3]
    );
}

#[test]
fn each_round_of_a_recursive_macro_has_its_own_local() {
    macro_rules! summed {
        ([$($lets:tt)*] [$($terms:tt)*] $first:literal $($rest:literal)*) => {
            summed!([$($lets)* let t = $first;] [$($terms)* + t] $($rest)*)
        };
        ([$($lets:tt)*] [$($terms:tt)*]) => {{
            sampler! { struct S { support: 0.0..2.0, log_density: |x| { $($lets)* x * (0.0 $($terms)*) } } }
            S.log_density(1.0)
        }};
    }
    assert_eq!(summed!([] [] 1.0 2.0 4.0), 7.0);
}

#[test]
fn labels_are_hygienic_too() {
    macro_rules! nested {
        ($outer:lifetime) => {
            sampler! {
                struct S { support: 0.0..2.0, log_density: |x| {
                    let mut sum = 0.0;
                    $outer: for _ in 0..3 { 'rounds: for j in 0..3 { if j == 1 { break $outer; } if j == 2 { break 'rounds; } sum += x; } }
                    sum
                } }
            }
        };
    }
    nested!('rounds);
    assert_eq!(S.log_density(1.0), 1.0);
}

#[test]
fn opaque_code_has_every_bare_built_in() {
    sampler! {
        struct S(n: u32) { support: 1.0..2.0, log_density: |x| {
            let t = if x.to_bits() == u64::MAX { 0.0 } else { x };
            assert!(t >= 0.0, "{t} {n}");
            pow(t, 2.0) + powi(t, 3) + powf(t, 0.5) + hypot(t, 2.0) + atan2(t, 2.0) + log(t, 3.0) + min(t, 1.0) + max(f64::NAN, t)
                + clamp(t, 0.0, 1.25) + mul_add(t, 2.0, 1.0) + exp2(t) + log2(t) + log10(t) + recip(t) + signum(t) + to_radians(t)
        } }
    }
    let (sampler, t) = (S::new(1).unwrap(), 1.5f64);
    let powers = t * t + t.powi(3) + t.sqrt() + t.hypot(2.0) + t.atan2(2.0) + t.log(3.0);
    let others = 1.0 + t + 1.25 + 4.0 + t.exp2() + t.log2() + t.log10() + t.recip() + 1.0 + t.to_radians();
    approx::assert_relative_eq!(sampler.log_density(t), powers + others, max_relative = 1e-13);
    assert!(!sampler.report().is_proved());
}

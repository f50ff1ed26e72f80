//! What generated code leaves to the target, which the tests do not run on.

use crate::expand::expand;

fn expanded(definition: &str) -> String {
    expand(format!("rvg; {definition}").parse().unwrap()).to_string().replace(' ', "")
}

#[test]
fn a_baked_table_demands_a_usize_that_holds_its_draws() {
    let demand = |keys: &str| {
        let code = expanded(&format!("struct S -> usize {{ {keys} }}"));
        assert!(!code.contains("compile_error"), "{keys}");
        code.split_once("usize::BITS>=").map(|(_, rest)| rest[..2].to_string())
    };
    assert_eq!(demand("support: 0.., log_pmf: |k| -(k as f64)"), None);
    assert_eq!(demand("support: 0.., log_pmf: |k| -(k as f64) / 1e6").as_deref(), Some("32"));
    assert_eq!(demand("support: 0.., log_pmf: |k| -(k as f64) / 1e9").as_deref(), Some("64"));
    assert_eq!(demand("support: 4_294_967_290..4_294_967_297, pmf: |_| 1.0").as_deref(), Some("64"));
}

#[test]
fn a_built_one_takes_its_range_from_the_target() {
    assert!(expanded("struct S() -> usize { support: 0..9, pmf: |_| 1.0 }").contains("usize::MAXasf64"));
}

//! Spellings of the standard laws, and near misses. `tests/laws` tests what they draw.

use crate::errors::Errors;
use crate::model::Model;
use crate::syntax::Definition;

const CASES: &str = include_str!("laws.txt");

fn read(case: &str) -> (Definition, Model) {
    let (parameters, rest) = case[1..].split_once(") ").unwrap();
    let typed = |name: &str| if name.contains(':') { name.to_string() } else { format!("{name}: f64") };
    let parameters: Vec<String> = parameters.split(", ").map(typed).collect();
    let (tokens, mut errors) =
        (format!("struct S({}) {rest}", parameters.join(", ")).parse().unwrap(), Errors::default());
    let definition = Definition::parse(tokens, &mut errors).unwrap();
    let model = Model::new(&definition, &mut errors).expect(case);
    (definition, model)
}

#[test]
fn each_spelling_is_read_as_its_law() {
    let mut lines = CASES.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).peekable();
    while let Some(case) = lines.next() {
        let expected = lines.next_if(|line| line.starts_with(' ')).unwrap_or_default();
        let (definition, model) = read(case);
        assert_eq!(model.law_in_words(&definition), expected.trim(), "{case}");
    }
}

#[test]
fn a_law_is_decisive_only_if_no_other_parameters_give_a_distribution() {
    let decisive = [
        "(m, s) { support: .., log_density: |x| -0.5 * ((x - m) / s).powi(2) }",
        "(m, s) { support: .., density: |x| (-(x - m).powi(2) / (2.0 * s * s)).exp() / (s * 2.5) }",
        "(m, s) { support: .., log_density: |x| -s.ln() - (x - m).powi(2) / (2.0 * s * s) }",
        "(m, v) { support: .., log_density: |x| -(x - m).powi(2) / (2.0 * v) }",
        "(r) { support: 0.0.., density: |x| r * (-r * x).exp() }",
        "(m, b) { support: .., log_density: |x| -(x - m).abs() / b }",
        "(m, s) { support: .., density: |x| 1.0 / (1.0 + ((x - m) / s).powi(2)) }",
        "(k, s) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x / s }",
        "(k, s) { require: k > 0.0 && s > 0.0, support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x / s - ln_gamma(k) - k * s.ln() }",
        "(a, b) { support: 0.0..1.0, density: |x| x.powf(a - 1.0) * (1.0 - x).powf(b - 1.0) }",
        "(m) -> u64 { support: 0.., log_pmf: |k| k as f64 * m.ln() - ln_gamma(k as f64 + 1.0) }",
    ];
    let others = [
        // Each of these is a distribution for some negative parameters too.
        "(m, s) { support: .., log_density: |x| -(x - m) / s - (-(x - m) / s).exp() }",
        "(a, b) { support: 0.0.., log_density: |x| -a * b * x }",
        "(s) { support: 0.0.., log_density: |x| -x / s + ln_gamma(s) }",
        "(s) { support: 0.0.., log_density: |x| if s > 0.0 { -x / s } else { -x * x } }",
        "(k) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x - ln_gamma(k) }",
        // It has a scale where it has no mass.
        "(s) { support: 0.0.., density: |x| s * (-x / (1.0 + s.sqrt())).exp() }",
        // Its scale overflows on the way.
        "(s) { support: 0.0.., log_density: |x| -x * s * s }",
    ];
    decisive.iter().for_each(|case| assert!(read(case).1.is_decisive, "{case}"));
    others.iter().for_each(|case| assert!(!read(case).1.is_decisive, "{case}"));
}

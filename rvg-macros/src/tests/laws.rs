//! Spellings of the standard laws, and near misses. `tests/laws` tests what they draw.

use crate::errors::Errors;
use crate::model::Model;
use crate::syntax::Definition;

const CASES: &str = include_str!("laws.txt");

fn law_of(case: &str) -> String {
    let (parameters, rest) = case[1..].split_once(") ").unwrap();
    let typed = |name: &str| if name.contains(':') { name.to_string() } else { format!("{name}: f64") };
    let parameters: Vec<String> = parameters.split(", ").map(typed).collect();
    let (tokens, mut errors) =
        (format!("struct S({}) {rest}", parameters.join(", ")).parse().unwrap(), Errors::default());
    let definition = Definition::parse(tokens, &mut errors).unwrap();
    Model::new(&definition, &mut errors).expect(case).law_in_words(&definition)
}

#[test]
fn each_spelling_is_read_as_its_law() {
    let mut lines = CASES.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).peekable();
    while let Some(case) = lines.next() {
        let expected = lines.next_if(|line| line.starts_with(' ')).unwrap_or_default();
        assert_eq!(law_of(case), expected.trim(), "{case}");
    }
}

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
    let Some(model) = Model::new(&definition, &mut errors) else {
        return format!("ERR {}", errors.iter().next().unwrap());
    };
    let names = model.names(&definition);
    let show = |id| crate::ir::formula(&model.lowered.graph, &names, id);
    let extra = model.law.as_ref().map(|l| {
        format!(
            "{:?} {:?}",
            l.algorithm.numbers().into_iter().map(show).collect::<Vec<_>>(),
            l.conditions.iter().map(|c| format!("{:?} {}", c.test, show(c.number))).collect::<Vec<_>>()
        )
    });
    format!("{} ;; {}", model.law_in_words(&definition), extra.unwrap_or_default().replace('"', ""))
}

#[test]
fn each_spelling_is_read_as_its_law() {
    for case in CASES.lines().filter(|line| line.starts_with('(')) {
        println!("{}\n   => {}", &case[..case.len().min(70)], law_of(case));
    }
}

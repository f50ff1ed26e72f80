//! The compiler's errors. Each file of `ui/` is one mistake, and its `.stderr` is what the user sees.

use regex::RegexBuilder;

#[test]
fn mistakes_fail_to_compile() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/*.rs");
    // These are mostly in the compiler's own words, which the oldest one that we support spells otherwise.
    let version = std::process::Command::new(env!("CARGO")).arg("--version").output().unwrap().stdout;
    if !version.starts_with(concat!("cargo ", env!("CARGO_PKG_RUST_VERSION")).as_bytes()) {
        cases.compile_fail("tests/ui/recent/*.rs");
    }
}

/// The snapshots are written by the macro, so this holds them to a list that is not.
#[test]
fn each_listed_mistake_gives_one_error_that_says_what_it_should() {
    let mistakes: Vec<serde_json::Value> = serde_json::from_str(include_str!("data/mistakes.json")).unwrap();
    let squeeze = |text: &str| text.replace([' ', '\n', ','], "");
    for mistake in mistakes {
        let read = |extension: &str| {
            std::fs::read_to_string(format!("tests/ui/{}.{extension}", mistake["name"].as_str().unwrap()))
                .unwrap()
        };
        assert!(
            squeeze(&read("rs")).contains(&squeeze(mistake["definition"].as_str().unwrap())),
            "{mistake}"
        );
        let output = read("stderr");
        let errors: Vec<&str> = output.lines().filter(|line| line.starts_with("error")).collect();
        assert_eq!(errors.len(), 1, "{output}");
        for pattern in mistake["says"].as_array().unwrap() {
            let pattern =
                RegexBuilder::new(pattern.as_str().unwrap()).case_insensitive(true).build().unwrap();
            assert!(pattern.is_match(errors[0]), "{pattern} is not in {output}");
        }
    }
}

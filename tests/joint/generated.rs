//! Generates joint densities from seeds, and compiles each as a sampler and as plain Rust in a scratch crate, whose
//! `judge.rs` compares the two. `RVG_SEEDS=40..80` picks the seeds.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::path::Path;
use std::{env, fs, process};

const VARIABLES: [&str; 4] = ["x", "y", "z", "w"];
const RANGES: [&str; 6] = ["..", "0.0..", "..1.5", "0.0..1.0", "-2.0..3.0", "0.5..4.0"];

struct Writer {
    rng: Xoshiro256PlusPlus,
    count: usize,
    has_parameter: bool,
}

impl Writer {
    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.rng.random_range(0..options.len())]
    }

    /// A pattern with each `$` filled by a real, each `#` by a positive number and each `@` by a positive function.
    fn fill(&mut self, pattern: &str, depth: u32) -> String {
        let part = |symbol: char| match symbol {
            '$' => self.real(depth),
            '@' => self.positive(depth),
            '#' if self.has_parameter && self.rng.random_ratio(1, 3) => "p".into(),
            '#' => format!("{:.2}f64", self.rng.random_range(0.2..2.0)),
            other => other.into(),
        };
        pattern.chars().map(part).collect()
    }

    /// A function that grows no faster than a line.
    fn real(&mut self, depth: u32) -> String {
        if depth == 0 {
            return self.pick(&VARIABLES[..self.count]).into();
        }
        let pattern = self.pick(&[
            "($ + $)",
            "($ - # * $)",
            "($ - #)",
            "($ / #)",
            "($ * $.sin())",
            "($ * $).tanh()",
            "$.cos()",
            "$.atan()",
            "$.abs()",
            "$.max($)",
            "$.min(#)",
            "$.hypot($)",
            "$.atan2($ + 0.1)",
            "($ / (# + $.powi(2)))",
            "@.ln_1p().min(3.0)",
            "$.floor()",
            "(if $ < # { $ } else { # })",
            "(if $.abs() < # && $ > 0.0 { $ } else { -$ })",
            "$.clamp(-1.0, #)",
            "$",
        ]);
        self.fill(pattern, depth - 1)
    }

    /// One that is positive, and grows no faster than a power.
    fn positive(&mut self, depth: u32) -> String {
        let pattern = self.pick(&[
            "(# + $.powi(2))",
            "(2.1 + $.sin() + $.cos())",
            "(-$.powi(2)).exp().max(0.01)",
            "(# + $.abs()).powf(#)",
            "(1.0 / (1.0 + (-$.clamp(-9.0, 9.0)).exp()))",
            "(# + $.powi(2)).recip()",
            "(0.1 + $.abs()).sqrt()",
            "(@ + @)",
            "(@ * @)",
        ]);
        if depth == 0 { self.fill("(# + $.abs())", 0) } else { self.fill(pattern, depth - 1) }
    }

    /// A logarithm that falls in every direction.
    fn fall(&mut self) -> String {
        let squares: Vec<String> = VARIABLES[..self.count].iter().map(|x| format!("{x} * {x}")).collect();
        let form = format!("({} + {:.2} * x * y)", squares.join(" + "), self.rng.random_range(-1.6..1.6));
        let pattern = self.pick(&["-0.5 * Q", "-Q / #", "-Q.powi(2) / 9.0", "-(Q + #).powf(0.8)"]);
        self.fill(pattern, 0).replace('Q', &form)
    }
}

/// A line of the scratch crate's list.
fn definition(seed: u64) -> String {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let count = [2, 2, 2, 2, 3, 3, 4][rng.random_range(0..7)];
    let has_parameter = count > 2 || rng.random_ratio(2, 3);
    let mut writer = Writer { rng, count, has_parameter };
    let support: Vec<&str> = (0..count).map(|_| writer.pick(&RANGES)).collect();
    let (key, pattern) = [
        ("density", "@ * (F).exp()"),
        ("density", "if x - y < # + 3.5 { @ * (F).exp() } else { 0.0 }"),
        (
            "density",
            "{ let gap = 9.0 - x * x - # * y; if gap > 0.0 { gap.sqrt() * @ * (F).exp() } else { 0.0 } }",
        ),
        ("density", "(F).exp() * @ + (F - $.abs()).exp()"),
        ("log_density", "F + 0.3 * $.tanh() + @.ln()"),
        ("log_density", "F - $.abs() - ($ - #).powi(2)"),
    ][writer.rng.random_range(0..6)];
    let body = writer.fill(pattern, 2).replace('F', &writer.fall());
    let (variables, support) = (VARIABLES[..count].join(", "), support.join(", "));
    let (head, made) = if has_parameter { ("(p: f64)", "S::new(p)") } else { ("", "Ok(S)") };
    let log = if key == "density" { ".ln()" } else { "" };
    format!(
        "fn seed_{seed}() -> Result<(), String> {{\n\
         rvg::sampler! {{ struct S{head} {{ support: ({support}), {key}: |{variables}| {body} }} }}\n\
         let p = 0.7f64; judge!({made}, |{variables}| ({body}){log}) }}\n"
    )
}

#[test]
#[ignore = "it compiles a crate of its own"]
fn generated_densities_agree_with_plain_rust() {
    let range = env::var("RVG_SEEDS").unwrap_or("0..40".into());
    let (from, to) = range.split_once("..").unwrap();
    let seeds = from.parse::<u64>().unwrap()..to.parse().unwrap();
    let (root, library) =
        (Path::new(env!("CARGO_TARGET_TMPDIR")).join("joint"), Path::new(env!("CARGO_MANIFEST_DIR")));
    fs::create_dir_all(root.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = \"generated\"\nedition = \"2024\"\n[dependencies]\nrvg-sampler.path = {library:?}\n[workspace]\n\
         [profile.dev]\ndebug = false\nincremental = false\npackage.rvg-runtime.opt-level = 2\n"
    );
    let list: String = seeds.clone().map(|seed| format!("({seed}, seed_{seed}), ")).collect();
    let main = format!(
        "#![allow(unused)]\n#[path = {:?}] mod auditor;\n#[macro_use] #[path = {:?}] mod judge;\n{}fn main() {{ judge::all(&[{list}]) }}\n",
        library.join("tests/joint/auditor.rs"),
        library.join("tests/joint/judge.rs"),
        seeds.map(definition).collect::<String>(),
    );
    fs::write(root.join("Cargo.toml"), manifest).unwrap();
    fs::write(root.join("src/main.rs"), main).unwrap();
    fs::copy(library.join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
    let mut cargo = process::Command::new(env!("CARGO"));
    assert!(
        cargo
            .args(["run", "--quiet"])
            .current_dir(&root)
            .env_remove("CARGO_TARGET_DIR")
            .status()
            .unwrap()
            .success(),
        "see {root:?}"
    );
}

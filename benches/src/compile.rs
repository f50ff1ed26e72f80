//! What samplers add to a debug build of an outside crate with the default profiles.

use crate::for_each_case;
use crate::outside::Outside;
use crate::timing::head;

/// The least milliseconds that a full build of a library takes, and its size.
fn build(outside: &Outside, source: &str) -> (f64, u64) {
    let time = |_| {
        outside.write("src/lib.rs", &format!("#![allow(unused)]\nuse std::f64::consts::PI;\n{source}"));
        1e3 * outside.build(env!("CARGO"), |cargo| cargo.env("CARGO_INCREMENTAL", "0"))
    };
    ((0..3).map(time).fold(f64::INFINITY, f64::min), outside.size("debug/liboutside.rlib"))
}

/// A crate that defines one sampler and draws from it.
fn user(keys: &str, built: bool) -> String {
    let (parentheses, sampler) = if built { ("()", "S::new().unwrap()") } else { ("", "S") };
    format!(
        "rvg::sampler! {{ pub struct S{parentheses} {keys} }}
        pub fn draw(rng: &mut rvg::rand::rngs::SmallRng) -> f64 {{ rvg::rand::RngExt::sample(rng, {sampler}) }}"
    )
}

fn mixture(terms: usize) -> String {
    let terms: Vec<String> =
        (0..terms).map(|i| format!("{}.0 * (-(x - {i}.0 * 3.0).powi(2) / 2.0).exp()", 1 + i % 3)).collect();
    format!("{{ support: .., density: |x| {} }}", terms.join(" + "))
}

fn chain(lets: usize) -> String {
    format!(
        "{{ support: -1.0..1.0, log_density: |x| {{ let y = x; {} -y * y }} }}",
        "let y = 0.9 * y + 0.1 * y.sin();".repeat(lets)
    )
}

pub fn run() {
    let outside = Outside::new("outside", "", "");
    let (empty, empty_size) = build(&outside, "");
    let mut times = Vec::new();
    macro_rules! case {
        ($name:ident $_shape:ident $_kind:ident $keys:tt) => {
            times.push((build(&outside, &user(stringify!($keys), false)).0 - empty, stringify!($name)));
        };
    }
    for_each_case!(case);
    times.sort_by(|a, b| b.0.total_cmp(&a.0));
    head(&["Definition", "Added to a debug build, ms", "Added to the library, KiB"]);
    println!(
        "| mean of the {} cases, baked | {:.0} | |",
        times.len(),
        times.iter().map(|time| time.0).sum::<f64>() / times.len() as f64
    );
    let mut all = String::new();
    macro_rules! module {
        ($name:ident $_shape:ident $_kind:ident $keys:tt) => {
            all += &format!(
                "pub mod {} {{ use super::*; {} }}",
                stringify!($name),
                user(stringify!($keys), false)
            );
        };
    }
    for_each_case!(module);
    println!(
        "| each of them, in one crate | {:.0} | |",
        (build(&outside, &all).0 - empty) / times.len() as f64
    );
    let uniform = "#[derive(Clone, Copy, Debug, Default)] pub struct S;
        pub fn draw(rng: &mut rvg::rand::rngs::SmallRng) -> f64 { rvg::rand::RngExt::random(rng) }";
    println!(
        "| no sampler: a unit struct and a uniform draw | {:.0} | |",
        build(&outside, uniform).0 - empty
    );
    times.iter().take(3).for_each(|(time, name)| println!("| {name}, baked | {time:.0} | |"));
    let gamma = "(k: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x }";
    for (name, attribute, definition) in [
        ("normal, as a law", "#[bake]", "(k: f64) { support: .., log_density: |x| -(x / k).powi(2) }"),
        ("gamma, as a law", "", gamma),
        (
            "a gamma shape that is no law, baked from 0.1 to 1000",
            "#[bake(k = 0.1..=1000.0)]",
            &gamma.replace("- x", "- x + 0.0 * x.atan()"),
        ),
    ] {
        let (time, size) = build(
            &outside,
            &format!(
                "rvg::sampler! {{ {attribute} pub struct S{definition} }}
            pub fn draw(rng: &mut rvg::rand::rngs::SmallRng) -> f64 {{ S::sample_once(rng, 2.0).unwrap() }}"
            ),
        );
        println!("| {name} | {:.0} | {} |", time - empty, (size - empty_size) / 1024);
    }
    let large = [
        ("mixture of 20", mixture(20)),
        ("mixture of 200", mixture(200)),
        ("chain of 5 `let`s", chain(5)),
        ("chain of 50 `let`s", chain(50)),
    ];
    for built in [false, true] {
        for (name, keys) in &large {
            let (time, size) = build(&outside, &user(keys, built));
            println!(
                "| {name}, {} | {:.0} | {} |",
                if built { "with `new`" } else { "baked" },
                time - empty,
                (size - empty_size) / 1024
            );
        }
    }
}

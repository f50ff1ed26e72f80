//! Whatever the macro is given, it gives code or an error.

use super::Generator;
use crate::expand::expand;
use proc_macro2::{Group, TokenStream, TokenTree};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

const SEEDS: [&str; 4] = [
    "#[method(tdr(c = -0.5, points = 3))] pub struct A(k: f64, n: u32) { require: k > 1.0 && n < 3, support: 0.0..k, log_density: |x| (k - 1.0) * x.ln() - x.powi(n as i32), start: [1.0, 2.0] }",
    "struct B(y: &[f64], z: &[f64]) { support: .., density: |x| { let (a, f) = (y[0], |t| t * t); y.iter().zip(&z[1..]).map(|(&y, z)| if x < y || z == a { f(x) } else { own(x, y) }).product::<f64>() } }",
    "#[proved] struct C { support: 0..=1, cdf: |x| 1 - (-x).exp(), quantile: |u| -ln(1 - u), mode: 0.0, area: PI }",
    "struct D() { support: ..1.0, density: |x| (0..3).map(|i| [1.0, x, E][i].abs()).sum(), proposal: |rng| rng.random(), proposal_density: |x| x.exp(), envelope: 2.0 }",
];

fn leaves(tokens: TokenStream, all: &mut Vec<TokenTree>) {
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            leaves(group.stream(), all);
        }
        all.push(token);
    }
}

/// Drops, doubles or replaces each token with this chance.
fn mutate(tokens: TokenStream, chance: f64, pool: &[TokenTree], rng: &mut Generator) -> TokenStream {
    let mut mutated = Vec::new();
    for token in tokens {
        let same_kind = |other: &&TokenTree| std::mem::discriminant(*other) == std::mem::discriminant(&token);
        match (rng.random_bool(chance).then(|| rng.random_range(0..8)), &token) {
            (Some(0), _) => {}
            (Some(1), _) => mutated.extend([token.clone(), token]),
            (Some(2), _) => mutated.extend(pool.choose(rng).cloned()),
            (Some(_), _) => mutated.extend(pool.sample(rng, 30).find(same_kind).cloned()),
            (None, TokenTree::Group(group)) => {
                mutated.push(Group::new(group.delimiter(), mutate(group.stream(), chance, pool, rng)).into())
            }
            (None, _) => mutated.push(token),
        }
    }
    mutated.into_iter().collect()
}

fn expand_after_path(tokens: TokenStream) -> TokenStream {
    expand(quote::quote!(runtime; #tokens))
}

#[test]
fn random_and_mutated_input_gives_valid_code_and_no_panic() {
    let (seeds, mut pool) = (SEEDS.map(|seed| seed.parse::<TokenStream>().unwrap()), Vec::new());
    leaves(
        [SEEDS.join(" "), "1e308 0 5e-324 1e999 r#fn 'a \"s\" f64 self _".into()].concat().parse().unwrap(),
        &mut pool,
    );
    let (mut rng, mut accepted) = (Generator::seed_from_u64(7), 0);
    for round in 0..3000 {
        let input = match round % 6 {
            0 => (0..rng.random_range(0..30)).filter_map(|_| pool.choose(&mut rng).cloned()).collect(),
            _ => mutate(seeds[round % 4].clone(), 0.02, &pool, &mut rng),
        };
        let output =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| expand_after_path(input.clone())));
        let output = output.unwrap_or_else(|_| panic!("the macro panicked on {input}"));
        assert!(round % 8 > 1 || syn::parse2::<syn::File>(output.clone()).is_ok(), "{input}");
        accepted += usize::from(!output.to_string().contains("compile_error"));
    }
    assert!((250..2750).contains(&accepted), "{accepted}");
}

/// Runs on a stack of the size that the compiler gives a macro.
fn expand_body(body: String) -> (String, usize) {
    let run = move || {
        let output = expand_after_path(
            format!("struct S() {{ support: -1.0..1.0, log_density: |x| {body} }}").parse().unwrap(),
        )
        .to_string();
        (output.split("compile_error").nth(1).unwrap_or_default().chars().take(200).collect(), output.len())
    };
    std::thread::Builder::new().stack_size(8 << 20).spawn(run).unwrap().join().unwrap()
}

#[test]
fn input_past_the_limits_is_refused_without_overflowing_the_stack() {
    let runs = [
        "-",
        "&",
        "!",
        "|x| ",
        "x = ",
        "return ",
        "if ",
        "x + ",
        "x * ",
        "x as f64 < ",
        ".. ",
        "x as A<",
        "x.f().",
        "if x < 0.0 { x } else ",
    ];
    let mut bodies = runs.map(|run| run.repeat(5000) + "x").to_vec();
    bodies.extend(["(0)", "[0]", "?", " as f64"].map(|run| format!("x{}", run.repeat(5000))));
    bodies.push(format!("{}x{}", "(".repeat(2000), ")".repeat(2000)));
    bodies.push(format!("{{ let f = |x| x; {} f(x) }}", "let f = |x| f(f(x));".repeat(60)));
    bodies.push("{ let f = |f, x| f(f, x); f(f, x) }".into());
    bodies.push("{ let f = |f, x| match x { _ => if x < 0.0 { [x].iter().map(|x| f(f, x)).sum() } else { x } }; f(f, x) }".into());
    for body in bodies {
        assert!(expand_body(body.clone()).0.contains("the limit is"), "{}", &body[..30]);
    }
}

#[test]
fn input_within_the_limits_is_accepted() {
    let terms = |count: usize| (0..count).map(|i| format!("(x * {i}.5).sin()")).collect::<Vec<_>>();
    let pieces: String = (0..300).map(|i| format!("if x < 0.{i:03} {{ {i}.0 * x }} else ")).collect();
    let horner = format!("{}x{}", "(1.0 + x * ".repeat(80), ")".repeat(80));
    for body in [
        terms(900).join(" + "),
        terms(300).join(" * "),
        pieces + "{ x }",
        horner,
        format!("{{ {} x }}", "let x = x.sin();".repeat(1100)),
    ] {
        assert_eq!(expand_body(body.clone()).0, "", "{}", &body[..30]);
    }
}

#[test]
fn generated_code_grows_linearly() {
    let mixture = |terms: usize| {
        format!(
            "({}).ln()",
            (0..terms).map(|i| format!("(-(x - {i}.5).powi(2)).exp()")).collect::<Vec<_>>().join(" + ")
        )
    };
    let chain = |lets: usize| format!("{{ {} x }}", "let x = x * x.sin() + 0.5;".repeat(lets));
    for (small, large) in [(mixture(20), mixture(200)), (chain(5), chain(50))] {
        assert!(expand_body(large).1 < 12 * expand_body(small).1);
    }
}

/// These tests link the runtime with `std`, whose functions differ from libm's in some last bits.
#[test]
fn tables_are_baked_with_libm_whatever_the_features() {
    use rvg_runtime::math;
    expand("rvg; struct S { support: 0.0..1.0, density: |x| x }".parse().unwrap());
    for x in (1..5000).map(|i| f64::from(i) / 97.0) {
        assert_eq!(
            [math::exp(x), math::ln(x), math::powf(x, 0.3)],
            [libm::exp(x), libm::log(x), libm::pow(x, 0.3)]
        );
    }
}
